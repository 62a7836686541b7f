//! Traps: code that runs on a signal, at exit, on an error, before a command or after a call.

use std::collections::BTreeMap;

use ysh_value::{Str, Value};

use crate::base::options::{Opt, Options};
use crate::base::source::Span;
use crate::host::Signal;

/// What can have a trap, in the order in which `trap` lists them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Event {
    Exit,
    Signal(Signal),
    Debug,
    Err,
    Return,
}

#[derive(Clone)]
pub(crate) enum Handler {
    Ignore,
    Text(Str),
    Block(Value),
}

#[derive(Default)]
pub(crate) struct Traps {
    handlers: BTreeMap<Event, Handler>,
    /// The parent shell's, until this subshell sets one of its own.
    inherited: BTreeMap<Event, Handler>,
    /// This is a command substitution, so `trap -p` may be saving the parent's traps.
    is_substitution: bool,
    /// The command that `errexit` stopped at, whose source is gone when the EXIT trap runs.
    failed_command: Option<Str>,
    /// The last command of the main program, for an EXIT trap that runs when no command does.
    last_command: Str,
    /// The traps that are running, the innermost last.
    running: Vec<Running>,
    /// The parent has already run the DEBUG trap for this process's command.
    skips_debug_once: bool,
    has_exited: bool,
    aftermath: Option<(Site, Aftermath)>,
}

/// A command, and the number of calls that are active around it.
pub(crate) type Site = (Span, usize);

/// How the ERR trap sees the failure of a call or a pipeline.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Aftermath {
    /// Not at all: the call itself has set the trap.
    Unwatched,
    /// As that of this command, the last that it ran.
    Blames(Str),
}

struct Running {
    event: Event,
    /// `$?` as it started, unless that was in a parent shell.
    status: Option<i32>,
    command: Str,
    calls: usize,
}

/// What a function call has put aside of the ERR, DEBUG and RETURN traps.
#[derive(Default)]
pub(crate) struct SavedTraps {
    hidden: Vec<(Event, Handler)>,
    had_err_trap: bool,
}

impl Event {
    /// The traps that a function or proc does not see.
    pub(crate) const HIDDEN_IN_CALLS: &[Self] = &[Self::Debug, Self::Err, Self::Return];

    /// Whether functions and subshells inherit this trap, which is ERR, DEBUG or RETURN.
    pub(crate) fn is_inherited(self, options: &Options) -> bool {
        options.has(Opt::ExtDebug)
            || options.has(if self == Self::Err { Opt::ErrTrace } else { Opt::FuncTrace })
    }
}

impl Handler {
    pub(crate) fn has_code(&self) -> bool {
        !matches!(self, Self::Ignore)
    }
}

impl Traps {
    #[inline]
    pub(crate) fn get(&self, event: Event) -> Option<&Handler> {
        if self.handlers.is_empty() { None } else { self.handlers.get(&event) }
    }

    #[inline]
    pub(crate) fn has(&self, event: Event) -> bool {
        self.get(event).is_some()
    }

    /// Sets a trap, or with `None` removes it.
    pub(crate) fn set(&mut self, event: Event, handler: Option<Handler>) {
        self.inherited.clear();
        match handler {
            Some(handler) => self.handlers.insert(event, handler),
            None => self.handlers.remove(&event),
        };
    }

    /// The traps in force, and with `includes_parents` those that a subshell has reset.
    pub(crate) fn listing(&self, includes_parents: bool) -> BTreeMap<Event, Handler> {
        let parents = self.inherited.iter().filter(|_| includes_parents);
        self.handlers.iter().chain(parents).map(|(event, it)| (*event, it.clone())).collect()
    }

    pub(crate) fn is_in_substitution(&self) -> bool {
        self.is_substitution
    }

    /// Whether any trap has code to run.
    pub(crate) fn has_handlers(&self) -> bool {
        self.handlers.values().any(Handler::has_code)
    }

    /// Whether a trap may have to run after the process's last program.
    pub(crate) fn outlives_last_program(&self, is_lone_command: bool) -> bool {
        self.handlers.iter().filter(|(_, handler)| handler.has_code()).any(|(event, _)| match event
        {
            Event::Exit | Event::Signal(_) => true,
            Event::Debug => false,
            Event::Err | Event::Return => !is_lone_command,
        })
    }

