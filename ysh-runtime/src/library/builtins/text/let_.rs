//! `let`.

use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::{Builtin, Invocation};

pub(super) static BUILTINS: &[Builtin] = &[Builtin::new(
    "let EXPRESSION...
Evaluates each word as shell arithmetic. It fails if the last one gives 0.

    let 'n = 6 * 7'; echo $n  # => 42",
    run_let,
)];

fn run_let(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    let words = match call.words() {
        [first, rest @ ..] if **first == *b"--" => rest,
        words => words,
    };
    if words.is_empty() {
        return Err(Unwind::failure("expected an expression").worded("expression expected"));
    }
    let last = words.iter().try_fold(0, |_, word| interp.compute_text(word))?;
    Ok(i32::from(last == 0))
}
