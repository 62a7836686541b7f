//! `set` and `shift`.

use bstr::ByteSlice;
use ysh_value::Str;

use crate::base::error::{InBash, Result, Unwind};
use crate::base::options::{Group, Opt};
use crate::eval::Interp;
use crate::eval::native::{Builtin, Invocation};

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::new(
        "set [-abefhkmnptuvxBCEHPT] [-o OPTION] [--] [ARGUMENT...]
Turns options on, or with + off, and makes the arguments $1, $2 and so on. -o alone lists the options,
and +o prints commands that restore them. With no argument at all it lists variables and functions.

    # osh
    set -u -- a b; echo $# $2  # => 2 b",
        set,
    )
    .special(),
    Builtin::new(
        "shift [COUNT]
Drops the first positional parameter, or the first COUNT. It fails if there are fewer.

    # osh
    set -- a b c; shift 2; echo $1  # => c",
        shift,
    )
    .special(),
];

fn set(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    let mut words = call.words();
    if words.is_empty() {
        return list_variables(interp).map(|()| 0);
    }
    let before = interp.options;
    let mut replaces_arguments = false;
    while let Some((word, rest)) = words.split_first() {
        let (on, letters) = match word.as_bytes() {
            b"--" => {
                (words, replaces_arguments) = (rest, true);
                break;
            }
            b"-" => {
                interp.set_option(Opt::XTrace, false);
                interp.set_option(Opt::Verbose, false);
                words = rest;
                break;
            }
            [b'-', letters @ ..] => (true, letters),
            [b'+', letters @ ..] => (false, letters),
            _ => break,
        };
        words = rest;
        for &letter in letters {
            if let Err(fault) = apply(interp, letter, on, &mut words) {
                // bash checks the letters before it acts, but not the names.
                if letter != b'o' || !interp.language().is_bash() {
                    interp.replace_options(before);
                }
                return Err(fault);
            }
        }
    }
    if replaces_arguments || !words.is_empty() {
        interp.positional.check_room(words.len().saturating_sub(interp.positional().len()))?;
        interp.positional.set(words);
    }
    Ok(0)
}

/// Acts on one flag. `-o` takes its name from `words`.
fn apply(interp: &mut Interp, letter: u8, on: bool, words: &mut &[Str]) -> Result<()> {
    if letter == b'r' && !on && interp.language().is_bash() {
        return Ok(());
    }
    if letter != b'o' {
        let option = Opt::with_letter(letter).filter(|option| !option.is_fixed());
        let flag = [if on { b'-' } else { b'+' }, letter];
        let option = option.ok_or_else(|| {
            Unwind::usage(format!("{}: invalid option", flag.as_bstr())).with_usage()
        })?;
        interp.set_option(option, on);
        return Ok(());
    }
    let named =
        words.split_first().filter(|(name, _)| !matches!(name.first(), None | Some(b'-' | b'+')));
    let Some((name, rest)) = named else {
        return list_options(interp, !on || interp.language().is_ysh());
    };
    *words = rest;
    match Opt::named(name) {
        Some(option)
            if !option.is_fixed() && (option.belongs_to_set() || name == Opt::COMMENTS_IN_SET) =>
        {
            interp.set_option(option, on);
            Ok(())
        }
        other => {
            let refusal = Unwind::usage(format!("{name}: invalid option name"));
            Err(match other.is_some() || Group::named(name).is_some() {
                true => refusal.with_hint(format!("use shopt --set {name}")),
                false => refusal.with_near_miss(name, Opt::listed(true).into_iter().map(Opt::name)),
            })
        }
    }
}

fn list_options(interp: &mut Interp, as_commands: bool) -> Result<()> {
    let line = if as_commands { set_command } else { table_row };
    let options = named_options(interp, true).into_iter();
    let text: String = options.map(|(name, it)| line(name, interp.options.has(it))).collect();
    interp.print(text.as_bytes())
}

/// The options of `set -o` or else of `shopt`, with the names that they have there.
pub(super) fn named_options(interp: &Interp, of_set: bool) -> Vec<(&'static str, Opt)> {
    let mut options: Vec<_> =
        interp.listed_options(of_set).into_iter().map(|it| (it.name(), it)).collect();
    if of_set {
        options.push((Opt::COMMENTS_IN_SET, Opt::InteractiveComments));
        options.sort_unstable_by_key(|&(name, _)| name);
    }
    options
}

pub(super) fn set_command(name: &str, on: bool) -> String {
    format!("set {}o {name}\n", if on { '-' } else { '+' })
}

pub(super) fn table_row(name: &str, on: bool) -> String {
    format!("{name:<15}\t{}\n", if on { "on" } else { "off" })
}

fn list_variables(interp: &mut Interp) -> Result<()> {
    let mut out = Vec::new();
    for binding in interp.visible_variables(b"", false) {
        interp.write_variable(&binding, &mut out);
    }
    interp.print(&out)?;
    interp.list_definitions()
}

fn shift(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    let words = match call.words() {
        [first, rest @ ..] if first == "--" => rest,
        words => words,
    };
    let count = match words {
        [] => 1,
        [count] => count
            .to_str()
            .ok()
            .and_then(|it| it.trim().parse::<i64>().ok())
            .ok_or_else(|| Unwind::failure(format!("{count}: numeric argument required")))?,
        _ if interp.language().is_bash() => {
            return Err(Unwind::fatal("shift: too many arguments").in_bash(InBash::Usage));
        }
        _ => return Err(Unwind::failure("too many arguments")),
    };
    match usize::try_from(count) {
        Ok(count) if interp.positional.shift(count) => Ok(0),
        Ok(_) if !interp.options.has(Opt::ShiftVerbose) => Ok(1),
        _ if words.is_empty() && interp.language().is_bash() => {
            Err(Unwind::failure("shift count out of range"))
        }
        _ => Err(Unwind::failure(format!("{count}: shift count out of range"))),
    }
}
