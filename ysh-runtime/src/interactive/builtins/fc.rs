//! `fc`: lists, edits and repeats earlier commands.

use bstr::ByteSlice;
use ysh_value::Str;

use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::eval::native::flags::Spec;
use crate::eval::native::{Builtin, Invocation};
use crate::host::STDERR;
use crate::interactive::history::{History, history, record_command};
use crate::interactive::session::edit_in;

/// How many commands `fc -l` shows.
const LISTED: usize = 16;

pub(super) static BUILTINS: &[Builtin] = &[Builtin::new(
    "fc [-lnr] [-e EDITOR] [FIRST [LAST]] | -s [OLD=NEW] [COMMAND]
Opens earlier commands in FCEDIT or EDITOR, and runs the result. A command is named by its number,
by a negative offset, or by how it starts. -l lists the commands instead, without numbers under -n,
and -r reverses them. -s runs one again, with OLD replaced by NEW.

    history -s 'echo one'
    fc -s one=two echo 2>/dev/null  # => two",
    fc,
)];

fn fc(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec = Spec::new("e:lnrs").negative_numbers();
    let flags = FLAGS.parse(call.words())?;
    if flags.has('s') || flags.value('e') == Some(b"-") {
        return repeat(interp, flags.operands);
    }
    if interp.options.has(Opt::StrictArgParse) {
        flags.at_most(2)?;
    }
    let history = &*history(interp);
    let Some(newest) = newest(history) else { return Ok(0) };
    let mut named = flags.operands.iter().zip([0, newest]);
    let mut next = || match named.next() {
        Some((name, _)) if name == "-0" && flags.has('l') => Ok(Some(history.entries.len() - 1)),
        operand => operand.map(|(name, beyond)| find(history, name, newest, beyond)).transpose(),
    };
    let oldest = if flags.has('l') { newest.saturating_sub(LISTED - 1) } else { newest };
    let first = next()?.unwrap_or(oldest);
    let last = next()?.unwrap_or(if flags.has('l') { newest } else { first });
    let mut indexes: Vec<usize> = (first.min(last)..=first.max(last)).collect();
    if flags.has('r') || first > last {
        indexes.reverse();
    }
    let mut text = Vec::new();
    for index in indexes {
        if flags.has('l') {
            let number =
                if flags.has('n') { String::new() } else { history.number(index).to_string() };
            text.extend(format!("{number}\t ").bytes());
        }
        text.extend(&history.entries[index].text);
        text.push(b'\n');
    }
    if flags.has('l') {
        return interp.print(&text).map(|()| 0);
    }
    let editor = flags.value('e').map(Str::from).or_else(|| interp.setting("FCEDIT"));
    let editor = editor.or_else(|| interp.setting("EDITOR")).unwrap_or("vi".into());
    edit_in(interp, &editor, &text)?.map_or(Ok(1), |edited| run(interp, &edited))
}

/// The index of the command before this one.
fn newest(history: &History) -> Option<usize> {
    history.entries.len().checked_sub(1 + usize::from(history.holds_current))
}

/// The index of a command. A number that is out of range stands for `beyond`.
fn find(history: &History, name: &[u8], newest: usize, beyond: usize) -> Result<usize> {
    match name.to_str().ok().and_then(|name| name.parse::<isize>().ok()) {
        Some(0) => Ok(newest),
        Some(back @ ..0) => Ok((newest + 1).saturating_add_signed(back)),
        Some(number) => {
            Ok(history.index(number.unsigned_abs()).filter(|&at| at <= newest).unwrap_or(beyond))
        }
        None => (history.entries.range(..=newest).rposition(|entry| entry.text.starts_with(name)))
            .ok_or_else(|| Unwind::failure(format!("no command starts with '{}'", name.as_bstr()))),
    }
}

fn repeat(interp: &mut Interp, operands: &[Str]) -> Result<i32> {
    let changes: Vec<_> = operands.iter().map_while(|word| word.split_once_str("=")).collect();
    let history = &*history(interp);
    let newest = newest(history).ok_or_else(|| Unwind::failure("there is no earlier command"))?;
    let index = operands
        .get(changes.len())
        .map_or(Ok(newest), |name| find(history, name, newest, newest))?;
    let changes = changes.iter().filter(|(old, _)| !old.is_empty());
    let text = changes
        .fold(history.entries[index].text.clone(), |text, (old, new)| text.replace(old, new));
    run(interp, &[&text[..], b"\n"].concat())
}

/// Shows and runs a text, which takes the place of `fc` in the history.
fn run(interp: &mut Interp, text: &[u8]) -> Result<i32> {
    history(interp).forget_current();
    record_command(interp, text);
    interp.write_to(STDERR, text)?;
    let origin = interp.evaluated("fc");
    interp.nested(|interp| interp.run_text(origin, text))?;
    Ok(interp.status)
}
