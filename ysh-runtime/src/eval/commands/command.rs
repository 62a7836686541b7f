//! One command, and what its status leads to.

use std::sync::atomic::Ordering;

use ysh_value::Dict;

use crate::base::error::{Cause, Error, Reach, Result, Unwind};
use crate::base::options::Opt;
use crate::code::{Chunk, Command, CommandKind, Context};
use crate::eval::Interp;
use crate::eval::commands::Target;

impl Interp {
    /// Runs a command and sets `status`.
    #[inline(never)]
    pub(in crate::eval) fn run_command(&mut self, command: &Command) -> Result<()> {
        self.span = command.span;
        let outer = self.exec.condition_depth;
        if command.context == Context::Condition {
            if self.options.has(Opt::StrictErrExit) {
                self.refuse_many_statuses(command)?;
            }
            self.exec.condition_depth += 1;
        }
        let mark = self.process_sub_mark();
        let result = self.run_kind(command);
        let result = self.finish_process_subs(mark, result);
        self.exec.condition_depth = outer;
        self.conclude(command, result)
    }

    /// Ends a simple command that has run by another way than [`run_command`](Self::run_command).
    #[inline(always)]
    pub(in crate::eval) fn finish_simple(
        &mut self,
        command: &Command,
        result: Result<i32>,
    ) -> Result<()> {
        if let Ok(status) = result {
            self.note_simple_status(status);
        }
        self.conclude(command, result)
    }

    #[inline(always)]
    fn conclude(&mut self, command: &Command, result: Result<i32>) -> Result<()> {
        match result {
            Ok(0) => self.status = 0,
            Ok(status) if command.context != Context::Checked => self.status = status,
            failed => self.command_failed(command, failed)?,
        }
        if self.signal_pending.load(Ordering::Relaxed) {
            self.trap_after(command, Self::run_pending_traps)?;
        }
        self.step()
    }

    /// Runs a trap, which may `break` or `continue` the loops around the command.
    #[cold]
    fn trap_after(&mut self, command: &Command, run: fn(&mut Self) -> Result<()>) -> Result<()> {
        self.exec.loop_depth += u32::from(command.loops);
        let result = run(self);
        self.exec.loop_depth -= u32::from(command.loops);
        result
    }

    #[inline(always)]
    fn run_kind(&mut self, command: &Command) -> Result<i32> {
        let result = match &command.kind {
            CommandKind::Simple(_)
            | CommandKind::Assign(..)
            | CommandKind::Cond(_)
            | CommandKind::Arith(_)
                if !self.start_command(command)? =>
            {
                return Ok(0);
            }
            CommandKind::Simple(simple) => {
                let outer = self.exec.loop_depth;
                self.exec.loop_depth += u32::from(command.loops);
                let result = self.run_simple(simple, self.is_last(command));
                self.exec.loop_depth = outer;
                result
            }
            CommandKind::Assign(assignments, redirects) => {
                self.run_without_words(Some(assignments), redirects.as_ref())
            }
            CommandKind::Cond(cond) => self.run_cond(cond),
            CommandKind::Arith(arith) => self.run_arith_command(arith),
            _ => return self.run_compound(command),
        };
        if let Ok(status) = result {
            self.note_simple_status(status);
        }
        result
    }

    /// Returns `false` if the DEBUG trap asks to skip the command.
    #[inline(always)]
    fn start_command(&mut self, command: &Command) -> Result<bool> {
        self.exec.substitution_status = None;
        let runs = self.run_debug_trap(command.whole)?;
        self.exec.command = command.whole;
        Ok(runs)
    }

    #[inline(always)]
    fn note_simple_status(&mut self, status: i32) {
        self.exec.pipe_status.clear();
        self.exec.simple_status = Some(status);
    }

    #[inline(never)]
    fn run_compound(&mut self, command: &Command) -> Result<i32> {
        match &command.kind {
            CommandKind::Pipeline(stages) => {
                if !self.language().is_bash() {
                    self.set_last_argument(&ysh_value::Str::new());
                }
                self.exec.command = command.whole;
                let status = self.run_process_command(stages);
                self.exec.last_pipeline.clone_from(&self.exec.pipe_status);
                status
            }
            CommandKind::Subshell(body)
            | CommandKind::Background(body)
            | CommandKind::Timed(body) => {
                self.exec.command = command.whole;
                self.run_process_command(body)
            }
            CommandKind::Redirected(redirects, body) => {
                self.with_redirects(redirects, &mut |interp| interp.status_of(body))
            }
            CommandKind::Group(body) => self.status_of(body),
            CommandKind::Try(body, general) => match general.name.map(|it| self.resolve_name(it)) {
                Some(Target::Builtin(_)) => {
                    if self.options.has(Opt::XTrace) {
                        self.trace_builtin(&["try".into()]);
                    }
                    self.attempt(|interp| interp.status_of(body))
                }
                _ => self.run_simple(general, false),
            },
            CommandKind::Define(function) => self.define_function(function),
            _ => unreachable!("the simple commands do not come here"),
        }
    }

    /// Runs a chunk of commands inside the running one.
    fn status_of(&mut self, body: &Chunk) -> Result<i32> {
        self.nested(|interp| interp.run_chunk(body)).map(|_| self.status)
    }

    /// Runs a chunk as the last thing that this process does, so its last program may be `exec`ed.
    pub(in crate::eval) fn run_chunk_last(&mut self, chunk: &Chunk) -> Result<()> {
        self.note_last(chunk);
        self.nested(|interp| interp.run_chunk(chunk)).map(drop)
    }

