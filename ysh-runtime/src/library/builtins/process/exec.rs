//! `exec`, `fork` and `forkwait`.

use ysh_value::Str;

use crate::base::error::{Cause, Reach, Result, Unwind};
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::eval::callable::Block;
use crate::eval::native::flags::Spec;
use crate::eval::native::{Builtin, Invocation};

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::new(
        "exec [-cl] [-a NAME] [PROGRAM [ARG...]]
Replaces the shell with a program. -c gives it no environment, -a another name for itself, and -l a
dash before that name, as a login shell has. With no program, the command's redirects stay in force.

    exec 3>&1
    echo kept >&3  # => kept",
        exec,
    )
    .special(),
    Builtin::new(
        "fork { block }
Runs the block in a subshell in the background, as & does.

    fork { echo early }  # => early
    wait
    echo late  # => late",
        fork,
    )
    .typed(),
    Builtin::new(
        "forkwait { block }
Runs the block in a subshell and waits for it, so that its changes to variables and the working
directory do not last.

    var x = 1
    forkwait { setvar x = 2 }
    echo $x  # => 1",
        |interp, call| {
            let block = only_block(call)?;
            interp.run_subshell(|interp| interp.run_block_last(block))
        },
    )
    .typed(),
];

fn exec(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec = Spec::new("cla:");
    let flags = FLAGS.parse(call.words())?;
    let Some(name) = flags.operands.first() else {
        interp.keep_redirects();
        return Ok(0);
    };
    if interp.is_pure() {
        return interp.run_external(flags.operands, false);
    }
    let mut argv = flags.operands.to_vec();
    argv[0] =
        Str::concat(&[if flags.has('l') { b"-" } else { b"" }, flags.value('a').unwrap_or(name)])?;
    let path = interp.locate_program(name);
    let failure = match &path {
        Some(path) => interp.replace_process(path, &argv, !flags.has('c')),
        None => Unwind::new(Reach::Command, 127, format!("{name}: not found")),
    };
    if interp.is_interactive() || interp.options.has(Opt::ExecFail) {
        return Err(failure);
    }
    let prefix = if path.is_none() { "exec: " } else { "" };
    let failure = failure.edit(|error| error.message.insert_str(0, prefix));
    Err(Cause::Exit(interp.report(failure)).into())
}

fn only_block<'a>(call: &Invocation<'a>) -> Result<&'a Block> {
    Spec::NONE.parse(call.words())?.at_most(0)?;
    call.required_block()
}

fn fork(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    let (block, text) = (only_block(call)?, interp.source().slice(interp.exec.command).into());
    interp.run_in_background(text, |interp| interp.run_block_last(block)).map(|()| 0)
}
