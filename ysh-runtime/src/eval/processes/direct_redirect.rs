//! The commonest redirects of builtins, made without moving any descriptor.

use super::output::Diversion;
use crate::base::error::Result;
use crate::base::options::Opt;
use crate::base::shortcuts::Shortcut;
use crate::code::Simple;
use crate::code::assign::Assignments;
use crate::code::redirect::{Action, Redirect, Slot};
use crate::code::word::Word;
use crate::eval::Interp;
use crate::eval::native::{Builtin, Invocation};
use crate::host::{OpenMode, STDERR, STDIN, STDOUT};

impl Interp {
    /// Runs `echo >file`, `printf >&2`, `read <<<text` and the like. `None` leaves the command to the
    /// general path, which also reports a redirect that fails.
    pub(in crate::eval) fn run_lightly_redirected(
        &mut self,
        simple: &Simple,
        builtin: &'static Builtin,
        call: &Invocation<'_>,
    ) -> Option<Result<i32>> {
        let [Redirect { slot: Slot::Number(fd), action, .. }] = &*simple.redirects.as_ref()?.0
        else {
            return None;
        };
        match (builtin.name, *fd, action) {
            _ if !self.shortcuts.has(Shortcut::DirectRedirect) => None,
            _ if self.options.has(Opt::XTrace) || self.is_pure() => None,
            // A trap that interrupts the write would expect the redirect to be in place.
            (_, STDOUT, _)
                if only_prints(builtin, call)
                    && simple.assignments.is_none()
                    && !self.traps.has_handlers() =>
            {
                self.print_elsewhere(action, builtin, call)
            }
            ("read", STDIN, Action::Text { text, adds_newline }) => {
                let names_descriptor = call
                    .words()
                    .iter()
                    .any(|it| it.starts_with(b"-") && it.iter().any(|byte| b"tu".contains(byte)));
                // A substitution in a binding would expect to read the text.
                let is_plain = simple.assignments.as_ref().is_none_or(Assignments::is_pure);
                (is_plain && !names_descriptor)
                    .then(|| self.read_text(simple, (text, *adds_newline), builtin, call))
            }
            _ => None,
        }
    }

    fn print_elsewhere(
        &mut self,
        action: &Action,
        builtin: &'static Builtin,
        call: &Invocation<'_>,
    ) -> Option<Result<i32>> {
        let opened = match action {
            Action::Copy { source, .. } if matches!(&*source.0, [only] if only.constant().is_some_and(|it| it == "2")) => {
                None
            }
            Action::Open { path, mode: mode @ (OpenMode::Write | OpenMode::Append), .. }
                if path.0.iter().all(|field| field.only_reads())
                    && !self.options.has(Opt::NoClobber) =>
            {
                let path = self.redirect_target(path, self.span).ok()?;
                Some(self.open(&path, *mode).ok()?)
            }
            _ => return None,
        };
        let outer = std::mem::replace(
            &mut self.process.stdout,
            Diversion::Descriptor(opened.unwrap_or(STDERR)),
        );
        let result = self.run_builtin(builtin, call);
        self.process.stdout = outer;
        opened.into_iter().for_each(|fd| self.close(fd));
        Some(result)
    }

    fn read_text(
        &mut self,
        simple: &Simple,
        (word, adds_newline): (&Word, bool),
        builtin: &'static Builtin,
        call: &Invocation<'_>,
    ) -> Result<i32> {
        let text = self.here_text(word, adds_newline)?;
        let mut read = |interp: &mut Self| {
            interp.with_text_as_input(&text, |it| it.run_builtin(builtin, call))
        };
        match &simple.assignments {
            Some(assignments) => {
                self.with_temporary_bindings(assignments, builtin.name.as_bytes(), &mut read)
            }
            None => read(self),
        }
    }
}

fn only_prints(builtin: &Builtin, call: &Invocation<'_>) -> bool {
    match builtin.name {
        "echo" | "printf" | "write" | "type" => true,
        "command" => call.words().first().is_some_and(|flag| flag == "-v"),
        _ => false,
    }
}
