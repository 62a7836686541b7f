//! Waiting for children, in the foreground and the background.

use ysh_value::Str;

use super::jobs::{Child, JobState, Listing, state_of};
use crate::base::error::{Reach, Result, Unwind};
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::host::{ChildEvent, ErrorKind, Pid, SIGINT, SIGPIPE, SIGTERM, Signal, Wait};

/// What ended one wait for any child.
#[derive(PartialEq, Eq)]
enum Wakening {
    Child,
    Signal,
    /// There is no child to wait for, or none is ready.
    Nothing,
}

impl Interp {
    fn wait_once(&mut self, how: Wait) -> Wakening {
        match self.host.wait(how, self.options.has(Opt::Monitor)) {
            Ok(Some((pid, event))) => {
                self.note_child(pid, event);
                Wakening::Child
            }
            Err(error) if error.kind() == ErrorKind::Interrupted => {
                self.collect_signals();
                Wakening::Signal
            }
            _ => Wakening::Nothing,
        }
    }

    fn note_child(&mut self, pid: Pid, event: ChildEvent) {
        let child = Child { pid, event };
        if child.has_ended() && self.options.has(Opt::XTrace) {
            self.trace_process_end(pid, child.status());
        }
        let Some(index) = self.process.jobs.record(pid, event) else { return };
        let job = &self.process.jobs.table[index];
        if self.options.has(Opt::Notify)
            && self.is_interactive()
            && job.number.is_some()
            && !job.is_reported
        {
            let line = self.describe_job(index, Listing::Short);
            self.process.jobs.table[index].is_reported = true;
            self.notify(line);
        }
    }

    /// Takes note of the children that have changed, without waiting.
    pub(crate) fn reap_children(&mut self) {
        while self.wait_once(Wait::Poll) == Wakening::Child {}
    }

    /// Blocks until `is_done`. Traps wait too, though a signal may end the shell.
    pub(super) fn wait_until(&mut self, is_done: impl Fn(&Self) -> bool) {
        let how =
            if self.process.signals.is_guarding_exit() { Wait::UntilSignal } else { Wait::Block };
        while !is_done(self) && self.wait_once(how) != Wakening::Nothing {}
        self.raise_deferred_signals();
    }

    /// Blocks until `is_done`, for the `wait` builtin. A signal with a trap cuts it short.
    pub(crate) fn wait_interruptibly(&mut self, is_done: impl Fn(&Self) -> bool) -> Option<Signal> {
        self.sync_input();
        let mut signal = None;
        while signal.is_none() && !is_done(self) {
            match self.wait_once(Wait::UntilSignal) {
                Wakening::Child => {}
                Wakening::Signal => signal = self.signal_that_ends_a_wait(),
                Wakening::Nothing => break,
            }
        }
        self.raise_deferred_signals();
        signal
    }

    /// Waits for the children from `mark` on, which stay in the shell's process group.
    pub(super) fn wait_for_attached(&mut self, mark: usize) -> Vec<Child> {
        self.wait_until(|interp| {
            interp.process.jobs.foreground[mark..].iter().all(|it| it.has_ended())
        });
        self.process.jobs.foreground.split_off(mark)
    }

    /// Starts a job that the shell will wait for, and returns its mark.
    pub(super) fn begin_foreground(&mut self) -> usize {
        self.lend_terminal();
        self.process.jobs.foreground.len()
    }

