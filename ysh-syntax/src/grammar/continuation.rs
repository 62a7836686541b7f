//! Line continuations in the middle of a token, such as `$\` on one line and `name` on the next.
//!
//! sh removes them before it finds tokens. To the same effect, a shell's reader moves them in front
//! of the token, which keeps the length of the text and its number of lines. A tool never changes
//! the text that it is given, so it sees the two halves.

use crate::lexer::{self, shell};
use crate::parser::Parser;
use crate::{ParseOptions as O, SyntaxKind as K};

fn is_operator_byte(byte: u8) -> bool {
    b";&|<>()".contains(&byte)
}

/// The length of what may be the first half of a substitution's name or opening.
fn substitution_start(text: &[u8]) -> usize {
    match text {
        [b'$', b'(', ..] => 2,
        [b'$', b'{', b'#' | b'!', rest @ ..] => 3 + lexer::name(rest),
        [b'$', b'{', rest @ ..] => 2 + lexer::name(rest),
        _ => 1 + lexer::name(&text[1..]),
    }
}

impl Parser<'_> {
    /// Joins the halves of the substitution that starts at this `$`.
    pub(super) fn join_substitution(&mut self) {
        while self.at("$") {
            let is_opening = self.at("$(");
            let goes_on = |next| !is_opening || next == b'(' || next == b'\\';
            if !self.join(substitution_start(self.rest()), goes_on) {
                return;
            }
        }
    }

    /// Joins the halves of the keyword, assignment or operator that starts here, if it has two.
    pub(super) fn join_token(&mut self) -> bool {
        match shell::plain(self.rest()) {
            0 => {
                let len = lexer::span(self.rest(), is_operator_byte);
                len > 0 && self.join(len, is_operator_byte)
            }
            len => self.join(len, |next| !shell::is_meta(next)),
        }
    }

    /// If a continuation follows the next `len` bytes, and then a byte that `goes_on`, takes it
    /// from there.
    fn join(&mut self, len: usize, goes_on: impl Fn(u8) -> bool) -> bool {
        if !self.after(len).starts_with(b"\\\n")
            || !self.is_for_shell
            || self.is_in_alias()
            || self.has(O::NO_PARSE_OSH)
        {
            return false;
        }
        if self.after(len + 2).is_empty() {
            self.read_line();
        }
        if !self.after(len + 2).first().is_some_and(|&next| goes_on(next)) {
            return false;
        }
        self.text[self.pos..self.pos + len + 2].rotate_right(2);
        self.token(K::Continuation, 2);
        true
    }
}