    pub(in crate::eval) fn note_last(&mut self, chunk: &Chunk) {
        let last = chunk.last_command.and_then(|index| chunk.commands.get(index as usize));
        let address = last.map_or(0, |command| std::ptr::from_ref(command).addr());
        self.exec.last_command = (address, self.call_depth());
    }

    #[inline(always)]
    fn is_last(&self, command: &Command) -> bool {
        self.exec.last_command == (std::ptr::from_ref(command).addr(), self.call_depth())
    }

    /// Reports a command's own error, and applies the ERR trap and `errexit`.
    #[inline(never)]
    fn command_failed(&mut self, command: &Command, result: Result<i32>) -> Result<()> {
        let is_reported = result.is_err();
        (self.span, self.exec.command) = (command.span, command.whole);
        let status = self.status_after(result)?;
        if is_reported {
            self.note_simple_status(status);
        }
        self.status = status;
        // The commands inside these have been judged already.
        let only_relays = !is_reported
            && matches!(
                command.kind,
                CommandKind::Redirected(..) | CommandKind::Group(_) | CommandKind::Timed(_)
            );
        if status == 0 || only_relays || command.context != Context::Checked {
            return Ok(());
        }
        if self.exec.condition_depth == 0 {
            let stops = self.options.has(Opt::ErrExit);
            self.trap_after(command, Self::run_err_trap)?;
            self.status = status;
            if stops && self.options.has(Opt::ErrExit) {
                let last = self.exec.last_reported.take();
                let own = last.filter(|(place, _)| is_reported || *place == self.location());
                let shown = own.map(|(_, message)| message).or(is_reported.then(String::new));
                return Err(errexit(command, status, shown));
            }
        }
        Ok(())
    }

    /// What `try` does: runs `body` under `errexit`, and leaves the outcome in `_error`.
    pub(crate) fn attempt(&mut self, body: impl FnOnce(&mut Self) -> Result<i32>) -> Result<i32> {
        let outer =
            (self.options.has(Opt::ErrExit), std::mem::take(&mut self.exec.condition_depth));
        self.options.set(Opt::ErrExit, true);
        let was_in_try = std::mem::replace(&mut self.exec.is_in_try, true);
        let result = body(self);
        self.exec.is_in_try = was_in_try;
        self.options.set(Opt::ErrExit, outer.0);
        self.exec.condition_depth = outer.1;
        let outcome = match result.map_err(|unwind| *unwind.0) {
            Ok(_) => Dict::from_iter([("code", 0_i64.into())]),
            Err(Cause::Error(error)) => self.catch(error)?,
            Err(cause) => return Err(cause.into()),
        };
        self.exec.error = Some(outcome);
        Ok(0)
    }

    /// The value of `_error` for an error that `try` catches. Any other goes on its way.
    fn catch(&mut self, mut error: Error) -> Result<Dict> {
        let outcome = match error.reach {
            // The mistake has ended its own code. What is caught is the failure of `eval` or `source`.
            Reach::Mistake if error.has_left_eval => Dict::new(),
            Reach::Mistake | Reach::Interrupt | Reach::Budget => {
                return Err(Cause::Error(error).into());
            }
            _ if error.message.is_empty() && error.properties.is_none() => {
                error.message = format!("command failed with status {}", error.status);
                Dict::new()
            }
            _ => error.properties.take().unwrap_or_default(),
        };
        outcome.insert("code", i64::from(error.status));
        outcome.insert("message", error.message.clone());
        if error.reach == Reach::Mistake {
            self.report(Cause::Error(error).into());
        }
        Ok(outcome)
    }

    /// With `strict_errexit`, refuses `what` (such as `a command substitution`) where its failure
    /// would go unnoticed.
    #[inline]
    pub(in crate::eval) fn refuse_without_errexit(&self, what: &str) -> Result<()> {
        let is_unwatched = self.exec.condition_depth > 0 || self.exec.is_declaring;
        if is_unwatched && self.options.has(Opt::StrictErrExit) {
            return Err(unwatched(what, self.exec.is_declaring));
        }
        Ok(())
    }

    fn refuse_many_statuses(&self, command: &Command) -> Result<()> {
        let what = match command.kind {
            CommandKind::Pipeline(_) => "a pipeline",
            CommandKind::Subshell(_) => "a subshell",
            CommandKind::Group(_) | CommandKind::Redirected(..) => "a compound command",
            _ => return Ok(()),
        };
        let is_watched = self.exec.condition_depth == 0 && self.options.has(Opt::ErrExit);
        if is_watched { Err(unwatched(what, false)) } else { Ok(()) }
    }
}

#[cold]
fn unwatched(what: &str, is_declaring: bool) -> Unwind {
    let (place, hint) = match is_declaring {
        true => ("a declaration", "declare the variable first, and assign it in the next command"),
        false => ("a condition", "run it with 'try { }' first, then test 'if failed'"),
    };
    Unwind::fatal(format!("{what} in {place} could fail unnoticed (strict_errexit)"))
        .with_hint(hint)
}

/// `shown` is the message with which the command has explained its failure, if it has.
#[cold]
fn errexit(command: &Command, status: i32, shown: Option<String>) -> Unwind {
    let what = match command.kind {
        CommandKind::Pipeline(_) => "pipeline",
        CommandKind::Subshell(_) => "subshell",
        _ => "command",
    };
    let is_shown = shown.is_some();
    let message = shown.unwrap_or_else(|| format!("{what} failed with status {status}"));
    Unwind::new(Reach::ErrExit, status, message)
        .edit(|error| error.is_shown = is_shown)
        .at(command.span)
}
