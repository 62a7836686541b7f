//! Simple commands: from words to a call.

use ysh_value::Str;

use super::Target;
use crate::base::error::{InBash, Result, Unwind};
use crate::base::options::Opt;
use crate::base::shortcuts::Shortcut;
use crate::code::assign::{Assignments, Declaration};
use crate::code::redirect::Redirects;
use crate::code::{Simple, TypedArgsCode};
use crate::eval::Interp;
use crate::eval::native::{Invocation, TypedArgs};
use crate::eval::vm::gather_arguments;

/// A list of words that has grown past this is freed, not kept for the next command.
const KEPT_WORDS: usize = 4096;

impl Interp {
    #[inline(always)]
    pub(super) fn run_simple(&mut self, simple: &Simple, is_last: bool) -> Result<i32> {
        if (simple.test.is_some() || simple.declaration.is_some())
            && let Some(name) = simple.name
            && let Target::Builtin(builtin) = self.resolve_name(name)
        {
            if let Some(declaration) = &simple.declaration {
                return self.run_declaring(simple, declaration, builtin.name);
            }
            if let Some(test) = &simple.test
                && simple.is_bare()
                && self.shortcuts.has(Shortcut::FixedTest)
                && !self.options.has(Opt::XTrace)
                && let Some(status) = self.run_fixed_test(*test, &simple.words)?
            {
                return Ok(status);
            }
        }
        if let (None, Some(declaration)) = (simple.name, &simple.declaration) {
            return self.run_declaring(simple, declaration, "builtin");
        }
        if self.options.has(Opt::Keyword) && simple.typed.is_none() {
            return self.with_keyword_bindings(&simple.words, &mut |it, argv| {
                it.run_words(simple, argv, false)
            });
        }
        let mut argv = self.exec.spare_words.pop().unwrap_or_default();
        let result = match self.expand_words(&simple.words, &mut argv) {
            Ok(()) => self.run_words(simple, &argv, is_last),
            Err(unwind) => Err(unwind),
        };
        if argv.capacity() <= KEPT_WORDS {
            argv.clear();
            self.exec.spare_words.push(argv);
        }
        result
    }

    #[inline]
    fn run_declaring(
        &mut self,
        simple: &Simple,
        declaration: &Declaration,
        name: &str,
    ) -> Result<i32> {
        self.refuse_unsaved_assignment()?;
        let outer =
            std::mem::replace(&mut self.exec.is_declaring, self.options.has(Opt::StrictErrExit));
        let result = match simple.is_bare() {
            true => self.run_declaration(declaration),
            false => self.run_declaration_within(declaration, &mut |interp, declare| {
                interp.with_prefixes(simple, name.as_bytes(), declare)
            }),
        };
        self.exec.is_declaring = outer;
        result
    }

    #[inline(always)]
    fn run_words(&mut self, simple: &Simple, argv: &[Str], is_last: bool) -> Result<i32> {
        let Some(last) = argv.last() else {
            if !simple.has_no_words && self.options.has(Opt::StrictArgv) {
                return Err(Unwind::fatal("the command expanded to no words (strict_argv)"));
            }
            return self.run_without_words(simple.assignments.as_ref(), simple.redirects.as_ref());
        };
        let result = match &simple.typed {
            None => self.dispatch(simple, &Invocation { argv, typed: None }, is_last),
            Some(code) => self.run_typed(simple, argv, code),
        };
        self.set_last_argument(last);
        result
    }

    #[inline(never)]
    fn run_typed(&mut self, simple: &Simple, argv: &[Str], code: &TypedArgsCode) -> Result<i32> {
        let span = self.span;
        self.run_chunk(&code.chunk)?.discard();
        self.span = span;
        let mut typed =
            TypedArgs { span: code.span, ..self.exec.spare_typed.pop().unwrap_or_default() };
        gather_arguments(&self.frame, code.first, &code.shape, &mut typed)?;
        let result = self.dispatch(simple, &Invocation { argv, typed: Some(&typed) }, false);
        typed.positional.clear();
        typed.named.clear();
        typed.block = None;
        self.exec.spare_typed.push(typed);
        result
    }

