//! Traps: code that runs on a signal, at exit, on an error, before a command or after a call.

use std::collections::BTreeMap;

use ysh_value::{Str, Value};

use crate::base::error::{Cause, Reach, Result};
use crate::base::options::Opt;
use crate::base::source::{Origin, Span};
use crate::code::{Chunk, Op};
use crate::eval::Interp;
use crate::eval::callable::Block;
use crate::host::{Disposition, Signal};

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
    pub(crate) handlers: BTreeMap<Event, Handler>,
    /// The parent shell's, until this subshell sets one of its own.
    pub(crate) inherited: BTreeMap<Event, Handler>,
    /// This is a command substitution, so `trap -p` may be saving the parent's traps.
    pub(crate) is_substitution: bool,
    /// The command that `errexit` stopped at, whose source is gone when the EXIT trap runs.
    failed_command: Option<Str>,
    /// The traps that are running, the innermost last.
    running: Vec<Running>,
    /// The parent has already run the DEBUG trap for this process's command.
    pub(super) skips_debug_once: bool,
    /// `BASH_COMMAND` for the next trap, if the command is not in the running code.
    entered_by: Option<Str>,
    /// The EXIT trap runs once, even if it sets another.
    has_exited: bool,
    lone_command: Option<LoneCommand>,
}

/// The one simple command that a process was forked for. Its parent answers for its failure.
#[derive(Clone, Copy)]
struct LoneCommand {
    span: Span,
    calls: usize,
    /// It is in parentheses, where a builtin that fails does run the ERR trap.
    is_subshell: bool,
}

#[derive(Clone)]
struct Running {
    event: Event,
    /// `$?` as it started, unless that was in a parent shell.
    status: Option<i32>,
    command: Str,
    calls: usize,
}

/// What a function call has put aside of the ERR, DEBUG and RETURN traps.
pub(crate) struct SavedTraps(Vec<(Event, Handler)>);

impl Traps {
    #[inline]
    pub(super) fn get(&self, event: Event) -> Option<&Handler> {
        if self.handlers.is_empty() { None } else { self.handlers.get(&event) }
    }

    /// Whether any trap has code to run.
    pub(super) fn has_handlers(&self) -> bool {
        self.handlers.values().any(|handler| !matches!(handler, Handler::Ignore))
    }

    /// What a command substitution starts with, if no trap is inherited.
    pub(super) fn without_handlers(&self) -> Self {
        Self { running: self.running.clone(), ..Self::default() }
    }

    /// Whether a trap may have to run after the process's last program.
    pub(super) fn outlives_last_program(&self, is_lone_command: bool) -> bool {
        self.handlers.iter().any(|(event, handler)| match event {
            _ if matches!(handler, Handler::Ignore) => false,
            Event::Exit | Event::Signal(_) => true,
            Event::Debug => false,
            Event::Err | Event::Return => !is_lone_command,
        })
    }

    /// Whether a trap runs around commands.
    pub(super) fn watches_commands(&self) -> bool {
        self.handlers.range(Event::Debug..).next().is_some()
    }

    pub(super) fn is_running(&self) -> bool {
        !self.running.is_empty()
    }

    #[inline]
    fn is_armed(&self, event: Event) -> bool {
        self.get(event).is_some() && !self.running.iter().any(|it| it.event == event)
    }
}

impl Interp {
    /// Sets a trap, or with `None` removes it.
    pub(crate) fn set_trap(&mut self, event: Event, handler: Option<Handler>) {
        if let Event::Signal(signal) = event {
            // POSIX: what a script's caller has ignored, as `nohup` does, stays ignored.
            if self.host.ignored_on_entry(signal) && !self.is_interactive() {
                return;
            }
            let disposition = match handler {
                None => self.process.signals.usual_disposition(signal),
                Some(Handler::Ignore) => Disposition::Ignore,
                Some(_) => Disposition::Catch,
            };
            // As in other shells, a trap on `SIGKILL` or `SIGSTOP` is accepted and never runs.
            let _ = self.host.set_disposition(signal, disposition);
        } else if event == Event::Exit
            && matches!(handler, Some(Handler::Text(_) | Handler::Block(_)))
        {
            self.guard_exit();
        }
        let traps = &mut self.process.traps;
        traps.inherited.clear();
        match handler {
            Some(handler) => traps.handlers.insert(event, handler),
            None => traps.handlers.remove(&event),
        };
    }

    /// Whether functions and subshells inherit a trap.
    fn is_trap_inherited(&self, event: Event) -> bool {
        self.options.has(Opt::ExtDebug)
            || self.options.has(if event == Event::Err { Opt::ErrTrace } else { Opt::FuncTrace })
    }

