//! What is kept of the jobs that have left the table.

use std::collections::VecDeque;

use crate::host::Pid;

const MOST_UNCLAIMED: usize = 1 << 20;
const MOST_REMEMBERED: usize = 1 << 15;

/// What `wait` needs of a finished job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Ending {
    pub(crate) number: Option<usize>,
    pub(crate) pid: Pid,
    pub(crate) status: i32,
}

/// Each list has the oldest first.
#[derive(Default)]
pub(super) struct Endings {
    /// For `wait PID`, which may ask again and again.
    remembered: VecDeque<Ending>,
    /// The jobs that had to make room before anything had waited for them.
    unclaimed: VecDeque<Ending>,
    /// Whether a job failed that is no longer even among those.
    has_lost_failure: bool,
}

impl Endings {
    pub(super) fn remember(&mut self, ending: Ending) {
        if self.remembered.len() == MOST_REMEMBERED {
            self.remembered.pop_front();
        }
        self.remembered.push_back(ending);
    }

    pub(super) fn recall(&self, pid: Pid) -> Option<Ending> {
        self.remembered.iter().rfind(|ending| ending.pid == pid).copied()
    }

    pub(super) fn leave_unclaimed(&mut self, ending: Ending) {
        if self.unclaimed.len() == MOST_UNCLAIMED {
            self.has_lost_failure |= self.claim_oldest().is_some_and(|it| it.status != 0);
        }
        self.unclaimed.push_back(ending);
    }

    pub(super) fn claim_oldest(&mut self) -> Option<Ending> {
        self.unclaimed.pop_front()
    }

    /// The latest is taken, because ids and numbers are used again.
    pub(super) fn claim(&mut self, is_it: impl Fn(&Ending) -> bool) -> Option<Ending> {
        self.unclaimed.remove(self.unclaimed.iter().rposition(is_it)?)
    }

    pub(super) fn has_unclaimed_failure(&self) -> bool {
        self.has_lost_failure || self.unclaimed.iter().any(|ending| ending.status != 0)
    }
}
