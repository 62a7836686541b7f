//! Signals: their names, what each does when it has no trap, and when the shell acts on them.
//!
//! A caught signal only sets a flag. It becomes due here, and is acted on between commands, or while
//! a builtin is blocked.

use std::rc::Rc;
use std::sync::atomic::Ordering;

use bstr::ByteSlice;

use super::traps::Event;
use crate::base::error::{Reach, Result, Unwind};
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::host::{Disposition, SIGHUP, SIGINT, SIGQUIT, SIGTERM, Signal};

/// The signals before which bash runs its EXIT trap.
const ENDINGS: [&str; 18] = [
    "HUP", "INT", "ILL", "TRAP", "ABRT", "EMT", "BUS", "FPE", "USR1", "SEGV", "USR2", "PIPE",
    "ALRM", "TERM", "XCPU", "XFSZ", "VTALRM", "SYS",
];

#[derive(Default)]
pub(super) struct Signals {
    names: Option<Rc<[(Signal, String)]>>,
    /// What signals do without a trap, where that is not the default.
    usual: Vec<(Signal, Disposition)>,
    due: Vec<Signal>,
    /// Those whose traps are running. They stay due until then, so that no trap interrupts itself.
    in_progress: Vec<Signal>,
    pub(super) is_interactive: bool,
    is_guarding_exit: bool,
    is_dying: bool,
}

impl Signals {
    /// Whether a signal that would end the shell is caught.
    pub(super) fn is_guarding_exit(&self) -> bool {
        self.is_guarding_exit || self.is_interactive
    }

    pub(super) fn usual_disposition(&self, signal: Signal) -> Disposition {
        self.usual.iter().find(|(it, _)| *it == signal).map_or(Disposition::Default, |(_, it)| *it)
    }

    pub(super) fn enter_subshell(&mut self) {
        *self = Self { names: self.names.take(), ..Self::default() };
    }
}

impl Interp {
    /// Every signal in order of number, with its name less the `SIG`.
    pub(crate) fn signal_table(&mut self) -> Rc<[(Signal, String)]> {
        match &self.process.signals.names {
            Some(names) if !names.is_empty() => names.clone(),
            _ => self.process.signals.names.insert(self.host.signals().into()).clone(),
        }
    }

    /// The signal with this number or name, in either case and with or without `SIG`.
    pub(crate) fn signal_named(&mut self, word: &[u8]) -> Option<Signal> {
        let number = word.to_str().ok().and_then(|word| word.parse::<Signal>().ok());
        let has_prefix = word.get(..3).is_some_and(|start| start.eq_ignore_ascii_case(b"SIG"));
        let name = if has_prefix { &word[3..] } else { word };
        let is_it = |(signal, known): &&(Signal, String)| {
            Some(*signal) == number || known.as_bytes().eq_ignore_ascii_case(name)
        };
        self.signal_table().iter().find(is_it).map(|(signal, _)| *signal)
    }

    pub(crate) fn signal_name(&mut self, signal: Signal) -> Option<String> {
        self.signal_table().iter().find(|(it, _)| *it == signal).map(|(_, name)| name.clone())
    }

    pub(super) fn set_usual_disposition(&mut self, signal: Signal, disposition: Disposition) {
        if self.host.ignored_on_entry(signal) {
            return;
        }
        self.process.signals.usual.retain(|(it, _)| *it != signal);
        self.process.signals.usual.push((signal, disposition));
        if self.process.traps.get(Event::Signal(signal)).is_none() {
            let _ = self.host.set_disposition(signal, disposition);
        }
    }

    /// A bash script lives through `SIGQUIT`, though its subshells and programs do not.
    pub(crate) fn handle_signals_as_shell(&mut self) {
        if !self.language().started_as_ysh() {
            self.set_usual_disposition(SIGQUIT, Disposition::Shield);
        }
    }

