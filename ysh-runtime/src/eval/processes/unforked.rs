//! Subshells without a fork.
//!
//! Two kinds of body need no copy of the shell. One that only prints and sets variables runs on
//! [trial](super::trial). One that is just a program is started directly.

use std::rc::Rc;

use ysh_value::Str;

use super::fork::{Placement, Plumbing};
use super::substitution::Captured;
use super::trial::Terms;
use crate::base::error::{IMPURE_STATUS, Result, Unwind};
use crate::base::options::Opt;
use crate::base::shortcuts::Shortcut;
use crate::code::process::{Confined, Subprogram};
use crate::code::redirect::{Action, Redirect, Slot};
use crate::code::word::Field;
use crate::code::{Chunk, CommandKind, Op, Simple};
use crate::eval::Interp;
use crate::eval::callable::ShellFunction;
use crate::eval::commands::Target;
use crate::host::{Fd, OpenMode, STDERR, STDIN, STDOUT};
use crate::lower;
use crate::state::traps::Event;

/// Following more functions than this would cost about as much as a fork.
const MOST_FUNCTIONS: usize = 64;

impl Interp {
    /// Whether nothing is watching that would notice a missing process.
    fn may_skip_fork(&mut self) -> bool {
        let counts_children = self.traps.has_handlers()
            && self
                .signal_named(b"CHLD")
                .is_some_and(|signal| self.traps.has(Event::Signal(signal)));
        self.options.has(Opt::NoForkLast)
            && !self.options.has(Opt::XTrace)
            && !self.is_pure()
            && !self.hay.is_evaluating()
            && !self.traps.watches_commands()
            && !self.traps.is_running()
            && !counts_children
    }

    /// Whether every command that the code can reach is confined.
    fn is_confined(&mut self, code: &Confined, seen: &mut Vec<Rc<ShellFunction>>) -> bool {
        code.commands.iter().all(|(name, is_confined_builtin)| {
            match self.resolve_command(name, true) {
                Target::Builtin(builtin) => *is_confined_builtin && name == builtin.name,
                Target::Function(function) if seen.iter().any(|it| Rc::ptr_eq(it, &function)) => {
                    true
                }
                Target::Function(function) if seen.len() < MOST_FUNCTIONS => {
                    seen.push(function.clone());
                    lower::function_confinement(&function.definition)
                        .is_some_and(|body| self.is_confined(body, seen))
                }
                _ => false,
            }
        })
    }

