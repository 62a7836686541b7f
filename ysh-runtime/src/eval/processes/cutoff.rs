//! Ending a run from outside: an embedder's limit on time, and its handle for stopping.
//!
//! Neither is a signal, so neither can interrupt a system call. While one is set, the shell waits
//! in short slices, and looks between them.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::parallel::tree;
use crate::base::diagnostic::DiagnosticKind;
use crate::base::error::{Reach, Result, Unwind};
use crate::eval::Interp;
use crate::host::{self, ChildEvent, ErrorKind, Fd, Pid, Ready, Wait};

const SLICE: Duration = Duration::from_millis(10);
/// Most programs end soon, so the pauses between looks at them start this short.
const FIRST_PAUSE: Duration = Duration::from_micros(50);
/// A killed child that lives longer than this belongs to another user.
const TIME_TO_DIE: Duration = Duration::from_secs(1);

#[derive(Default)]
pub(crate) struct Cutoff {
    deadline: Option<Instant>,
    stop: Option<Arc<AtomicBool>>,
    /// Why the run is over. It stays set, so that no code can go on after it.
    reason: Option<DiagnosticKind>,
}

impl Interp {
    pub(crate) fn start_cutoff(&mut self, time: Option<Duration>, stop: Option<Arc<AtomicBool>>) {
        let deadline = time.and_then(|time| Instant::now().checked_add(time));
        self.process.cutoff = Cutoff { deadline, stop, reason: None };
    }

    /// Gives the result of a run. If that was cut off, its processes are ended and the error says why.
    pub(crate) fn finish_cutoff<T>(&mut self, result: Result<T>) -> Result<T> {
        let result = match self.process.cutoff.reason {
            None => result,
            Some(reason) => {
                self.end_children();
                let own =
                    result.err().filter(|it| it.error().is_some_and(|it| it.kind() == reason));
                Err(own.unwrap_or_else(|| cut_off(reason)))
            }
        };
        self.process.cutoff = Cutoff::default();
        result
    }

    #[inline]
    pub(in crate::eval) fn has_cutoff(&self) -> bool {
        self.process.cutoff.deadline.is_some() || self.process.cutoff.stop.is_some()
    }

    /// Fails if the time is up or the run has been stopped.
    #[inline]
    pub(crate) fn check_cutoff(&mut self) -> Result<()> {
        if self.has_cutoff() { self.look_at_cutoff() } else { Ok(()) }
    }

    #[cold]
    fn look_at_cutoff(&mut self) -> Result<()> {
        let Cutoff { deadline, stop, reason } = &mut self.process.cutoff;
        let is_asked = |stop: &Arc<AtomicBool>| {
            stop.load(Ordering::Relaxed) && stop.swap(false, Ordering::Relaxed)
        };
        if stop.as_ref().is_some_and(is_asked) {
            reason.get_or_insert(DiagnosticKind::Stopped);
        } else if deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            reason.get_or_insert(DiagnosticKind::TimedOut);
        }
        let Some(reason) = *reason else { return Ok(()) };
        self.machine.drain_fuel();
        Err(cut_off(reason))
    }

    /// Sleeps for `time`. An error of the host's is the inner one.
    pub(crate) fn sleep(&mut self, mut time: Duration) -> Result<host::Result<()>> {
        while self.has_cutoff() && time > SLICE {
            let start = Instant::now();
            if let Err(error) = self.host.sleep(SLICE) {
                return Ok(Err(error));
            }
            let passed = start.elapsed();
            self.check_cutoff()?;
            // The host only pretends to sleep, so the rest takes no time either.
            if passed < SLICE / 2 {
                return Ok(self.host.sleep(time - SLICE));
            }
            time = time.saturating_sub(passed);
        }
        Ok(self.host.sleep(time))
    }

    /// When a read of `fd` should give up for a look at the cutoff, on the host's clock.
    pub(super) fn end_of_slice(&mut self, fd: Fd) -> Option<Duration> {
        if !self.has_cutoff() {
            return None;
        }
        self.host.poll(fd, Ready::ToRead, Some(Duration::ZERO)).ok()?;
        Some(self.host.monotonic().ok()?.saturating_add(SLICE))
    }

    /// Waits until `fd` can be read, if there is a cutoff and the host can tell.
    pub(super) fn await_input(&mut self, fd: Fd) -> Result<()> {
        while self.has_cutoff() {
            self.check_cutoff()?;
            if self.host.poll(fd, Ready::ToRead, Some(SLICE)) != Ok(false) {
                break;
            }
        }
        Ok(())
    }

    /// The host's `wait`. Once the run is cut off it ends the children, and has none to wait for.
    pub(super) fn wait_in_slices(
        &mut self,
        how: Wait,
        stops: bool,
    ) -> host::Result<Option<(Pid, ChildEvent)>> {
        let mut pause = FIRST_PAUSE;
        while self.check_cutoff().is_ok() {
            if let Some(change) = self.host.wait(Wait::Poll, stops)? {
                return Ok(Some(change));
            }
            if how == Wait::UntilSignal && self.signal_pending.load(Ordering::Relaxed) {
                return Err(ErrorKind::Interrupted.into());
            }
            std::thread::sleep(pause);
            pause = SLICE.min(pause + pause / 4);
        }
        self.end_children();
        Err(ErrorKind::NoChild.into())
    }

    /// Kills the children and all below them.
    pub(super) fn end_children(&mut self) {
        let children = self.jobs.living();
        if children.is_empty() {
            return;
        }
        let own = self.host.pid().unwrap_or(0);
        tree::kill(self, &children, own);
        let start = Instant::now();
        while !self.jobs.living().is_empty() && start.elapsed() < TIME_TO_DIE {
            match self.host.wait(Wait::Poll, false) {
                Ok(Some((pid, event))) => _ = self.jobs.record(pid, event),
                Ok(None) => std::thread::sleep(SLICE / 10),
                Err(_) => return,
            }
        }
    }
}

/// The statuses are those of `timeout` and of Ctrl-C.
fn cut_off(reason: DiagnosticKind) -> Unwind {
    let (status, message) = match reason {
        DiagnosticKind::TimedOut => (124, "the budget of time is used up"),
        _ => (130, "the script was stopped"),
    };
    Unwind::new(Reach::Budget, status, message).of_kind(reason)
}
