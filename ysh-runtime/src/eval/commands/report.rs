//! How errors reach the user, and how a shell ends.

use crate::base::diagnostic::{Caller, Diagnostic, Excerpt, Severity, Site};
use crate::base::error::{Cause, Error, Reach, Result, Unwind};
use crate::base::options::Opt;
use crate::base::source::{Location, Span};
use crate::eval::Interp;
use crate::host::STDERR;

const WINDOWS_LINE_ENDS: &str =
    "the line ends in a carriage return: convert the file's Windows line ends, as with dos2unix";

impl Interp {
    /// Reports what ended some code, if it is an error, and sets and returns the status.
    pub(crate) fn settle(&mut self, result: Result<()>) -> i32 {
        if let Err(unwind) = result {
            self.status = self.report(unwind);
        }
        self.status
    }

    /// Ends a shell or subshell: settles, runs the EXIT trap, and gives the status to exit with.
    pub(crate) fn finish(&mut self, result: Result<()>) -> u8 {
        let has_failed = result.as_ref().is_err_and(|unwind| unwind.error().is_some());
        // A process's status is one byte, in which a code such as 256 would read as success.
        if self.settle(result) != 0 && has_failed && self.status as u8 == 0 {
            self.status = 1;
        }
        self.exec.last_command = (0, 0);
        self.run_exit_trap() as u8
    }

    /// Shows an error and goes on. It returns the error's status.
    pub(crate) fn report(&mut self, unwind: Unwind) -> i32 {
        let error = match *unwind.0 {
            Cause::Error(error) => error,
            Cause::Exit(status) | Cause::Return(status) => return status,
            Cause::ReturnValue(_) => {
                return self.report(Unwind::fatal("only a func can return a value"));
            }
            // It has left a substitution, which that simply ends.
            Cause::Break(_) | Cause::Continue(_) if self.language().is_bash() => return 0,
            Cause::Break(_) | Cause::Continue(_) => {
                return self.report(Unwind::stray_jump());
            }
        };
        let is_silent = error.is_shown
            || error.message.is_empty() && error.properties.is_none()
            || error.reach == Reach::Interrupt
            || error.reach == Reach::ErrExit && !self.options.has(Opt::VerboseErrExit);
        let status = error.status;
        if let Some(usage) = error.usage().filter(|_| !error.is_shown) {
            self.notify(format!("{}\n{usage}\n", error.message));
        } else if !is_silent {
            self.exec.last_reported =
                (error.reach == Reach::Command).then(|| (self.location(), error.message.clone()));
            self.show(error, false);
        }
        status
    }

    /// The status of a command that has run, with an error of its own reported.
    pub(crate) fn status_after(&mut self, result: Result<i32>) -> Result<i32> {
        match result {
            Err(unwind) if unwind.reach() == Some(Reach::Command) => Ok(self.report(unwind)),
            other => other,
        }
    }

    /// Shows a warning about the running command.
    pub(crate) fn warn(&mut self, message: impl Into<String>) {
        self.warn_of(Unwind::failure(message));
    }

    /// Shows an error as a warning.
    pub(in crate::eval) fn warn_of(&mut self, unwind: Unwind) {
        if let Cause::Error(error) = *unwind.with_status(0).0 {
            self.show(error, true);
        }
    }

    /// Explains why a program failed, if its last argument took in a Windows line end.
    #[cold]
    pub(in crate::eval) fn warn_of_carriage_return(&mut self) {
        if !self.language().is_bash() && Excerpt::of(&self.location()).text.ends_with(b"\r") {
            self.warn("the last argument ends in '\r'");
        }
    }

    /// An error with its place, the calls that it has left, and those that are still active.
    pub(crate) fn diagnose(&self, error: Error) -> Diagnostic {
        let (kind, span) = (error.kind(), error.span.unwrap_or(self.span));
        let location =
            error.location.unwrap_or_else(|| Location { source: self.source().clone(), span });
        let has_place =
            location.span != Span::default() && !location.source.text.bytes().is_empty();
        let left = error.calls.iter().map(|(callee, at)| Site {
            callee,
            source: &at.source,
            span: at.span,
        });
        let calls = Caller::chain(left.chain(self.machine.call_sites()));
        let place = has_place.then(|| Excerpt::of(&location));
        let blames_cr = place.as_ref().is_some_and(|place| place.text.ends_with(b"\r"));
        Diagnostic {
            kind,
            fields: Vec::new(),
            severity: if error.reach == Reach::Command {
                Severity::Failure
            } else {
                Severity::Fatal
            },
            message: error.message,
            hint: if blames_cr { Some(WINDOWS_LINE_ENDS.into()) } else { error.hint },
            place,
            calls,
            status: error.status,
        }
    }

    fn show(&mut self, mut error: Error, is_warning: bool) {
        // Scripts capture bash's messages and match them.
        if self.language().is_bash() && !self.host.isatty(STDERR) {
            error.message = error.wording.message.take().unwrap_or(error.message);
            let mut text =
                if error.message.is_empty() { Vec::new() } else { self.bash_message(&error) };
            text.extend(error.wording.usage.unwrap_or_default().bytes());
            return self.notify(text);
        }
        let reach = error.reach;
        let mut diagnostic = self.diagnose(error);
        self.shorten_for_prompt(reach, &mut diagnostic);
        if is_warning {
            diagnostic.severity = Severity::Warning;
        }
        self.exec
            .world
            .as_mut()
            .map_or(&mut self.host, |world| &mut world.host)
            .report(&diagnostic);
    }
}
