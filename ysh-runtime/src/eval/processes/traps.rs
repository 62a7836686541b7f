//! Running traps.

use ysh_value::Str;

use crate::base::error::{Cause, Reach, Result};
use crate::base::options::Opt;
use crate::base::source::{Origin, Span};
use crate::eval::Interp;
use crate::eval::callable::Block;
use crate::state::traps::{Aftermath, Event, Handler, SavedTraps};

impl Interp {
    /// Sets a trap, or with `None` removes it.
    pub(crate) fn set_trap(&mut self, event: Event, handler: Option<Handler>) {
        if let Event::Signal(signal) = event {
            match self.signals.prepare_trap(&mut *self.host, signal, handler.as_ref()) {
                Ok(true) => {}
                Ok(false) => return,
                Err(error) => self.warn(format!("trap: cannot handle signal {signal}: {error}")),
            }
        }
        if event == Event::Exit && handler.as_ref().is_some_and(Handler::has_code) {
            let includes_quit = self.language().started_as_ysh();
            self.signals.guard_exit(&mut *self.host, &self.traps, includes_quit);
        }
        self.traps.set(event, handler);
    }

    /// `BASH_COMMAND`, which a trap does not change.
    pub(in crate::eval) fn running_command_text(&self) -> Str {
        let interrupted = self.traps.interrupted_command().cloned();
        interrupted.unwrap_or_else(|| self.source().slice(self.exec.command).into())
    }

    /// Runs a trap and returns its status. The script's own statuses stay as they were.
    pub(super) fn run_trap(&mut self, event: Event) -> Result<i32> {
        self.run_trap_at(event, self.running_command_text())
    }

    fn run_trap_at(&mut self, event: Event, command: Str) -> Result<i32> {
        match self.traps.get(event).cloned() {
            // Pure code could trigger a handler, after redefining what that calls.
            Some(handler) if !self.is_pure() => self.run_handler(event, &handler, command),
            _ => Ok(0),
        }
    }

    fn run_handler(&mut self, event: Event, handler: &Handler, text: Str) -> Result<i32> {
        let (status, span, command) = (self.status, self.span, self.exec.command);
        let statuses =
            (self.exec.pipe_status.clone(), self.exec.simple_status, self.exec.substitution_status);
        self.traps.begin(event, status, text, self.call_depth());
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
        self.traps.end();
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

    #[inline(always)]
    pub(in crate::eval) fn has_debug_trap(&self) -> bool {
        self.traps.is_armed(Event::Debug)
    }

    /// Called before each command, with its whole span. `false` skips the command (`extdebug`).
    #[inline]
    pub(in crate::eval) fn run_debug_trap(&mut self, command: Span) -> Result<bool> {
        if self.traps.is_armed(Event::Debug) { self.debug(command) } else { Ok(true) }
    }

    /// The text of a call, if the DEBUG trap will run once more as the function starts.
    #[inline]
    pub(in crate::eval) fn call_to_debug(&self, is_traced: bool) -> Option<Str> {
        let is_due = self.traps.is_armed(Event::Debug)
            && (is_traced || Event::Debug.is_inherited(&self.options));
        is_due.then(|| self.source().slice(self.exec.command).into())
    }

    #[cold]
    pub(in crate::eval) fn debug_function_entry(
        &mut self,
        call: Str,
        definition: Span,
    ) -> Result<()> {
        self.span = definition;
        self.run_trap_at(Event::Debug, call).map(drop)
    }

    /// Runs the DEBUG trap for a clause of `for (( ))`, which it shows as a command.
    #[cold]
    pub(in crate::eval) fn debug_clause(&mut self) -> Result<()> {
        let text = [b"((", self.source().slice(self.span).trim_ascii_start(), b"))"].concat();
        self.run_trap_at(Event::Debug, text.into()).map(drop)
    }

    #[cold]
    fn debug(&mut self, command: Span) -> Result<bool> {
        if self.traps.take_debug_skip() {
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
    pub(in crate::eval) fn run_err_trap(&mut self) -> Result<()> {
        let is_watched = self.traps.is_armed(Event::Err) && !self.parent_answers_for_failure();
        let ends_script = self.options.has(Opt::ErrExit) && self.traps.has(Event::Exit);
        if !is_watched && !ends_script {
            return Ok(());
        }
        let (command, is_watched) = match self.traps.take_aftermath((self.span, self.call_depth()))
        {
            Some(Aftermath::Blames(command)) => (command, is_watched),
            Some(Aftermath::Unwatched) => (self.running_command_text(), false),
            None => (self.running_command_text(), is_watched),
        };
        if ends_script {
            self.traps.note_failure(command.clone());
            if !self.exec.is_in_try && !self.traps.is_running() {
                self.process.failed_calls = self.machine.copy_calls();
            }
        }
        if !is_watched {
            return Ok(());
        }
        // The trap of a signal that came during the command is first, as in bash.
        self.run_pending_traps()?;
        self.run_trap_at(Event::Err, command).map(drop)
    }

    /// Runs the RETURN trap, which may `return` in its turn, and brings back what was put aside.
    #[inline(never)]
    pub(in crate::eval) fn leave_trap_scope(
        &mut self,
        saved: SavedTraps,
        result: Result<i32>,
    ) -> Result<i32> {
        let trapped = if self.traps.is_return_due() { self.run_trap(Event::Return) } else { Ok(0) };
        let site = (self.machine.call_site(), self.call_depth().saturating_sub(1));
        let has_failed = matches!(result, Ok(1..));
        let last_command = has_failed.then(|| self.running_command_text());
        self.traps.leave_call(saved, site, last_command);
        let status = result?;
        match trapped.map_err(|unwind| *unwind.0) {
            Ok(_) => Ok(status),
            Err(Cause::Return(status)) => Ok(status),
            Err(cause) => Err(cause.into()),
        }
    }

    /// The EXIT trap sees the locals of a function that calls `exit`, so it runs before they are gone.
    pub(crate) fn status_to_exit_with(&mut self, status: i32) -> i32 {
        let is_inside =
            self.exec.function_depth > 0 || self.language().is_bash() && self.call_depth() > 0;
        if !is_inside || self.process.trial.is_some() {
            return status;
        }
        self.status = status;
        self.run_exit_trap()
    }

    /// Runs the EXIT trap with `self.status` set, and returns the status to end with.
    pub(in crate::eval) fn run_exit_trap(&mut self) -> i32 {
        let mut status = self.status;
        let mut result = self.run_pending_traps();
        if result.is_err() {
            status = self.settle(result);
        }
        if let Some(handler) = self.traps.exit_handler() {
            // The trap can print the calls that `errexit` has just left.
            let calls = std::mem::take(&mut self.process.failed_calls);
            result = self.within_calls(calls, |interp| {
                interp.run_handler(Event::Exit, &handler, interp.running_command_text()).map(drop)
            });
            if result.as_ref().is_err_and(|unwind| !matches!(*unwind.0, Cause::Return(_))) {
                // In bash, a bad expansion ends the trap and leaves the status as it was.
                let is_mistake =
                    result.as_ref().is_err_and(|it| it.reach() == Some(Reach::Mistake));
                let own = self.settle(result);
                status = if is_mistake && self.language().is_bash() { status } else { own };
            }
        }
        self.sync_input();
        status
    }
}
