//! Methods of `Dict`.

use ysh_value::{Dict, List, Str, Value, ops};

use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::{Args, Func};

pub(super) static FUNCS: &[Func] = &[
    Func::new(
        "Dict->erase(key: Str) -> Null
Removes the entry under a key, if there is one.

    var d = {a: 1, b: 2}
    call d->erase('a')
    echo @[keys(d)]  # => b",
        |_, args| {
            args.get::<&Dict>(0)?.borrow_mut().remove(args.get(1)?);
            Ok(Value::Null)
        },
    ),
    Func::new(
        "Dict->clear() -> Null
Removes every entry.

    var d = {a: 1}
    call d->clear()
    echo $[len(d)]  # => 0",
        |_, args| {
            args.get::<&Dict>(0)?.borrow_mut().clear();
            Ok(Value::Null)
        },
    ),
    Func::new(
        "Dict->update(entries: Dict) -> Null
Sets every entry of another dict in this one. The operator ++ does the same to a copy.

    var d = {a: 1, b: 2}
    call d->update({b: 20, c: 30})
    echo @[values(d)]  # => 1 20 30",
        |_, args| {
            let (dict, other) = (args.get::<&Dict>(0)?, args.get::<&Dict>(1)?);
            if !dict.ptr_eq(other) {
                dict.borrow_mut()
                    .extend(other.borrow().iter().map(|(key, value)| (key, value.clone())));
            }
            Ok(Value::Null)
        },
    ),
    Func::new(
        "Dict->append(key: Str, item) -> Null
Adds an item to the list under a key. A missing key starts as an empty list.

    var groups = {}
    call groups->append('odd', 1)
    call groups->append('odd', 3)
    echo @[groups.odd]  # => 1 3",
        |_, args| append_under(args.get(0)?, args.get(1)?, args.get(2)?).map(|()| Value::Null),
    ),
    Func::new(
        "Dict->add(key: Str, amount: Int|Float = 1) -> Null
Adds to the number under a key. A missing key starts from zero.

    var counts = {}
    for word in a b a { call counts->add(word) }
    echo $[counts.a] $[counts.b]  # => 2 1",
        add,
    ),
    Func::new(
        "Dict->inc(key: Str, amount: Int|Float = 1) -> Null
Another name for add().

    var totals = {a: 1}
    call totals->inc('a', 2)
    echo $[totals.a]  # => 3",
        add,
    ),
    Func::new(
        "Dict->accum(key: Str, text: Str) -> Null
Appends text to the string under a key. A missing key starts as an empty string.

    var d = {}
    call d->accum('log', 'ab')
    call d->accum('log', 'cd')
    echo $[d.log]  # => abcd",
        accum,
    ),
];

/// Adds `item` to the list under `key`, which is made if it is missing.
pub(crate) fn append_under(dict: &Dict, key: &Str, item: &Value) -> Result<()> {
    match dict.borrow_mut().get_or_insert_with(key, || List::new().into()) {
        Value::List(list) => Ok(list.try_push(item.clone())?),
        other => Err(wrong_entry(key, "a List", other)),
    }
}

fn add(_: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let is_number =
        |value: &Value| matches!(value, Value::Int(_) | Value::BigInt(_) | Value::Float(_));
    let (key, one) = (args.get(1)?, Value::Int(1));
    let amount = args.positional.get(2).unwrap_or(&one);
    if !is_number(amount) {
        return Err(args.wrong_type(2, "an Int or Float"));
    }
    match (args.get::<&Dict>(0)?.borrow_mut().get_or_insert_with(key, || Value::Int(0)), amount) {
        (Value::Int(total), Value::Int(amount)) if let Some(sum) = total.checked_add(*amount) => {
            *total = sum
        }
        (total, _) if is_number(total) => *total = ops::add(total, amount)?,
        (other, _) => return Err(wrong_entry(key, "an Int or Float", other)),
    }
    Ok(Value::Null)
}

fn accum(_: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let (key, more) = (args.get(1)?, args.get::<&Str>(2)?);
    match args.get::<&Dict>(0)?.borrow_mut().get_or_insert_with(key, || Str::new().into()) {
        Value::Str(text) => text.try_push_bytes(more)?,
        other => return Err(wrong_entry(key, "a Str", other)),
    }
    Ok(Value::Null)
}

#[cold]
fn wrong_entry(key: &Str, wanted: &str, found: &Value) -> Unwind {
    Unwind::type_error(format!(
        "the value under '{key}' should be {wanted}, got {}",
        found.type_name()
    ))
}
