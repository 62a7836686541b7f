//! Keeps the exported variables and the folder of the shell and its guest alike.

use bstr::ByteSlice;
use ysh_value::{Map, Str};

use crate::base::options::Opt;
use crate::code::is_name;
use crate::eval::Interp;

/// Each shell keeps these for itself, as they hold its own code or describe its own state.
const UNSHARED: &str = "BASHOPTS OLDPWD PROMPT_COMMAND PS0 PS1 PS2 PS3 PS4 PWD SHELLOPTS _";

/// What the programs of a shell would inherit, less what is not shared.
pub(super) fn exports(interp: &mut Interp) -> Map<Str> {
    let entries = interp.exported_environment();
    let pairs = entries.iter().filter_map(|entry| entry.split_once_str("="));
    let is_shared =
        |name: &[u8]| is_name(name) && !UNSHARED.split(' ').any(|it| it.as_bytes() == name);
    pairs
        .filter(|(name, _)| is_shared(name))
        .map(|(name, text)| (Str::from(name), Str::from(text)))
        .collect()
}

/// Makes in `interp` the changes that lead from `old` to `new`.
pub(super) fn apply(interp: &mut Interp, old: &Map<Str>, new: &Map<Str>) {
    for name in old.keys().filter(|name| new.get(name).is_none()) {
        if interp.options.has(Opt::EnvObj) {
            interp.env_object().props().borrow_mut().remove(name);
        }
        if !interp.options.has(Opt::NoExported) {
            // A variable that was made read-only is meant to keep its value, here and below.
            interp.unset_named(name).ok();
        }
    }
    for (name, text) in new.iter().filter(|(name, text)| old.get(name) != Some(text)) {
        if interp.options.has(Opt::EnvObj) {
            interp.env_object().props().insert(name.clone(), text.clone());
        }
        if !interp.options.has(Opt::NoExported) {
            export(interp, &name.to_str_lossy(), text.clone());
        }
    }
}

fn export(interp: &mut Interp, name: &str, text: Str) {
    if interp.set_shell_variable(name, text.into()).is_ok() {
        interp.export_shell_variable(name);
    }
}

/// Sets `PWD` and `OLDPWD` if the other shell has left the folder `old`.
pub(super) fn follow_folder(interp: &mut Interp, old: Str) {
    let new = interp.working_directory();
    if new != old {
        export(interp, "OLDPWD", old);
        interp.set_shell_variable("PWD", new.into()).ok();
    }
}
