//! `shvar` and `push-registers`: state that is put back after a block.

use bstr::ByteSlice;
use ysh_value::Str;

use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::{Builtin, Invocation};
use crate::eval::variables::is_name;

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::new(
        "shvar NAME=VALUE... { BLOCK }
Sets variables while the block runs, and then puts back what they were. Procs that the block calls
can read them with shvarGet().

    proc greet { echo \"hello $[shvarGet('WHO')]\" }
    shvar WHO=Ann { greet }  # => hello Ann",
        shvar,
    )
    .typed(),
    Builtin::new(
        "push-registers { BLOCK }
Runs the block, and then puts back $?, _error, the pipeline statuses and the last match, so that a
hook does not disturb the code that it interrupts.

    if ('a1' ~ / d /) {
      push-registers { call 'b2' ~ / d / }
      echo $[_group(0)]  # => 1
    }",
        push_registers,
    )
    .typed(),
];

fn shvar(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    let block = call.required_block()?;
    let binding = |word: &Str| match word.split_once_str("=") {
        Some((name, value)) if is_name(name) => Ok((name.into(), value.into())),
        _ => Err(Unwind::usage(format!("expected NAME=VALUE, got '{word}'"))),
    };
    let bindings = call.words().iter().map(binding).collect::<Result<Vec<_>>>()?;
    if bindings.is_empty() {
        return Err(Unwind::usage("expected NAME=VALUE"));
    }
    interp.with_variables(&bindings, |interp| interp.run_block(block)).map(|()| 0)
}

fn push_registers(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    let block = call.required_block()?;
    let status = interp.status;
    let (error, pipe_status) = (interp.exec.error.clone(), interp.exec.pipe_status.clone());
    let last_pipeline = interp.exec.last_pipeline.clone();
    let last_match = interp.replace_last_match(Default::default());
    let result = interp.keeping_process_subs(|interp| interp.run_block(block));
    interp.replace_last_match(last_match);
    (interp.exec.error, interp.exec.pipe_status) = (error, pipe_status);
    interp.exec.last_pipeline = last_pipeline;
    result.map(|()| status)
}
