//! The table of children and jobs.

use std::collections::VecDeque;

use bstr::ByteSlice;
use ysh_value::Str;

use crate::base::error::{Result, Unwind};
use crate::base::options::{Opt, Options};
use crate::eval::Interp;
use crate::host::{ChildEvent, Pid, SIGPIPE, Signal};

/// A script that never waits keeps this many finished jobs whole. Of older ones it keeps an [`Ending`].
const MOST_FINISHED: usize = 512;
const MOST_UNCLAIMED: usize = 1 << 20;
/// How many statuses can be asked for again.
const MOST_REMEMBERED: usize = 1 << 15;

#[derive(Default)]
pub(crate) struct Jobs {
    /// The children of the commands that are running, the innermost command's last.
    pub(super) foreground: Vec<Child>,
    /// The oldest first.
    pub(crate) table: Vec<Job>,
    /// The statuses of jobs that have left the table, for `wait PID`.
    pub(crate) remembered: VecDeque<(Pid, i32)>,
    /// The jobs that had to leave the table before anything had waited for them, the oldest first.
    pub(crate) unclaimed: VecDeque<Ending>,
    /// Whether a job failed that is not even among those.
    pub(crate) has_unseen_failure: bool,
    /// `$!`
    pub(super) last_pid: Option<Pid>,
    /// The children of listed jobs that have not ended.
    unfinished: usize,
    clock: u64,
    /// The last attempt to exit was refused because of jobs.
    pub(super) was_warned: bool,
    pub(super) is_handling_not_found: bool,
}

/// What `wait` needs of a finished job.
#[derive(Clone, Copy)]
pub(crate) struct Ending {
    pub(crate) number: usize,
    pub(crate) pid: Pid,
    pub(crate) status: i32,
}

#[derive(Clone, Copy)]
pub(crate) struct Child {
    pub(crate) pid: Pid,
    /// `Continued` while it runs.
    pub(super) event: ChildEvent,
}

pub(crate) struct Job {
    /// `None` for a process substitution or a disowned job, which only its id can name.
    pub(crate) number: Option<usize>,
    pub(crate) children: Vec<Child>,
    /// Its process group, if it has its own.
    pub(crate) group: Option<Pid>,
    pub(crate) text: Str,
    /// The user has been told of its present state.
    pub(crate) is_reported: bool,
    /// `disown -h`
    pub(crate) survives_hangup: bool,
    /// It is the parent shell's, which a subshell can list and signal but not wait for.
    pub(crate) is_inherited: bool,
    /// The variable that holds its descriptors, if it is a coprocess.
    pub(super) coprocess: Option<Str>,
    /// When it last started, stopped or went on, which decides the current job.
    touched: u64,
    options: Options,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum JobState {
    Running,
    Stopped(Signal),
    Finished,
}

/// How much `jobs` shows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Listing {
    Short,
    WithPid,
}

impl Child {
    pub(super) fn has_ended(self) -> bool {
        matches!(self.event, ChildEvent::Exited(_) | ChildEvent::Killed { .. })
    }

    pub(super) fn status(self) -> i32 {
        match self.event {
            ChildEvent::Exited(status) => status.into(),
            ChildEvent::Killed { signal, .. } | ChildEvent::Stopped(signal) => 128 + signal,
            // The system has lost it, which must not pass for success.
            ChildEvent::Continued => 127,
        }
    }

    /// Its status as a stage of a pipeline or a process substitution.
    pub(super) fn piped_status(self, options: &Options) -> i32 {
        let is_cut_off = matches!(self.event, ChildEvent::Killed { signal: SIGPIPE, .. });
        if is_cut_off && options.has(Opt::SigpipeStatusOk) { 0 } else { self.status() }
    }
}

pub(super) fn state_of(children: &[Child]) -> JobState {
    children.iter().fold(JobState::Finished, |state, child| match (state, child.event) {
        (JobState::Running, _) | (_, ChildEvent::Continued) => JobState::Running,
        (_, ChildEvent::Stopped(signal)) => JobState::Stopped(signal),
        _ => state,
    })
}

/// The status of a pipeline, from those of its stages.
pub(super) fn pipeline_status(
    mut statuses: impl DoubleEndedIterator<Item = i32>,
    options: &Options,
) -> i32 {
    statuses.rfind(|&status| status != 0 || !options.has(Opt::PipeFail)).unwrap_or(0)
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
}

impl Jobs {
    pub(super) fn add_starting(&mut self, pid: Pid) {
        self.foreground.push(Child { pid, event: ChildEvent::Continued });
    }

