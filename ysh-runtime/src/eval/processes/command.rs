//! The commands that make processes: subshells, pipelines, jobs and coprocesses.

use ysh_value::{BashArray, Str, Value};

use super::fork::{Placement, Plumbing};
use crate::base::error::{Result, Unwind};
use crate::base::source::Span;
use crate::code::process::{ProcessCommand, Stage};
use crate::code::word::Word;
use crate::eval::Interp;
use crate::host::Fd;

/// bash keeps the ends of pipes that scripts can name just below this.
pub(super) const HIGHEST_PIPE_END: Fd = 63;

impl Interp {
    pub(in crate::eval) fn run_process_command(&mut self, command: &ProcessCommand) -> Result<i32> {
        let status = match command {
            ProcessCommand::Pipeline(stages) => return self.run_pipeline(stages),
            ProcessCommand::Timed { body, is_posix } => return self.run_timed(body, *is_posix),
            ProcessCommand::Subshell(body) => self.run_subshell(|interp| {
                interp.note_forked_for(body, true);
                interp.run_chunk_last(body)
            })?,
            ProcessCommand::Background(stages) => self.start_job(stages).map(|()| 0)?,
            ProcessCommand::Coprocess { name, body } => {
                self.start_coprocess(name.as_ref(), body).map(|()| 0)?
            }
        };
        self.exec.pipe_status.clear();
        self.exec.simple_status = Some(status);
        Ok(status)
    }

    fn start_job(&mut self, stages: &[Stage]) -> Result<()> {
        self.announce_stages(stages)?;
        let mark = self.begin_background();
        let label = if stages.len() == 1 { "fork" } else { "part" };
        let started = self.start_stages(label, stages, Placement::Background(mark), false);
        if self.jobs.mark() > mark {
            self.finish_background(mark, self.text_of_stages(stages));
        }
        started.map(drop)
    }

    fn text_of_stages(&self, stages: &[Stage]) -> Str {
        let (Some(first), Some(last)) = (stages.first(), stages.last()) else { return Str::new() };
        self.job_text(Span { start: first.span.start, end: last.span.end })
    }

    fn start_coprocess(&mut self, name: Option<&Word>, body: &Stage) -> Result<()> {
        let name = name.map_or(Ok("COPROC".into()), |name| self.expand_word(name))?;
        if !crate::eval::variables::is_name(&name) {
            return Err(Unwind::failure(format!("`{name}': not a valid identifier")));
        }
        let (from_child, stdout) = self.pipe()?;
        let (stdin, to_child) = self
            .pipe()
            .inspect_err(|_| [from_child, stdout].into_iter().for_each(|fd| self.close(fd)))?;
        let mark = self.begin_background();
        let unused = [Some(from_child), Some(to_child)];
        let plumbing = Plumbing { stdin: Some(stdin), stdout: Some(stdout), stderr: None, unused };
        let started =
            self.fork("coproc", Placement::Background(mark), plumbing, |it| it.run_stage(body));
        self.close(stdin);
        self.close(stdout);
        let pid = started
            .inspect_err(|_| [from_child, to_child].into_iter().for_each(|fd| self.close(fd)))?;
        let text = Str::concat(&[b"coproc ", &name, b" ", self.source().slice(body.span)])?;
        let index = self.finish_background(mark, text);
        let ends = [
            self.descriptors.move_aside(&mut *self.host, from_child, HIGHEST_PIPE_END),
            self.descriptors.move_aside(&mut *self.host, to_child, HIGHEST_PIPE_END - 3),
        ];
        self.jobs.name_coprocess(index, &name);
        let ends: BashArray = ends.into_iter().map(|fd| Str::from_int(fd.into())).collect();
        self.set_named(&name, ends.into())?;
        self.set_named(&[&name[..], b"_PID"].concat(), Str::from_int(pid.into()).into())
    }

    /// Closes the descriptors of a finished coprocess, and unsets its variables.
    pub(super) fn close_coprocess(&mut self, name: &Str) {
        let var = self.var(name);
        if let Ok(Value::BashArray(ends)) = self.get_var(var) {
            let numbers: Vec<Fd> =
                ends.borrow().values().filter_map(|it| it.to_string().parse().ok()).collect();
            // One that programs inherit has been closed and opened again by the script.
            for fd in numbers {
                if self.descriptors.check(&mut *self.host, fd).is_ok()
                    && self.host.is_inherited(fd) == Ok(false)
                {
                    self.close(fd);
                }
            }
        }
        let _ =
            self.unset_named(name).and_then(|_| self.unset_named(&[&name[..], b"_PID"].concat()));
    }
}
