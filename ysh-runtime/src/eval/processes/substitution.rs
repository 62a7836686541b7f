//! Command substitution and process substitution.

use ysh_value::Str;

use super::command::HIGHEST_PIPE_END;
use super::fork::{Placement, Plumbing};
use crate::base::error::{Reach, Result, Unwind};
use crate::base::options::Opt;
use crate::base::shortcuts::Shortcut;
use crate::code::process::{CommandSub, ProcessSub, Subprogram};
use crate::code::word::Words;
use crate::eval::Interp;
use crate::host::{Fd, Pid, SIGINT};
use crate::state::jobs::{JobState, notable_end};

/// What a forked body wrote, and its status.
pub(crate) struct Captured {
    pub(crate) stdout: Vec<u8>,
    pub(crate) stderr: Vec<u8>,
    pub(crate) status: i32,
}

#[derive(Default)]
pub(super) struct Substitutions {
    /// Those of the commands that are running.
    open: Vec<OpenSub>,
    /// The processes of the last command that had any.
    latest: Vec<Pid>,
}

struct OpenSub {
    pid: Pid,
    /// The shell's end of the pipe, if a path names it.
    fd: Option<Fd>,
    /// `exec` has given it a descriptor that stays, so it does not end with its command.
    is_detached: bool,
}

impl Interp {
    /// The output without trailing newlines. It sets `self.exec.substitution_status`, and applies
    /// `command_sub_errexit` and `self.refuse_without_errexit`.
    pub(in crate::eval) fn run_command_sub(&mut self, sub: &CommandSub) -> Result<Str> {
        self.refuse_without_errexit("a command substitution")?;
        let Captured { mut stdout, status, .. } = match sub {
            CommandSub::File(path) => self.capture_file(path)?,
            CommandSub::Commands(program) => self.capture_commands(program)?,
            CommandSub::Text(text) => self.capture(false, &mut |interp| {
                interp.enter_command_sub();
                interp.run_text(interp.evaluated("backticks"), text)
            })?,
        };
        self.exec.substitution_status = Some(status);
        if self.signals.is_due(SIGINT) {
            self.run_pending_traps()?;
        }
        if status != 0 && self.options.has(Opt::CommandSubErrExit) {
            let message = format!("command substitution failed with status {status}");
            return Err(Unwind::new(Reach::ErrExit, status, message));
        }
        if !self.options.has(Opt::CommandSubErrExit) {
            self.status = status;
        }
        if memchr::memchr(0, &stdout).is_some() {
            if self.language().is_bash() {
                self.warn("warning: command substitution: ignored null byte in input");
            }
            stdout.retain(|&byte| byte != 0);
        }
        let end = stdout.iter().rposition(|&byte| byte != b'\n').map_or(0, |last| last + 1);
        stdout.truncate(end);
        Ok(stdout.into())
    }

    fn enter_command_sub(&mut self) {
        if !self.options.has(Opt::InheritErrExit) && !self.language().is_posix() {
            self.options.set(Opt::ErrExit, false);
        }
    }

    fn capture_commands(&mut self, program: &Subprogram) -> Result<Captured> {
        let in_shell = |interp: &mut Self| {
            interp.enter_command_sub();
            interp.run_chunk(&program.body).map(drop)
        };
        if self.shortcuts.has(Shortcut::UnforkedSubstitution)
            && let Some(captured) = self.capture_in_shell(program, false, in_shell)?
        {
            return Ok(captured);
        }
        let forked = self.capture_output(|interp, plumbing| {
            if interp.spawn_directly(&program.body, Placement::Attached, plumbing) {
                return Ok(());
            }
            let body = |interp: &mut Self| {
                interp.enter_command_sub();
                interp.run_chunk_last(&program.body)
            };
            interp.fork("command sub", Placement::Attached, plumbing, body).map(drop)
        });
        match forked {
            Err(refusal) if self.has_no_processes(&refusal) => {
                self.capture_in_shell(program, true, in_shell)?.ok_or(refusal)
            }
            forked => forked,
        }
    }

    /// Reads a pipe to its end, and closes it.
    fn take_output(&mut self, reader: Fd) -> Result<Vec<u8>> {
        let output = self.drain(reader, false);
        self.close(reader);
        output.map_err(|error| Unwind::host("cannot capture the output", &error).into_raised())
    }

