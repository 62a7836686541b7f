//! `alias` and `unalias`.

use bstr::ByteSlice;
use ysh_value::Str;

use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::base::quote;
use crate::eval::Interp;
use crate::eval::native::flags::{Flags, Spec};
use crate::eval::native::{Builtin, Invocation, Tally};

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::new(
        "alias [-p] [NAME[=TEXT]...]
Makes NAME, as the first word of a command, stand for TEXT from the next line on. A name alone prints
its alias, and no name or -p prints them all. YSH has aliases only at its prompt; in a script,
define a proc instead.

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
    if interp.options.has(Opt::NoOshBuiltins) && !interp.options.has(Opt::Interactive) {
        return Err(Unwind::usage("YSH has no aliases in scripts (no_osh_builtins)")
            .with_hint("define a proc"));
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
            show(interp, &name, &flags)?;
        }
    }
    let mut tally = Tally::new("alias");
    for word in flags.operands {
        let outcome = match word.split_once_str("=").filter(|(name, _)| !name.is_empty()) {
            Some((name, _)) if name.find_byteset(b" \t\n|&;()<>'\"\\`$/").is_some() => {
                let name = name.as_bstr();
                Err(Unwind::failure(format!("'{name}': invalid alias name"))
                    .worded(format!("`{name}': invalid alias name")))
            }
            Some((name, text)) => {
                interp.aliases.define(name.into(), text.into());
                Ok(())
            }
            None => show(interp, word, &flags),
        };
        tally.note(interp, outcome)?;
    }
    Ok(tally.status)
}

fn show(interp: &mut Interp, name: &Str, flags: &Flags<'_>) -> Result<()> {
    let text = interp.aliases.get(name).ok_or_else(|| not_found(name))?;
    let line = definition(name, text);
    let is_bare = interp.language().is_bash() && interp.language().is_posix() && !flags.has('p');
    let keyword = if name.starts_with(b"-") { "alias -- " } else { "alias " };
    interp.print(if is_bare { &line[keyword.len()..] } else { &line })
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
        return Err(Unwind::usage("expected a name, or -a").only_usage());
    }
    let mut tally = Tally::new("unalias");
    for name in flags.operands {
        let outcome = if interp.aliases.remove(name) { Ok(()) } else { Err(not_found(name)) };
        tally.note(interp, outcome)?;
    }
    Ok(tally.status)
}
