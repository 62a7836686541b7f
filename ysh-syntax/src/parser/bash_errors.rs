//! Syntax errors in bash's words, which scripts capture and match.

use std::ops::Range;

use super::Parser;
use crate::ParseOptions;
use crate::lexer::{self, shell};

impl Parser<'_> {
    /// Under [`ParseOptions::BASH`], fails at the next token and returns true. `what` was expected,
    /// and `unclosed` is the
    /// opener that waits for it, with its closer.
    pub(super) fn fails_as_bash(
        &mut self,
        what: Option<&str>,
        unclosed: Option<(Range<usize>, &str)>,
    ) -> bool {
        if !self.has(ParseOptions::BASH) {
            return false;
        }
        let end = self.pos..self.pos;
        let (range, message) = match unclosed.filter(|(opener, _)| self.is_word_opener(opener)) {
            Some((opener, closer)) if self.at_end() => {
                let is_substitution =
                    self.text[opener.clone()].ends_with(b"(") && opener.len() == 2;
                let message =
                    format!("unexpected EOF while looking for matching `{}'", &closer[..1]);
                (if is_substitution { end } else { opener }, message)
            }
            // A word must follow on the same line, which bash ends even if the text does not.
            _ if self.at_end()
                && what.is_some_and(|it| it.starts_with("a word") || it.ends_with("name")) =>
            {
                (end, "syntax error near unexpected token `newline'".into())
            }
            _ if self.at_end() => (end, "syntax error: unexpected end of file".into()),
            _ if self.context.in_cond && what.is_some_and(|it| it.starts_with("an operator")) => {
                (end, "conditional binary operator expected".into())
            }
            _ if self.context.in_cond => {
                (self.ahead(self.token_length()), "syntax error in conditional expression".into())
            }
            _ if self.at("\n") => (end, "syntax error near unexpected token `newline'".into()),
            _ => {
                let range = self.ahead(self.token_length());
                (
                    range.clone(),
                    format!("syntax error near unexpected token `{}'", self.show(range)),
                )
            }
        };
        self.fail(range, message, "");
        true
    }

    /// Whether this opens a quote, a substitution or an array, which are all parts of one word.
    fn is_word_opener(&self, opener: &Range<usize>) -> bool {
        match self.text[opener.clone()] {
            [b'('] => self.text[..opener.start].ends_with(b"="),
            [b'['] => true,
            [first, ..] => shell::is_quoting(first) || b"<>(".contains(&first),
            [] => false,
        }
    }

    fn token_length(&self) -> usize {
        match lexer::span(self.rest(), |byte| !shell::is_meta(byte)) {
            0 => {
                shell::redirect(self.rest()).map_or(shell::any_token(self.rest()), |it| it.1.len())
            }
            len => len,
        }
    }
}
