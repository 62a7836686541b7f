//! Pipelines.

use super::fork::{Placement, Plumbing};
use super::redirect::PIPE_ROOM;
use super::substitution::Captured;
use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::base::shortcuts::Shortcut;
use crate::code::CommandKind;
use crate::code::process::Stage;
use crate::eval::Interp;
use crate::eval::commands::Target;
use crate::host::{Fd, STDIN};
use crate::state::jobs::pipeline_status;
use crate::state::traps::{Aftermath, Event};

impl Interp {
    pub(super) fn run_pipeline(&mut self, stages: &[Stage]) -> Result<i32> {
        self.trace_nested("pipeline", &[], |interp| match stages.split_last() {
            Some((last, others)) if interp.runs_in_shell(last) => {
                interp.without_job_control(|interp| interp.run_stages(others, Some(last)))
            }
            _ => interp.run_stages(stages, None),
        })
    }

    /// Whether the last stage runs in the shell itself. In YSH it does; in bash it takes `lastpipe`.
    fn runs_in_shell(&mut self, last: &Stage) -> bool {
        let has_job_control = self.options.has(Opt::Monitor);
        if last.is_subshell {
            false
        } else if last.only_assigns && !self.language().is_bash() {
            true
        } else if self.language().keeps_last_stage() {
            // A pipeline of programs must be one job, which Ctrl-Z can stop.
            !(has_job_control && self.is_program_stage(last))
        } else {
            self.options.has(Opt::LastPipe) && !has_job_control
        }
    }

    fn is_program_stage(&mut self, stage: &Stage) -> bool {
        let Some(CommandKind::Simple(simple)) =
            stage.program.body.commands.first().map(|it| &it.kind)
        else {
            return false;
        };
        let name = simple.name.map(|name| self.store.name(name.var.id).clone());
        stage.is_simple
            && name.is_none_or(|name| matches!(self.resolve_command(&name, true), Target::External))
    }

    /// Gives the DEBUG trap the simple commands among the stages.
    pub(super) fn announce_stages(&mut self, stages: &[Stage]) -> Result<()> {
        let command = self.exec.command;
        for stage in stages.iter().filter(|stage| stage.is_simple) {
            self.run_debug_trap(stage.span)?;
        }
        self.exec.command = command;
        Ok(())
    }

    fn run_stages(&mut self, forked: &[Stage], in_shell: Option<&Stage>) -> Result<i32> {
        self.announce_stages(forked)?;
        let mark = self.begin_foreground();
        let started =
            self.start_stages("part", forked, Placement::Foreground(mark), in_shell.is_some());
        let result = started.and_then(|reader| match reader.zip(in_shell) {
            Some((reader, last)) => self.run_last_stage(last, reader).map(Some),
            None => Ok(None),
        });
        let mut statuses = std::mem::take(&mut self.exec.pipe_status);
        statuses.clear();
        let waited = self
            .finish_foreground(mark, |it, child| statuses.push(child.piped_status(&it.options)));
        statuses.extend(result?);
        let status = pipeline_status(statuses.iter().copied(), &self.options);
        self.exec.pipe_status = statuses;
        waited?;
        if self.traps.is_armed(Event::Err) {
            self.blame_last_stage(forked.iter().chain(in_shell), status)?;
        }
        Ok(status)
    }

