//! `unset`.

use ysh_value::Str;

use crate::base::error::{Result, Unwind};
use crate::code::is_reference;
use crate::eval::Interp;
use crate::eval::callable::Closure;
use crate::eval::native::flags::{Flags, Spec};
use crate::eval::native::{Builtin, Invocation, Tally};
use crate::eval::variables::is_name;
use crate::state::store::Attrs;

pub(super) static BUILTINS: &[Builtin] = &[Builtin::new(
    "unset [-fnv] NAME...
Removes variables or their elements. A name that is no variable is taken for a function. -v means
variables only, -f functions only, and -n a nameref itself rather than what it refers to.

    # osh
    a=(x y z); unset 'a[1]'; echo ${!a[@]}  # => 0 2",
    unset,
)
.special()];

fn unset(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec = Spec::new("fnv");
    let flags = FLAGS.parse(call.words())?;
    if flags.has('f') && flags.has('v') {
        return Err(Unwind::failure("cannot unset a function and a variable at once")
            .worded("cannot simultaneously unset a function and a variable"));
    }
    let mut tally = Tally::new("unset");
    for name in flags.operands {
        let outcome = unset_one(interp, &flags, name);
        tally.note(interp, outcome)?;
    }
    Ok(tally.status)
}

fn unset_one(interp: &mut Interp, flags: &Flags<'_>, name: &Str) -> Result<()> {
    if flags.has('f') {
        if interp.shell_function(name).is_none() && is_proc(interp, name) {
            let var = interp.var(name);
            let binding = interp.binding(var);
            return interp.unset_binding(&binding);
        }
        return unset_function(interp, name);
    }
    if flags.has('n') && is_name(name) {
        let var = interp.var(name);
        let binding = interp.binding(var);
        let is_nameref = interp.attrs_of(&binding).contains(Attrs::NAMEREF);
        return if is_nameref { interp.unset_binding(&binding) } else { Ok(()) };
    }
    let may_be_function = !flags.has('v');
    if may_be_function && !is_name(name) {
        if interp.shell_function(name).is_some() {
            return unset_function(interp, name);
        }
        if is_proc(interp, name) {
            let var = interp.var(name);
            let binding = interp.binding(var);
            return interp.unset_binding(&binding);
        }
        if interp.language().is_bash() && !is_reference(name) {
            return Ok(());
        }
        // It could have been a function, such as `my-task`, unless it is all punctuation.
        if name.is_empty() || !name.contains(&b'[') && name.iter().any(u8::is_ascii_alphanumeric) {
            return Ok(());
        }
    }
    if !interp.unset_named(name)? && may_be_function {
        unset_function(interp, name)?;
    }
    Ok(())
}

fn is_proc(interp: &mut Interp, name: &[u8]) -> bool {
    let var = interp.var(name);
    let binding = interp.binding(var);
    Closure::proc(&interp.value_of(&binding)).is_some()
}

fn unset_function(interp: &mut Interp, name: &Str) -> Result<()> {
    match interp.shell_function(name) {
        Some(function) if function.attrs.get().contains(Attrs::READONLY) => {
            return Err(Unwind::failure(format!("{name}: cannot unset: readonly function")));
        }
        Some(_) => drop(interp.remove_shell_function(name)),
        None => {}
    }
    Ok(())
}
