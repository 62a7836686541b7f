//! `cat`, `rm` and `sleep`, which save a process in their simplest uses.

use std::time::Duration;

use ysh_value::Str;

use super::{for_each, number};
use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::flags::Spec;
use crate::eval::native::{Builtin, Invocation};
use crate::host::{ErrorKind, Fd, OpenMode, STDIN, STDOUT};

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::new(
        "cat [FILE...]
Copies files to standard output; - or no operand means standard input. It runs through `builtin`,
and in YSH in place of the program when there are no flags.

    echo hello | builtin cat  # => hello",
        cat,
    )
    .private(),
    Builtin::new(
        "rm [-f] FILE...
Removes files. With -f a missing one is no error. It runs through `builtin`, and in YSH in place of
the program when -f is the only flag.

    builtin rm -f no-such-file
    echo $?  # => 0",
        rm,
    )
    .private(),
    Builtin::new(
        "sleep SECONDS
Does nothing for a while, during which traps still run. It runs through `builtin`.

    builtin sleep 0.01
    echo awake  # => awake",
        sleep,
    )
    .private(),
];

fn cat(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    let (paths, dash) = (Spec::NONE.parse(call.words())?.operands, [Str::from("-")]);
    for_each(interp, "cat", if paths.is_empty() { &dash } else { paths }, |interp, path| {
        if path == "-" {
            return copy(interp, STDIN);
        }
        let fd = interp.open(path, OpenMode::Read).map_err(|error| Unwind::host(path, &error))?;
        let result = copy(interp, fd);
        interp.close(fd);
        result.map_err(|unwind| {
            unwind.edit(|error| error.message = format!("{path}: {}", error.message))
        })
    })
}

fn copy(interp: &mut Interp, fd: Fd) -> Result<()> {
    if let (Ok(from), Ok(to)) = (interp.host.fstat(fd), interp.host.fstat(STDOUT))
        && from.is_file()
        && from.size > 0
        && from.inode != 0
        && from.is_same_file(&to)
    {
        return Err(Unwind::failure("the input is also the output"));
    }
    let mut block = Vec::new();
    while interp.read_some(fd, &mut block)? {
        interp.print(&block)?;
        block.clear();
    }
    Ok(())
}

fn rm(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec = Spec::new("f");
    let flags = FLAGS.parse(call.words())?;
    if flags.operands.is_empty() && !flags.has('f') {
        return Err(Unwind::usage("expected a file"));
    }
    for_each(interp, "rm", flags.operands, |interp, path| match interp.host.unlink(path) {
        Err(error)
            if flags.has('f')
                && matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotDirectory) =>
        {
            Ok(())
        }
        result => result.map_err(|error| Unwind::host(path, &error)),
    })
}

fn sleep(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    let word = Spec::NONE.parse(call.words())?.at_most(1)?.first();
    let time = word.and_then(|word| Duration::try_from_secs_f64(number(word)?).ok());
    let time = time.ok_or_else(|| Unwind::usage("expected a number of seconds"))?;
    let refusal = |error| Unwind::host("cannot sleep", &error);
    interp.sync_input();
    let deadline = interp.host.monotonic().map_err(refusal)?.saturating_add(time);
    loop {
        let left = deadline.saturating_sub(interp.host.monotonic().map_err(refusal)?);
        match interp.sleep(left)? {
            Err(error) if error.kind() == ErrorKind::Interrupted => interp.run_pending_traps()?,
            result => return result.map(|()| 0).map_err(refusal),
        }
    }
}
