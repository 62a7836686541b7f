//! `hash`

use ysh_value::Str;

use super::for_each;
use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::eval::commands::Target;
use crate::eval::native::flags::{Flags, Spec};
use crate::eval::native::{Builtin, Invocation};
use crate::host::ErrorKind;

pub(super) static BUILTINS: &[Builtin] = &[Builtin::new(
    "hash [-lr] [-p PATH] [-d | -t] [NAME...]
Looks up programs in PATH and remembers where they are, or with no name lists what the shell
remembers. -r forgets all and -d the names, -p sets the path of a name and -t prints it. -l prints
commands that would build the table again.

    hash -p /bin/sh other
    hash -t other  # => /bin/sh",
    hash,
)];

fn hash(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec = Spec::new("lrp:dt");
    let flags = FLAGS.parse(call.words())?;
    if !interp.options.has(Opt::HashAll) {
        return Err(Unwind::failure("hashing disabled"));
    }
    if flags.has('r') {
        if !interp.language().is_bash() {
            flags.at_most(0).map_err(|unwind| unwind.with_status(1))?;
        }
        interp.paths.clear();
    }
    match flags.operands {
        [] if flags.has('t') => Err(Unwind::failure("-t: option requires an argument")),
        [] if flags.has('d') => Err(Unwind::failure("-d: option requires an argument")),
        [] if flags.has('r') => Ok(0),
        [] => list(interp, flags.has('l')).map(|()| 0),
        names => for_each(interp, "hash", names, |interp, name| hash_one(interp, &flags, name)),
    }
}

fn reusable(name: &Str, path: &Str) -> Vec<u8> {
    [b"builtin hash -p ", &path[..], b" ", name, b"\n"].concat()
}

fn list(interp: &mut Interp, is_reusable: bool) -> Result<()> {
    if !is_reusable && interp.current_paths().iter().next().is_none() {
        let is_quiet = interp.language().is_posix();
        return interp.print(if is_quiet { b"" } else { b"hash: hash table empty\n" });
    }
    let mut out = if is_reusable { Vec::new() } else { b"hits\tcommand\n".to_vec() };
    for (name, path, hits) in interp.current_paths().iter() {
        out.extend(match is_reusable {
            true => reusable(name, path),
            false => [format!("{hits:4}\t").as_bytes(), path, b"\n"].concat(),
        });
    }
    interp.print(&out)
}

fn hash_one(interp: &mut Interp, flags: &Flags<'_>, name: &Str) -> Result<()> {
    let missing = || Unwind::failure(format!("{name}: not found"));
    if flags.has('t') {
        let path = interp.current_paths().get(name).ok_or_else(missing)?;
        return interp.print(&match flags.operands.len() {
            _ if flags.has('l') => reusable(name, &path),
            1 => [&path[..], b"\n"].concat(),
            _ => [&name[..], b"\t", &path, b"\n"].concat(),
        });
    }
    if flags.has('d') {
        return if interp.current_paths().remove(name) { Ok(()) } else { Err(missing()) };
    }
    let path = match flags.value('p') {
        _ if name.contains(&b'/') => return Ok(()),
        Some(path) if interp.host.stat(path).is_ok_and(|info| info.is_dir()) => {
            return Err(Unwind::host(Str::from(path), &ErrorKind::IsDirectory.into()));
        }
        Some(path) => path.into(),
        None if !matches!(interp.resolve_command(name, true), Target::External) => return Ok(()),
        None => interp.first_in_path(name, false).ok_or_else(missing)?,
    };
    interp.current_paths().insert(name, path);
    Ok(())
}
