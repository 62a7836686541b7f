//! The loop of `each`: it starts jobs, reads their pipes and watches their time.
//!
//! Every pipe is read as soon as it has something, so no job ever waits for another's turn.

use std::collections::VecDeque;
use std::time::Duration;

use ysh_value::Value;

use super::output::Output;
use super::progress::Counts;
use super::supervisor::{GRACE, Step, Supervisor};
use super::{Items, Plan, TIMED_OUT, tree};
use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::callable::{Bindings, Block};
use crate::eval::processes::fork::{Placement, Plumbing};
use crate::host::{ErrorKind, Fd, OpenMode, Pid, STDERR, STDIN, STDOUT};
use crate::state::spool::Held;

/// No job starts while this many wait to be printed, behind one that is slow.
const MOST_WAITING: usize = 1 << 17;
/// A write that takes longer has waited for its reader.
const LONGEST_PROMPT_WRITE: Duration = Duration::from_millis(20);
const STREAMS: [Fd; 2] = [STDOUT, STDERR];

/// A job whose output is not all printed yet.
struct Job {
    item: Value,
    held: [Held; 2],
    /// It is set once the job is over.
    status: Option<i32>,
}

/// A job is over when its process has ended and its pipes have too.
struct Running {
    /// Its place among all the jobs.
    number: usize,
    pid: Pid,
    pipes: [Option<Fd>; 2],
    status: Option<i32>,
    /// When it is asked to end, and after that, when it is killed.
    alarm: Option<Duration>,
    /// The processes that were asked to end.
    overdue: Option<Vec<Pid>>,
}

pub(super) struct Schedule<'a, 'b> {
    supervisor: &'a mut Supervisor<'b>,
    block: &'a Block,
    plan: Plan,
    items: Items,
    /// An item for whose job the system had no room.
    postponed: Option<Value>,
    output: Output,
    null: Fd,
    /// In the order of the items. The first is job number `printed`.
    jobs: VecDeque<Job>,
    printed: usize,
    running: Vec<Running>,
    counts: Counts,
    failure: Option<i32>,
}

impl<'a, 'b> Schedule<'a, 'b> {
    pub(super) fn new(
        supervisor: &'a mut Supervisor<'b>,
        block: &'a Block,
        items: Items,
        plan: Plan,
        records: Option<Fd>,
    ) -> Result<Self> {
        let interp = &mut *supervisor.interp;
        let null = interp
            .host
            .open(b"/dev/null", OpenMode::Read)
            .map_err(|error| Unwind::host("/dev/null", &error))?;
        // With a standard descriptor closed it would take that number.
        let null = interp.descriptors.move_aside(&mut *interp.host, null, 9);
        let (output, counts) = (
            Output::new(interp, records),
            Counts { total: items.remaining(), ..Counts::default() },
        );
        // The block is lowered here once, and not in every job.
        interp.in_scope_of(block, &Bindings::default(), |_, _| ())?;
        Ok(Self {
            supervisor,
            block,
            plan,
            items,
            postponed: None,
            output,
            null,
            jobs: VecDeque::new(),
            printed: 0,
            running: Vec::new(),
            counts,
            failure: None,
        })
    }

    /// Gives the status of the first job that failed, or 0.
    pub(super) fn run(mut self) -> Step<i32> {
        let result = self.run_jobs();
        self.output.progress.clear(self.supervisor.interp);
        if result.is_ok() && self.failure.is_some() {
            self.supervisor.end_all();
        }
        result.map(|()| self.failure.unwrap_or(0))
    }

    fn run_jobs(&mut self) -> Step<()> {
        let mut buffer = vec![0; 64 << 10];
        loop {
            self.note_ended_processes();
            let now = self.supervisor.now()?;
            self.sound_alarms(now);
            self.retire_jobs()?;
            let wants_input = self.start_jobs()?;
            if self.running.is_empty() && !wants_input {
                // The jobs may have died of a signal that was meant for all.
                return self.supervisor.check();
            }
            let counts = Counts { running: self.running.len(), ..self.counts };
            self.output.progress.draw(self.supervisor.interp, counts, now);
            let pipes = self.running.iter().flat_map(|job| job.pipes).flatten();
            let fds: Vec<Fd> = pipes.chain(wants_input.then_some(STDIN)).collect();
            let alarm = self.running.iter().filter_map(|job| job.alarm).min();
            for fd in self.supervisor.wait(&fds, alarm)? {
                if fd == STDIN {
                    self.items.read(&mut *self.supervisor.interp.host, &mut buffer)?;
                } else {
                    self.read_pipe(fd, &mut buffer)?;
                }
            }
        }
    }

