//! The children of a script whose process has other children, and perhaps other threads.

use std::time::Duration;

use nix::errno::Errno;
use ysh_runtime::host::{ChildEvent, Error, ErrorKind, Pid, Result, Wait};

use crate::unix::process::wait_once;
use crate::unix::signal::swap_handler;

/// The status of a child that other code in the process has waited for.
const LOST: u8 = 255;
const LONGEST_PAUSE: Duration = Duration::from_millis(10);

#[derive(Default)]
pub(super) struct Children(pub(super) Vec<Pid>);

impl Children {
    /// No call waits for one of several processes and no others, so with several it polls.
    pub(super) fn wait(&mut self, how: Wait, stops: bool) -> Result<Option<(Pid, ChildEvent)>> {
        if self.0.is_empty() {
            return Err(ErrorKind::NoChild.into());
        }
        let blocks = how != Wait::Poll && self.0.len() == 1;
        let flags = if stops { libc::WUNTRACED | libc::WCONTINUED } else { 0 }
            | if blocks { 0 } else { libc::WNOHANG };
        let mut pause = Duration::from_micros(50);
        loop {
            let change = self.0.iter().find_map(|&pid| match wait_once(pid, flags) {
                Ok(change) => change,
                Err(Errno::EINTR) => None,
                Err(_) => Some((pid, ChildEvent::Exited(LOST))),
            });
            if let Some((pid, ChildEvent::Exited(_) | ChildEvent::Killed { .. })) = change {
                self.0.retain(|&child| child != pid);
            }
            if change.is_some() || how == Wait::Poll {
                return Ok(change);
            }
            std::thread::sleep(pause);
            pause = LONGEST_PAUSE.min(pause + pause / 4);
        }
    }
}

/// Fails if the system would throw away the statuses of children.
pub(super) fn check_statuses_are_kept() -> Result<()> {
    if swap_handler(libc::SIGCHLD, None) == Ok(libc::SIG_IGN) {
        let reason = "the embedding program ignores SIGCHLD, so no exit status could be read";
        return Err(Error::new(ErrorKind::Other, reason));
    }
    Ok(())
}

/// Fails unless this is the only thread. Another could hold a lock that a child would never get.
pub(super) fn check_fork_is_safe() -> Result<()> {
    // A thread is still listed for a moment after it has been joined.
    for _ in 0..5 {
        let threads = std::fs::read_dir("/proc/self/task").map(Iterator::count);
        match threads {
            Ok(1) => return Ok(()),
            Ok(_) => std::thread::sleep(Duration::from_millis(1)),
            Err(_) => {
                return Err(super::refusal(
                    "a subshell needs fork, and this system cannot show that the embedding \
                     program has only one thread",
                ));
            }
        }
    }
    Err(super::refusal(
        "a subshell needs fork, which is unsafe while the embedding program has other threads",
    ))
}
