//! `shopt`.

use ysh_value::Str;

use super::set::{named_options, set_command, table_row};
use crate::base::error::{Result, Unwind};
use crate::base::options::{Group, Opt};
use crate::eval::Interp;
use crate::eval::callable::Block;
use crate::eval::native::flags::{Flags, Spec};
use crate::eval::native::{Builtin, Invocation, Tally};

pub(super) static BUILTINS: &[Builtin] = &[Builtin::new(
    "shopt [--set|--unset] [-opqsu] [OPTION...] [{ BLOCK }]
Turns options on (--set, -s) or off (--unset, -u), for good or only while the block runs. An option
may be a group: strict:all, ysh:upgrade or ysh:all. Without either flag it shows the options, and
fails unless all are on: -p shows them as commands, and -q shows nothing. -o means those of set.

    shopt --unset errexit {
      false
      echo status $?  # => status 1
    }",
    shopt,
)
.typed()];

const FLAGS: Spec = Spec::new("opqsu").long(&["set=s", "unset=u"]);

/// What one operand names.
#[derive(Clone, Copy)]
enum Named {
    One(Opt),
    Many(Group),
}

fn shopt(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    if interp.language().is_bash() {
        return shopt_of_bash(interp, call);
    }
    let flags = FLAGS.parse(call.words())?;
    call.check_typed(0, &[])?;
    let wanted = match (flags.has('s'), flags.has('u')) {
        (true, true) => return Err(Unwind::failure("cannot set and unset options at once")),
        (on, off) => (on || off).then_some(on),
    };
    match (wanted, call.block()?) {
        (Some(on), Some(block)) => run_block(interp, flags.operands, on, block),
        (None, Some(_)) => Err(Unwind::usage("a block needs --set or --unset")),
        (_, None) if flags.operands.is_empty() => list(interp, &flags, wanted),
        (Some(on), None) => {
            // bash's own spelling, in a bash script, knows only the options that it does in bash.
            let is_long = call.words().iter().any(|word| word.starts_with(b"--") && word.len() > 2);
            let knows_set = is_long || flags.has('o') || interp.language().is_ysh();
            let mut tally = Tally::new("shopt");
            for name in flags.operands {
                let outcome = find(name, knows_set).map(|named| change(interp, named, on));
                tally.note(interp, outcome)?;
            }
            let is_ysh_usage = tally.status != 0 && (is_long || interp.language().is_ysh());
            Ok(if is_ysh_usage { 2 } else { tally.status })
        }
        (None, None) => query(interp, &flags),
    }
}

/// It has no groups and no blocks, and keeps its options apart from those of `set`.
fn shopt_of_bash(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    let flags = const { &Spec::new("opqsu") }.parse(call.words())?;
    let wanted = match (flags.has('s'), flags.has('u')) {
        (true, true) => {
            return Err(Unwind::failure("cannot set and unset shell options simultaneously"));
        }
        (on, off) => (on || off).then_some(on),
    };
    let of_set = flags.has('o');
    let line = |name: &str, on: bool| match (flags.has('p'), of_set) {
        _ if flags.has('q') => String::new(),
        (true, true) => set_command(name, on),
        (true, false) => format!("shopt -{} {name}\n", if on { 's' } else { 'u' }),
        (false, _) => table_row(name, on),
    };
    let options = named_options(interp, of_set);
    if flags.operands.is_empty() {
        let states = options.into_iter().map(|(name, option)| (name, interp.options.has(option)));
        let shown = states.filter(|&(_, on)| wanted.is_none_or(|wanted| wanted == on));
        let text: String = shown.map(|(name, on)| line(name, on)).collect();
        return interp.print(text.as_bytes()).map(|()| 0);
    }
    let mut tally = Tally::new("shopt");
    for name in flags.operands {
        match (options.iter().find(|(known, _)| name == known), wanted) {
            (Some(&(_, option)), Some(on)) => change(interp, Named::One(option), on),
            (Some(&(name, option)), None) => {
                let on = interp.options.has(option);
                interp.print(line(name, on).as_bytes())?;
                tally.status |= i32::from(!on);
            }
            (None, _) => {
                let kind = if of_set { "option" } else { "shell option" };
                let status = i32::from(!of_set || wanted.is_none());
                let refusal = Unwind::failure(format!("{name}: invalid {kind} name"));
                tally.note(interp, Err(refusal.with_status(status)))?;
            }
        }
    }
    Ok(tally.status)
}