    /// The ERR trap takes a pipeline's failure for that of its last simple command.
    #[cold]
    fn blame_last_stage<'a>(
        &mut self,
        stages: impl DoubleEndedIterator<Item = &'a Stage> + Clone,
        status: i32,
    ) -> Result<()> {
        // bash also judges a subshell at the end by itself.
        let ends_in_subshell = stages.clone().next_back().is_some_and(|stage| stage.is_subshell);
        if ends_in_subshell
            && status != 0
            && self.exec.condition_depth == 0
            && self.language().is_bash()
        {
            self.status = status;
            self.run_err_trap()?;
        }
        if let Some(stage) = stages.rev().find(|stage| stage.is_simple) {
            let blame = Aftermath::Blames(self.source().slice(stage.span).into());
            self.traps.note_aftermath((self.span, self.call_depth()), blame);
        }
        Ok(())
    }

    fn run_last_stage(&mut self, stage: &Stage, reader: Fd) -> Result<i32> {
        let (mark, span, command) = (self.descriptors.mark(), self.span, self.exec.command);
        let installed = self
            .descriptors
            .install(&mut *self.host, reader, STDIN)
            .map_err(|error| Unwind::host("cannot connect a pipe", &error));
        let result = installed.and_then(|()| self.run_chunk(&stage.program.body));
        self.descriptors.restore(&mut *self.host, mark);
        result?;
        (self.span, self.exec.command) = (span, command);
        Ok(self.status)
    }

    /// Starts each stage with its input from the one before. With `pipes_last`, it returns a
    /// descriptor for the output of the last.
    pub(super) fn start_stages(
        &mut self,
        label: &str,
        stages: &[Stage],
        placement: Placement,
        pipes_last: bool,
    ) -> Result<Option<Fd>> {
        let mut stdin = None;
        for (at, stage) in stages.iter().enumerate() {
            let pipe = (pipes_last || at + 1 < stages.len()).then(|| self.pipe()).transpose();
            let (reader, stdout) = pipe.as_ref().map_or((None, None), |ends| ends.unzip());
            let stderr = stdout.filter(|_| stage.pipes_stderr);
            let plumbing = Plumbing { stdin, stdout, stderr, unused: [reader, None] };
            let started = pipe.and_then(|_| self.start_stage(label, stage, placement, plumbing));
            for fd in [stdin, stdout, reader.filter(|_| started.is_err())].into_iter().flatten() {
                self.close(fd);
            }
            started?;
            stdin = reader;
        }
        Ok(stdin)
    }

    fn start_stage(
        &mut self,
        label: &str,
        stage: &Stage,
        placement: Placement,
        plumbing: Plumbing,
    ) -> Result<()> {
        if self.spawn_directly(&stage.program.body, placement, plumbing) {
            return Ok(());
        }
        let is_first = plumbing.stdin.is_none() && plumbing.stderr.is_none();
        let pipe =
            plumbing.stdout.filter(|_| is_first && matches!(placement, Placement::Foreground(_)));
        if let Some(pipe) = pipe
            && self.shortcuts.has(Shortcut::UnforkedStage)
            && self.print_stage(stage, pipe, false)?
        {
            return Ok(());
        }
        let started = self.fork(label, placement, plumbing, |interp| {
            if stage.is_simple {
                interp.traps.skip_debug_once();
            }
            interp.run_stage(stage)
        });
        match (started, pipe) {
            (Err(refusal), Some(pipe)) if self.has_no_processes(&refusal) => {
                if self.print_stage(stage, pipe, true)? { Ok(()) } else { Err(refusal) }
            }
            (started, _) => started.map(drop),
        }
    }

    /// Puts the output of a stage such as `echo "$x"` in its pipe. `false` leaves it to a process.
    fn print_stage(&mut self, stage: &Stage, pipe: Fd, keeps_host: bool) -> Result<bool> {
        match self.output_of_stage(&stage.program, keeps_host)? {
            Some(Captured { stdout, status, .. }) if stdout.len() <= PIPE_ROOM => {
                self.jobs.add_finished(status as u8);
                self.write_to(pipe, &stdout).map(|()| true)
            }
            _ => Ok(false),
        }
    }

    /// Runs a stage in the process that was forked for it.
    pub(super) fn run_stage(&mut self, stage: &Stage) -> Result<()> {
        if stage.is_simple || stage.is_subshell {
            self.note_forked_for(&stage.program.body, stage.is_subshell);
        }
        self.run_chunk_last(&stage.program.body)
    }
}