    fn capture_file(&mut self, path: &Words) -> Result<Captured> {
        let path = self.redirect_target(path, self.span);
        let read =
            path.and_then(|path| self.read_file(&path).map_err(|error| Unwind::host(path, &error)));
        self.check_cutoff()?;
        let (stdout, status) = match read {
            Ok(bytes) => (bytes, 0),
            Err(unwind) if unwind.reach() == Some(Reach::Command) => {
                (Vec::new(), self.report(unwind))
            }
            Err(unwind) => return Err(unwind),
        };
        Ok(Captured { stdout, stderr: Vec::new(), status })
    }

    /// Runs `body` in a subshell, for `io.captureStdout` and `io.captureAll`.
    pub(crate) fn capture(
        &mut self,
        with_stderr: bool,
        body: &mut dyn FnMut(&mut Self) -> Result<()>,
    ) -> Result<Captured> {
        let refusal = |error| Unwind::host("cannot capture the output", &error);
        // Standard error goes to a file, so that the child never waits for it to be read.
        let errors =
            with_stderr.then(|| self.host.open_anonymous()).transpose().map_err(refusal)?;
        let captured = self.capture_output(|interp, plumbing| {
            let plumbing = Plumbing { stderr: errors, ..plumbing };
            interp.fork("command sub", Placement::Attached, plumbing, body).map(drop)
        });
        let Some(fd) = errors else { return captured };
        let stderr =
            self.host.seek(fd, std::io::SeekFrom::Start(0)).and_then(|_| self.drain(fd, false));
        self.close(fd);
        Ok(Captured { stderr: stderr.map_err(refusal)?, ..captured? })
    }

    /// Reads what the child that `start` makes writes to its pipe, and waits for it.
    fn capture_output(
        &mut self,
        start: impl FnOnce(&mut Self, Plumbing) -> Result<()>,
    ) -> Result<Captured> {
        let (reader, writer) = self.pipe()?;
        let mark = self.jobs.mark();
        let started = start(
            self,
            Plumbing { stdout: Some(writer), unused: [Some(reader), None], ..Plumbing::default() },
        );
        self.close(writer);
        let stdout =
            started.inspect_err(|_| self.close(reader)).and_then(|()| self.take_output(reader));
        let children = self.wait_for_attached(mark);
        self.check_cutoff()?;
        if self.language().is_bash() && matches!(notable_end(&children), Some((SIGINT, _))) {
            let _ = self.host.pid().and_then(|pid| self.host.kill(pid, SIGINT));
            self.defer_signals();
        }
        let status = children.last().map_or(0, |child| child.status());
        Ok(Captured { stdout: stdout?, stderr: Vec::new(), status })
    }

    /// Starts it, and gives its path.
    pub(in crate::eval) fn start_process_sub(&mut self, sub: &ProcessSub) -> Result<Str> {
        self.refuse_without_errexit("a process substitution")?;
        let (pid, fd) = self.start_beside("proc sub", sub.is_output, |interp| {
            let Some(path) = &sub.file else { return interp.run_chunk_last(&sub.body) };
            let Captured { stdout, status, .. } = interp.capture_file(path)?;
            interp.status = status;
            interp.print(&stdout)
        })?;
        // YSH has no numbered descriptors to keep clear of.
        let fd = if self.language().is_ysh() {
            self.descriptors.move_aside(&mut *self.host, fd, 9)
        } else {
            self.descriptors.move_aside(&mut *self.host, fd, HIGHEST_PIPE_END)
        };
        self.process.substitutions.open.push(OpenSub { pid, fd: Some(fd), is_detached: false });
        self.jobs.set_last_pid(pid);
        self.host.set_inherited(fd, true).map_err(|error| Unwind::host(fd, &error))?;
        Ok(format!("/dev/fd/{fd}").into())
    }

    /// Starts a process that writes `text`, and returns the descriptor to read it from.
    pub(super) fn start_text_writer(&mut self, text: &[u8]) -> Result<Fd> {
        let (pid, fd) = self.start_beside("here doc", false, |interp| {
            interp.status = 0;
            // The reader may leave before the end, and that is no fault.
            interp.print(text).or(Ok(()))
        })?;
        self.process.substitutions.open.push(OpenSub { pid, fd: None, is_detached: false });
        Ok(fd)
    }

