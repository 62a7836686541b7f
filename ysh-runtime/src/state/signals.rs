//! Signals: their names, what each does when it has no trap, and which are due.
//!
//! A caught signal only sets a flag in the host. It becomes due here, and is acted on between
//! commands, or while a builtin is blocked.

use std::rc::Rc;

use bstr::ByteSlice;

use super::traps::{Event, Handler, Traps};
use crate::host::{self, Disposition, ErrorKind, Host, SIGHUP, SIGINT, SIGQUIT, SIGTERM, Signal};

/// The signals before which bash runs its EXIT trap.
const ENDINGS: [&str; 18] = [
    "HUP", "INT", "ILL", "TRAP", "ABRT", "EMT", "BUS", "FPE", "USR1", "SEGV", "USR2", "PIPE",
    "ALRM", "TERM", "XCPU", "XFSZ", "VTALRM", "SYS",
];

/// The signals by which a terminal stops a process.
const STOPS: [&str; 3] = ["TSTP", "TTIN", "TTOU"];

#[derive(Default)]
pub(crate) struct Signals {
    names: Rc<[(Signal, String)]>,
    /// What signals do without a trap, where that is not the default.
    usual: Vec<(Signal, Disposition)>,
    due: Vec<Signal>,
    /// Those whose traps are running. They stay due until then, so that no trap interrupts itself.
    in_progress: Vec<Signal>,
    is_interactive: bool,
    is_guarding_exit: bool,
    /// This process works in the background without job control, where the keyboard must not reach it.
    is_unattended: bool,
    is_dying: bool,
    /// The CHLD trap runs once for each of these, though their signals arrive as one.
    changed_children: usize,
}

fn parse_number(word: &[u8]) -> Option<Signal> {
    word.to_str().ok()?.trim().parse().ok()
}

impl Signals {
    /// Every signal in order of number, with its name less the `SIG`.
    pub(crate) fn table(&mut self, host: &mut dyn Host) -> &[(Signal, String)] {
        if self.names.is_empty() {
            self.names = host.signals().into();
        }
        &self.names
    }

    /// The signal with this number or name, in either case and with or without `SIG`.
    pub(crate) fn named(&mut self, host: &mut dyn Host, word: &[u8]) -> Option<Signal> {
        let has_prefix = word.get(..3).is_some_and(|start| start.eq_ignore_ascii_case(b"SIG"));
        let name = if has_prefix { &word[3..] } else { word };
        let number = match name.split_at_checked(6) {
            // The upper half has names that count down from `RTMAX` too.
            Some((start, offset)) if start.eq_ignore_ascii_case(b"RTMIN+") => {
                self.named(host, b"RTMIN")?.checked_add(parse_number(offset).filter(|&it| it >= 0)?)
            }
            _ => parse_number(word),
        };
        let is_it = |(signal, known): &&(Signal, String)| {
            Some(*signal) == number || known.as_bytes().eq_ignore_ascii_case(name)
        };
        self.table(host).iter().find(is_it).map(|(signal, _)| *signal)
    }

    pub(crate) fn name(&mut self, host: &mut dyn Host, signal: Signal) -> Option<String> {
        self.table(host).iter().find(|(it, _)| *it == signal).map(|(_, name)| name.clone())
    }

    fn usual(&self, signal: Signal) -> Disposition {
        self.usual.iter().find(|(it, _)| *it == signal).map_or(Disposition::Default, |(_, it)| *it)
    }

    /// Sets what a signal does while it has no trap.
    pub(crate) fn set_usual(
        &mut self,
        host: &mut dyn Host,
        traps: &Traps,
        signal: Signal,
        disposition: Disposition,
    ) {
        if host.ignored_on_entry(signal) {
            return;
        }
        self.usual.retain(|(it, _)| *it != signal);
        self.usual.push((signal, disposition));
        if !traps.has(Event::Signal(signal)) {
            let _ = host.set_disposition(signal, disposition);
        }
    }

