//! The subshell that starts the jobs of `each` and `deadline`, and leaves none behind.
//!
//! It runs no script code, so it can catch every signal without a thought for traps. It adopts the
//! orphans of its jobs, so all that they started stays below it. The jobs stay in its process group:
//! they can use the terminal, and Ctrl-Z stops them all.

use std::sync::atomic::Ordering;
use std::time::Duration;

use super::tree;
use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::processes::fork::{Placement, Plumbing};
use crate::host::{
    self, ChildEvent, Disposition, ErrorKind, Fd, Pid, Ready, SIGHUP, SIGINT, SIGPIPE, SIGQUIT,
    SIGTERM, Signal, Wait,
};
use crate::state::jobs::Child;
use crate::state::traps::Event;

/// How long a process has between `SIGTERM` and `SIGKILL`.
pub(super) const GRACE: Duration = Duration::from_secs(1);
/// The longest sleep, and so the time that it takes to notice that the shell has been killed.
const TICK: Duration = Duration::from_millis(100);
const SHORT_TICK: Duration = Duration::from_millis(10);

/// Why a supervisor ends its jobs early.
pub(super) enum Halt {
    Signal(Signal),
    Fault(Unwind),
}

impl From<Unwind> for Halt {
    fn from(unwind: Unwind) -> Self {
        Self::Fault(unwind)
    }
}

pub(super) type Step<T> = std::result::Result<T, Halt>;

pub(super) struct Supervisor<'a> {
    pub(super) interp: &'a mut Interp,
    shell: Pid,
    pub(super) pid: Pid,
    child_signal: Option<Signal>,
    /// A child may have ended since the last look, so a sleep could miss it.
    has_news: bool,
}

impl Interp {
    /// Runs `body` in a supervisor, as a job in the foreground, and gives its status.
    pub(super) fn supervise(
        &mut self,
        name: &str,
        body: impl FnOnce(&mut Supervisor<'_>) -> Step<i32>,
    ) -> Result<i32> {
        let shell =
            self.host.pid().map_err(|error| Unwind::host("cannot start a process", &error))?;
        let was_guarded = self.signals.is_guarding_exit();
        let includes_quit = self.language().started_as_ysh();
        self.signals.guard_exit(&mut *self.host, &self.traps, includes_quit);
        let mark = self.begin_foreground();
        let started = self.fork(name, Placement::Foreground(mark), Plumbing::default(), |interp| {
            interp.status = Supervisor::new(interp, shell).run(body).map_err(|unwind| {
                unwind.edit(|error| error.message = format!("{name}: {}", error.message))
            })?;
            Ok(())
        });
        self.process.supervisor = started.as_ref().ok().copied();
        let mut end = ChildEvent::Exited(0);
        let waited = self.finish_foreground(mark, |_, child| end = child.event);
        self.process.supervisor = None;
        started.and(waited)?;
        if let ChildEvent::Killed { signal: SIGPIPE, .. } = end {
            // It wrote on the shell's behalf.
            let _ = self.host.kill(shell, SIGPIPE);
        }
        self.status = Child { pid: 0, event: end }.status();
        let status = self.status;
        self.run_pending_traps()?;
        if !was_guarded && !self.traps.has(Event::Exit) {
            self.signals.drop_guard(&mut *self.host, &self.traps);
        }
        Ok(status)
    }

    /// Passes a signal on to the supervisor that the shell is waiting for, if it should end the jobs.
    pub(in crate::eval::processes) fn forward_signal(&mut self, supervisor: Pid, signal: Signal) {
        if matches!(signal, SIGHUP | SIGINT | SIGQUIT | SIGTERM) {
            let _ = self.host.kill(supervisor, signal);
        } else if !self.traps.has(Event::Signal(signal)) {
            let _ = self.host.kill(supervisor, SIGTERM);
        }
    }
}

impl<'a> Supervisor<'a> {
    fn new(interp: &'a mut Interp, shell: Pid) -> Self {
        let child_signal = interp.signal_named(b"CHLD");
        let Interp { host, signals, traps, .. } = interp;
        signals.guard_exit(&mut **host, traps, true);
        if let Some(signal) = child_signal {
            let _ = host.set_disposition(signal, Disposition::Catch);
        }
        let _ = host.adopt_orphans();
        // A job fails as a script does, even if the command is a condition.
        interp.exec.condition_depth = 0;
        Self { pid: interp.host.pid().unwrap_or(0), interp, shell, child_signal, has_news: false }
    }

