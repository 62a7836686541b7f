//! Methods of `List`.

use ysh_value::{List, Value, ops};

use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::{Args, Func};
use crate::library::funcs;

pub(super) static FUNCS: &[Func] = &[
    Func::new(
        "List->append(item) -> Null
Adds an item at the end.

    var xs = [1]
    call xs->append(2)
    echo @xs  # => 1 2",
        |_, args| {
            args.get::<&List>(0)?.try_push(args.get::<&Value>(1)?.clone())?;
            Ok(Value::Null)
        },
    ),
    Func::new(
        "List->pop(index: Int = -1)
Removes the item at an index, by default the last, and returns it. It is an error if there is none.

    var xs = [1, 2, 3]
    echo $[xs->pop()] $[xs->pop(0)] @xs  # => 3 1 2",
        |_, args| {
            let (list, index) = (args.get::<&List>(0)?, args.optional(1)?.unwrap_or(-1));
            let problem = match (funcs::collections::position(list, index), list.len()) {
                (Some(at), _) => return Ok(list.borrow_mut().remove(at)),
                (None, 0) => "the list is empty".to_owned(),
                (None, len) => format!("the index {index} is out of range for a length of {len}"),
            };
            Err(Unwind::type_error(format!("List->pop(): {problem}")))
        },
    ),
    Func::new(
        "List->extend(items: List) -> Null
Adds the items of another list at the end.

    var xs = [1]
    call xs->extend([2, 3])
    echo @xs  # => 1 2 3",
        extend,
    ),
    Func::new(
        "List->insert(index: Int, item) -> Null
Puts an item before the one at the index. A negative index counts from the end, and one that is out
of range means the nearer end.

    var xs = :| a c |
    call xs->insert(1, 'b')
    echo @xs  # => a b c",
        insert,
    ),
    Func::new(
        "List->remove(item) -> Null
Removes the first item that equals this one, if there is any.

    var xs = :| a b a |
    call xs->remove('a')
    echo @xs  # => b a",
        |_, args| {
            let list = args.get::<&List>(0)?;
            if let Some(at) = position(args, 0..list.len())? {
                list.borrow_mut().remove(at);
            }
            Ok(Value::Null)
        },
    ),
    Func::new(
        "List->reverse() -> Null
Reverses the list in place.

    var xs = [1, 2, 3]
    call xs->reverse()
    echo @xs  # => 3 2 1",
        |_, args| {
            args.get::<&List>(0)?.borrow_mut().reverse();
            Ok(Value::Null)
        },
    ),
    Func::new(
        "List->clear() -> Null
Removes every item.

    var xs = [1, 2]
    call xs->clear()
    echo $[len(xs)]  # => 0",
        |_, args| {
            *args.get::<&List>(0)?.borrow_mut() = Vec::new();
            Ok(Value::Null)
        },
    ),
    Func::new(
        "List->sort(; key: Func = null, reverse: Bool = false) -> Null
Sorts the list in place, in the order of sorted(). After an error the list is as it was.

    var xs = [10, 9, 1]
    call xs->sort()
    echo @xs  # => 1 9 10",
        |interp, args| {
            let items = funcs::sorted_items(interp, args)?;
            *args.get::<&List>(0)?.borrow_mut() = items;
            Ok(Value::Null)
        },
    ),
    Func::new(
        "List.indexOf(item) -> Int
The index of the first item that equals this one, or -1.

    echo $[['a', 'b', 'a'].indexOf('a')]  # => 0",
        |_, args| position(args, 0..args.get::<&List>(0)?.len()).map(index_or_minus_one),
    ),
    Func::new(
        "List.lastIndexOf(item) -> Int
The index of the last item that equals this one, or -1.

    echo $[['a', 'b', 'a'].lastIndexOf('a')]  # => 2",
        |_, args| position(args, (0..args.get::<&List>(0)?.len()).rev()).map(index_or_minus_one),
    ),
    Func::new(
        "List.includes(item) -> Bool
Whether any item equals this one.

    echo $[[1, 2].includes(2)] $[[1, 2].includes('2')]  # => true false",
        |_, args| Ok(position(args, 0..args.get::<&List>(0)?.len())?.is_some().into()),
    ),
    Func::new(
        "List.join(sep: Str = '') -> Str
The text of each item, with the separator between them.

    echo $[[1, 2, 3].join('+')]  # => 1+2+3",
        funcs::join,
    ),
];

fn extend(_: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let (list, more) = (args.get::<&List>(0)?, args.get::<&List>(1)?);
    list.try_reserve(more.len())?;
    if list.ptr_eq(more) {
        list.borrow_mut().extend_from_within(..);
    } else {
        list.borrow_mut().extend_from_slice(&more.borrow());
    }
    Ok(Value::Null)
}

fn insert(_: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let (list, index) = (args.get::<&List>(0)?, args.get::<i64>(1)?);
    let len = list.len() as i64;
    let at = if index < 0 { index + len } else { index }.clamp(0, len);
    list.try_reserve(1)?;
    list.borrow_mut().insert(at as usize, args.get::<&Value>(2)?.clone());
    Ok(Value::Null)
}

/// The first of `indices` where the receiver has an item equal to the argument.
fn position(args: &Args<'_>, indices: impl Iterator<Item = usize>) -> Result<Option<usize>> {
    let (items, wanted) = (args.get::<&List>(0)?.borrow(), args.get::<&Value>(1)?);
    for at in indices {
        // Objects, funcs and floats have no `===`, but can be looked for exactly.
        let is_equal = match wanted {
            Value::Obj(_) | Value::Native(_) | Value::Opaque(_) => {
                ops::identical(&items[at], wanted)
            }
            Value::Float(wanted) => matches!(items[at], Value::Float(item) if item == *wanted),
            _ => ops::equals(&items[at], wanted)?,
        };
        if is_equal {
            return Ok(Some(at));
        }
    }
    Ok(None)
}

fn index_or_minus_one(index: Option<usize>) -> Value {
    index.map_or(Value::Int(-1), Value::from)
}