    /// Sets what the signals do by which a terminal stops a process.
    pub(crate) fn set_stops(
        &mut self,
        host: &mut dyn Host,
        traps: &Traps,
        disposition: Disposition,
    ) {
        for name in STOPS {
            if let Some(signal) = self.named(host, name.as_bytes()) {
                self.set_usual(host, traps, signal, disposition);
            }
        }
    }

    /// Gives a signal the action that its new trap needs. `false` means that it can have no trap, and
    /// an error that the host keeps signals from scripts.
    pub(crate) fn prepare_trap(
        &self,
        host: &mut dyn Host,
        signal: Signal,
        handler: Option<&Handler>,
    ) -> host::Result<bool> {
        // POSIX: what a script's caller has ignored, as `nohup` does, stays ignored.
        if host.ignored_on_entry(signal) && !self.is_interactive {
            return Ok(false);
        }
        let disposition = match handler {
            None => self.usual(signal),
            Some(Handler::Ignore) => Disposition::Ignore,
            Some(_) => Disposition::Catch,
        };
        match host.set_disposition(signal, disposition) {
            Err(error) if error.kind() == ErrorKind::NotPermitted && handler.is_some() => {
                Err(error)
            }
            // As in other shells, a trap on `SIGKILL` or `SIGSTOP` is accepted and never runs.
            _ => Ok(true),
        }
    }

    /// Catches the signals that would end the shell before its EXIT trap could run.
    pub(crate) fn guard_exit(&mut self, host: &mut dyn Host, traps: &Traps, includes_quit: bool) {
        if std::mem::replace(&mut self.is_guarding_exit, true) {
            return;
        }
        for name in ENDINGS.into_iter().chain(includes_quit.then_some("QUIT")) {
            if let Some(signal) = self.named(host, name.as_bytes())
                && self.usual(signal) == Disposition::Default
                && !(self.is_unattended && matches!(signal, SIGINT | SIGQUIT))
            {
                self.set_usual(host, traps, signal, Disposition::Catch);
            }
        }
    }

    /// Undoes [`Self::guard_exit`].
    pub(crate) fn drop_guard(&mut self, host: &mut dyn Host, traps: &Traps) {
        self.is_guarding_exit = false;
        for (signal, disposition) in self.usual.clone() {
            if disposition == Disposition::Catch {
                self.set_usual(host, traps, signal, Disposition::Default);
            }
        }
    }

    /// Ignores the keyboard's signals, in a background job without job control.
    pub(crate) fn become_unattended(&mut self, host: &mut dyn Host) {
        self.is_unattended = true;
        for signal in [SIGINT, SIGQUIT] {
            let _ = host.set_disposition(signal, Disposition::Ignore);
        }
    }

    pub(crate) fn is_unattended(&self) -> bool {
        self.is_unattended
    }

    /// Whether a signal that would end the shell is caught.
    pub(crate) fn is_guarding_exit(&self) -> bool {
        self.is_guarding_exit || self.is_interactive
    }

    /// Whether a signal is caught only so that the shell can tidy up before it dies.
    pub(crate) fn is_guarded(&self, signal: Signal) -> bool {
        self.usual(signal) == Disposition::Catch
    }

    /// Notes that a signal is ending the shell, and says whether it is the first.
    pub(crate) fn begin_dying(&mut self) -> bool {
        !std::mem::replace(&mut self.is_dying, true)
    }

    pub(crate) fn become_interactive(&mut self, host: &mut dyn Host, traps: &Traps) {
        self.is_interactive = true;
        for signal in [SIGINT, SIGHUP] {
            self.set_usual(host, traps, signal, Disposition::Catch);
        }
        for signal in [SIGQUIT, SIGTERM] {
            self.set_usual(host, traps, signal, Disposition::Shield);
        }
    }

    pub(crate) fn is_interactive(&self) -> bool {
        self.is_interactive
    }