    pub(super) fn reset_traps_for_subshell(&mut self, is_substitution: bool) {
        self.process.signals.enter_subshell();
        let traps = &mut self.process.traps;
        (traps.has_exited, traps.lone_command) = (false, None);
        traps.is_substitution |= is_substitution;
        if !is_substitution {
            traps.running.iter_mut().for_each(|trap| trap.status = None);
        }
        for (event, handler) in std::mem::take(&mut self.process.traps.handlers) {
            let stays = match event {
                Event::Exit => false,
                Event::Signal(_) => matches!(handler, Handler::Ignore),
                _ => self.is_trap_inherited(event),
            };
            let traps = &mut self.process.traps;
            if stays { &mut traps.handlers } else { &mut traps.inherited }.insert(event, handler);
        }
    }

    /// What a bare `return` gives: in any trap but DEBUG, the status from before the trap.
    pub(crate) fn status_for_return(&self) -> i32 {
        let trap = self.process.traps.running.last().filter(|it| it.event != Event::Debug);
        trap.and_then(|it| it.status).unwrap_or(self.status)
    }

    /// What a bare `exit` gives: in the EXIT trap, the status from before the trap.
    pub(crate) fn status_for_exit(&self) -> i32 {
        let trap = self.process.traps.running.last().filter(|it| it.event == Event::Exit);
        trap.and_then(|it| it.status).unwrap_or(self.status)
    }

    /// Notes that this process was forked for `body`.
    pub(super) fn note_forked_for(&mut self, body: &Chunk, is_subshell: bool) {
        if let ([Op::Run { .. }, Op::End], Some(index)) = (&body.ops[..], body.last_command) {
            let (span, calls) = (body.commands[index as usize].whole, self.call_depth());
            self.process.traps.lone_command = Some(LoneCommand { span, calls, is_subshell });
        }
    }

    fn running_lone_command(&self) -> Option<LoneCommand> {
        let lone = self.process.traps.lone_command?;
        (lone.span == self.exec.command && lone.calls == self.call_depth()).then_some(lone)
    }

    /// Whether this process was forked for the running command alone.
    pub(crate) fn is_lone_command(&self) -> bool {
        self.running_lone_command().is_some()
    }

    /// `BASH_COMMAND`, which a trap does not change.
    pub(crate) fn running_command_text(&self) -> Str {
        match self.process.traps.running.first() {
            Some(trap) => trap.command.clone(),
            None => self.source().slice(self.exec.command).into(),
        }
    }

    /// How many of the active calls are the script's own, and not those of a running ERR trap.
    pub(crate) fn calls_before_err_trap(&self) -> usize {
        let trap = self.process.traps.running.iter().find(|it| it.event == Event::Err);
        trap.map_or(usize::MAX, |trap| trap.calls)
    }

    /// Runs a trap and returns its status. The script's own statuses stay as they were.
    pub(super) fn run_trap(&mut self, event: Event) -> Result<i32> {
        match self.process.traps.get(event).cloned() {
            // Pure code could trigger a handler, after redefining what that calls.
            Some(handler) if !self.is_pure() => self.run_handler(event, &handler),
            _ => Ok(0),
        }
    }

    fn run_handler(&mut self, event: Event, handler: &Handler) -> Result<i32> {
        let (status, span, command) = (self.status, self.span, self.exec.command);
        let statuses =
            (self.exec.pipe_status.clone(), self.exec.simple_status, self.exec.substitution_status);
        let failed = self.process.traps.failed_command.take_if(|_| event == Event::Exit);
        let entered_by = self.process.traps.entered_by.take().or(failed);
        let text = entered_by.unwrap_or_else(|| self.source().slice(command).into());
        let calls = self.calls().len();
        self.process.traps.running.push(Running {
            event,
            status: Some(status),
            command: text,
            calls,
        });
        let result = self.nested(|interp| match handler {
            Handler::Ignore => {
                interp.status = 0;
                Ok(())
            }
            Handler::Block(block) => interp.run_block(Block::expect(block)?),
            // `LINENO` goes on from the command, if a command is the cause.
            Handler::Text(text) => match event {
                Event::Exit | Event::Signal(_) => {
                    let script = interp.source().file().or(interp.exec.script.as_ref()).cloned();
                    interp.run_text(Origin::Trap(script), text)
                }
                _ => interp.run_text(interp.evaluated("trap"), text),
            },
        });
        self.process.traps.running.pop();
        let own_status = match result {
            Ok(()) => self.status,
            Err(unwind) if matches!(unwind.reach(), Some(Reach::Syntax | Reach::Command)) => {
                self.report(unwind)
            }
            Err(unwind) => return Err(unwind),
        };
        (self.status, self.span, self.exec.command) = (status, span, command);
        (self.exec.pipe_status, self.exec.simple_status, self.exec.substitution_status) = statuses;
        Ok(own_status)
    }

