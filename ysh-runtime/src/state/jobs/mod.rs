//! The table of children and jobs.
//!
//! A command notes a [mark](Jobs::mark) and starts its children. Then it waits for those since the
//! mark, or has the table adopt them as a job. Jobs are known by their index in the table, which
//! holds until one is retired or adopted.

mod endings;
mod job;
#[cfg(test)]
mod tests;

use std::ops::Index;

use bstr::ByteSlice;
pub(crate) use endings::Ending;
use endings::Endings;
pub(crate) use job::{Child, Job, JobState, notable_end, pipeline_status, state_of};
use ysh_value::Str;

use crate::base::error::{Result, Unwind};
use crate::base::options::{Opt, Options};
use crate::host::{ChildEvent, Host, Pid};

/// A script that never waits keeps this many finished jobs whole. Of older ones it keeps an [`Ending`].
const MOST_FINISHED: usize = 512;

#[derive(Default)]
pub(crate) struct Jobs {
    /// The children of the commands that are running, the innermost command's last.
    foreground: Vec<Child>,
    /// The oldest first.
    table: Vec<Job>,
    endings: Endings,
    last_pid: Option<Pid>,
    /// The children of listed jobs that have not ended.
    unfinished: usize,
    clock: u64,
    /// The last attempt to exit was refused because of jobs.
    was_warned: bool,
}

/// How much `jobs` shows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Listing {
    Short,
    WithPid,
}

impl Index<usize> for Jobs {
    type Output = Job;

    fn index(&self, index: usize) -> &Job {
        &self.table[index]
    }
}

impl Jobs {
    /// Where the children of a command that starts now will be.
    pub(crate) fn mark(&self) -> usize {
        self.foreground.len()
    }

    pub(crate) fn since(&self, mark: usize) -> &[Child] {
        &self.foreground[mark..]
    }

    pub(crate) fn forget_since(&mut self, mark: usize) {
        self.foreground.truncate(mark);
    }

    pub(crate) fn add_starting(&mut self, pid: Pid) {
        self.foreground.push(Child { pid, event: ChildEvent::Continued });
    }

    /// This process's own children that have not ended.
    pub(crate) fn living(&self) -> Vec<Pid> {
        let listed = self.table.iter().filter(|job| !job.is_inherited).flat_map(|it| &it.children);
        let all = self.foreground.iter().chain(listed);
        all.filter(|child| !child.has_ended()).map(|child| child.pid).collect()
    }

    /// Stands for a stage that needed no process.
    pub(crate) fn add_finished(&mut self, status: u8) {
        self.foreground.push(Child { pid: 0, event: ChildEvent::Exited(status) });
    }

    /// The first process of the job that starts at `mark`.
    pub(crate) fn leader(&self, mark: usize) -> Option<Pid> {
        self.foreground.iter().skip(mark).map(|child| child.pid).find(|&pid| pid != 0)
    }

    /// Moves the children from `mark` on to the table, and returns their job's index.
    pub(crate) fn adopt(&mut self, mark: usize, text: Option<Str>, options: Options) -> usize {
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
        if self.table.len() > MOST_FINISHED + self.unfinished
            && let Some(oldest) =
                self.table.iter().position(|job| job.state() == JobState::Finished)
        {
            let job = &self.table[oldest];
            if job.number.is_some() && !job.is_inherited {
                self.endings.leave_unclaimed(job.ending());
            }
            self.retire(oldest);
        }
    }

    /// Forgets a finished job but for its status. Returns its variable, if it is a coprocess.
    pub(crate) fn retire(&mut self, index: usize) -> Option<Str> {
        let job = self.table.remove(index);
        if !job.is_inherited {
            self.endings.remember(job.ending());
        }
        job.coprocess
    }

    /// The latest retired job with this process.
    pub(crate) fn recall(&self, pid: Pid) -> Option<Ending> {
        self.endings.recall(pid)
    }

    /// Takes the oldest job that left the table before anything had waited for it.
    pub(crate) fn claim_oldest(&mut self) -> Option<Ending> {
        self.endings.claim_oldest()
    }

    /// Takes such a job by its process id or `%N`, unless one in the table has that name.
    pub(crate) fn claim(&mut self, word: &[u8]) -> Option<Ending> {
        let text = word.to_str().ok()?;
        if let Some(number) = text.strip_prefix('%') {
            let number = number.parse().ok().filter(|_| self.find(word).is_err())?;
            return self.endings.claim(|it| it.number == Some(number));
        }
        let pid = text.parse().ok().filter(|&pid| self.with_pid(pid).is_none())?;
        self.endings.claim(|it| it.pid == pid)
    }

    /// Forgets the jobs that have left the table, and says whether one failed that nothing waited for.
    pub(crate) fn forget_endings(&mut self) -> bool {
        std::mem::take(&mut self.endings).has_unclaimed_failure()
    }

    /// `$!`
    pub(crate) fn last_pid(&self) -> Option<Pid> {
        self.last_pid
    }

    pub(crate) fn set_last_pid(&mut self, pid: Pid) {
        self.last_pid = Some(pid);
    }

