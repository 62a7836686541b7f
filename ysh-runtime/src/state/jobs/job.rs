//! One job, and its processes.

use ysh_value::Str;

use super::Ending;
use crate::base::error::{Result, Unwind};
use crate::base::options::{Opt, Options};
use crate::host::{ChildEvent, Host, Pid, SIGINT, SIGPIPE, Signal};

#[derive(Clone, Copy)]
pub(crate) struct Child {
    /// Zero for a stage that needed no process.
    pub(crate) pid: Pid,
    /// `Continued` while it runs.
    pub(crate) event: ChildEvent,
}

pub(crate) struct Job {
    /// `None` for a process substitution or a disowned job, which only its id can name.
    pub(super) number: Option<usize>,
    pub(super) children: Vec<Child>,
    /// Its process group, if it has its own.
    pub(super) group: Option<Pid>,
    pub(super) text: Str,
    pub(super) is_reported: bool,
    /// `disown -h`
    pub(super) survives_hangup: bool,
    pub(super) is_inherited: bool,
    /// The variable that holds its descriptors, if it is a coprocess.
    pub(super) coprocess: Option<Str>,
    /// When it last started, stopped or went on, which decides the current job.
    pub(super) touched: u64,
    pub(super) options: Options,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum JobState {
    Running,
    Stopped(Signal),
    Finished,
}

impl Child {
    pub(crate) fn has_ended(self) -> bool {
        matches!(self.event, ChildEvent::Exited(_) | ChildEvent::Killed { .. })
    }

    pub(crate) fn status(self) -> i32 {
        match self.event {
            ChildEvent::Exited(status) => status.into(),
            ChildEvent::Killed { signal, .. } | ChildEvent::Stopped(signal) => 128 + signal,
            // The system has lost it, which must not pass for success.
            ChildEvent::Continued => 127,
        }
    }

    /// Its status as a stage of a pipeline or a process substitution.
    pub(crate) fn piped_status(self, options: &Options) -> i32 {
        let is_cut_off = matches!(self.event, ChildEvent::Killed { signal: SIGPIPE, .. });
        if is_cut_off && options.has(Opt::SigpipeStatusOk) { 0 } else { self.status() }
    }
}

pub(crate) fn state_of(children: &[Child]) -> JobState {
    children.iter().fold(JobState::Finished, |state, child| match (state, child.event) {
        (JobState::Running, _) | (_, ChildEvent::Continued) => JobState::Running,
        (_, ChildEvent::Stopped(signal)) => JobState::Stopped(signal),
        _ => state,
    })
}

/// The status of a pipeline, from those of its stages.
pub(crate) fn pipeline_status(
    mut statuses: impl DoubleEndedIterator<Item = i32>,
    options: &Options,
) -> i32 {
    statuses.rfind(|&status| status != 0 || !options.has(Opt::PipeFail)).unwrap_or(0)
}

/// The signal that ended a job, and whether it left a core file.
pub(crate) fn notable_end(children: &[Child]) -> Option<(Signal, bool)> {
    let killed = |child: &Child| match child.event {
        ChildEvent::Killed { signal, core_dumped } => Some((signal, core_dumped)),
        _ => None,
    };
    let interrupted = children.iter().filter_map(killed).find(|&(signal, _)| signal == SIGINT);
    interrupted.or(children.last().and_then(killed))
}

impl Job {
    pub(crate) fn state(&self) -> JobState {
        state_of(&self.children)
    }

    pub(crate) fn status(&self) -> i32 {
        match (self.state(), self.children.as_slice()) {
            (JobState::Stopped(signal), _) => 128 + signal,
            (_, [only]) => only.status(),
            (_, all) => {
                pipeline_status(all.iter().map(|it| it.piped_status(&self.options)), &self.options)
            }
        }
    }

    pub(crate) fn first_pid(&self) -> Pid {
        self.children.iter().map(|child| child.pid).find(|&pid| pid != 0).unwrap_or(0)
    }

    pub(crate) fn last_pid(&self) -> Pid {
        self.children.last().map_or(0, |child| child.pid)
    }

    pub(crate) fn ending(&self) -> Ending {
        Ending { number: self.number, pid: self.last_pid(), status: self.status() }
    }

    pub(crate) fn number(&self) -> Option<usize> {
        self.number
    }

    pub(crate) fn children(&self) -> &[Child] {
        &self.children
    }

    pub(crate) fn group(&self) -> Option<Pid> {
        self.group
    }

    pub(crate) fn text(&self) -> &Str {
        &self.text
    }

    pub(crate) fn is_stopped(&self) -> bool {
        matches!(self.state(), JobState::Stopped(_))
    }

    /// Whether the user has been told of its present state.
    pub(crate) fn is_reported(&self) -> bool {
        self.is_reported
    }

    /// Whether it is the parent shell's, which a subshell can list and signal but not wait for.
    pub(crate) fn is_inherited(&self) -> bool {
        self.is_inherited
    }

    /// Sends a signal to each of its processes that has not ended.
    pub(crate) fn signal(&self, host: &mut dyn Host, signal: Signal) -> Result<()> {
        let mut send = |pid| host.kill(pid, signal).map_err(|error| Unwind::host(pid, &error));
        match self.group {
            Some(group) if self.state() != JobState::Finished => send(-group),
            _ => self.living().try_for_each(|child| send(child.pid)),
        }
    }

    pub(super) fn living(&self) -> impl Iterator<Item = &Child> {
        self.children.iter().filter(|child| !child.has_ended())
    }

    /// Such as `Running` or `Exit 3`.
    pub(super) fn describe_state(&self, host: &mut dyn Host) -> String {
        match (self.state(), self.children.last().map(|child| child.event), self.status()) {
            (JobState::Running, ..) => "Running".to_owned(),
            (JobState::Stopped(signal), ..) if self.options.has(Opt::Posix) => {
                let name = host.signals().into_iter().find(|(it, _)| *it == signal);
                format!("Stopped(SIG{})", name.unwrap_or_default().1)
            }
            (JobState::Stopped(_), ..) => "Stopped".to_owned(),
            (_, Some(ChildEvent::Killed { signal, .. }), _) => host.describe_signal(signal),
            (.., 0) => "Done".to_owned(),
            (.., status) if self.options.has(Opt::Posix) => format!("Done({status})"),
            (.., status) => format!("Exit {status}"),
        }
    }
}