    pub(crate) fn has_debug_trap(&self) -> bool {
        self.process.traps.is_armed(Event::Debug)
    }

    /// Called before each command, with its whole span. `false` skips the command (`extdebug`).
    #[inline]
    pub(crate) fn run_debug_trap(&mut self, command: Span) -> Result<bool> {
        if self.process.traps.is_armed(Event::Debug) { self.debug(command) } else { Ok(true) }
    }

    /// The text of a call, if the DEBUG trap will run once more as the function starts.
    #[inline]
    pub(crate) fn call_to_debug(&self) -> Option<Str> {
        let is_due =
            self.process.traps.is_armed(Event::Debug) && self.is_trap_inherited(Event::Debug);
        is_due.then(|| self.source().slice(self.exec.command).into())
    }

    #[cold]
    pub(crate) fn debug_function_entry(&mut self, call: Str, definition: Span) -> Result<()> {
        (self.process.traps.entered_by, self.span) = (Some(call), definition);
        self.run_trap(Event::Debug).map(drop)
    }

    #[cold]
    fn debug(&mut self, command: Span) -> Result<bool> {
        if std::mem::take(&mut self.process.traps.skips_debug_once) {
            return Ok(true);
        }
        let span = std::mem::replace(&mut self.span, command);
        self.exec.command = command;
        let status = self.run_trap(Event::Debug)?;
        self.span = span;
        match status {
            _ if !self.options.has(Opt::ExtDebug) => Ok(true),
            2 if self.calls().len() > 0 => Err(Cause::Return(2).into()),
            status => Ok(status == 0),
        }
    }

    /// Called with `self.status` set, when a command fails where `errexit` would apply.
    #[inline]
    pub(crate) fn run_err_trap(&mut self) -> Result<()> {
        if self.options.has(Opt::ErrExit) && self.process.traps.get(Event::Exit).is_some() {
            self.process.traps.failed_command = Some(self.running_command_text());
        }
        if self.process.traps.is_armed(Event::Err)
            && self.running_lone_command().is_none_or(|it| it.is_subshell)
        {
            self.run_trap(Event::Err).map(drop)
        } else {
            Ok(())
        }
    }

    /// Called as a shell function, a proc or (with `is_source`) a sourced file starts.
    #[inline]
    pub(crate) fn enter_trap_scope(&mut self, is_source: bool) -> SavedTraps {
        if self.process.traps.handlers.is_empty() {
            SavedTraps(Vec::new())
        } else {
            self.put_traps_aside(is_source)
        }
    }

    fn put_traps_aside(&mut self, is_source: bool) -> SavedTraps {
        let events: &[Event] =
            if is_source { &[Event::Debug] } else { &[Event::Debug, Event::Err, Event::Return] };
        let mut saved = Vec::new();
        for &event in events {
            if !self.is_trap_inherited(event) {
                saved.extend(self.process.traps.handlers.remove_entry(&event));
            }
        }
        SavedTraps(saved)
    }

    /// Runs the RETURN trap, and brings back what was put aside.
    #[inline]
    pub(crate) fn leave_trap_scope(&mut self, saved: SavedTraps) -> Result<()> {
        if saved.0.is_empty() && self.process.traps.handlers.is_empty() {
            Ok(())
        } else {
            self.bring_traps_back(saved)
        }
    }

    fn bring_traps_back(&mut self, saved: SavedTraps) -> Result<()> {
        let traps = &self.process.traps;
        let is_due = traps.is_armed(Event::Return)
            && !traps.running.iter().any(|it| it.event == Event::Debug);
        let result = if is_due { self.run_trap(Event::Return).map(drop) } else { Ok(()) };
        // A trap that the function has set outlives it.
        for (event, handler) in saved.0 {
            self.process.traps.handlers.entry(event).or_insert(handler);
        }
        result
    }

    /// The EXIT trap sees the locals of a function that calls `exit`, so it runs before they are gone.
    pub(crate) fn status_to_exit_with(&mut self, status: i32) -> i32 {
        if self.exec.function_depth == 0 || self.process.trial.is_some() {
            return status;
        }
        self.status = status;
        self.run_exit_trap()
    }

    /// Runs the EXIT trap with `self.status` set, and returns the status to end with.
    pub(crate) fn run_exit_trap(&mut self) -> i32 {
        let mut status = self.status;
        let mut result = self.run_pending_traps();
        if result.is_err() {
            status = self.settle(result);
        }
        if let Some(handler) = self.process.traps.get(Event::Exit).cloned()
            && !std::mem::replace(&mut self.process.traps.has_exited, true)
        {
            result = self.run_handler(Event::Exit, &handler).map(drop);
            if result.as_ref().is_err_and(|unwind| !matches!(*unwind.0, Cause::Return(_))) {
                status = self.settle(result);
            }
        }
        self.sync_input();
        status
    }
}