    /// Starts a process on a pipe, and returns it with the shell's end.
    fn start_beside(
        &mut self,
        label: &str,
        is_output: bool,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<(Pid, Fd)> {
        let mark = self.begin_background();
        let (reader, writer) = self.pipe()?;
        let (ours, theirs) = if is_output { (writer, reader) } else { (reader, writer) };
        let (stdin, stdout) = (is_output.then_some(theirs), (!is_output).then_some(theirs));
        let plumbing = Plumbing { stdin, stdout, stderr: None, unused: [Some(ours), None] };
        let started = self.fork(label, Placement::Attached, plumbing, body);
        self.close(theirs);
        let pid = started.inspect_err(|_| self.close(ours))?;
        self.jobs.adopt(mark, None, self.options);
        Ok((pid, ours))
    }

    /// Taken before a command's words are expanded, for [`Self::finish_process_subs`].
    #[inline]
    pub(in crate::eval) fn process_sub_mark(&self) -> usize {
        self.process.substitutions.open.len()
    }

    /// Closes the process substitutions of a command, and applies `process_sub_fail` to its result.
    #[inline]
    pub(in crate::eval) fn finish_process_subs(
        &mut self,
        mark: usize,
        result: Result<i32>,
    ) -> Result<i32> {
        if self.process_sub_mark() > mark { self.close_process_subs(mark, result) } else { result }
    }

    fn close_process_subs(&mut self, mark: usize, result: Result<i32>) -> Result<i32> {
        let subs = self.process.substitutions.open.split_off(mark);
        subs.iter().filter_map(|sub| sub.fd).for_each(|fd| self.close(fd));
        let ending = subs.iter().filter(|sub| !sub.is_detached);
        let (named, writers): (Vec<&OpenSub>, Vec<&OpenSub>) =
            ending.partition(|sub| sub.fd.is_some());
        if self.options.has(Opt::ProcessSubFail) {
            for writer in writers {
                self.status_of_sub(writer.pid);
            }
        }
        if named.is_empty() {
            return result;
        }
        self.process.substitutions.latest = named.iter().map(|sub| sub.pid).collect();
        // bash does not wait, and scripts count on that, as in `read line < <(tail -f log)`.
        if !self.options.has(Opt::ProcessSubFail) {
            return result;
        }
        let failure = self.process_sub_statuses().into_iter().rfind(|&status| status != 0);
        result.map(|status| failure.filter(|_| status == 0).unwrap_or(status))
    }

    /// `_process_sub_status`. It waits for the processes.
    pub(in crate::eval) fn process_sub_statuses(&mut self) -> Vec<i32> {
        self.process
            .substitutions
            .latest
            .clone()
            .into_iter()
            .map(|pid| self.status_of_sub(pid))
            .collect()
    }

    /// Runs `body`, and then puts back what `_process_sub_status` was.
    pub(crate) fn keeping_process_subs<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        let latest = self.process.substitutions.latest.clone();
        let result = body(self);
        self.process.substitutions.latest = latest;
        result
    }

    fn status_of_sub(&mut self, pid: Pid) -> i32 {
        let Some(index) = self.jobs.with_pid(pid) else { return 0 };
        self.wait_until(|interp| {
            let job = &interp.jobs[index];
            job.is_inherited() || job.state() != JobState::Running
        });
        self.jobs[index].children()[0].piped_status(&self.options)
    }

    /// The process substitution that a bare `wait` includes, as bash's does: the one in `$!`.
    pub(crate) fn awaitable_process_sub(&self) -> Option<Pid> {
        self.jobs.last_pid().filter(|pid| self.process.substitutions.latest.contains(pid))
    }

    pub(super) fn has_process_subs_to_check(&self) -> bool {
        self.process_sub_mark() > 0 && self.options.has(Opt::ProcessSubFail)
    }

    pub(super) fn detach_process_subs(&mut self) {
        self.process.substitutions.open.iter_mut().for_each(|sub| sub.is_detached = true);
    }

    /// In a subshell their descriptors stay open, but the processes are the parent's.
    pub(super) fn forget_process_subs(&mut self) {
        self.process.substitutions.open.clear();
    }
}
