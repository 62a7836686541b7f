//! `enable`.

use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::commands::Target;
use crate::eval::native::flags::Spec;
use crate::eval::native::{Builtin, Invocation, Tally};

pub(super) static BUILTINS: &[Builtin] = &[Builtin::new(
    "enable [-anps] [NAME...]
Turns builtins on, or with -n off, so that a program of the same name runs instead. Without names it
lists those that are on, with -n those that are off, with -a all, and with -s only the special ones.
Builtins cannot be loaded from libraries, so -f and -d fail.

    # osh
    enable -n test; type -t test  # => file",
    enable,
)];

fn enable(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec = Spec::new("adf:nps");
    let flags = FLAGS.parse(call.words())?;
    if flags.has('f') || flags.has('d') {
        return Err(Unwind::usage("dynamic loading not available"));
    }
    if flags.operands.is_empty() || flags.has('p') {
        let is_ysh = interp.language().is_ysh();
        let exists = |it: &Builtin| !it.is_private && (is_ysh || !it.is_ysh_only);
        let wanted = |it: &&Builtin| exists(it) && (it.is_special || !flags.has('s'));
        let mut names: Vec<_> =
            interp.library.all_builtins().filter(wanted).map(|it| it.name).collect();
        names.sort_unstable();
        let mut text = String::new();
        for name in names {
            let is_on =
                matches!(interp.resolve_command(name.as_bytes(), false), Target::Builtin(_));
            if flags.has('a') || is_on != flags.has('n') {
                text.extend(["enable ", if is_on { "" } else { "-n " }, name, "\n"]);
            }
        }
        return interp.print(text.as_bytes()).map(|()| 0);
    }
    let mut tally = Tally::new("enable");
    for name in flags.operands {
        match interp.library.builtin(name).filter(|builtin| !builtin.is_private) {
            Some(builtin) => interp.set_builtin_enabled(builtin, !flags.has('n')),
            None => {
                tally.note(interp, Err(Unwind::failure(format!("{name}: not a shell builtin"))))?
            }
        }
    }
    Ok(tally.status)
}
