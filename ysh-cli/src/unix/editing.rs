//! Waits for a key, or for a signal that the line editor must attend to.

use std::io;
use std::os::fd::AsFd;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use nix::errno::Errno;
use nix::sys::select::{FdSet, pselect};
use nix::sys::time::TimeSpec;

use super::signal::{ANY_PENDING, Blocked, address, is_pending, swap_handler};

static WAS_RESIZED: AtomicBool = AtomicBool::new(false);
static CHILD_CHANGED: AtomicBool = AtomicBool::new(false);

extern "C" fn note(signal: libc::c_int) {
    let flag = if signal == libc::SIGWINCH { &WAS_RESIZED } else { &CHILD_CHANGED };
    flag.store(true, Ordering::SeqCst);
}

/// What ended a wait.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Event {
    /// A read would not block.
    Input,
    TimedOut,
    Resized,
    Interrupted,
    /// The shell has traps to run or jobs to announce.
    Signalled,
}

/// Catches the signals that the editor wants and the shell has left alone, until it is dropped.
pub(crate) struct Watch {
    children: bool,
    borrowed: Vec<libc::c_int>,
}

impl Watch {
    pub(crate) fn start(children: bool) -> Self {
        let mut watch = Self { children, borrowed: Vec::new() };
        watch.borrow_signals();
        watch
    }

    /// Runs shell code, which may set traps or start programs, with the signals as they were.
    pub(crate) fn paused<T>(&mut self, body: impl FnOnce() -> T) -> T {
        self.return_signals();
        let result = body();
        self.borrow_signals();
        result
    }

    fn borrow_signals(&mut self) {
        for (signal, is_wanted) in [(libc::SIGWINCH, true), (libc::SIGCHLD, self.children)] {
            if is_wanted
                && swap_handler(signal, None) == Ok(libc::SIG_DFL)
                && swap_handler(signal, Some(address(note))).is_ok()
            {
                self.borrowed.push(signal);
            }
        }
    }

    fn return_signals(&mut self) {
        for signal in self.borrowed.drain(..) {
            let _ = swap_handler(signal, Some(libc::SIG_DFL));
        }
    }

    /// Signals are held back between the checks and the sleep, so none can slip in unseen.
    pub(crate) fn wait(&self, limit: Option<Duration>) -> Event {
        let (blocked, stdin) = (Blocked::all(), io::stdin());
        let limit = limit.map(TimeSpec::from_duration);
        loop {
            if is_pending(libc::SIGINT) {
                return Event::Interrupted;
            } else if CHILD_CHANGED.swap(false, Ordering::SeqCst)
                || ANY_PENDING.load(Ordering::SeqCst)
            {
                return Event::Signalled;
            } else if WAS_RESIZED.swap(false, Ordering::SeqCst) {
                return Event::Resized;
            }
            let mut readable = FdSet::new();
            readable.insert(stdin.as_fd());
            match pselect(None, &mut readable, None, None, &limit, &blocked.previous) {
                Ok(0) => return Event::TimedOut,
                Err(Errno::EINTR) => {}
                // After an error, it is the read that finds out what is wrong.
                _ => return Event::Input,
            }
        }
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.return_signals();
    }
}