    /// Stands for a stage that needed no process.
    pub(super) fn add_finished(&mut self, status: u8) {
        self.foreground.push(Child { pid: 0, event: ChildEvent::Exited(status) });
    }

    /// The first process of the job that starts at `mark`.
    pub(super) fn leader(&self, mark: usize) -> Option<Pid> {
        self.foreground.iter().skip(mark).map(|child| child.pid).find(|&pid| pid != 0)
    }

    /// Moves the children from `mark` on to the table, and returns their job's index.
    pub(super) fn adopt(&mut self, mark: usize, text: Option<Str>, options: Options) -> usize {
        self.limit_finished();
        let group = self.leader(mark).filter(|_| text.is_some() && options.has(Opt::Monitor));
        let children = self.foreground.split_off(mark);
        let number = text
            .is_some()
            .then(|| self.listed().filter_map(|job| job.number).max().unwrap_or(0) + 1);
        if number.is_some() {
            self.unfinished += children.iter().filter(|child| !child.has_ended()).count();
        }
        self.clock += 1;
        self.was_warned = false;
        self.table.push(Job {
            number,
            children,
            group,
            text: text.unwrap_or_default(),
            is_reported: true,
            survives_hangup: false,
            is_inherited: false,
            coprocess: None,
            touched: self.clock,
            options,
        });
        self.table.len() - 1
    }

    fn limit_finished(&mut self) {
        let is_finished = |job: &Job| job.state() == JobState::Finished;
        if self.table.len() > MOST_FINISHED + self.unfinished
            && let Some(oldest) = self.table.iter().position(is_finished)
        {
            let job = self.retire(oldest);
            if let Some(number) = job.number.filter(|_| !job.is_inherited) {
                let (pid, status) = (job.last_pid(), job.status());
                self.unclaimed.push_back(Ending { number, pid, status });
            }
            if self.unclaimed.len() > MOST_UNCLAIMED {
                self.has_unseen_failure |=
                    self.unclaimed.pop_front().is_some_and(|it| it.status != 0);
            }
        }
    }

    /// Takes the unclaimed job that a process id or `%N` names, unless a job in the table has that name.
    pub(crate) fn claim(&mut self, word: &[u8]) -> Option<Ending> {
        let word = word.to_str().ok().filter(|_| !self.unclaimed.is_empty())?;
        let at = if let Some(number) = word.strip_prefix('%') {
            let number = number.parse().ok().filter(|_| self.find(word.as_bytes()).is_err())?;
            self.unclaimed.iter().rposition(|it| it.number == number)
        } else {
            let pid = word.parse().ok().filter(|&pid| self.with_pid(pid).is_none())?;
            self.unclaimed.iter().rposition(|it| it.pid == pid)
        };
        self.unclaimed.remove(at?)
    }

    /// Takes a finished job out of the table, and remembers its status.
    pub(crate) fn retire(&mut self, index: usize) -> Job {
        let job = self.table.remove(index);
        if self.remembered.len() == MOST_REMEMBERED {
            self.remembered.pop_front();
        }
        if !job.is_inherited {
            self.remembered.push_back((job.last_pid(), job.status()));
        }
        job
    }

    pub(crate) fn disown(&mut self, index: usize) {
        let job = &mut self.table[index];
        if job.number.take().is_some() && !job.is_inherited {
            self.unfinished -= job.children.iter().filter(|child| !child.has_ended()).count();
        }
    }

    /// Notes what happened to a child, and returns the index of its job if that is in the table.
    pub(super) fn record(&mut self, pid: Pid, event: ChildEvent) -> Option<usize> {
        let is_it = |child: &&mut Child| child.pid == pid && !child.has_ended();
        if let Some(child) = self.foreground.iter_mut().rfind(is_it) {
            child.event = event;
            return None;
        }
        for (index, job) in
            self.table.iter_mut().enumerate().rev().filter(|(_, job)| !job.is_inherited)
        {
            let before = job.state();
            let Some(child) = job.children.iter_mut().find(is_it) else { continue };
            child.event = event;
            self.unfinished -= usize::from(child.has_ended() && job.number.is_some());
            job.is_reported &= matches!(job.state(), JobState::Running) || job.state() == before;
            if let ChildEvent::Stopped(_) = event {
                self.clock += 1;
                job.touched = self.clock;
            }
            return Some(index);
        }
        None
    }

    /// Notes that a job was told to go on.
    pub(super) fn resume(&mut self, index: usize) {
        self.clock += 1;
        self.was_warned = false;
        let job = &mut self.table[index];
        (job.touched, job.is_reported) = (self.clock, true);
        job.children
            .iter_mut()
            .filter(|child| !child.has_ended())
            .for_each(|it| it.event = ChildEvent::Continued);
    }