    fn run(mut self, body: impl FnOnce(&mut Self) -> Step<i32>) -> Result<i32> {
        let halt = match body(&mut self) {
            Ok(status) => return Ok(status),
            Err(halt) => halt,
        };
        self.end_all();
        match halt {
            Halt::Fault(unwind) => Err(unwind),
            Halt::Signal(signal) => {
                let _ = self.interp.host.set_disposition(signal, Disposition::Default);
                let _ = self.interp.host.kill(self.pid, signal);
                Ok(128 + signal)
            }
        }
    }

    pub(super) fn now(&mut self) -> Result<Duration> {
        self.interp.host.monotonic().map_err(|error| Unwind::host("cannot read the clock", &error))
    }

    /// Halts if a signal has come.
    pub(super) fn check(&mut self) -> Step<()> {
        while self.interp.signal_pending.load(Ordering::Relaxed)
            && let Some(signal) = self.interp.host.take_signal()
        {
            if Some(signal) != self.child_signal {
                return Err(Halt::Signal(signal));
            }
            self.has_news = true;
        }
        Ok(())
    }

    /// A child that has ended, which may be an adopted one. Call it until there is none before a wait.
    pub(super) fn next_ended(&mut self) -> Option<Child> {
        self.has_news = false;
        let (pid, event) = self.interp.host.wait(Wait::Poll, false).ok()??;
        Some(Child { pid, event })
    }

    /// Sleeps until a descriptor can be read, a child ends, or some time before `end`. It gives the
    /// descriptors that are ready.
    pub(super) fn wait(&mut self, fds: &[Fd], end: Option<Duration>) -> Step<Vec<Fd>> {
        let left = match end {
            _ if self.has_news => Duration::ZERO,
            Some(end) => end.saturating_sub(self.now()?).min(TICK),
            None => TICK,
        };
        let ready = match self.interp.host.poll_many(fds, left) {
            Err(error) if error.kind() == ErrorKind::Interrupted => Vec::new(),
            ready => ready.map_err(|error| Unwind::host("cannot wait", &error))?,
        };
        self.check()?;
        if self.interp.host.parent_pid() != Ok(self.shell) {
            return Err(Halt::Signal(SIGTERM));
        }
        Ok(ready)
    }

    /// Writes all of `bytes`, unless a signal halts that.
    pub(super) fn write(&mut self, fd: Fd, mut bytes: &[u8]) -> Step<()> {
        while !bytes.is_empty() {
            let written = self.interp.host.write(fd, bytes);
            if written != Ok(bytes.len()) {
                self.check()?;
            }
            match written.as_ref().map_err(host::Error::kind) {
                Ok(count @ 1..) => bytes = &bytes[*count..],
                Err(ErrorKind::Interrupted) => {}
                Err(ErrorKind::WouldBlock) => {
                    drop(self.interp.host.poll(fd, Ready::ToWrite, Some(TICK)))
                }
                _ => {
                    let error = written.err().unwrap_or_else(|| ErrorKind::NoSpace.into());
                    return Err(Unwind::host("write error", &error).into());
                }
            }
        }
        Ok(())
    }

    /// Ends every process below this one, and waits until they are gone.
    pub(super) fn end_all(&mut self) {
        if self.is_childless() {
            return;
        }
        tree::terminate(self.interp, &[self.pid], self.pid);
        let start = self.now().unwrap_or_default();
        while !self.is_childless() {
            match self.now().map(|now| now.saturating_sub(start)) {
                Ok(passed) if passed < GRACE => {}
                Ok(passed) if passed < 2 * GRACE => tree::kill(self.interp, &[self.pid], self.pid),
                // What is left belongs to another user.
                _ => return,
            }
            while self.interp.host.take_signal().is_some() {}
            let _ = self.interp.host.poll_many(&[], SHORT_TICK);
        }
    }

    fn is_childless(&mut self) -> bool {
        loop {
            match self.interp.host.wait(Wait::Poll, false) {
                Ok(Some(_)) => {}
                Ok(None) => return false,
                Err(_) => return true,
            }
        }
    }
}
