//! Acting on signals.

use std::sync::atomic::Ordering;

use crate::base::error::{Reach, Result, Unwind};
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::host::{Disposition, SIGINT, SIGQUIT, Signal};
use crate::state::traps::Event;

impl Interp {
    /// The signal with this number or name, in either case and with or without `SIG`.
    pub(crate) fn signal_named(&mut self, word: &[u8]) -> Option<Signal> {
        self.signals.named(&mut *self.host, word)
    }

    /// A bash script lives through `SIGQUIT`, though its subshells and programs do not.
    pub(crate) fn handle_signals_as_shell(&mut self) {
        self.leave_interrupts_to_programs();
        if !self.language().started_as_ysh() {
            self.signals.set_usual(&mut *self.host, &self.traps, SIGQUIT, Disposition::Shield);
        }
    }

    /// Makes the host's pending signals due, and clears their flag. One that nothing handles ends the
    /// shell at once, but for `SIGINT`, which a child in the foreground may be handling.
    pub(super) fn collect_signals(&mut self) {
        while let Some(signal) = self.host.take_signal() {
            if let Some(supervisor) = self.process.supervisor {
                // The shell dies only once the jobs are gone.
                self.forward_signal(supervisor, signal);
                self.signals.make_due(signal);
            } else if signal != SIGINT && !self.traps.has(Event::Signal(signal)) && !self.is_guest()
            {
                self.die_of(signal);
            } else {
                self.signals.make_due(signal);
            }
        }
    }

    /// Sets the flag again if any signal is due.
    pub(super) fn raise_deferred_signals(&mut self) {
        if self.signals.next_due().is_some() {
            self.signal_pending.store(true, Ordering::Relaxed);
        }
    }

    /// Called when a signal interrupts something during which no trap may run.
    pub(super) fn defer_signals(&mut self) {
        self.collect_signals();
        self.raise_deferred_signals();
    }

    /// Runs the traps of the signals that have arrived.
    #[inline]
    pub(crate) fn run_pending_traps(&mut self) -> Result<()> {
        if self.signal_pending.load(Ordering::Relaxed) {
            self.impurely(Self::act_on_signals)
        } else {
            Ok(())
        }
    }

    #[cold]
    fn act_on_signals(&mut self) -> Result<()> {
        if self.is_cut_off() {
            return self.step_trial();
        }
        loop {
            self.collect_signals();
            let Some(signal) = self.signals.next_due() else { return Ok(()) };
            self.signals.begin(signal);
            let result = self.act_on(signal);
            self.signals.end(signal);
            if result.is_err() {
                self.raise_deferred_signals();
                return result;
            }
        }
    }

    fn act_on(&mut self, signal: Signal) -> Result<()> {
        if self.traps.has(Event::Signal(signal)) {
            let times = if self.signal_named(b"CHLD") == Some(signal) {
                self.reap_children();
                self.signals.take_children()
            } else {
                1
            };
            return (0..times).try_for_each(|_| self.run_trap(Event::Signal(signal)).map(drop));
        }
        if let Some(loan) = &mut self.process.loan {
            return loan.hold(signal);
        }
        if signal == SIGINT && self.is_interactive() {
            return Err(self.interruption());
        }
        self.die_of(signal);
        Ok(())
    }

    /// Notes a change in a child for the CHLD trap, but not one in a program that the trap runs.
    pub(super) fn count_for_child_trap(&mut self, is_in_background: bool) {
        let Some(event) = self.signal_named(b"CHLD").map(Event::Signal) else { return };
        if self.traps.is_armed(event) || is_in_background && self.traps.has(event) {
            self.signals.count_child();
        }
    }

    /// bash lets the program in the foreground decide whether Ctrl-C ends the script.
    pub(super) fn leave_interrupts_to_programs(&mut self) {
        if self.language().is_bash() {
            self.signals.set_usual(&mut *self.host, &self.traps, SIGINT, Disposition::Catch);
        }
    }

    fn interruption(&mut self) -> Unwind {
        self.notify("\n");
        Unwind::new(Reach::Interrupt, 128 + SIGINT, "interrupted")
    }

    /// Under job control only the job gets Ctrl-C, which should end the whole command line.
    pub(super) fn child_was_interrupted(&mut self) -> Result<()> {
        if !self.is_interactive() || !self.options.has(Opt::Monitor) {
            return Ok(());
        }
        self.status = 128 + SIGINT;
        self.act_on(SIGINT)
    }

    /// A program that lives through Ctrl-C has used it for something else, so the script goes on.
    #[inline]
    pub(super) fn child_survived_interrupt(&mut self) {
        if self.signal_pending.load(Ordering::Relaxed) {
            self.defer_signals();
        }
        if self.signals.is_due(SIGINT) && !self.traps.has(Event::Signal(SIGINT)) {
            self.signals.dismiss(SIGINT);
        }
    }

    /// Runs the EXIT trap, then lets the signal end the process, so that its parent sees the cause.
    fn die_of(&mut self, signal: Signal) {
        if !self.signals.is_guarded(signal) {
            return;
        }
        if self.signals.begin_dying() {
            if self.is_interactive() {
                self.hang_up_jobs(true);
            }
            self.run_exit_trap();
        }
        let _ = self.host.set_disposition(signal, Disposition::Default);
        let _ = self.host.pid().and_then(|pid| self.host.kill(pid, signal));
    }
}
