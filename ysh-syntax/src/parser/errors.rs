//! Reporting errors.

use std::ops::Range;

use super::{Parser, text_range};
use crate::lexer::shell;
use crate::{Diagnostic, MAX_NESTING, ParseOptions, SyntaxKind};

/// Source text as it is shown in a message: short, and without control characters.
pub(crate) fn shown(text: &[u8]) -> String {
    const LONGEST: usize = 40;
    let mut shown = String::new();
    for c in String::from_utf8_lossy(&text[..text.len().min(LONGEST)]).chars() {
        if c.is_control() {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    if text.len() > LONGEST { shown + "..." } else { shown }
}

impl Parser<'_> {
    pub(crate) fn failed(&self) -> bool {
        self.failure.is_some()
    }

    /// Ends the unwinding of a fatal error.
    pub(crate) fn resume(&mut self) {
        if let Some(tail) = self.failure.take() {
            self.end = self.text.len() - tail;
        }
    }

    /// The next `len` bytes.
    pub(crate) fn ahead(&self, len: usize) -> Range<usize> {
        self.pos..self.pos + len.min(self.rest().len())
    }

    pub(crate) fn show(&self, range: Range<usize>) -> String {
        shown(self.text.get(range).unwrap_or_default())
    }

    /// Reports an error after which the structure is still clear. An empty `help` is none.
    #[cold]
    pub(crate) fn report(&mut self, range: Range<usize>, message: impl Into<String>, help: &str) {
        if !self.failed() {
            let mut diagnostic = Diagnostic::new(text_range(range), message);
            diagnostic.help = (!help.is_empty()).then(|| help.to_owned());
            self.diagnostics.push(diagnostic);
        }
    }

    /// Reports the next `len` bytes if `option` forbids them.
    pub(crate) fn refuse(&mut self, option: ParseOptions, len: usize, message: &str, help: &str) {
        if self.has(option) {
            let name = option.iter_names().next().map(|(name, _)| name.to_ascii_lowercase());
            self.report(self.ahead(len), format!("{message} ({})", name.unwrap_or_default()), help);
        }
    }

    /// Reports a fatal error, and starts to unwind.
    #[cold]
    pub(crate) fn fail(&mut self, range: Range<usize>, message: impl Into<String>, help: &str) {
        if self.failed() {
            return;
        }
        self.incomplete |= self.at_end() && !self.confined;
        let line_end = self.pos + crate::lexer::line(self.rest());
        let has_cr = self.text.get(range.start..line_end).is_some_and(|text| text.contains(&b'\r'));
        let help = if has_cr {
            "a carriage return is an ordinary character here: convert the file's Windows line ends, as with dos2unix"
        } else {
            help
        };
        self.report(range, message, help);
        self.failure = Some(self.text.len() - self.end);
        self.end = self.pos;
    }

    #[cold]
    pub(crate) fn too_deep(&mut self) {
        let message = format!("nesting is deeper than the limit of {MAX_NESTING} levels");
        self.fail(self.ahead(1), message, "");
        (self.recovers, self.is_for_shell) = (false, false);
    }

    /// The next token, and a description of it.
    fn found(&self) -> (Range<usize>, String) {
        let len = match self.bare_word().len() {
            len if len > 0 && !self.context.in_expr => len,
            _ => shell::any_token(self.rest()),
        };
        match self.peek() {
            None => {
                let end = self.text[..self.pos].trim_ascii_end().len();
                (end..end, "the end of the input".to_owned())
            }
            Some(b'\n') => (self.pos..self.pos, "the end of the line".to_owned()),
            Some(_) => (self.ahead(len), format!("`{}`", self.show(self.ahead(len)))),
        }
    }

    #[cold]
    pub(crate) fn expected(&mut self, what: &str) {
        self.expected_with(what, "");
    }

    #[cold]
    pub(crate) fn expected_with(&mut self, what: &str, help: &str) {
        if !self.failed() && !self.fails_as_bash(Some(what), None) {
            let (range, found) = self.found();
            let help = self.habit().unwrap_or(help);
            self.fail(range, format!("expected {what}, found {found}"), help);
        }
    }

    #[cold]
    pub(crate) fn unexpected(&mut self, help: &str) {
        if !self.failed() && !self.fails_as_bash(None, None) {
            let (range, found) = self.found();
            let help = self.habit().unwrap_or(help);
            self.fail(range, format!("unexpected {}", found.trim_start_matches("the ")), help);
        }
    }

    /// Fails for want of the `closer` of what was opened at `opener`.
    #[cold]
    pub(crate) fn unclosed(&mut self, opener: Range<usize>, closer: &str) {
        if self.failed() || self.fails_as_bash(None, Some((opener.clone(), closer))) {
            return;
        }
        let shown = self.show(opener.clone());
        if matches!(closer, "`" | "'" | "\"") {
            self.fail(opener, format!("this {closer} is never closed"), "");
        } else if self.at_end() {
            self.fail(opener, format!("`{shown}` has no matching `{closer}`"), "");
        } else {
            self.expected(&format!("`{closer}` to go with `{shown}`"));
        }
    }

    /// Takes the punctuation that opens a construct, and gives its place.
    pub(crate) fn open(&mut self, kind: SyntaxKind, len: usize) -> Range<usize> {
        let range = self.ahead(len);
        self.token(kind, len);
        range
    }

    /// Takes the punctuation that closes what was opened at `opener`.
    pub(crate) fn close(&mut self, opener: Range<usize>, closer: &str) {
        if !self.eat(SyntaxKind::Punct, closer) {
            self.unclosed(opener, closer);
        }
    }

    /// Takes the keyword that goes on with what was opened at `opener`.
    pub(crate) fn close_keyword(&mut self, opener: Range<usize>, keyword: &str) {
        if !self.eat_keyword(keyword) {
            self.unclosed(opener, keyword);
        }
    }
}