    #[inline(always)]
    fn dispatch(&mut self, simple: &Simple, call: &Invocation<'_>, is_last: bool) -> Result<i32> {
        let target = match simple.name {
            Some(name) => self.resolve_name(name),
            None => self.resolve_computed(&call.argv[0])?,
        };
        if self.options.has(Opt::XTrace) && simple.assignments.is_none() {
            self.trace_words(call.argv);
        }
        if simple.is_bare() {
            return self.invoke(&target, call, is_last);
        }
        if let Target::Builtin(builtin) = target
            && let Some(result) = self.run_lightly_redirected(simple, builtin, call)
        {
            return result;
        }
        if matches!(target, Target::External)
            && !(is_last && self.may_replace_process())
            && let Some(result) = self.run_redirected_in_child(simple, call)
        {
            return result;
        }
        // bash expands a program's redirects in the child, so what they assign does not last.
        let is_apart = matches!(target, Target::External) && self.language().is_bash();
        let may_assign = is_apart && simple.redirects.as_ref().is_some_and(Redirects::may_assign);
        let variables = if may_assign { self.snapshot_variables() } else { None };
        let is_trace_due = self.options.has(Opt::XTrace) && simple.assignments.is_some();
        let run = |interp: &mut Self| {
            interp.with_prefixes(simple, &call.argv[0], &mut |interp| {
                if is_trace_due {
                    interp.trace_words(call.argv);
                }
                interp.invoke(&target, call, is_last)
            })
        };
        let result = if is_trace_due { self.trace_past_redirects(run) } else { run(self) };
        if let Some(variables) = variables {
            self.restore_variables(variables);
        }
        // A builtin's own errors have been shown and have no message, so this is a redirect's.
        result.map_err(|unwind| {
            let is_special = matches!(target, Target::Builtin(builtin) if builtin.is_special);
            let is_redirect = unwind.error().is_some_and(|error| !error.message.is_empty());
            if is_special && is_redirect && self.language().is_posix() {
                unwind.into_fatal().in_bash(InBash::SpecialBuiltin)
            } else if is_apart {
                unwind.into_failure()
            } else {
                unwind
            }
        })
    }

    fn resolve_computed(&mut self, name: &Str) -> Result<Target> {
        if self.options.has(Opt::StrictControlFlow)
            && matches!(&name[..], b"break" | b"continue" | b"return" | b"exit")
        {
            return Err(Unwind::fatal(format!(
                "'{name}' must be written out (strict_control_flow)"
            )));
        }
        Ok(self.resolve_command(name, true))
    }

    /// Runs `body` under a command's redirects and bindings.
    #[inline(never)]
    fn with_prefixes(
        &mut self,
        simple: &Simple,
        name: &[u8],
        body: &mut dyn FnMut(&mut Self) -> Result<i32>,
    ) -> Result<i32> {
        // bash expands the bindings first, which only a substitution in them can tell. The
        // redirects must not see them, so this is for redirects that read no variable.
        if self.language().is_bash()
            && let (Some(assignments), Some(redirects)) = (&simple.assignments, &simple.redirects)
            && !assignments.is_pure()
            && redirects.are_constant()
        {
            let mut redirected = |interp: &mut Self| interp.with_redirects(redirects, body);
            return self.with_temporary_bindings(assignments, name, &mut redirected);
        }
        let mut bound = |interp: &mut Self| match &simple.assignments {
            Some(assignments) => interp.with_temporary_bindings(assignments, name, body),
            None => body(interp),
        };
        match &simple.redirects {
            Some(redirects) => self.with_redirects(redirects, &mut bound),
            None => bound(self),
        }
    }

    /// The status is that of the last command substitution.
    #[inline(always)]
    pub(super) fn run_without_words(
        &mut self,
        assignments: Option<&Assignments>,
        redirects: Option<&Redirects>,
    ) -> Result<i32> {
        // bash assigns first, whatever becomes of the redirects.
        let is_early = redirects.is_none() || self.language().is_bash();
        if let Some(assignments) = assignments.filter(|_| is_early) {
            self.run_assignments(assignments)?;
        }
        let Some(redirects) = redirects else {
            return Ok(self.exec.substitution_status.unwrap_or(0));
        };
        let assignments = assignments.filter(|_| !is_early);
        let mut assign = |interp: &mut Self| {
            assignments.map_or(Ok(()), |assignments| interp.run_assignments(assignments))?;
            Ok(interp.exec.substitution_status.unwrap_or(0))
        };
        self.with_redirects(redirects, &mut assign)
    }
}
