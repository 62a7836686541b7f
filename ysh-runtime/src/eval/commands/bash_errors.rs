//! What an error leads to in bash, and the form of its message.

use std::io::Write;

use bstr::ByteSlice;

use crate::base::error::{Cause, Error, InBash, Reach, Result, Unwind};
use crate::base::options::Opt;
use crate::base::source::{Location, Origin};
use crate::eval::Interp;
use crate::state::traps::Event;

/// The status with which bash's `-c` ends after an error in an expansion.
const FATAL_IN_C_FLAG: i32 = 127;

impl Interp {
    /// Takes an error that has left a top-level command of a script or of `eval`. bash drops the
    /// rest of that command and reads on, unless this returns the error.
    #[cold]
    pub(super) fn drop_line(&mut self, unwind: Unwind) -> Result<()> {
        let Some(error) = unwind.error() else { return Err(unwind) };
        if !matches!(error.reach, Reach::Command | Reach::Script | Reach::Mistake) {
            return Err(unwind);
        }
        let (is_posix, errexit) = (self.language().is_posix(), self.options.has(Opt::ErrExit));
        let is_fatal = match error.in_bash {
            InBash::Fatal => true,
            InBash::Expansion | InBash::Arithmetic => is_posix,
            InBash::Usage => false,
            InBash::SpecialBuiltin => return Err(unwind),
        };
        let is_subshell = self.is_subshell();
        if is_fatal && !errexit && !is_subshell && self.exec.source_letter == Some(b'c') {
            return Err(unwind.with_status(FATAL_IN_C_FLAG));
        }
        if is_fatal || is_subshell || errexit && error.in_bash == InBash::Expansion {
            return Err(unwind);
        }
        self.status = self.report(unwind).max(1);
        Ok(())
    }

    /// With `errexit`, bash exits at the very place of a bad expansion, so the EXIT trap sees the
    /// calls and their locals. bats finds the failing line that way.
    #[cold]
    pub(super) fn leave_call_with_error(&mut self, unwind: Unwind) -> Unwind {
        let ends_script = |error: &Error| {
            matches!(error.reach, Reach::Script | Reach::Mistake)
                && matches!(error.in_bash, InBash::Fatal | InBash::Expansion)
        };
        let is_due = self.language().is_bash()
            && self.options.has(Opt::ErrExit)
            && self.traps.has(Event::Exit)
            && !self.traps.is_running()
            && unwind.error().is_some_and(ends_script);
        if !is_due || self.gives_up_trial() {
            return unwind;
        }
        let status = self.report(self.locate(unwind));
        Cause::Exit(self.status_to_exit_with(status)).into()
    }

    /// bash ends a script at a malformed `[[ ]]` with the status of the command before.
    pub(super) fn with_bash_status(&self, unwind: Unwind) -> Unwind {
        let is_cond = unwind.error().is_some_and(|it| it.message.contains("conditional "));
        if is_cond { unwind.with_status(self.status) } else { unwind }
    }

    /// `script: line 3: message`, and after a syntax error the line itself.
    pub(super) fn bash_message(&self, error: &Error) -> Vec<u8> {
        let here = || Location { source: self.source().clone(), span: self.span };
        let location = error.location.clone().unwrap_or_else(here);
        let is_syntax = error.message.starts_with("syntax error") && error.span.is_some()
            || error.message.starts_with("unexpected EOF")
            || error.message.starts_with("conditional ");
        let prefix = self.bash_prefix(&location, error, is_syntax);
        let mut text = [&prefix, error.message.as_bytes(), b"\n"].concat();
        if error.message.starts_with("syntax error near") && !self.is_interactive() {
            let line = location.written_line();
            text.extend([&prefix[..], b"`", &line, b"'\n"].concat());
        }
        text
    }

    fn bash_prefix(&self, location: &Location, error: &Error, is_syntax: bool) -> Vec<u8> {
        let source = &location.source;
        let in_function = self.exec.function_depth > 0 || !error.calls.is_empty() && !is_syntax;
        let mut prefix = match source.file() {
            Some(file) if self.is_interactive() && is_syntax => [b"bash: ", &file[..]].concat(),
            _ if self.is_interactive() => return b"bash: ".to_vec(),
            Some(file) => file.to_vec(),
            None if in_function && self.exec.source_letter == Some(b'c') => b"environment".into(),
            None if in_function => b"main".into(),
            None => self.dollar0().to_vec(),
        };
        let text = source.text.bytes();
        if text.is_empty() {
            return [&prefix[..], b": "].concat();
        }
        let what = match &source.origin {
            _ if !is_syntax => None,
            Origin::Label("-c flag") => Some("-c"),
            Origin::Evaluated { what: "eval arg", .. } => Some("eval"),
            Origin::Evaluated { what: "backticks", .. } => Some("command substitution"),
            Origin::Evaluated { what: "trap", .. } | Origin::Trap(_) => Some("trap"),
            _ => None,
        };
        if let Some(what) = what {
            let _ = write!(prefix, ": {what}");
        }
        // bash adds a newline to a text that has none at its end.
        let is_past_end = is_syntax
            && !error.message.ends_with("`newline'")
            && location.span.start as usize == text.len();
        let added = u32::from(is_past_end && !text.ends_with_str("\n"));
        let is_gnu = self.options.has(Opt::GnuErrFmt) && !error.wording.is_from_builtin;
        let joint = if is_gnu { ":" } else { ": line " };
        let _ = write!(prefix, "{joint}{}: ", location.shell_line() + added);
        prefix
    }
}