    pub(super) fn handle_signals_interactively(&mut self) {
        self.process.signals.is_interactive = true;
        for signal in [SIGINT, SIGHUP] {
            self.set_usual_disposition(signal, Disposition::Catch);
        }
        for signal in [SIGQUIT, SIGTERM] {
            self.set_usual_disposition(signal, Disposition::Shield);
        }
    }

    /// Catches the signals that would end the shell before its EXIT trap could run.
    pub(super) fn guard_exit(&mut self) {
        if std::mem::replace(&mut self.process.signals.is_guarding_exit, true) {
            return;
        }
        let quit = self.language().started_as_ysh().then_some("QUIT");
        for name in ENDINGS.into_iter().chain(quit) {
            if let Some(signal) = self.signal_named(name.as_bytes())
                && self.process.signals.usual_disposition(signal) == Disposition::Default
            {
                self.set_usual_disposition(signal, Disposition::Catch);
            }
        }
    }

    /// Makes the host's pending signals due, and clears their flag. One that nothing handles ends the
    /// shell at once, but for `SIGINT`, which a child in the foreground may be handling.
    pub(super) fn collect_signals(&mut self) {
        while let Some(signal) = self.host.take_signal() {
            if signal != SIGINT && self.process.traps.get(Event::Signal(signal)).is_none() {
                self.die_of(signal);
            } else if !self.process.signals.due.contains(&signal) {
                self.process.signals.due.push(signal);
            }
        }
    }

    /// Sets the flag again if any signal is due.
    pub(super) fn raise_deferred_signals(&mut self) {
        let Signals { due, in_progress, .. } = &self.process.signals;
        if due.iter().any(|signal| !in_progress.contains(signal)) {
            self.signal_pending.store(true, Ordering::Relaxed);
        }
    }

    /// Called when a signal interrupts something during which no trap may run.
    pub(super) fn defer_signals(&mut self) {
        self.collect_signals();
        self.raise_deferred_signals();
    }

    /// Whether Ctrl-C is about to end the running command.
    pub(super) fn is_interrupt_due(&self) -> bool {
        self.process.signals.due.contains(&SIGINT)
    }

    pub(super) fn signal_that_ends_a_wait(&mut self) -> Option<Signal> {
        let child = self.signal_named(b"CHLD");
        self.process.signals.due.iter().copied().find(|&signal| Some(signal) != child)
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
            let Signals { due, in_progress, .. } = &mut self.process.signals;
            let Some(at) = due.iter().position(|signal| !in_progress.contains(signal)) else {
                return Ok(());
            };
            let signal = due.remove(at);
            in_progress.push(signal);
            let result = self.act_on(signal);
            self.process.signals.in_progress.retain(|&it| it != signal);
            if result.is_err() {
                self.raise_deferred_signals();
                return result;
            }
        }
    }

    fn act_on(&mut self, signal: Signal) -> Result<()> {
        if self.process.traps.get(Event::Signal(signal)).is_some() {
            return self.run_trap(Event::Signal(signal)).map(drop);
        }
        if signal == SIGINT && self.is_interactive() {
            return Err(self.interruption());
        }
        self.die_of(signal);
        Ok(())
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
        if self.is_interrupt_due() && self.process.traps.get(Event::Signal(SIGINT)).is_none() {
            self.process.signals.due.retain(|&signal| signal != SIGINT);
        }
    }

    /// Runs the EXIT trap, then lets the signal end the process, so that its parent sees the cause.
    fn die_of(&mut self, signal: Signal) {
        if self.process.signals.usual_disposition(signal) != Disposition::Catch {
            return;
        }
        if !std::mem::replace(&mut self.process.signals.is_dying, true) {
            if self.is_interactive() {
                self.hang_up_jobs(true);
            }
            self.run_exit_trap();
        }
        let _ = self.host.set_disposition(signal, Disposition::Default);
        let _ = self.host.pid().and_then(|pid| self.host.kill(pid, signal));
    }
}