    pub(super) fn enter_subshell(&mut self) {
        self.foreground.clear();
        self.remembered.clear();
        self.unclaimed.clear();
        self.has_unseen_failure = false;
        self.table.iter_mut().for_each(|job| job.is_inherited = true);
        self.unfinished = 0;
    }

    /// Whether another part of the script may be reading at the same time.
    #[inline]
    pub(crate) fn listed(&self) -> impl Iterator<Item = &Job> {
        self.table.iter().filter(|job| job.number.is_some())
    }

    /// The indices of the jobs that have numbers.
    pub(crate) fn indices(&self) -> Vec<usize> {
        (0..self.table.len()).filter(|&index| self.table[index].number.is_some()).collect()
    }

    /// The indices of the current job and the previous one. Stopped jobs come first.
    fn recent(&self) -> [Option<usize>; 2] {
        let mut indices = self.indices();
        indices.sort_by_key(|&index| {
            let job = &self.table[index];
            (matches!(job.state(), JobState::Stopped(_)), job.touched)
        });
        [indices.pop(), indices.pop()]
    }

    pub(crate) fn with_pid(&self, pid: Pid) -> Option<usize> {
        self.table.iter().rposition(|job| job.children.iter().any(|child| child.pid == pid))
    }

    /// The index of the job that `%1`, `%+`, `%-`, `%name` or `%?text` means.
    pub(crate) fn find(&self, spec: &[u8]) -> Result<usize> {
        let refusal = |why| Unwind::failure(format!("{}: {why}", spec.as_bstr()));
        let matching = |matches: &dyn Fn(&Job) -> bool| {
            let mut found = self.indices().into_iter().filter(|&index| matches(&self.table[index]));
            match (found.next(), found.next()) {
                (_, Some(_)) => Err(refusal("ambiguous job spec")),
                (only, None) => Ok(only),
            }
        };
        let found = match spec.strip_prefix(b"%").unwrap_or(spec) {
            b"" | b"%" | b"+" => self.recent()[0],
            b"-" => self.recent().into_iter().flatten().last(),
            [b'?', part @ ..] => matching(&|job| job.text.contains_str(part))?,
            word => match word.to_str().ok().and_then(|word| word.parse().ok()) {
                Some(number) => matching(&|job| job.number == Some(number))?,
                None => matching(&|job| job.text.starts_with(word))?,
            },
        };
        found.ok_or_else(|| refusal("no such job"))
    }

    /// `[1]+`, with `-` for the previous job and a space for the others.
    pub(crate) fn label(&self, index: usize) -> String {
        let rank = self.recent().iter().position(|&it| it == Some(index));
        format!(
            "[{}]{}",
            self.table[index].number.unwrap_or(0),
            rank.map_or(' ', |rank| ['+', '-'][rank])
        )
    }
}

impl Interp {
    /// `$!`
    pub(crate) fn last_background_pid(&self) -> Option<Pid> {
        self.process.jobs.last_pid
    }

    pub(crate) fn job_count(&self) -> usize {
        self.process.jobs.listed().count()
    }

    /// The first word of each job in the chosen states, for completion.
    pub(crate) fn job_names(&mut self, running: bool, stopped: bool) -> Vec<Str> {
        let chosen = self.process.jobs.listed().filter(|job| match job.state() {
            JobState::Stopped(_) => stopped,
            _ => running,
        });
        chosen.filter_map(|job| job.text.split_str(" ").next().map(Str::from)).collect()
    }

    /// The line that `jobs` shows for a job.
    pub(crate) fn describe_job(&mut self, index: usize, listing: Listing) -> Vec<u8> {
        let (jobs, job) = (&self.process.jobs, &self.process.jobs.table[index]);
        let state = match (job.state(), job.children.last().map(|child| child.event), job.status())
        {
            (JobState::Running, ..) => "Running".to_owned(),
            (JobState::Stopped(_), ..) => "Stopped".to_owned(),
            (_, Some(ChildEvent::Killed { signal, .. }), _) => self.host.describe_signal(signal),
            (.., 0) => "Done".to_owned(),
            (.., status) => format!("Exit {status}"),
        };
        let pid = if listing == Listing::WithPid {
            format!("{:5}", job.first_pid())
        } else {
            String::new()
        };
        let head = format!("{} {pid} {state:<24}", jobs.label(index));
        let tail: &[u8] = if job.state() == JobState::Running { b" &\n" } else { b"\n" };
        [head.as_bytes(), &job.text, tail].concat()
    }
}