    /// Whether a trap runs around commands.
    pub(crate) fn watches_commands(&self) -> bool {
        self.handlers.range(Event::Debug..).next().is_some()
    }

    /// Whether there is such a trap, and it is not running already.
    #[inline(always)]
    pub(crate) fn is_armed(&self, event: Event) -> bool {
        !self.handlers.is_empty() && self.has(event) && self.find_running(event).is_none()
    }

    /// The functions that a DEBUG trap calls run no RETURN trap.
    #[inline]
    pub(crate) fn is_return_due(&self) -> bool {
        self.is_armed(Event::Return) && self.find_running(Event::Debug).is_none()
    }

    /// The EXIT trap, the first time only: one that it sets does not run.
    pub(crate) fn exit_handler(&mut self) -> Option<Handler> {
        let handler = self.get(Event::Exit).filter(|_| !self.has_exited)?.clone();
        self.has_exited = true;
        Some(handler)
    }

    /// Notes the command that `errexit` stops at, for the EXIT trap.
    pub(crate) fn note_failure(&mut self, command: Str) {
        self.failed_command = Some(command);
    }

    pub(crate) fn note_last_command(&mut self, command: Str) {
        self.last_command = command;
    }

    pub(crate) fn skip_debug_once(&mut self) {
        self.skips_debug_once = self.has(Event::Debug);
    }

    pub(crate) fn take_debug_skip(&mut self) -> bool {
        std::mem::take(&mut self.skips_debug_once)
    }

    /// Notes that a trap starts, with `$?`, the running command and the number of active calls.
    pub(crate) fn begin(&mut self, event: Event, status: i32, command: Str, calls: usize) {
        let command = self.failed_command.take_if(|_| event == Event::Exit).unwrap_or(command);
        let command = if command.is_empty() { self.last_command.clone() } else { command };
        self.running.push(Running { event, status: Some(status), command, calls });
    }

    pub(crate) fn end(&mut self) {
        self.running.pop();
    }

    pub(crate) fn is_running(&self) -> bool {
        !self.running.is_empty()
    }

    fn find_running(&self, event: Event) -> Option<&Running> {
        self.running.iter().find(|trap| trap.event == event)
    }

    /// The command at which the outermost running trap started.
    pub(crate) fn interrupted_command(&self) -> Option<&Str> {
        self.running.first().map(|trap| &trap.command)
    }

    /// How many of the active calls are the script's own, and not those of a running ERR trap.
    pub(crate) fn calls_before_err_trap(&self) -> usize {
        self.find_running(Event::Err).map_or(usize::MAX, |trap| trap.calls)
    }

    /// In any trap but DEBUG, a bare `return` gives the status from before the trap.
    pub(crate) fn status_for_return(&self) -> Option<i32> {
        self.running.last().filter(|trap| trap.event != Event::Debug)?.status
    }

    /// A bare `exit` does so only in the EXIT trap.
    pub(crate) fn status_for_exit(&self) -> Option<i32> {
        self.running.last().filter(|trap| trap.event == Event::Exit)?.status
    }

    /// Resets the traps that a subshell does not inherit.
    pub(crate) fn enter_subshell(&mut self, options: &Options, is_substitution: bool) {
        self.has_exited = false;
        self.is_substitution |= is_substitution;
        if !is_substitution {
            for trap in &mut self.running {
                trap.status = None;
            }
        }
        for (event, handler) in std::mem::take(&mut self.handlers) {
            let stays = match event {
                Event::Exit => false,
                Event::Signal(_) => !handler.has_code(),
                _ => event.is_inherited(options),
            };
            if stays { &mut self.handlers } else { &mut self.inherited }.insert(event, handler);
        }
    }

    pub(crate) fn note_aftermath(&mut self, site: Site, aftermath: Aftermath) {
        self.aftermath = Some((site, aftermath));
    }

    pub(crate) fn take_aftermath(&mut self, site: Site) -> Option<Aftermath> {
        self.aftermath.take().filter(|(noted, _)| *noted == site).map(|(_, aftermath)| aftermath)
    }

