//! Funcs that reduce a list to one value.

use std::cmp::Ordering;

use ysh_value::{Value, ops};

use super::convert::copy_items;
use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::{Args, Func};

pub(super) static FUNCS: &[Func] = &[
    Func::new(
        "sum(items: List|Range; start: Int|Float = 0) -> Int|Float
Adds the items to `start`. true counts as 1 and false as 0.

    echo $[sum(1 ..= 4)] $[sum([], start=0.5)]  # => 10 0.5",
        sum,
    ),
    Func::new(
        "mean(items: List|Range) -> Float
The sum of the items, divided by their number. An empty list is an error.

    echo $[mean([1, 2, 6])]  # => 3.0",
        |interp, args| {
            let count = match args.get::<&Value>(0)? {
                Value::List(list) => list.len() as i64,
                Value::Range(range) => range.end().saturating_sub(range.start()),
                _ => return Err(args.wrong_type(0, "a List or Range")),
            };
            if count <= 0 {
                return Err(Unwind::type_error("mean(): there are no items"));
            }
            Ok(ops::div(&sum(interp, args)?, &Value::Int(count))?)
        },
    ),
    Func::new(
        "min(first, ...rest; key: Func = null, default = null)
The least of several values, or of the items of one list, in the order of sorted(). With `key`, what
it returns for each item is compared. An empty list is an error, unless there is a `default`.

    echo $[min(3, 1, 2)] $[min(:| bb a ccc |, key=len)] $[min([], default=0)]  # => 1 a 0",
        |interp, args| extreme(interp, args, Ordering::Less, as_sorted),
    ),
    Func::new(
        "max(first, ...rest; key: Func = null, default = null)
The greatest of several values, or of the items of one list. It takes `key` and `default` as min()
does. Of equal items it gives the first.

    echo $[max([2.5, 4])] $[max(:| bb a ccc |, key=len)]  # => 4 ccc",
        |interp, args| extreme(interp, args, Ordering::Greater, as_sorted),
    ),
    Func::new(
        "any(items: List|Dict|Range) -> Bool
Whether some item is true. An empty list gives false.

    echo $[any([n > 2 for n in [1, 3]])]  # => true",
        |_, args| Ok(copy_items(args)?.borrow().iter().any(Value::is_truthy).into()),
    ),
    Func::new(
        "all(items: List|Dict|Range) -> Bool
Whether every item is true. An empty list gives true.

    echo $[all([n > 2 for n in [1, 3]])]  # => false",
        |_, args| Ok(copy_items(args)?.borrow().iter().all(Value::is_truthy).into()),
    ),
    Func::new(
        "_min(first, ...rest; key: Func = null, default = null)
The min() of $LIB_YSH/math.ysh, which compares as < does: a string counts as the number that it spells.

    echo $[_min('10', '9')] $[min('10', '9')]  # => 9 10",
        |interp, args| extreme(interp, args, Ordering::Less, as_numbers),
    ),
    Func::new(
        "_max(first, ...rest; key: Func = null, default = null)
The max() of $LIB_YSH/math.ysh, which compares as > does.

    echo $[_max('10', '9')] $[max('10', '9')]  # => 10 9",
        |interp, args| extreme(interp, args, Ordering::Greater, as_numbers),
    ),
    Func::new(
        "_sum(items: List|Range; start: Int|Float = 0) -> Int|Float
Another name for sum().

    echo $[_sum([1, 2])]  # => 3",
        sum,
    ),
];

fn as_sorted(left: &Value, right: &Value) -> Result<Option<Ordering>> {
    Ok(Some(ops::sort_order(left, right)?))
}

#[inline]
fn as_numbers(left: &Value, right: &Value) -> Result<Option<Ordering>> {
    match (left, right) {
        (Value::Int(left), Value::Int(right)) => Ok(Some(left.cmp(right))),
        _ => Ok(ops::compare(left, right)?),
    }
}

/// The first item that no other beats.
#[inline]
fn extreme(
    interp: &mut Interp,
    args: &Args<'_>,
    better: Ordering,
    compare: impl Fn(&Value, &Value) -> Result<Option<Ordering>>,
) -> Result<Value> {
    let best_of = |items: &[Value], keys: &[Value]| {
        let mut best = 0;
        for (at, key) in keys.iter().enumerate().skip(1) {
            if compare(key, &keys[best])? == Some(better) {
                best = at;
            }
        }
        match items.get(best) {
            Some(item) => Ok(item.clone()),
            None => args.named::<&Value>("default")?.cloned().ok_or_else(|| {
                Unwind::type_error("expected at least one item, got an empty list")
                    .with_hint("default= gives the result for an empty list")
            }),
        }
    };
    let key = args.named::<&Value>("key")?.filter(|key| !matches!(key, Value::Null));
    let items = match (args.positional, key) {
        ([Value::List(list)], None) => return best_of(&list.borrow(), &list.borrow()),
        ([_], _) => std::mem::take(&mut *copy_items(args)?.borrow_mut()),
        (several, None) => return best_of(several, several),
        (several, Some(_)) => several.to_vec(),
    };
    match key {
        Some(key) => best_of(&items, &super::lists::results(interp, key, &items)?),
        None => best_of(&items, &items),
    }
}

fn sum(interp: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let mut sum = args.named::<&Value>("start")?.cloned().unwrap_or(Value::Int(0));
    match args.get::<&Value>(0)? {
        Value::List(list) => {
            for item in list.borrow().iter() {
                sum = match item {
                    Value::Bool(bool) => ops::add(&sum, &Value::Int((*bool).into()))?,
                    number => ops::add(&sum, number)?,
                };
            }
        }
        Value::Range(range) => {
            for int in range.start()..range.end() {
                interp.step()?;
                sum = ops::add(&sum, &Value::Int(int))?;
            }
        }
        _ => return Err(args.wrong_type(0, "a List or Range")),
    }
    Ok(sum)
}
