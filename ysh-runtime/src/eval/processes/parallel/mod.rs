//! Jobs in parallel, and time limits.
//!
//! Both run under a [supervisor](supervisor): a subshell that starts the jobs and outlives them.

mod items;
mod output;
mod progress;
mod schedule;
mod supervisor;
pub(super) mod tree;

use std::io::SeekFrom;
use std::time::Duration;

pub(crate) use items::Items;
pub(crate) use output::Outcome;
use schedule::Schedule;
use supervisor::Halt;

use super::fork::{Placement, Plumbing};
use crate::base::error::{Cause, Result, Unwind};
use crate::eval::Interp;
use crate::eval::callable::{Bindings, Block};

/// The status of what ran out of time, as with `timeout`.
const TIMED_OUT: i32 = 124;

/// How `each` runs its jobs.
#[derive(Clone, Copy)]
pub(crate) struct Plan {
    pub(crate) most_running: usize,
    pub(crate) keeps_going: bool,
    pub(crate) timeout: Option<Duration>,
}

impl Interp {
    /// Runs the block for each item, prints the outputs in order, and gives the first failure's status.
    pub(crate) fn run_each(&mut self, block: &Block, items: Items, plan: Plan) -> Result<i32> {
        self.supervise("each", |supervisor| {
            Schedule::new(supervisor, block, items, plan, None)?.run()
        })
    }

    /// The same, with the outputs kept. It gives a status other than 0 only if it was cut short.
    pub(crate) fn collect_each(
        &mut self,
        block: &Block,
        items: Items,
        plan: Plan,
    ) -> Result<(i32, Vec<Outcome>)> {
        let refusal = |error| Unwind::host("cannot keep the results", &error);
        let file = self.host.open_anonymous().map_err(refusal)?;
        let status = self.supervise("each", |supervisor| {
            Schedule::new(supervisor, block, items, plan, Some(file))?.run().map(|_| 0)
        });
        let records = self.host.seek(file, SeekFrom::Start(0)).and_then(|_| self.drain(file, true));
        self.close(file);
        Ok((status?, Outcome::read_all(&records.map_err(refusal)?)))
    }

    /// Runs the block in a subshell, and ends it and all that it started when the time is up.
    pub(crate) fn run_with_deadline(&mut self, block: &Block, time: Duration) -> Result<i32> {
        self.supervise("deadline", |supervisor| {
            let end = supervisor.now()?.saturating_add(time);
            let body = |interp: &mut Self| interp.run_supervised(block, &Bindings::default());
            let pid = supervisor.interp.fork(
                "deadline",
                Placement::Attached,
                Plumbing::default(),
                body,
            )?;
            loop {
                while let Some(child) = supervisor.next_ended() {
                    if child.pid == pid {
                        // The block may have died of a signal that was meant for all.
                        return supervisor.check().map(|()| child.status());
                    }
                }
                if supervisor.now()? >= end {
                    supervisor.end_all();
                    return Ok::<_, Halt>(TIMED_OUT);
                }
                supervisor.wait(&[], Some(end))?;
            }
        })
    }

    /// Runs a job's block, in the process that was forked for it.
    fn run_supervised(&mut self, block: &Block, with: &Bindings) -> Result<()> {
        match self.eval_block_last(block, with) {
            Err(unwind) if matches!(*unwind.0, Cause::Continue(_)) => Err(Cause::Exit(0).into()),
            result => result,
        }
    }
}
