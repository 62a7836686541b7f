//! `trap`

use ysh_value::Str;

use super::kill::{list_signals, not_a_signal};
use super::{for_each, number};
use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::base::quote;
use crate::eval::Interp;
use crate::eval::native::flags::{Flags, Spec};
use crate::eval::native::{Builtin, Invocation};
use crate::state::traps::{Event, Handler};

pub(super) static BUILTINS: &[Builtin] = &[Builtin::new(
    "trap (--add EVENT... { block } | --remove EVENT... | --ignore EVENT...) | trap CODE EVENT... | trap [-p [EVENT...] | -l]
Runs code on an event: a signal, EXIT when the shell ends, ERR when a command fails where errexit
would apply, DEBUG before each command, or RETURN after a function or sourced file. As CODE, an empty
word ignores the event and - removes its trap. -p prints traps as commands, and -l lists the signals.

    trap --add EXIT { echo 'cleaning up' }
    echo working  # => working
    # => cleaning up",
    trap,
)
.typed()
.special()];

const PSEUDO_SIGNALS: [(Event, &str); 4] = [
    (Event::Exit, "EXIT"),
    (Event::Debug, "DEBUG"),
    (Event::Err, "ERR"),
    (Event::Return, "RETURN"),
];

fn trap(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const BASH_FLAGS: Spec = Spec::new("lp");
    const FLAGS: Spec = BASH_FLAGS.long(&["add", "remove", "ignore"]);
    let is_bash = interp.language().is_bash();
    let flags = if is_bash { &BASH_FLAGS } else { &FLAGS }.parse(call.words())?;
    // POSIX has a lone operand reset its trap only if it is a number.
    let takes_lone_name = !(is_bash && interp.language().is_posix());
    call.check_typed(0, &[])?;
    if call.block()?.is_some() && !flags.has("add") {
        return Err(Unwind::usage("a block needs --add"));
    }
    let (handler, events) = match flags.operands {
        _ if flags.has('l') => return list_signals(interp),
        events if flags.has("add") => {
            // A trap sees globals only: the proc that set it has usually returned by then.
            (Some(Handler::Block(call.required_block()?.rebound(interp.module(), None))), events)
        }
        events if flags.has("remove") => (None, events),
        events if flags.has("ignore") => (Some(Handler::Ignore), events),
        events if flags.has('p') || events.is_empty() => return list(interp, &flags),
        _ if interp.options.has(Opt::SimpleTrapBuiltin) => {
            return Err(Unwind::usage(
                "expected --add, --remove or --ignore (simple_trap_builtin)",
            ));
        }
        [first, rest @ ..] if first == "-" => (None, rest),
        all @ [first, rest @ ..]
            if (rest.is_empty() && takes_lone_name || first.iter().all(u8::is_ascii_digit))
                && event(interp, first).is_ok() =>
        {
            (None, all)
        }
        [code, rest @ ..] => (Some(text_handler(interp, code)?), rest),
        [] => return Ok(0),
    };
    interp.refuse_if_pure("trap")?;
    if events.is_empty() {
        return Err(Unwind::usage("expected a signal, or EXIT, ERR, DEBUG or RETURN").only_usage());
    }
    for_each(interp, "trap", events, |interp, word| {
        let event = event(interp, word)?;
        let is_fixed = |name: String| matches!(name.as_str(), "SIGKILL" | "SIGSTOP");
        if (flags.has("add") || flags.has("ignore")) && is_fixed(event_name(interp, event)) {
            return Err(Unwind::usage(format!("{word} can be neither caught nor ignored")));
        }
        interp.set_trap(event, handler.clone());
        Ok(())
    })
}

fn text_handler(interp: &mut Interp, code: &Str) -> Result<Handler> {
    if code.is_empty() {
        return Ok(Handler::Ignore);
    }
    if interp.language().is_bash() {
        return Ok(Handler::Text(code.clone()));
    }
    match ysh_syntax::check(code, interp.language().parse_options()).first() {
        Some(fault) => Err(Unwind::failure(format!("the code does not parse: {}", fault.message))),
        None => Ok(Handler::Text(code.clone())),
    }
}

fn event(interp: &mut Interp, word: &Str) -> Result<Event> {
    let pseudo = PSEUDO_SIGNALS.iter().find(|(_, name)| word.eq_ignore_ascii_case(name.as_bytes()));
    let event =
        pseudo.map(|(event, _)| *event).or((number(word) == Some(0)).then_some(Event::Exit));
    event.or_else(|| interp.signal_named(word).map(Event::Signal)).ok_or_else(|| not_a_signal(word))
}

fn event_name(interp: &mut Interp, event: Event) -> String {
    let prefix = if interp.language().is_posix() { "" } else { "SIG" };
    match event {
        Event::Signal(signal) => {
            format!(
                "{prefix}{}",
                interp.signals.name(&mut *interp.host, signal).unwrap_or_default()
            )
        }
        _ => PSEUDO_SIGNALS.iter().filter(|(it, _)| *it == event).map(|(_, name)| *name).collect(),
    }
}

/// Every event, in the order of a listing.
fn all_events(interp: &mut Interp) -> Vec<Event> {
    let signals = interp.signals.table(&mut *interp.host).iter().map(|(it, _)| Event::Signal(*it));
    let mut events: Vec<Event> = signals.chain(PSEUDO_SIGNALS.map(|(event, _)| event)).collect();
    events.sort();
    events
}

fn list(interp: &mut Interp, flags: &Flags<'_>) -> Result<i32> {
    let is_bash = interp.language().is_bash();
    let is_saving = interp.traps.is_in_substitution() || !flags.operands.is_empty();
    let handlers = interp.traps.listing(is_bash || flags.has('p') && is_saving);
    let shows_defaults = is_bash && interp.language().is_posix() && flags.has('p');
    let mut events = if flags.operands.is_empty() { all_events(interp) } else { Vec::new() };
    let status = for_each(interp, "trap", flags.operands, |interp, word| {
        event(interp, word).map(|it| events.push(it))
    })?;
    let mut out = Vec::new();
    for event in events {
        let was_ignored =
            matches!(event, Event::Signal(it) if is_bash && interp.host.ignored_on_entry(it));
        let mut code = Vec::new();
        match handlers.get(&event).or(was_ignored.then_some(&Handler::Ignore)) {
            Some(Handler::Block(_)) => {
                out.extend(format!("trap --add {} {{ ... }}\n", event_name(interp, event)).bytes());
                continue;
            }
            Some(Handler::Text(text)) => quote::single_quoted(text, &mut code),
            Some(Handler::Ignore) => code.extend(b"''"),
            None if shows_defaults => code.push(b'-'),
            None => continue,
        }
        out.extend(
            [b"trap -- ", &code[..], b" ", event_name(interp, event).as_bytes(), b"\n"].concat(),
        );
    }
    interp.print(&out).map(|()| status)
}
