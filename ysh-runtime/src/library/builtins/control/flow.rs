//! `break`, `continue`, `return`, `exit`, and the commands that only give a status.

use bstr::ByteSlice;
use ysh_value::Str;

use crate::base::error::{Cause, InBash, Result, Unwind};
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::eval::native::{Builtin, Invocation};
use crate::eval::vm::CallKind;

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::new(
        ": [WORD...]
Succeeds. Its words are expanded, and otherwise ignored.

    # osh
    : ${name:=world}
    echo $name  # => world",
        |_, _| Ok(0),
    )
    .special(),
    Builtin::new(
        "true
Succeeds.

    if true { echo yes }  # => yes",
        |_, _| Ok(0),
    ),
    Builtin::new(
        "false
Fails with status 1.

    if ! false { echo no }  # => no",
        |_, _| Ok(1),
    ),
    Builtin::new(
        "return [STATUS]
Leaves a proc, shell function or sourced file with STATUS, or else with the status of the last
command. A func returns a value instead: return (x).

    proc check { return 3 }
    try { check }
    echo $[_error.code]  # => 3",
        return_status,
    )
    .special(),
    Builtin::new(
        "break [COUNT]
Leaves the innermost loop, or COUNT loops.

    for word in a b {
      echo $word  # => a
      break
    }",
        |interp, call| leave_loops(interp, call, Cause::Break),
    )
    .special(),
    Builtin::new(
        "continue [COUNT]
Starts the next turn of the innermost loop, or of the loop that is COUNT loops out.

    for word in a b {
      if (word === 'a') { continue }
      echo $word  # => b
    }",
        |interp, call| leave_loops(interp, call, Cause::Continue),
    )
    .special(),
    Builtin::new(
        "exit [STATUS]
Ends the shell with STATUS, or else with the status of the last command. The EXIT trap runs first.

    try { forkwait { exit 3 } }
    echo $[_error.code]  # => 3",
        exit,
    )
    .special(),
];

/// The one number that a control-flow word may have. A bad one ends the script: going on as if the
/// word were not there would be worse.
fn number(interp: &mut Interp, call: &Invocation<'_>) -> Result<Option<i32>> {
    if interp.language().is_bash() {
        return number_as_in_bash(interp, call);
    }
    let refuse = |problem: String| Unwind::fatal(format!("{}: {problem}", call.argv[0]));
    let words: &[Str] = call.words();
    match words.strip_prefix(&["--".into()]).unwrap_or(words) {
        [] => Ok(None),
        [word] if word.is_empty() && !interp.options.has(Opt::StrictControlFlow) => Ok(Some(0)),
        [word] => match word.trim_ascii().to_str().ok().and_then(|text| text.parse().ok()) {
            None => Err(refuse(format!("expected a small integer, got '{word}'"))),
            number => Ok(number),
        },
        _ => Err(refuse("too many arguments".into()).with_status(2)),
    }
}

fn number_as_in_bash(interp: &mut Interp, call: &Invocation<'_>) -> Result<Option<i32>> {
    let (name, words) = (&call.argv[0], call.words());
    let [word, others @ ..] = words.strip_prefix(&["--".into()]).unwrap_or(words) else {
        return Ok(None);
    };
    let is_jump = name == "break" || name == "continue";
    let Some(number) = word.trim_ascii().to_str().ok().and_then(|text| text.parse::<i64>().ok())
    else {
        interp.report(Unwind::failure(format!("{name}: {word}: numeric argument required")));
        return if is_jump { Err(Cause::Exit(interp.status | 128).into()) } else { Ok(Some(2)) };
    };
    if !others.is_empty() {
        return Err(Unwind::fatal(format!("{name}: too many arguments")).in_bash(InBash::Usage));
    }
    Ok(Some(
        if is_jump { number.clamp(i32::MIN.into(), i32::MAX.into()) } else { number & 0xff } as i32
    ))
}

fn return_status(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    let status = status(interp, call, interp.traps.status_for_return())?;
    if interp.language().is_bash()
        && interp.exec.function_depth == 0
        && !interp.calls().any(|call| call.kind == CallKind::Source)
    {
        return Err(Unwind::usage("can only `return' from a function or sourced script"));
    }
    Err(Cause::Return(status).into())
}

fn status(interp: &mut Interp, call: &Invocation<'_>, before_trap: Option<i32>) -> Result<i32> {
    let status = number(interp, call)?.or(before_trap).unwrap_or(interp.status);
    trace(interp, call, status);
    Ok(status & 0xff)
}

fn trace(interp: &mut Interp, call: &Invocation<'_>, argument: i32) {
    if interp.options.has(Opt::XTrace) {
        interp.trace_control_flow(&call.argv[0].to_string(), argument);
    }
}

fn exit(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    let status = status(interp, call, interp.traps.status_for_exit())?;
    if interp.may_exit() {
        Err(Cause::Exit(interp.status_to_exit_with(status)).into())
    } else {
        Ok(1)
    }
}

fn leave_loops(interp: &mut Interp, call: &Invocation<'_>, cause: fn(u32) -> Cause) -> Result<i32> {
    if interp.language().is_bash() && interp.exec.loop_depth == 0 {
        if !interp.language().is_posix() {
            let name = &call.argv[0];
            interp.warn(format!("{name}: only meaningful in a `for', `while', or `until' loop"));
        }
        return Ok(0);
    }
    let (count, loops) = (number(interp, call)?.unwrap_or(1), interp.exec.loop_depth);
    trace(interp, call, count);
    if loops == 0 {
        let message = format!("'{}' is not inside a loop", call.argv[0]);
        if interp.options.has(Opt::StrictControlFlow) {
            return Err(Unwind::fatal(message));
        }
        interp.warn(message);
        return Ok(0);
    }
    if count < 1 {
        interp
            .report(Unwind::failure(format!("{}: {count}: loop count out of range", call.argv[0])));
        return Err(Cause::Break(loops).into());
    }
    Err(cause(count.unsigned_abs().min(loops)).into())
}
