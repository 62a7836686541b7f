//! Waiting for children, in the foreground and the background.

use ysh_value::Str;

use crate::base::error::{Reach, Result, Unwind};
use crate::base::function_text;
use crate::base::options::Opt;
use crate::base::source::Span;
use crate::eval::Interp;
use crate::host::{ChildEvent, ErrorKind, Pid, SIGINT, SIGPIPE, SIGTERM, Signal, Wait};
use crate::state::jobs::{Child, JobState, Listing, notable_end, state_of};
use crate::state::traps::Event;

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
        let stops = self.options.has(Opt::Monitor);
        let change = if self.has_cutoff() && how != Wait::Poll {
            self.wait_in_slices(how, stops)
        } else {
            self.host.wait(how, stops)
        };
        match change {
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
        let index = self.jobs.record(pid, event);
        if event != ChildEvent::Continued && self.traps.has_handlers() {
            self.count_for_child_trap(index.is_some());
        }
        let Some(index) = index else { return };
        let job = &self.jobs[index];
        if self.options.has(Opt::Notify)
            && self.is_interactive()
            && job.number().is_some()
            && !job.is_reported()
        {
            self.announce_job(index);
        }
    }

    /// Tells the user of a job's state.
    pub(crate) fn announce_job(&mut self, index: usize) {
        let line = self.jobs.report(&mut *self.host, index, Listing::Short);
        self.notify(line);
    }

    /// Takes note of the children that have changed, without waiting.
    pub(crate) fn reap_children(&mut self) {
        while self.wait_once(Wait::Poll) == Wakening::Child {}
    }

    /// Blocks until `is_done`. Traps wait too, though a signal may end the shell.
    pub(super) fn wait_until(&mut self, is_done: impl Fn(&Self) -> bool) {
        let how = if self.signals.is_guarding_exit() { Wait::UntilSignal } else { Wait::Block };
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
                Wakening::Signal => signal = self.signals.ending_a_wait(&mut *self.host),
                Wakening::Nothing => break,
            }
        }
        self.raise_deferred_signals();
        signal
    }

    /// Waits for the children from `mark` on, which stay in the shell's process group.
    pub(super) fn wait_for_attached(&mut self, mark: usize) -> Vec<Child> {
        self.wait_until(|interp| interp.jobs.since(mark).iter().all(|it| it.has_ended()));
        let children = self.jobs.since(mark).to_vec();
        self.jobs.forget_since(mark);
        children
    }

    /// Starts a job that the shell will wait for, and returns its mark.
    pub(super) fn begin_foreground(&mut self) -> usize {
        self.lend_terminal();
        self.jobs.mark()
    }

    /// Waits until the job has ended or stopped, and gives `each` its children in order.
    pub(super) fn finish_foreground(
        &mut self,
        mark: usize,
        mut each: impl FnMut(&Self, Child),
    ) -> Result<()> {
        self.wait_until(|interp| state_of(interp.jobs.since(mark)) != JobState::Running);
        if let Err(unwind) = self.check_cutoff() {
            self.end_children();
            self.jobs.forget_since(mark);
            return Err(unwind);
        }
        let children = self.jobs.since(mark);
        for &child in children {
            each(self, child);
        }
        let (state, end) = (state_of(children), notable_end(children));
        if let Some(end) = end {
            let (pid, text) =
                (children.last().map_or(0, |it| it.pid), self.job_text(self.exec.command));
            self.tell_of_signal(end, pid, &text);
        }
        if let JobState::Stopped(_) = state {
            let text = self.job_text(self.exec.command);
            let index = self.jobs.adopt(mark, Some(text), self.options);
            self.announce_stop(index);
        }
        self.jobs.forget_since(mark);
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
        if self.is_interactive() || !self.language().is_bash() {
            self.notify("\n");
            self.announce_job(index);
        }
    }

    fn conclude_foreground(&mut self, state: JobState, end: Option<(Signal, bool)>) -> Result<()> {
        self.reclaim_terminal(state != JobState::Finished || end.is_some());
        if let Some((SIGINT, _)) = end {
            return self.child_was_interrupted();
        }
        self.child_survived_interrupt();
        Ok(())
    }

    /// A command as `jobs` shows it.
    pub(in crate::eval) fn job_text(&self, command: Span) -> Str {
        let text = self.source().slice(command);
        let spaced = self.language().is_bash().then(|| function_text::command(text));
        spaced.flatten().map_or_else(|| text.into(), Str::from)
    }

    /// Names the signal that ended a job, unless that is Ctrl-C or a closed pipe.
    fn tell_of_signal(&mut self, (signal, core_dumped): (Signal, bool), pid: Pid, text: &Str) {
        if matches!(signal, SIGINT | SIGPIPE) || self.process.supervisor.is_some() {
            return;
        }
        let meaning = self.host.describe_signal(signal);
        let is_expected = signal == SIGTERM || self.traps.has(Event::Signal(signal));
        if is_expected || self.is_interactive() || !self.language().is_bash() {
            let core = if core_dumped { " (core dumped)" } else { "" };
            return self.notify(format!("{meaning}{core}\n"));
        }
        let core = if core_dumped { "(core dumped) " } else { "" };
        self.warn(format!("{pid:5} {meaning:<24}{core}{text}"));
    }

    /// The same for a job in the table, which `kill` may well have been asked to end.
    pub(crate) fn tell_of_killed_job(&mut self, index: usize) {
        let job = &self.jobs[index];
        if let Some(end) = notable_end(job.children()).filter(|&(signal, _)| signal != SIGTERM) {
            self.tell_of_signal(end, job.last_pid(), &job.text().clone());
        }
    }

    /// Starts a job that runs beside the shell, and returns its mark.
    pub(super) fn begin_background(&mut self) -> usize {
        if !self.jobs.is_empty() {
            self.reap_children();
        }
        self.jobs.mark()
    }

    /// Enters the job in the table, and returns its index.
    pub(super) fn finish_background(&mut self, mark: usize, text: Str) -> usize {
        let index = self.jobs.adopt(mark, Some(text), self.options);
        let (number, pid) = (self.jobs[index].number().unwrap_or(0), self.jobs[index].last_pid());
        self.jobs.set_last_pid(pid);
        if self.is_interactive() {
            self.notify(format!("[{number}] {pid}\n"));
        }
        index
    }

    /// Lets a stopped job go on in the background.
    pub(crate) fn resume_job(&mut self, index: usize) -> Result<()> {
        if let Some(signal) = self.signal_named(b"CONT") {
            self.jobs[index].signal(&mut *self.host, signal)?;
        }
        self.jobs.resume(index);
        Ok(())
    }

    /// Lets a job go on in the foreground, and waits for it.
    pub(crate) fn resume_in_foreground(&mut self, index: usize) -> Result<i32> {
        self.sync_input();
        self.lend_terminal();
        if let (Some(terminal), Some(group)) =
            (self.descriptors.terminal(), self.jobs[index].group())
        {
            let _ = self.host.set_foreground_group(terminal, group);
        }
        let resumed = self.resume_job(index);
        // A job in the foreground gets no notice of the kind that `set -b` asks for.
        let notifies = self.options.has(Opt::Notify);
        self.options.set(Opt::Notify, false);
        self.wait_until(|it| resumed.is_err() || it.jobs[index].state() != JobState::Running);
        self.options.set(Opt::Notify, notifies);
        let job = &self.jobs[index];
        let (state, end, status) = (job.state(), notable_end(job.children()), job.status());
        if let Some(end) = end {
            self.tell_of_signal(end, job.last_pid(), &job.text().clone());
        }
        match state {
            JobState::Finished => self.retire_job(index),
            JobState::Stopped(_) => self.announce_stop(index),
            JobState::Running => {}
        }
        self.conclude_foreground(state, end).and(resumed).map(|()| status)
    }

    /// Forgets a finished job but for its status.
    pub(crate) fn retire_job(&mut self, index: usize) {
        if let Some(name) = self.jobs.retire(index) {
            self.close_coprocess(&name);
        }
    }
}
