//! `alias` and `unalias`.

use bstr::ByteSlice;
use ysh_value::Str;

use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::base::quote;
use crate::eval::Interp;
use crate::eval::native::flags::Spec;
use crate::eval::native::{Builtin, Invocation, Tally};

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::new(
        "alias [-p] [NAME[=TEXT]...]
Makes NAME, as the first word of a command, stand for TEXT from the next line on. A name alone prints
its alias, and no name or -p prints them all. In YSH, define a proc instead.

    # osh
    alias say='echo I say'
    say hi  # => I say hi",
        alias,
    ),
    Builtin::new(
        "unalias [-a] NAME...
Removes aliases, or with -a all of them.

    # osh
    alias a=b c=d; unalias a; alias  # => alias c='d'",
        unalias,
    ),
];

/// The command that defines an alias.
pub(super) fn definition(name: &[u8], text: &[u8]) -> Vec<u8> {
    let mut line =
        [if name.starts_with(b"-") { &b"alias -- "[..] } else { b"alias " }, name, b"="].concat();
    quote::single_quoted(text, &mut line);
    line.push(b'\n');
    line
}

fn refuse_in_ysh(interp: &Interp) -> Result<()> {
    if interp.options.has(Opt::NoOshBuiltins) {
        return Err(
            Unwind::usage("YSH has no aliases (no_osh_builtins)").with_hint("define a proc")
        );
    }
    Ok(())
}

fn not_found(name: &Str) -> Unwind {
    Unwind::failure(format!("{name}: not found"))
}

fn alias(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec = Spec::new("p");
    refuse_in_ysh(interp)?;
    let flags = FLAGS.parse(call.words())?;
    if flags.has('p') || flags.operands.is_empty() {
        for name in interp.aliases.sorted_names() {
            show(interp, &name)?;
        }
    }
    let mut tally = Tally::new("alias");
    for word in flags.operands {
        let outcome = match word.split_once_str("=").filter(|(name, _)| !name.is_empty()) {
            Some((name, _)) if name.find_byteset(b" \t\n|&;()<>'\"\\`$/").is_some() => {
                Err(Unwind::failure(format!("'{}': invalid alias name", name.as_bstr())))
            }
            Some((name, text)) => {
                interp.aliases.define(name.into(), text.into());
                Ok(())
            }
            None => show(interp, word),
        };
        tally.note(interp, outcome)?;
    }
    Ok(tally.status)
}

fn show(interp: &mut Interp, name: &Str) -> Result<()> {
    let text = interp.aliases.get(name).ok_or_else(|| not_found(name))?;
    interp.print(&definition(name, text))
}

fn unalias(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec = Spec::new("a");
    refuse_in_ysh(interp)?;
    let flags = FLAGS.parse(call.words())?;
    if flags.has('a') {
        interp.aliases.clear();
        return Ok(0);
    }
    if flags.operands.is_empty() {
        return Err(Unwind::usage("expected a name, or -a"));
    }
    let mut tally = Tally::new("unalias");
    for name in flags.operands {
        let outcome = if interp.aliases.remove(name) { Ok(()) } else { Err(not_found(name)) };
        tally.note(interp, outcome)?;
    }
    Ok(tally.status)
}
