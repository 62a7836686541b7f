//! Job control in an interactive shell: who has the terminal, and what the user is told.

use super::jobs::{JobState, Listing};
use crate::base::error::Result;
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::host::{Disposition, Fd, Pid, SIGHUP, STDERR, STDIN, TerminalMode};

/// The signals by which a terminal stops a process.
const STOPS: [&[u8]; 3] = [b"TSTP", b"TTIN", b"TTOU"];

/// How often a shell that was started in the background stops itself before it gives up.
const MOST_STOPS: usize = 16;

/// The terminal that the shell controls.
pub(super) struct Terminal {
    pub(super) fd: Fd,
    shell_group: Pid,
    /// The group that had it before the shell did.
    first_group: Pid,
}

impl Interp {
    /// Whether this very process, and not its parent, talks to the user.
    pub(crate) fn is_interactive(&self) -> bool {
        self.process.signals.is_interactive
    }

    /// Sets up the signals of an interactive shell, and job control if there is a terminal.
    pub(crate) fn become_interactive(&mut self) {
        self.process.terminal = self.take_terminal();
        self.options.set(Opt::Monitor, self.process.terminal.is_some());
        self.handle_signals_interactively();
        if self.process.terminal.is_some() {
            self.set_stop_signals(Disposition::Shield);
        }
    }

    fn take_terminal(&mut self) -> Option<Terminal> {
        let fd = [STDERR, STDIN].into_iter().find(|&fd| self.host.foreground_group(fd).is_ok())?;
        let (first_group, shell_group) = (self.host.process_group().ok()?, self.host.pid().ok()?);
        let stop = self.signal_named(b"TTIN")?;
        (0..MOST_STOPS).find(|_| {
            self.host.foreground_group(fd) == Ok(first_group)
                || self.host.kill(-first_group, stop).is_err()
        })?;
        if first_group != shell_group {
            self.host.set_process_group(shell_group).ok()?;
        }
        self.host.set_foreground_group(fd, shell_group).ok()?;
        Some(Terminal { fd: self.private_copy(fd).ok()?, shell_group, first_group })
    }

    fn set_stop_signals(&mut self, disposition: Disposition) {
        for name in STOPS {
            if let Some(signal) = self.signal_named(name) {
                self.set_usual_disposition(signal, disposition);
            }
        }
    }

    /// Notes the terminal's modes before a job has it.
    #[inline]
    pub(super) fn lend_terminal(&mut self) {
        if let Some(terminal) =
            self.process.terminal.as_ref().filter(|_| self.options.has(Opt::Monitor))
        {
            let _ = self.host.push_terminal_mode(terminal.fd, TerminalMode::default());
        }
    }

    /// A job that ended by itself may have changed the modes on purpose, as `stty` does.
    #[inline]
    pub(super) fn reclaim_terminal(&mut self, restores_modes: bool) {
        if let Some(terminal) =
            self.process.terminal.as_ref().filter(|_| self.options.has(Opt::Monitor))
        {
            let _ = self.host.set_foreground_group(terminal.fd, terminal.shell_group);
            let _ = self.host.pop_terminal_mode(restores_modes);
        }
    }

    /// In a subshell. One that `is_attached` is no job, so nothing could make it go on if it stopped.
    pub(super) fn leave_terminal_to_parent(&mut self, is_attached: bool) {
        if let Some(terminal) = self.process.terminal.take() {
            self.close(terminal.fd);
            if is_attached {
                self.set_stop_signals(Disposition::Ignore);
            }
        }
    }

    /// Runs `body` with its children in the shell's own group, where Ctrl-Z does not stop them.
    pub(super) fn without_job_control<T>(
        &mut self,
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if !self.options.has(Opt::Monitor) {
            return body(self);
        }
        let has_terminal = self.process.terminal.is_some();
        self.options.set(Opt::Monitor, false);
        if has_terminal {
            self.set_stop_signals(Disposition::Ignore);
        }
        let result = body(self);
        if has_terminal {
            self.set_stop_signals(Disposition::Shield);
        }
        self.options.set(Opt::Monitor, true);
        result
    }

    /// Tells of the jobs that have stopped or finished, before a prompt.
    pub(crate) fn report_finished_jobs(&mut self) {
        if self.process.jobs.table.is_empty() {
            return;
        }
        self.reap_children();
        for index in self.process.jobs.indices() {
            if !std::mem::replace(&mut self.process.jobs.table[index].is_reported, true) {
                let line = self.describe_job(index, Listing::Short);
                self.notify(line);
            }
        }
        self.retire_reported_jobs();
    }

    pub(crate) fn retire_reported_jobs(&mut self) {
        for index in self.process.jobs.indices().into_iter().rev() {
            let job = &self.process.jobs.table[index];
            if job.is_reported && job.state() == JobState::Finished {
                self.retire_job(index);
            }
        }
    }

    /// The first attempt to leave jobs behind only gives a warning.
    pub(crate) fn may_exit(&mut self) -> bool {
        if !self.is_interactive() || self.process.jobs.was_warned {
            return true;
        }
        self.reap_children();
        let states: Vec<JobState> = self.process.jobs.listed().map(|job| job.state()).collect();
        let lists_jobs = self.options.has(Opt::CheckJobs);
        if states.iter().any(|state| matches!(state, JobState::Stopped(_))) {
            self.notify("There are stopped jobs.\n");
        } else if lists_jobs && states.contains(&JobState::Running) {
            self.notify("There are running jobs.\n");
        } else {
            return true;
        }
        for index in self.process.jobs.indices().into_iter().filter(|_| lists_jobs) {
            let line = self.describe_job(index, Listing::Short);
            self.notify(line);
        }
        self.process.jobs.was_warned = true;
        false
    }

    /// Ends the jobs that cannot go on without the shell, and gives the terminal back.
    pub(crate) fn leave_interactive(&mut self) {
        self.hang_up_jobs(self.options.has(Opt::HupOnExit) && self.options.has(Opt::LoginShell));
        if let Some(Terminal { fd, first_group, .. }) = self.process.terminal.take() {
            let _ = self.host.set_foreground_group(fd, first_group);
            let _ = self.host.set_process_group(first_group);
        }
    }

    /// Sends `SIGHUP` to the stopped jobs, or to all.
    pub(super) fn hang_up_jobs(&mut self, includes_running: bool) {
        for index in self.process.jobs.indices() {
            let job = &self.process.jobs.table[index];
            let is_stopped = matches!(job.state(), JobState::Stopped(_));
            if !job.survives_hangup && (is_stopped || includes_running) {
                let _ = self.signal_job(index, SIGHUP).and_then(|()| self.resume_job(index));
            }
        }
    }
}
