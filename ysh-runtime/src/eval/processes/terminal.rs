//! Job control in an interactive shell: who has the terminal, and what the user is told.

use crate::base::error::Result;
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::host::{Disposition, Fd, Pid, SIGHUP, STDERR, STDIN, TerminalMode};
use crate::state::jobs::JobState;

/// How often a shell that was started in the background stops itself before it gives up.
const MOST_STOPS: usize = 16;

/// The process groups of a shell that controls a terminal.
#[derive(Clone, Copy)]
pub(super) struct Groups {
    shell_group: Pid,
    /// The group that had it before the shell did.
    first_group: Pid,
}

impl Interp {
    /// Whether this very process, and not its parent, talks to the user.
    pub(crate) fn is_interactive(&self) -> bool {
        self.signals.is_interactive()
    }

    /// Sets up the signals of an interactive shell, and job control if there is a terminal.
    pub(crate) fn become_interactive(&mut self) {
        self.process.groups = self.take_terminal();
        self.options.set(Opt::Monitor, self.process.groups.is_some());
        self.signals.become_interactive(&mut *self.host, &self.traps);
        if self.process.groups.is_some() {
            self.set_stop_signals(Disposition::Shield);
        }
    }

    fn take_terminal(&mut self) -> Option<Groups> {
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
        self.descriptors.hold_terminal(&mut *self.host, fd).ok()?;
        Some(Groups { shell_group, first_group })
    }

    fn set_stop_signals(&mut self, disposition: Disposition) {
        self.signals.set_stops(&mut *self.host, &self.traps, disposition);
    }

    /// The terminal, while job control is on.
    #[inline]
    fn controlled_terminal(&self) -> Option<(Fd, Groups)> {
        self.descriptors
            .terminal()
            .zip(self.process.groups)
            .filter(|_| self.options.has(Opt::Monitor))
    }

    /// Notes the terminal's modes before a job has it.
    #[inline]
    pub(super) fn lend_terminal(&mut self) {
        if let Some((fd, _)) = self.controlled_terminal() {
            let _ = self.host.push_terminal_mode(fd, TerminalMode::default());
        }
    }

    /// A job that ended by itself may have changed the modes on purpose, as `stty` does.
    #[inline]
    pub(super) fn reclaim_terminal(&mut self, restores_modes: bool) {
        if let Some((fd, groups)) = self.controlled_terminal() {
            let _ = self.host.set_foreground_group(fd, groups.shell_group);
            let _ = self.host.pop_terminal_mode(restores_modes);
        }
    }

    /// In a subshell. One that `is_attached` is no job, so nothing could make it go on if it stopped.
    pub(super) fn leave_terminal_to_parent(&mut self, is_attached: bool) {
        if self.process.groups.take().is_some() {
            self.descriptors.close_terminal(&mut *self.host);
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
        let has_terminal = self.process.groups.is_some();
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
        if self.jobs.is_empty() {
            return;
        }
        self.reap_children();
        for index in self.jobs.indices_where(|job| !job.is_reported()) {
            self.announce_job(index);
        }
        self.retire_reported_jobs();
    }

    /// Forgets the finished jobs that the user has been told of.
    pub(crate) fn retire_reported_jobs(&mut self) {
        let done =
            self.jobs.indices_where(|job| job.is_reported() && job.state() == JobState::Finished);
        for index in done.into_iter().rev() {
            self.retire_job(index);
        }
    }

    /// The first attempt to leave jobs behind only gives a warning.
    pub(crate) fn may_exit(&mut self) -> bool {
        if !self.is_interactive() || self.jobs.was_warned() {
            return true;
        }
        self.reap_children();
        let states: Vec<JobState> = self.jobs.listed().map(|job| job.state()).collect();
        let lists_jobs = self.options.has(Opt::CheckJobs);
        if states.iter().any(|state| matches!(state, JobState::Stopped(_))) {
            self.notify("There are stopped jobs.\n");
        } else if lists_jobs && states.contains(&JobState::Running) {
            self.notify("There are running jobs.\n");
        } else {
            return true;
        }
        for index in self.jobs.indices().into_iter().filter(|_| lists_jobs) {
            self.announce_job(index);
        }
        self.jobs.note_warning();
        false
    }

    /// Ends the jobs that cannot go on without the shell, and gives the terminal back.
    pub(crate) fn leave_interactive(&mut self) {
        self.hang_up_jobs(self.options.has(Opt::HupOnExit) && self.options.has(Opt::LoginShell));
        if let (Some(fd), Some(Groups { first_group, .. })) =
            (self.descriptors.terminal(), self.process.groups.take())
        {
            let _ = self.host.set_foreground_group(fd, first_group);
            let _ = self.host.set_process_group(first_group);
        }
    }

    /// Sends `SIGHUP` to the stopped jobs, or to all.
    pub(super) fn hang_up_jobs(&mut self, includes_running: bool) {
        for index in self.jobs.to_hang_up(includes_running) {
            let _ = self.jobs[index]
                .signal(&mut *self.host, SIGHUP)
                .and_then(|()| self.resume_job(index));
        }
    }
}