    pub(crate) fn enter_subshell(&mut self) {
        *self = Self {
            names: self.names.clone(),
            is_unattended: self.is_unattended,
            ..Self::default()
        };
    }

    pub(crate) fn make_due(&mut self, signal: Signal) {
        if !self.is_due(signal) {
            self.due.push(signal);
        }
    }

    #[inline]
    pub(crate) fn is_due(&self, signal: Signal) -> bool {
        self.due.contains(&signal)
    }

    pub(crate) fn dismiss(&mut self, signal: Signal) {
        self.due.retain(|&it| it != signal);
    }

    /// The first signal that is due, and whose trap is not running.
    pub(crate) fn next_due(&self) -> Option<Signal> {
        self.due.iter().copied().find(|signal| !self.in_progress.contains(signal))
    }

    /// Notes that a due signal is being acted on.
    pub(crate) fn begin(&mut self, signal: Signal) {
        self.dismiss(signal);
        self.in_progress.push(signal);
    }

    pub(crate) fn end(&mut self, signal: Signal) {
        self.in_progress.retain(|&it| it != signal);
    }

    pub(crate) fn count_child(&mut self) {
        self.changed_children += 1;
    }

    /// How many children have changed since the last call.
    pub(crate) fn take_children(&mut self) -> usize {
        std::mem::take(&mut self.changed_children)
    }

    /// A due signal that cuts a wait short, as any but `SIGCHLD` does.
    pub(crate) fn ending_a_wait(&mut self, host: &mut dyn Host) -> Option<Signal> {
        let child = self.named(host, b"CHLD");
        self.due.iter().copied().find(|&signal| Some(signal) != child)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;
    use crate::host::Result;

    /// Its caller has ignored `SIGHUP`.
    #[derive(Default)]
    struct Recorder(BTreeMap<Signal, Disposition>);

    impl Host for Recorder {
        fn signals(&mut self) -> Vec<(Signal, String)> {
            let names = [(1, "HUP"), (2, "INT"), (3, "QUIT"), (15, "TERM"), (17, "CHLD")];
            names.map(|(signal, name)| (signal, name.to_owned())).into()
        }

        fn set_disposition(&mut self, signal: Signal, disposition: Disposition) -> Result<()> {
            self.0.insert(signal, disposition);
            Ok(())
        }

        fn ignored_on_entry(&mut self, signal: Signal) -> bool {
            signal == SIGHUP
        }
    }

    #[test]
    fn a_signal_has_several_names() {
        let (mut signals, mut host) = (Signals::default(), Recorder::default());
        let found = ["TERM", "sigterm", "15", "SIG15", "99"]
            .map(|it| signals.named(&mut host, it.as_bytes()));
        assert_eq!(found, [Some(15), Some(15), Some(15), None, None]);
    }

    #[test]
    fn the_guard_spares_what_is_ignored_and_returns_when_a_trap_goes() {
        let (mut signals, mut host, mut traps) =
            (Signals::default(), Recorder::default(), Traps::default());
        assert!(!signals.prepare_trap(&mut host, SIGHUP, None).unwrap());
        assert!(signals.prepare_trap(&mut host, SIGTERM, Some(&Handler::Ignore)).unwrap());
        traps.set(Event::Signal(SIGTERM), Some(Handler::Ignore));
        signals.guard_exit(&mut host, &traps, false);
        assert_eq!(host.0, [(SIGINT, Disposition::Catch), (SIGTERM, Disposition::Ignore)].into());
        signals.prepare_trap(&mut host, SIGTERM, None).unwrap();
        assert_eq!(host.0[&SIGTERM], Disposition::Catch);
    }

    #[test]
    fn a_signal_waits_for_its_own_trap_to_end() {
        let mut signals = Signals::default();
        signals.make_due(SIGINT);
        signals.begin(SIGINT);
        signals.make_due(SIGINT);
        assert_eq!(signals.next_due(), None);
        signals.end(SIGINT);
        assert_eq!(signals.next_due(), Some(SIGINT));
    }
}
