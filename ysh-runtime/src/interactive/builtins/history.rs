//! `history` and `logout`.

use bstr::ByteSlice;
use ysh_value::Str;

use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::eval::native::flags::Spec;
use crate::eval::native::{Builtin, Invocation};
use crate::interactive::history::file::{
    append_history, history_file, history_variable, read_history, write_history,
};
use crate::interactive::history::{History, history, record_command};

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::new(
        "history [COUNT] | -c | -d NUMBER | -anrw [FILE] | -ps WORD...
Lists the commands entered, or the last COUNT, with their times if HISTTIMEFORMAT is set. -c clears
the list, and -d deletes an entry or a range such as 3-5. -a appends new commands to the history
file, -w replaces the file, -r reads it and -n reads what other shells have added. -s adds the words
as an entry, and -p prints them after history expansion.

    history -s make test
    history -p '!!:$'  # => test",
        run,
    ),
    Builtin::new(
        "logout [STATUS]
Ends a login shell as exit does, and fails in any other.

    # osh
    logout 2>/dev/null || echo 'not a login shell'  # => not a login shell",
        logout,
    ),
];

fn logout(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    if !interp.options.has(Opt::LoginShell) {
        return Err(Unwind::failure("not a login shell")
            .with_hint("use 'exit'")
            .worded("not login shell: use `exit'"));
    }
    let argv = [&["builtin".into(), "exit".into()], call.words()].concat();
    interp.run_invocation(&Invocation { argv: &argv, typed: None })
}

fn run(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec = Spec::new("acd:nprsw");
    let flags = FLAGS.parse(call.words())?;
    let transfers: Vec<char> = "anrw".chars().filter(|&letter| flags.has(letter)).collect();
    if flags.has('c') {
        history(interp).clear();
    }
    if flags.has('s') || flags.has('p') {
        store_or_print(interp, flags.operands, flags.has('s'))?;
    } else if let Some(which) = flags.value('d') {
        delete(history(interp), which)?;
    } else if let [letter] = transfers[..] {
        let path = flags.operands.first().cloned().or_else(|| history_file(interp));
        let unnamed = Unwind::failure(format!("{} does not name a file", history_variable(interp)));
        let path = path.ok_or(unnamed)?;
        match letter {
            'a' => append_history(interp, &path)?,
            'w' => write_history(interp, &path)?,
            _ => read_history(interp, &path, letter == 'n')?,
        }
    } else if !transfers.is_empty() {
        return Err(Unwind::failure("only one of -a, -n, -r and -w can be given"));
    } else if flags.is_empty() {
        let status = if interp.language().is_bash() { 1 } else { 2 };
        let count = flags.at_most(1).map_err(|it| it.with_status(status))?.first().map(|count| {
            let number = count.to_str().ok().and_then(|count| count.parse().ok());
            let message = || format!("{count}: numeric argument required");
            number.ok_or_else(|| Unwind::failure(message()).with_status(status))
        });
        list(interp, count.transpose()?.unwrap_or(usize::MAX))?;
    }
    Ok(0)
}

fn store_or_print(interp: &mut Interp, words: &[Str], stores: bool) -> Result<()> {
    if words.is_empty() {
        return Ok(());
    }
    history(interp).forget_current();
    if stores {
        record_command(interp, &bstr::join(" ", words));
        history(interp).holds_current = false;
        return Ok(());
    }
    history(interp).ignores_dollar_quotes =
        interp.language().is_bash() && !interp.options.has(Opt::HistExpand);
    for word in words {
        let expansion = history(interp).expand(b"", word).map_err(Unwind::failure)?;
        interp.print(&[&expansion.text[..], b"\n"].concat())?;
    }
    Ok(())
}

fn delete(history: &mut History, which: &[u8]) -> Result<()> {
    let index = |number: &[u8]| match number.to_str().ok()?.parse::<isize>().ok()? {
        number @ 0.. => history.index(number.unsigned_abs()),
        back => history.entries.len().checked_add_signed(back),
    };
    let dash = which.iter().skip(1).position(|&byte| byte == b'-');
    let (first, last) = dash.map_or((which, which), |at| (&which[..=at], &which[at + 2..]));
    let range = index(first).zip(index(last)).filter(|(first, last)| first <= last);
    let (first, last) =
        range.ok_or_else(|| Unwind::failure(format!("{}: no such entry", which.as_bstr())))?;
    history.holds_current &= last + 1 < history.entries.len();
    history.entries.drain(first..=last);
    Ok(())
}

fn list(interp: &mut Interp, count: usize) -> Result<()> {
    let format = interp.setting("HISTTIMEFORMAT").filter(|format| !format.is_empty());
    let length = history(interp).entries.len();
    let mut out = Vec::new();
    for index in length.saturating_sub(count)..length {
        out.extend(format!("{:5}  ", interp.state_of::<History>().number(index)).bytes());
        match (&format, interp.state_of::<History>().entries[index].time) {
            (Some(format), Some(time)) => out.extend(interp.format_time(format, time)?),
            (Some(_), None) => out.extend(b"??"),
            (None, _) => {}
        }
        out.extend(&interp.state_of::<History>().entries[index].text);
        out.push(b'\n');
    }
    interp.print(&out)
}
