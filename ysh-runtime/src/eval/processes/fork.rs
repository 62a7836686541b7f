//! Subshells: copies of the shell in processes of their own.

use std::time::Duration;

use ysh_value::Str;

use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::base::source::Span;
use crate::code::{Chunk, Op};
use crate::eval::Interp;
use crate::host::{self, ErrorKind, Fd, Fork, Group, OpenMode, Pid, STDERR, STDIN, STDOUT};

/// Each fork costs the kernel more than the one before, so endless recursion would stall the machine.
const MOST_GENERATIONS: u32 = 256;

/// The job that a new process belongs to. The number is where that job starts among the children
/// that the shell is starting or waiting for.
#[derive(Clone, Copy)]
pub(super) enum Placement {
    Foreground(usize),
    Background(usize),
    /// It works for the shell itself, as a substitution does, and stays in its process group.
    Attached,
}

/// The pipe ends that become a child's standard descriptors.
#[derive(Clone, Copy, Default)]
pub(super) struct Plumbing {
    pub(super) stdin: Option<Fd>,
    pub(super) stdout: Option<Fd>,
    /// It may be the same as `stdout`.
    pub(super) stderr: Option<Fd>,
    /// The ends that stay with the parent.
    pub(super) unused: [Option<Fd>; 2],
}

/// The one simple command that a process was forked for.
#[derive(Clone, Copy)]
pub(super) struct LoneCommand {
    span: Span,
    calls: usize,
    is_in_parentheses: bool,
}

impl Plumbing {
    /// Each pipe end with the number that it gets.
    pub(super) fn copies(self) -> impl Iterator<Item = (Fd, Fd)> {
        let ends = [(self.stdin, STDIN), (self.stdout, STDOUT), (self.stderr, STDERR)];
        ends.into_iter().filter_map(|(from, to)| Some((from?, to)))
    }
}

impl Interp {
    /// `( body )`
    pub(crate) fn run_subshell(
        &mut self,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<i32> {
        let mark = self.begin_foreground();
        let started = self.fork("forkwait", Placement::Foreground(mark), Plumbing::default(), body);
        let status = self.finish_foreground_status(mark);
        started.and(status)
    }

    /// `body &`. `text` is what `jobs` shows.
    pub(crate) fn run_in_background(
        &mut self,
        text: Str,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let mark = self.begin_background();
        self.fork("fork", Placement::Background(mark), Plumbing::default(), body)?;
        self.finish_background(mark, text);
        Ok(())
    }

    /// Runs `body` in a new process, and adds that to the starting job. `label` names it in traces.
    pub(super) fn fork(
        &mut self,
        label: &str,
        placement: Placement,
        plumbing: Plumbing,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Pid> {
        if self.process.generation >= MOST_GENERATIONS {
            return Err(Unwind::limit(format!(
                "subshells nest too deeply: the limit is {MOST_GENERATIONS} processes"
            )));
        }
        self.check_cutoff()?;
        self.sync_input();
        let group = self.group_for(placement);
        let side = self.retrying(|interp| interp.host.fork(group));
        if let Fork::Parent(pid) =
            side.map_err(|error| Unwind::host("cannot start a process", &error))?
        {
            self.jobs.add_starting(pid);
            if self.options.has(Opt::XTrace) {
                self.trace_process_start(label, pid, &[]);
            }
            return Ok(pid);
        }
        self.process.generation += 1;
        // The first process watches over all.
        self.start_cutoff(None, None);
        let result = self.become_subshell(placement, plumbing).and_then(|()| self.nested(body));
        let status = self.finish(result);
        self.host.exit(status)
    }

    fn become_subshell(&mut self, placement: Placement, plumbing: Plumbing) -> Result<()> {
        let is_background = matches!(placement, Placement::Background(_));
        let is_unattended = is_background && !self.options.has(Opt::Monitor);
        let is_attached = matches!(placement, Placement::Attached);
        let has_own_stdin =
            self.descriptors.enter_subshell(&mut *self.host, plumbing.stdin.is_some());
        (self.process.stdout, self.process.lone_command) = Default::default();
        (self.process.loan, self.process.supervisor) = (None, None);
        (self.exec.is_in_try, self.process.holding) = (false, None);
        self.jobs.enter_subshell();
        self.forget_process_subs();
        self.signals.enter_subshell();
        self.traps.enter_subshell(&self.options, is_attached);
        self.leave_terminal_to_parent(is_attached);
        self.options.set(Opt::Monitor, false);
        self.variables_enter_subshell();
        self.trace_enter_subshell(is_attached);

        let refusal = |error| Unwind::host("cannot connect a pipe", &error);
        plumbing.copies().try_for_each(|(from, to)| self.host.dup2(from, to)).map_err(refusal)?;
        let stderr = plumbing.stderr.filter(|&fd| Some(fd) != plumbing.stdout);
        for fd in
            [plumbing.stdin, plumbing.stdout, stderr].into_iter().chain(plumbing.unused).flatten()
        {
            self.close(fd);
        }
        if is_unattended {
            self.signals.become_unattended(&mut *self.host);
            if !has_own_stdin && let Ok(null) = self.open(b"/dev/null", OpenMode::Read) {
                self.descriptors.install(&mut *self.host, null, STDIN).map_err(refusal)?;
                self.descriptors.keep(&mut *self.host, 0);
            }
        } else if !self.signals.is_unattended() {
            self.leave_interrupts_to_programs();
        }
        Ok(())
    }

    /// Whether this is a copy of the process that the interpreter was made in.
    pub(crate) fn is_forked(&self) -> bool {
        self.process.generation > 0
    }

    /// Notes that this process was forked for `body`.
    pub(super) fn note_forked_for(&mut self, body: &Chunk, is_in_parentheses: bool) {
        if let ([Op::Run { .. }, Op::End], Some(index)) = (&body.ops[..], body.last_command) {
            let (span, calls) = (body.commands[index as usize].whole, self.call_depth());
            self.process.lone_command = Some(LoneCommand { span, calls, is_in_parentheses });
        }
    }

    /// Whether this process was forked for the running command alone.
    pub(crate) fn is_lone_command(&self) -> bool {
        let is_running =
            |it: LoneCommand| it.span == self.exec.command && it.calls == self.call_depth();
        self.process.lone_command.is_some_and(is_running)
    }

    /// Whether the running command, as in `false &`, leaves the ERR trap to the parent shell.
    pub(super) fn parent_answers_for_failure(&self) -> bool {
        self.is_lone_command() && self.process.lone_command.is_some_and(|it| !it.is_in_parentheses)
    }

    /// The process group for a new child, under job control.
    pub(super) fn group_for(&self, placement: Placement) -> Option<Group> {
        let (mark, terminal) = match placement {
            _ if !self.options.has(Opt::Monitor) => return None,
            Placement::Attached => return None,
            Placement::Foreground(mark) => (mark, self.descriptors.terminal()),
            Placement::Background(mark) => (mark, None),
        };
        Some(Group { leader: self.jobs.leader(mark), terminal })
    }

    /// Tries again for a second or so while the system has no room for another process.
    pub(super) fn retrying<T>(
        &mut self,
        start: impl Fn(&mut Self) -> host::Result<T>,
    ) -> host::Result<T> {
        for milliseconds in [10, 50, 250, 750] {
            match start(self) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => {
                    self.reap_children();
                    let _ = self.host.sleep(Duration::from_millis(milliseconds));
                }
                result => return result,
            }
        }
        start(self)
    }
}