    /// Called as a call starts. It does not see the traps in `hides`, unless options pass them on.
    #[inline]
    pub(crate) fn enter_call(&mut self, options: &Options, hides: &[Event]) -> SavedTraps {
        if self.handlers.is_empty() {
            SavedTraps::default()
        } else {
            self.put_aside(options, hides)
        }
    }

    #[inline(never)]
    fn put_aside(&mut self, options: &Options, hides: &[Event]) -> SavedTraps {
        let had_err_trap = self.has(Event::Err);
        let hidden = hides.iter().filter(|event| !event.is_inherited(options));
        let hidden = hidden.filter_map(|event| self.handlers.remove_entry(event)).collect();
        SavedTraps { hidden, had_err_trap }
    }

    /// Whether the end of a call needs no look at the traps.
    #[inline]
    pub(crate) fn is_idle(&self, saved: &SavedTraps) -> bool {
        saved.hidden.is_empty() && self.handlers.is_empty()
    }

    /// Brings back what was put aside. A trap that the function has set outlives it.
    pub(crate) fn leave_call(&mut self, saved: SavedTraps, site: Site, failed_at: Option<Str>) {
        for (event, handler) in saved.hidden {
            self.handlers.entry(event).or_insert(handler);
        }
        let is_new = self.has(Event::Err) && !saved.had_err_trap;
        let aftermath =
            |command| if is_new { Aftermath::Unwatched } else { Aftermath::Blames(command) };
        self.aftermath = failed_at.map(|command| (site, aftermath(command)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with(events: &[Event]) -> Traps {
        let mut traps = Traps::default();
        for &event in events {
            traps.set(event, Some(Handler::Text("code".into())));
        }
        traps
    }

    fn events(traps: &Traps, includes_parents: bool) -> Vec<Event> {
        traps.listing(includes_parents).into_keys().collect()
    }

    #[test]
    fn a_subshell_keeps_what_is_ignored_or_traced() {
        let mut traps = with(&[Event::Exit, Event::Signal(1), Event::Debug, Event::Err]);
        traps.set(Event::Signal(2), Some(Handler::Ignore));
        let mut options = Options::osh();
        options.set(Opt::ErrTrace, true);
        traps.enter_subshell(&options, false);
        assert_eq!(events(&traps, false), [Event::Signal(2), Event::Err]);
        assert_eq!(events(&traps, true).len(), 5);
        traps.set(Event::Err, None);
        assert_eq!(events(&traps, true), [Event::Signal(2)]);
    }

    #[test]
    fn a_call_hides_traps_and_may_replace_them() {
        let mut traps = with(&[Event::Exit, Event::Debug, Event::Err]);
        let saved = traps.enter_call(&Options::osh(), Event::HIDDEN_IN_CALLS);
        assert_eq!(events(&traps, false), [Event::Exit]);
        traps.set(Event::Err, Some(Handler::Ignore));
        let site = (Span::default(), 0);
        traps.leave_call(saved, site, Some("false".into()));
        assert_eq!(traps.take_aftermath(site), Some(Aftermath::Blames("false".into())));
        assert!(traps.has(Event::Debug) && !traps.get(Event::Err).unwrap().has_code());
    }

    #[test]
    fn a_running_trap_is_not_armed_and_decides_a_bare_return() {
        let mut traps = with(&[Event::Debug, Event::Err]);
        traps.begin(Event::Err, 3, "false".into(), 0);
        assert!(!traps.is_armed(Event::Err) && traps.is_armed(Event::Debug));
        assert_eq!((traps.status_for_return(), traps.status_for_exit()), (Some(3), None));
        traps.begin(Event::Debug, 0, "code".into(), 1);
        assert_eq!(traps.status_for_return(), None);
        assert_eq!(traps.interrupted_command(), Some(&"false".into()));
    }

    #[test]
    fn the_exit_trap_is_given_out_once_in_each_process() {
        let mut traps = with(&[Event::Exit]);
        assert!(traps.exit_handler().is_some() && traps.exit_handler().is_none());
        traps.enter_subshell(&Options::osh(), false);
        traps.set(Event::Exit, Some(Handler::Text("other".into())));
        assert!(traps.exit_handler().is_some());
    }
}