fn find(name: &Str, knows_set: bool) -> Result<Named> {
    let refusal = || Unwind::failure(format!("{name}: invalid shell option name"));
    match Opt::named(name) {
        Some(option) if option.belongs_to_set() && !knows_set => {
            Err(refusal().with_hint(format!("use set -o {name}, or shopt --set {name}")))
        }
        Some(option) => Ok(Named::One(option)),
        None => Group::named(name)
            .map(Named::Many)
            .ok_or_else(|| refusal().with_near_miss(name, Opt::ALL.iter().map(|it| it.name()))),
    }
}

fn change(interp: &mut Interp, named: Named, on: bool) {
    match named {
        Named::One(option) if option.is_fixed() => {}
        Named::One(option) => interp.set_option(option, on),
        Named::Many(group) => interp.set_option_group(group, on),
    }
}

fn members(named: Named) -> Vec<Opt> {
    match named {
        Named::One(option) => vec![option],
        Named::Many(group) => group.members(),
    }
}

/// Only the named options are put back: the block may change others for good.
fn run_block(interp: &mut Interp, names: &[Str], on: bool, block: &Block) -> Result<i32> {
    let named = names.iter().map(|name| find(name, true).map_err(|fault| fault.with_status(2)));
    let named = named.collect::<Result<Vec<_>>>()?;
    let before = interp.options;
    named.iter().for_each(|&named| change(interp, named, on));
    let result = match on && named.iter().any(|it| matches!(it, Named::One(Opt::DynamicScope))) {
        true => interp.with_dynamic_scope(|interp| interp.run_block(block)),
        false => interp.run_block(block),
    };
    let mut after = interp.options;
    named.into_iter().flat_map(members).for_each(|option| after.set(option, before.has(option)));
    interp.replace_options(after);
    result.map(|()| 0)
}

fn line(interp: &Interp, flags: &Flags<'_>, option: Opt) -> String {
    let on = interp.options.has(option);
    match (flags.has('p') || interp.language().is_ysh(), flags.has('o')) {
        _ if flags.has('q') => String::new(),
        (true, true) => set_command(option.name(), on),
        (true, false) => format!("shopt -{} {}\n", if on { 's' } else { 'u' }, option.name()),
        (false, _) => table_row(option.name(), on),
    }
}

fn list(interp: &mut Interp, flags: &Flags<'_>, wanted: Option<bool>) -> Result<i32> {
    let options = Opt::listed(flags.has('o')).into_iter().map(|it| (it, interp.options.has(it)));
    let shown = options.filter(|&(option, on)| {
        // Oils has no such option, and its scripts expect to see only what they turned on.
        let is_implied = flags.has('p') && option == Opt::BraceExpand && on;
        wanted.is_none_or(|wanted| wanted == on) && !is_implied
    });
    let text: String = shown.map(|(option, _)| line(interp, flags, option)).collect();
    interp.print(text.as_bytes()).map(|()| 0)
}

fn query(interp: &mut Interp, flags: &Flags<'_>) -> Result<i32> {
    let mut tally = Tally::new("shopt");
    for name in flags.operands {
        let options = match find(name, true) {
            Ok(named) => members(named),
            Err(fault) => {
                tally.note(interp, Err(fault))?;
                continue;
            }
        };
        for option in options {
            let on = interp.options.has(option);
            interp.print(line(interp, flags, option).as_bytes())?;
            // Under YSH's errexit, showing an option that is off is no reason to stop.
            let is_showing = flags.has('p') && interp.options.has(Opt::VerboseErrExit);
            tally.status |= i32::from(!on && !is_showing);
        }
    }
    Ok(tally.status)
}