    fn note_ended_processes(&mut self) {
        while let Some(child) = self.supervisor.next_ended() {
            let Some(job) =
                self.running.iter_mut().find(|job| job.pid == child.pid && job.status.is_none())
            else {
                continue;
            };
            job.status = Some(child.status());
            if child.status() != 0 {
                self.failure.get_or_insert(child.status());
            }
        }
    }

    /// Fills the free places, and says whether that takes more of standard input.
    fn start_jobs(&mut self) -> Result<bool> {
        while self.running.len() < self.plan.most_running
            && self.jobs.len() < MOST_WAITING
            && (self.failure.is_none() || self.plan.keeps_going)
        {
            let Some(item) = self.postponed.take().or_else(|| self.items.next()) else {
                return Ok(self.items.awaits_input());
            };
            match self.start(&item) {
                Ok(job) => {
                    self.running.push(job);
                    self.jobs.push_back(Job { item, held: Default::default(), status: None });
                }
                Err(unwind) if self.running.is_empty() => return Err(unwind),
                // The system has no more processes or descriptors, so fewer jobs run at once.
                Err(_) => {
                    (self.postponed, self.plan.most_running) = (Some(item), self.running.len())
                }
            }
        }
        Ok(false)
    }

    fn start(&mut self, item: &Value) -> Result<Running> {
        let now = self.supervisor.now()?;
        let interp = &mut *self.supervisor.interp;
        let out = interp.pipe()?;
        let err = (!self.output.is_joined()).then(|| interp.pipe()).transpose();
        let (pipes, writers) = match err {
            Ok(Some(err)) => ([Some(out.0), Some(err.0)], [Some(out.1), Some(err.1)]),
            _ => ([Some(out.0), None], [Some(out.1), None]),
        };
        let plumbing = Plumbing {
            stdin: Some(self.null),
            stdout: writers[0],
            stderr: writers[1].or(writers[0]),
            unused: pipes,
        };
        let started = err.and_then(|_| self.start_process(item, plumbing));
        for fd in
            writers.into_iter().chain(pipes.map(|fd| fd.filter(|_| started.is_err()))).flatten()
        {
            self.supervisor.interp.close(fd);
        }
        let (number, alarm) = (
            self.printed + self.jobs.len(),
            self.plan.timeout.map(|time| now.saturating_add(time)),
        );
        Ok(Running { number, pid: started?, pipes, status: None, alarm, overdue: None })
    }

    fn start_process(&mut self, item: &Value, plumbing: Plumbing) -> Result<Pid> {
        let (interp, block) = (&mut *self.supervisor.interp, self.block);
        let with = Bindings { vars: vec![("_item".into(), item.clone())], ..Bindings::default() };
        let is_timed = self.plan.timeout.is_some();
        // The shell's table holds the running jobs only, however many there have been.
        interp.jobs.forget_since(0);
        for job in self.running.iter().filter(|job| job.status.is_none()) {
            interp.jobs.add_starting(job.pid);
        }
        let mark = interp.jobs.mark();
        let spawn = |interp: &mut Interp, body: &_| {
            interp.spawn_directly(body, Placement::Attached, plumbing)
        };
        if !is_timed
            && interp.in_scope_of(block, &with, spawn)?
            && let Some(pid) = interp.jobs.leader(mark)
        {
            return Ok(pid);
        }
        let others = self
            .running
            .iter()
            .flat_map(|job| job.pipes)
            .flatten()
            .chain(self.output.descriptors());
        interp.fork("job", Placement::Attached, plumbing, |interp| {
            for fd in others {
                interp.close(fd);
            }
            if is_timed {
                // What it starts stays below it, so that the time limit finds just this job's.
                let _ = interp.host.adopt_orphans();
            }
            interp.run_supervised(block, &with)
        })
    }

