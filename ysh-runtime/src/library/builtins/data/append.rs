//! `append`: adds words to a list.

use ysh_value::Value;

use super::only_value;
use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::flags::Spec;
use crate::eval::native::{Builtin, Invocation};

pub(super) static BUILTINS: &[Builtin] = &[Builtin::new(
    "append [--] [WORD...] (list)
Adds the words to the end of a list or a bash array.

    var flags = :| -O2 |
    append -- -Wall -g (flags)
    echo @flags  # => -O2 -Wall -g",
    append,
)
.typed()];

fn append(_: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    let words = Spec::NONE.parse(call.words())?.operands;
    match only_value(call, &[])? {
        Value::List(list) => {
            list.try_reserve(words.len())?;
            list.borrow_mut().extend(words.iter().cloned().map(Value::Str));
        }
        Value::BashArray(array) => {
            if !words.iter().all(|word| array.borrow_mut().push(word.clone())) {
                return Err(Unwind::failure("the array's highest index is the largest integer"));
            }
        }
        other => {
            return Err(Unwind::type_error(format!(
                "append expects a List or BashArray, got {}",
                other.type_name()
            )));
        }
    }
    Ok(0)
}
