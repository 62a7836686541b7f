//! The funcs of `math.ysh`, which are native because inner loops call them.

use std::cmp::Ordering;

use ysh_value::{Value, ops};

use super::convert::copy_items;
use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::{Args, Func};

pub(super) static FUNCS: &[Func] = &[
    Func::new(
        "_abs(number: Int|Float) -> Int|Float
The number without its sign. $LIB_YSH/math.ysh provides it as abs().

    use $LIB_YSH/math.ysh --pick abs
    echo $[abs(-3)] $[abs(2.5)]  # => 3 2.5",
        |_, args| match ops::to_number(args.get(0)?)? {
            Value::Float(float) => Ok(float.abs().into()),
            int if ops::compare(&int, &Value::Int(0))? == Some(Ordering::Less) => {
                Ok(ops::neg(&int)?)
            }
            int => Ok(int),
        },
    ),
    Func::new(
        "_min(first, ...rest)
The least of several numbers, or of one list of them. $LIB_YSH/math.ysh provides it as min().

    use $LIB_YSH/math.ysh --pick min
    echo $[min(3, 1, 2)] $[min([2.5, 4])]  # => 1 2.5",
        |_, args| extreme(args, Ordering::Less),
    ),
    Func::new(
        "_max(first, ...rest)
The greatest of several numbers, or of one list of them. $LIB_YSH/math.ysh provides it as max().

    use $LIB_YSH/math.ysh --pick max
    echo $[max(3, 1, 2)] $[max([2.5, 4])]  # => 3 4",
        |_, args| extreme(args, Ordering::Greater),
    ),
    Func::new(
        "_sum(items: List|Range; start: Int|Float = 0) -> Int|Float
Adds the items to `start`. $LIB_YSH/math.ysh provides it as sum().

    use $LIB_YSH/math.ysh --pick sum
    echo $[sum(1 ..= 4)] $[sum([], start=0.5)]  # => 10 0.5",
        sum,
    ),
];

/// The first item that no other beats.
fn extreme(args: &Args<'_>, better: Ordering) -> Result<Value> {
    let best_of = |items: &[Value]| {
        let empty = || Unwind::type_error("expected at least one number, got an empty list");
        let mut best = items.first().ok_or_else(empty)?;
        for item in &items[1..] {
            let order = match (item, best) {
                (Value::Int(item), Value::Int(best)) => Some(item.cmp(best)),
                _ => ops::compare(item, best)?,
            };
            if order == Some(better) {
                best = item;
            }
        }
        Ok(best.clone())
    };
    match args.positional {
        [Value::List(list)] => best_of(&list.borrow()),
        [_] => best_of(&copy_items(args)?.borrow()),
        several => best_of(several),
    }
}

fn sum(interp: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let start = args.named::<&Value>("start")?.cloned().unwrap_or(Value::Int(0));
    match args.get::<&Value>(0)? {
        Value::List(list) => {
            Ok(list.borrow().iter().try_fold(start, |sum, it| ops::add(&sum, it))?)
        }
        Value::Range(range) => (range.start()..range.end()).try_fold(start, |sum, int| {
            interp.step()?;
            Ok(ops::add(&sum, &Value::Int(int))?)
        }),
        _ => Err(args.wrong_type(0, "a List or Range")),
    }
}