    /// Waits until the job has ended or stopped, and gives `each` its children in order.
    pub(super) fn finish_foreground(
        &mut self,
        mark: usize,
        mut each: impl FnMut(&Self, Child),
    ) -> Result<()> {
        self.wait_until(|interp| {
            state_of(&interp.process.jobs.foreground[mark..]) != JobState::Running
        });
        let children = &self.process.jobs.foreground[mark..];
        children.iter().for_each(|&child| each(self, child));
        let (state, end) = (state_of(children), notable_end(children));
        if let JobState::Stopped(_) = state {
            let text = Str::from(self.source().slice(self.exec.command));
            let index = self.process.jobs.adopt(mark, Some(text), self.options);
            self.announce_stop(index);
        }
        self.process.jobs.foreground.truncate(mark);
        self.conclude_foreground(state, end)?;
        // A stop is no failure, and a loop that went on would leave no way back to the prompt.
        let ends_line = self.exec.loop_depth > 0 || self.options.has(Opt::ErrExit);
        match state {
            JobState::Stopped(signal) if ends_line && self.is_interactive() => {
                Err(Unwind::new(Reach::Interrupt, 128 + signal, "stopped"))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn finish_foreground_status(&mut self, mark: usize) -> Result<i32> {
        let mut status = 0;
        self.finish_foreground(mark, |_, child| status = child.status())?;
        Ok(status)
    }

    fn announce_stop(&mut self, index: usize) {
        self.process.jobs.table[index].is_reported = true;
        let line = self.describe_job(index, Listing::Short);
        self.notify([b"\n", &line[..]].concat());
    }

    fn conclude_foreground(&mut self, state: JobState, end: Option<(Signal, bool)>) -> Result<()> {
        self.reclaim_terminal(state != JobState::Finished || end.is_some());
        match end {
            Some((SIGINT, _)) => return self.child_was_interrupted(),
            Some((SIGPIPE, _)) | None => {}
            Some(end) => self.tell_of_signal(end),
        }
        self.child_survived_interrupt();
        Ok(())
    }

    fn tell_of_signal(&mut self, (signal, core_dumped): (Signal, bool)) {
        let meaning = self.host.describe_signal(signal);
        self.notify(format!("{meaning}{}\n", if core_dumped { " (core dumped)" } else { "" }));
    }

    /// Names the signal that ended a job, unless it is one of the usual ways to end one.
    pub(crate) fn tell_of_killed_job(&mut self, index: usize) {
        match notable_end(&self.process.jobs.table[index].children) {
            Some((SIGINT | SIGPIPE | SIGTERM, _)) | None => {}
            Some(end) => self.tell_of_signal(end),
        }
    }

    /// Starts a job that runs beside the shell, and returns its mark.
    pub(super) fn begin_background(&mut self) -> usize {
        if !self.process.jobs.table.is_empty() {
            self.reap_children();
        }
        self.process.jobs.foreground.len()
    }

    /// Enters the job in the table, and returns its index.
    pub(super) fn finish_background(&mut self, mark: usize, text: Str) -> usize {
        let jobs = &mut self.process.jobs;
        let index = jobs.adopt(mark, Some(text), self.options);
        let (number, pid) = (jobs.table[index].number.unwrap_or(0), jobs.table[index].last_pid());
        jobs.last_pid = Some(pid);
        if self.is_interactive() {
            self.notify(format!("[{number}] {pid}\n"));
        }
        index
    }

    /// Sends a signal to every process of a job.
    pub(crate) fn signal_job(&mut self, index: usize, signal: Signal) -> Result<()> {
        let job = &self.process.jobs.table[index];
        let living = job.children.iter().filter(|child| !child.has_ended()).map(|child| child.pid);
        let pids: Vec<Pid> = job.group.map_or_else(|| living.collect(), |group| vec![-group]);
        if job.state() == JobState::Finished {
            return Ok(());
        }
        pids.into_iter().try_for_each(|pid| {
            self.host.kill(pid, signal).map_err(|error| Unwind::host(pid, &error))
        })
    }

    /// Lets a stopped job go on in the background.
    pub(crate) fn resume_job(&mut self, index: usize) -> Result<()> {
        if let Some(signal) = self.signal_named(b"CONT") {
            self.signal_job(index, signal)?;
        }
        self.process.jobs.resume(index);
        Ok(())
    }

    /// Lets a job go on in the foreground, and waits for it.
    pub(crate) fn resume_in_foreground(&mut self, index: usize) -> Result<i32> {
        self.sync_input();
        self.lend_terminal();
        if let (Some(terminal), Some(group)) =
            (&self.process.terminal, self.process.jobs.table[index].group)
        {
            let _ = self.host.set_foreground_group(terminal.fd, group);
        }
        let resumed = self.resume_job(index);
        // A job in the foreground gets no notice of the kind that `set -b` asks for.
        let notifies = self.options.has(Opt::Notify);
        self.options.set(Opt::Notify, false);
        self.wait_until(|it| {
            resumed.is_err() || it.process.jobs.table[index].state() != JobState::Running
        });
        self.options.set(Opt::Notify, notifies);
        let job = &self.process.jobs.table[index];
        let (state, end, status) = (job.state(), notable_end(&job.children), job.status());
        match state {
            JobState::Finished => self.retire_job(index),
            JobState::Stopped(_) => self.announce_stop(index),
            JobState::Running => {}
        }
        self.conclude_foreground(state, end).and(resumed).map(|()| status)
    }

    /// Forgets a finished job but for its status.
    pub(crate) fn retire_job(&mut self, index: usize) {
        if let Some(name) = self.process.jobs.retire(index).coprocess {
            self.close_coprocess(&name);
        }
    }
}

/// The signal that ended a job, and whether it left a core file.
fn notable_end(children: &[Child]) -> Option<(Signal, bool)> {
    let killed = |child: &Child| match child.event {
        ChildEvent::Killed { signal, core_dumped } => Some((signal, core_dumped)),
        _ => None,
    };
    let interrupted = children.iter().filter_map(killed).find(|&(signal, _)| signal == SIGINT);
    interrupted.or(children.last().and_then(killed))
}