    /// Runs `body`, which runs `program`, as if in a subshell. `None` if that takes a real one.
    pub(super) fn capture_in_shell(
        &mut self,
        program: &Subprogram,
        keeps_host: bool,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Option<Captured>> {
        if self.may_only_read(program) && self.may_skip_fork() {
            return self.on_trial(Terms { may_assign: false, keeps_host }, body);
        }
        let Some(code) = &program.confinement else { return Ok(None) };
        if !self.may_skip_fork() || !self.is_confined(code, &mut Vec::new()) {
            return Ok(None);
        }
        let may_assign = !(self.is_one_printer(code) && only_reads_variables(&program.body));
        self.on_trial(Terms { may_assign, keeps_host }, body)
    }

    /// Whether a failure to start a subshell means that the host offers no processes at all.
    pub(super) fn has_no_processes(&self, refusal: &Unwind) -> bool {
        !self.is_cut_off() && refusal.error().is_some_and(|error| error.status == IMPURE_STATUS)
    }

    /// What a stage such as `echo "$x"` prints, if it can be had without a process.
    pub(super) fn output_of_stage(
        &mut self,
        program: &Subprogram,
        keeps_host: bool,
    ) -> Result<Option<Captured>> {
        if !program.confinement.as_ref().is_some_and(|code| self.is_one_printer(code)) {
            return Ok(None);
        }
        self.capture_in_shell(program, keeps_host, |it| it.run_chunk(&program.body).map(drop))
    }

    fn is_one_printer(&mut self, code: &Confined) -> bool {
        let [(name, _)] = code.commands.as_slice() else { return false };
        matches!(self.resolve_command(name, true), Target::Builtin(it) if matches!(it.name, "echo" | "printf" | "write"))
    }

    /// Starts the body directly if it is one program. `false` leaves everything to a subshell, which
    /// also reports whatever is wrong with it.
    pub(super) fn spawn_directly(
        &mut self,
        body: &Chunk,
        placement: Placement,
        plumbing: Plumbing,
    ) -> bool {
        // These need signals set in the child before the program starts.
        let has_own_signals = match placement {
            Placement::Foreground(_) => false,
            Placement::Background(_) => true,
            Placement::Attached => self.process.groups.is_some(),
        };
        let may_spawn =
            !has_own_signals && self.shortcuts.has(Shortcut::DirectSpawn) && self.may_skip_fork();
        let Some(simple) = lone_command(body).filter(|_| may_spawn) else { return false };
        let Some((path, argv)) = self.program_of(simple) else { return false };
        let mut copies: Vec<(Fd, Fd)> = plumbing.copies().collect();
        let mut null = None;
        let mut redirects = simple.redirects.iter().flat_map(|all| &all.0);
        let has_all = redirects.all(|it| self.add_copies(it, &mut copies, &mut null).is_some());
        let has_started =
            has_all && self.spawn_program(&path, &argv, &copies, &[], placement).is_ok();
        if let Some(fd) = null {
            self.close(fd);
        }
        has_started
    }

    fn program_of(&mut self, simple: &Simple) -> Option<(Str, Vec<Str>)> {
        let name = self.store.name(simple.name?.var.id).clone();
        if !matches!(self.resolve_command(&name, true), Target::External) || self.hay.is_node(&name)
        {
            return None;
        }
        let argv = simple.words.constants().or_else(|| self.expand_on_trial(simple))?;
        Some((self.locate_for_subshell(&name)?, argv))
    }

    fn expand_on_trial(&mut self, simple: &Simple) -> Option<Vec<Str>> {
        let may_assign = !simple.words.0.iter().all(Field::only_reads);
        let mut argv = Vec::new();
        let outcome = self.on_trial(Terms { may_assign, keeps_host: false }, |interp| {
            interp.expand_words(&simple.words, &mut argv).or_else(|_| interp.refuse_on_trial())
        });
        outcome.ok()?.map(|_| argv)
    }

    /// Turns a redirect among the standard descriptors and `/dev/null` into copies for the child.
    fn add_copies(
        &mut self,
        redirect: &Redirect,
        copies: &mut Vec<(Fd, Fd)>,
        null: &mut Option<Fd>,
    ) -> Option<()> {
        let source = match &redirect.action {
            Action::Open { path, .. } if path.constants()? == ["/dev/null"] => match *null {
                Some(fd) => fd,
                None => *null.insert(self.host.open(b"/dev/null", OpenMode::ReadWrite).ok()?),
            },
            Action::Copy { source, .. } if source.constants()? == ["1"] => STDOUT,
            Action::Copy { source, .. } if source.constants()? == ["2"] => STDERR,
            _ => return None,
        };
        match redirect.slot {
            _ if null.is_some_and(|fd| fd <= STDERR) => return None,
            Slot::Number(fd @ STDIN..=STDERR) => copies.push((source, fd)),
            Slot::BothOutputs => copies.extend([(source, STDOUT), (source, STDERR)]),
            _ => return None,
        }
        Some(())
    }
}

/// The body, if it is one simple command whose words run no code.
fn lone_command(body: &Chunk) -> Option<&Simple> {
    let ([Op::Run { .. }, Op::End], [command]) = (&body.ops[..], &body.commands[..]) else {
        return None;
    };
    let CommandKind::Simple(simple) = &command.kind else { return None };
    let is_plain = simple.assignments.is_none() && simple.typed.is_none();
    (is_plain && simple.words.is_pure()).then_some(simple)
}

fn only_reads_variables(body: &Chunk) -> bool {
    lone_command(body)
        .is_some_and(|it| it.redirects.is_none() && it.words.0.iter().all(Field::only_reads))
}
