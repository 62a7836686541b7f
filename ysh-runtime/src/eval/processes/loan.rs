//! Lending the process to a second interpreter, which has its own variables, functions and options.
//!
//! A process has only one set of descriptors, children and signals and one folder, so their owners
//! move to the guest while it runs.

use std::mem::swap;

use crate::base::error::{Reach, Result, Unwind};
use crate::base::language::Dialect;
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::host::{Gate, PureHost, Signal};
use crate::state::traps::{Event, Handler};

/// What a guest knows of its lender's signals.
pub(super) struct Loan {
    trapped: Vec<Signal>,
    /// Those that have come, for the lender to act on.
    held: Vec<Signal>,
}

impl Loan {
    /// A trap waits until the guest has finished. Any other signal stops the guest.
    pub(super) fn hold(&mut self, signal: Signal) -> Result<()> {
        self.held.push(signal);
        if self.trapped.contains(&signal) {
            return Ok(());
        }
        Err(Unwind::new(Reach::Interrupt, 128 + signal, "interrupted"))
    }
}

impl Interp {
    /// An interpreter of bash that has no host except while it is [lent](Self::lend_to) one.
    pub(crate) fn new_guest(&mut self) -> Box<Self> {
        let host = std::mem::replace(&mut self.host, Gate::new(Box::new(PureHost)));
        let mut guest = Self::new(Dialect::Bash, host.into_host(), (self.library.of_bash)());
        swap(&mut self.host, &mut guest.host);
        guest.shortcuts = self.shortcuts;
        guest
    }

    /// Runs `body` in the guest, whose traps last only until then.
    pub(crate) fn lend_to<T>(&mut self, guest: &mut Self, body: impl FnOnce(&mut Self) -> T) -> T {
        self.sync_input();
        let lone_command = self.process.lone_command.take();
        let trapped: Vec<_> = self.signal_traps().collect();
        self.process.loan =
            Some(Loan { trapped: trapped.iter().map(|it| it.0).collect(), held: Vec::new() });
        for option in [Opt::Interactive, Opt::Monitor] {
            guest.options.set(option, self.options.has(option));
        }
        self.exchange_process(guest);
        let result = body(guest);
        guest.sync_input();
        for event in guest.traps.listing(false).into_keys() {
            guest.set_trap(event, None);
        }
        self.exchange_process(guest);
        self.process.lone_command = lone_command;
        for (signal, handler) in trapped {
            let _ = self.signals.prepare_trap(&mut *self.host, signal, Some(&handler));
        }
        for signal in self.process.loan.take().into_iter().flat_map(|loan| loan.held) {
            self.signals.make_due(signal);
        }
        self.raise_deferred_signals();
        result
    }

    /// Whether this interpreter runs in another's process.
    pub(crate) fn is_guest(&self) -> bool {
        self.process.loan.is_some()
    }

    fn signal_traps(&self) -> impl Iterator<Item = (Signal, Handler)> + use<> {
        self.traps.listing(false).into_iter().filter_map(|(event, handler)| match event {
            Event::Signal(signal) => Some((signal, handler)),
            _ => None,
        })
    }

    fn exchange_process(&mut self, other: &mut Self) {
        swap(&mut self.host, &mut other.host);
        swap(&mut self.process, &mut other.process);
        // These hold frames, which mean nothing to the other interpreter.
        swap(&mut self.process.failed_calls, &mut other.process.failed_calls);
        swap(&mut self.descriptors, &mut other.descriptors);
        swap(&mut self.jobs, &mut other.jobs);
        swap(&mut self.signals, &mut other.signals);
        swap(&mut self.directories, &mut other.directories);
        self.machine.exchange_limits(&mut other.machine);
    }
}