    fn read_pipe(&mut self, fd: Fd, buffer: &mut [u8]) -> Step<()> {
        let holds = |job: &Running| job.pipes.iter().position(|&pipe| pipe == Some(fd));
        let Some((at, stream)) =
            self.running.iter().enumerate().find_map(|(at, job)| Some((at, holds(job)?)))
        else {
            return Ok(());
        };
        match self.supervisor.interp.host.read(fd, buffer) {
            Ok(0) => {
                self.running[at].pipes[stream] = None;
                self.supervisor.interp.close(fd);
                Ok(())
            }
            Ok(count) => self.pass_on(self.running[at].number, stream, &buffer[..count]),
            Err(error) if error.kind() == ErrorKind::Interrupted => Ok(()),
            Err(error) => Err(Unwind::host("read error", &error).into()),
        }
    }

    /// Prints what the earliest job has written, and holds what the others have.
    fn pass_on(&mut self, number: usize, stream: usize, bytes: &[u8]) -> Step<()> {
        if number == self.printed && self.output.is_printed() {
            return self
                .with_clocks_stopped(|it| it.output.print(it.supervisor, STREAMS[stream], bytes));
        }
        let held = &mut self.jobs[number - self.printed].held[stream];
        self.output.hold(self.supervisor.interp, held, bytes)
    }

    /// The time that a slow reader of the output takes is not counted against the jobs.
    fn with_clocks_stopped(&mut self, write: impl FnOnce(&mut Self) -> Step<()>) -> Step<()> {
        let start = self.supervisor.now()?;
        write(self)?;
        let passed = self.supervisor.now()?.saturating_sub(start);
        if passed > LONGEST_PROMPT_WRITE {
            for alarm in self.running.iter_mut().filter_map(|job| job.alarm.as_mut()) {
                *alarm = alarm.saturating_add(passed);
            }
        }
        Ok(())
    }

    fn sound_alarms(&mut self, now: Duration) {
        let supervisor = &mut *self.supervisor;
        for job in &mut self.running {
            if job.is_over() || job.alarm.is_none_or(|alarm| now < alarm) {
                continue;
            }
            if let Some(overdue) = &job.overdue {
                tree::kill(supervisor.interp, overdue, supervisor.pid);
                for fd in std::mem::take(&mut job.pipes).into_iter().flatten() {
                    supervisor.interp.close(fd);
                }
                (job.alarm, job.status) = (None, Some(TIMED_OUT));
                continue;
            }
            let root = job.status.is_none().then_some(job.pid);
            job.overdue = Some(tree::terminate(supervisor.interp, root.as_slice(), supervisor.pid));
            job.alarm = Some(now + GRACE);
            self.failure.get_or_insert(TIMED_OUT);
        }
    }

    /// Frees the places of the jobs that are over, and prints those whose turn has come.
    fn retire_jobs(&mut self) -> Step<()> {
        while let Some(at) = self.running.iter().position(Running::is_over) {
            let Running { number, status, overdue, .. } = self.running.remove(at);
            if let Some(overdue) = &overdue {
                // Some may have let go of the pipes, and ignored the request to end.
                tree::kill(self.supervisor.interp, overdue, self.supervisor.pid);
                self.tell_of_timeout(number)?;
            }
            let status = if overdue.is_some() { Some(TIMED_OUT) } else { status };
            self.jobs[number - self.printed].status = status;
            self.counts.done += 1;
            self.counts.failed += u64::from(status != Some(0));
        }
        while let Some(status) = self.jobs.front().and_then(|job| job.status) {
            self.with_clocks_stopped(|it| it.finish_first(status))?;
        }
        Ok(())
    }

    fn tell_of_timeout(&mut self, number: usize) -> Step<()> {
        if !self.output.is_printed() {
            return Ok(());
        }
        let stream = usize::from(!self.output.is_joined());
        self.pass_on(
            number,
            stream,
            format!("each: job {} ran out of time\n", number + 1).as_bytes(),
        )
    }

    /// Drops the earliest job, and prints what the next has written so far.
    fn finish_first(&mut self, status: i32) -> Step<()> {
        let Some(mut job) = self.jobs.pop_front() else { return Ok(()) };
        self.printed += 1;
        let line = job.item.as_str().map_or(&b""[..], |line| line);
        self.output.record(self.supervisor, line, status, &mut job.held)?;
        if let Some(next) = self.jobs.front_mut().filter(|_| self.output.is_printed()) {
            for (fd, held) in STREAMS.into_iter().zip(&mut next.held) {
                self.output.release(self.supervisor, fd, held)?;
            }
        }
        Ok(())
    }
}

impl Running {
    fn is_over(&self) -> bool {
        self.status.is_some() && self.pipes == [None, None]
    }
}
