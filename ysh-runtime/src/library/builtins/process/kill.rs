//! `kill`

use bstr::ByteSlice;
use ysh_value::Str;

use super::{for_each, number};
use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::{Builtin, Invocation};
use crate::host::{Pid, SIGHUP, SIGTERM, Signal};

pub(super) static BUILTINS: &[Builtin] = &[Builtin::new(
    "kill [-s SIGNAL | -n NUMBER | -SIGNAL] (PID | JOB)... | kill -l [SIGNAL | STATUS...]
Sends a signal, TERM by default, to processes or jobs. A negative id means a process group, and
signal 0 only checks that the process exists. -l lists the signals, or turns names into numbers, and
numbers or exit statuses into names.

    kill -l 143  # => TERM",
    kill,
)];

fn no_target() -> Unwind {
    Unwind::usage("expected a process id or a job").only_usage()
}

pub(super) fn not_a_signal(word: &[u8]) -> Unwind {
    Unwind::failure(format!("{}: invalid signal specification", word.as_bstr()))
}

fn kill(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    let words = call.words();
    let (name, rest) =
        match (words.first().map(|word| &word[..]), words.get(1..).unwrap_or_default()) {
            (Some(b"-l" | b"-L"), []) if interp.language().is_posix() => return list_names(interp),
            (Some(b"-l" | b"-L"), []) => return list_signals(interp),
            (Some(b"-l" | b"-L"), rest) => {
                return for_each(interp, "kill", without_dashes(rest), translate);
            }
            (Some(b"-s" | b"-n"), [name, rest @ ..]) => (Some(&name[..]), rest),
            (Some(b"-s" | b"-n"), []) => {
                return Err(Unwind::failure(format!("{}: option requires an argument", words[0])));
            }
            (Some(b"-?"), _) => return Err(no_target()),
            (Some([b'-', name @ ..]), rest) if name != b"-" => (Some(name), rest),
            _ => (None, words),
        };
    let signal = match name {
        None => SIGTERM,
        Some(b"0" | b"EXIT") => 0,
        Some(name) => {
            let attached = name.strip_prefix(b"s").or(name.strip_prefix(b"n"));
            let signal = named(interp, name).or_else(|| named(interp, attached?));
            signal.ok_or_else(|| not_a_signal(name))?
        }
    };
    let targets = without_dashes(rest);
    if targets.is_empty() {
        return Err(no_target());
    }
    // A child that has ended takes signals until it is reaped, and the shell may be the target.
    interp.reap_children();
    interp.sync_input();
    for_each(interp, "kill", targets, |interp, target| send(interp, target, signal))
}

fn without_dashes(words: &[Str]) -> &[Str] {
    words.split_first().filter(|(first, _)| *first == "--").map_or(words, |(_, rest)| rest)
}

fn send(interp: &mut Interp, target: &Str, signal: Signal) -> Result<()> {
    if !target.starts_with(b"%") {
        let pid: Pid = number(target).ok_or_else(|| match target.is_empty() {
            true => Unwind::failure("`': not a pid or valid job spec"),
            false => Unwind::failure(format!("{target}: arguments must be process or job IDs")),
        })?;
        return interp.host.kill(pid, signal).map_err(|error| {
            Unwind::host(pid, &error).edit(|it| it.message = format!("({pid}) - {error}"))
        });
    }
    let index = interp.jobs.find(target)?;
    interp.jobs[index].signal(&mut *interp.host, signal)?;
    // A stopped job would not act on these until it went on.
    if interp.jobs[index].is_stopped() && matches!(signal, SIGTERM | SIGHUP) {
        interp.resume_job(index)?;
    }
    Ok(())
}

fn translate(interp: &mut Interp, word: &Str) -> Result<()> {
    let answer = match number::<Signal>(word) {
        Some(0) => Some("EXIT".to_owned()),
        Some(status @ 129..) => interp.signals.name(&mut *interp.host, status - 128),
        Some(signal) => interp.signals.name(&mut *interp.host, signal),
        None if word.eq_ignore_ascii_case(b"EXIT") => Some("0".to_owned()),
        None => named(interp, word).map(|signal| signal.to_string()),
    };
    interp.print(format!("{}\n", answer.ok_or_else(|| not_a_signal(word))?).as_bytes())
}

fn list_names(interp: &mut Interp) -> Result<i32> {
    let names = interp.signals.table(&mut *interp.host).iter().map(|(_, name)| name.as_str());
    let line = names.collect::<Vec<_>>().join(" ") + "\n";
    interp.print(line.as_bytes()).map(|()| 0)
}

/// POSIX has `kill` take names without `SIG` only.
fn named(interp: &mut Interp, word: &[u8]) -> Option<Signal> {
    let is_refused =
        interp.language().is_bash() && interp.language().is_posix() && word.starts_with(b"SIG");
    interp.signal_named(word).filter(|_| !is_refused)
}

/// Five to a line, as bash prints them.
pub(super) fn list_signals(interp: &mut Interp) -> Result<i32> {
    let mut out = String::new();
    for row in interp.signals.table(&mut *interp.host).chunks(5) {
        let cells: Vec<String> =
            row.iter().map(|(signal, name)| format!("{signal:2}) SIG{name}")).collect();
        out += &cells.join("\t");
        out += if row.len() < 5 { "\t\n" } else { "\n" };
    }
    interp.print(out.as_bytes()).map(|()| 0)
}