    /// Gives a job the variable of a coprocess, which any earlier one loses.
    pub(crate) fn name_coprocess(&mut self, index: usize, name: &Str) {
        for job in &mut self.table {
            job.coprocess.take_if(|held| held == name);
        }
        self.table[index].coprocess = Some(name.clone());
    }

    pub(crate) fn disown(&mut self, index: usize) {
        let job = &mut self.table[index];
        if job.number.take().is_some() && !job.is_inherited {
            self.unfinished -= job.living().count();
        }
    }

    pub(crate) fn spare_hangup(&mut self, index: usize) {
        self.table[index].survives_hangup = true;
    }

    /// The jobs that get `SIGHUP` as the shell ends: the stopped ones, or all.
    pub(crate) fn to_hang_up(&self, includes_running: bool) -> Vec<usize> {
        self.indices_where(|job| !job.survives_hangup && (includes_running || job.is_stopped()))
    }

    /// Whether the last attempt to exit was refused, and no job has started or gone on since.
    pub(crate) fn was_warned(&self) -> bool {
        self.was_warned
    }

    pub(crate) fn note_warning(&mut self) {
        self.was_warned = true;
    }

    /// Notes what happened to a child, and returns the index of its job if that is in the table.
    pub(crate) fn record(&mut self, pid: Pid, event: ChildEvent) -> Option<usize> {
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
    pub(crate) fn resume(&mut self, index: usize) {
        self.clock += 1;
        self.was_warned = false;
        let job = &mut self.table[index];
        (job.touched, job.is_reported) = (self.clock, true);
        for child in job.children.iter_mut().filter(|child| !child.has_ended()) {
            child.event = ChildEvent::Continued;
        }
    }

    pub(crate) fn enter_subshell(&mut self) {
        self.foreground.clear();
        self.endings = Endings::default();
        self.unfinished = 0;
        for job in &mut self.table {
            job.is_inherited = true;
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.table.is_empty()
    }

    /// The jobs that have numbers.
    pub(crate) fn listed(&self) -> impl Iterator<Item = &Job> {
        self.table.iter().filter(|job| job.number.is_some())
    }

    /// The indices of the listed jobs.
    pub(crate) fn indices(&self) -> Vec<usize> {
        self.indices_where(|_| true)
    }

    pub(crate) fn indices_where(&self, is_chosen: impl Fn(&Job) -> bool) -> Vec<usize> {
        let jobs = self.table.iter().enumerate();
        jobs.filter(|(_, job)| job.number.is_some() && is_chosen(job)).map(|(at, _)| at).collect()
    }

    /// The indices of the current job and the previous one. Stopped jobs come first.
    fn recent(&self) -> [Option<usize>; 2] {
        let mut indices = self.indices();
        indices.sort_by_key(|&index| (self[index].is_stopped(), self[index].touched));
        [indices.pop(), indices.pop()]
    }

    pub(crate) fn with_pid(&self, pid: Pid) -> Option<usize> {
        self.table.iter().rposition(|job| job.children.iter().any(|child| child.pid == pid))
    }

    /// The index of the job that `%1`, `%+`, `%-`, `%name` or `%?text` means.
    pub(crate) fn find(&self, spec: &[u8]) -> Result<usize> {
        let name = spec.strip_prefix(b"%").unwrap_or(spec);
        let matching = |matches: &dyn Fn(&Job) -> bool| match self.indices_where(matches)[..] {
            [] => Ok(None),
            [only] => Ok(Some(only)),
            _ => Err(Unwind::failure(format!("{}: ambiguous job spec", name.as_bstr()))),
        };
        let found = match name {
            b"" | b"%" | b"+" => self.recent()[0],
            b"-" => self.recent().into_iter().flatten().last(),
            [b'?', part @ ..] => matching(&|job| job.text.contains_str(part))?,
            word => match word.to_str().ok().and_then(|word| word.parse().ok()) {
                Some(number) => matching(&|job| job.number == Some(number))?,
                None => matching(&|job| job.text.starts_with(word))?,
            },
        };
        found.ok_or_else(|| Unwind::failure(format!("{}: no such job", spec.as_bstr())))
    }

    /// The job that `fg`, `bg` and `disown` take by default.
    pub(crate) fn current(&self) -> Result<usize> {
        self.recent()[0].ok_or_else(|| Unwind::failure("current: no such job"))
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

    /// The line that `jobs` shows for a job.
    pub(crate) fn describe(&self, host: &mut dyn Host, index: usize, listing: Listing) -> Vec<u8> {
        let job = &self.table[index];
        let pid = match listing {
            Listing::WithPid => format!("{:5}", job.first_pid()),
            Listing::Short => String::new(),
        };
        let head = format!("{} {pid} {:<24}", self.label(index), job.describe_state(host));
        let tail: &[u8] = if job.state() == JobState::Running { b" &\n" } else { b"\n" };
        [head.as_bytes(), &job.text, tail].concat()
    }

    /// The same, and notes that the user has seen it.
    pub(crate) fn report(
        &mut self,
        host: &mut dyn Host,
        index: usize,
        listing: Listing,
    ) -> Vec<u8> {
        self.table[index].is_reported = true;
        self.describe(host, index, listing)
    }
}
