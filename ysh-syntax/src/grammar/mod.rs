//! The grammar of OSH and YSH, as recursive descent, one construct to a file.
//!
//! A rule starts at its first token and may leave the white space after its last one taken.

mod arith;
mod arith_tree;
mod assign;
mod atom;
mod case;
mod compound;
mod cond;
mod continuation;
mod definition;
mod eggex;
mod expr;
mod list;
mod recover;
mod redirect;
mod simple;
mod string;
mod substitution;
mod var_sub;
mod word;
mod ysh;

use self::arith::ArithEnd;
pub(crate) use self::redirect::PendingHereDoc;
use self::word::WordMode;
use crate::lexer::{self, shell};
use crate::parser::Parser;
use crate::{Fragment, SyntaxKind as K};

/// What the surroundings of a construct change about it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Context {
    /// After `...`, newlines are white space.
    multiline: bool,
    /// In the test of an `if` or a `while`, `{` starts the body rather than a block argument.
    in_condition: bool,
    /// In the block of a capitalised command, `x = 1` declares an attribute.
    in_hay_block: bool,
    /// In `$( )`, a `)` may follow the delimiter of a here-document.
    in_substitution: bool,
    /// In `[[ ]]`.
    pub(crate) in_cond: bool,
    pub(crate) in_expr: bool,
    newlines: Newlines,
}

/// What a newline does in an expression.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Newlines {
    #[default]
    End,
    Ignored,
    /// They can stand for the comma between the entries of a dict.
    Separate,
}

impl Parser<'_> {
    /// Skips spaces, line continuations and a comment, and after `...` newlines too.
    pub(crate) fn blanks(&mut self) {
        loop {
            match self.rest() {
                [b' ' | b'\t', ..] => {
                    self.token(K::Whitespace, lexer::span(self.rest(), lexer::is_blank));
                }
                [b'\\', b'\n', ..] => self.token(K::Continuation, 2),
                [b'#', ..] => self.comment(),
                [b'\n', ..] if self.context.multiline => {
                    self.newline();
                    if lexer::after_blanks(self.rest()).starts_with(b"\n") {
                        let message = "a `...` command can't hold a blank line";
                        self.fail(self.pos..self.pos, message, "end the command with `;`");
                    }
                }
                rest if rest.ends_with(b"\\\n") => {
                    let is_last_word = shell::plain(rest) + 2 == rest.len();
                    if self.join_token() {
                        continue;
                    }
                    if is_last_word && self.after(shell::plain(self.rest()) + 2).is_empty() {
                        // Whether this word is a keyword depends on how the next line starts.
                        self.read_line();
                    }
                    return;
                }
                _ => return,
            }
        }
    }

    fn comment(&mut self) {
        let is_doc = self.at("###") && self.after(3).first() != Some(&b'#');
        self.token(if is_doc { K::DocComment } else { K::Comment }, lexer::line(self.rest()));
    }

    /// Skips white space, comments and newlines.
    fn blank_lines(&mut self) {
        self.blanks();
        while self.at("\n") {
            self.newline();
            self.blanks();
        }
    }

    /// Takes a newline and the here-documents that wait for it.
    fn newline(&mut self) {
        self.last_newline();
        self.fill();
    }

    /// Like `newline`, but reads nothing beyond.
    fn last_newline(&mut self) {
        self.last_token(K::Newline, 1);
        if !self.pending_here_docs.is_empty() {
            self.here_docs();
        }
    }

    fn at_word(&self) -> bool {
        shell::starts_word(self.rest())
    }

    /// Skips a UTF-8 byte-order mark, and refuses UTF-16.
    fn start_of_file(&mut self) {
        self.check_size();
        match self.rest() {
            [0xef, 0xbb, 0xbf, ..] => self.token(K::Whitespace, 3),
            [0xff, 0xfe, ..]
            | [0xfe, 0xff, ..]
            | [1..=127, 0, 1..=127, 0, ..]
            | [0, 1..=127, 0, 1..=127, ..] => {
                let help = "save it as UTF-8, or convert it with `iconv -f UTF-16 -t UTF-8`";
                self.fail(0..2, "this file is encoded as UTF-16", help);
                self.recovers = false;
            }
            _ => {}
        }
    }

    pub(crate) fn fragment(&mut self, fragment: Fragment) {
        self.check_size();
        match fragment {
            Fragment::Arith => self.arith_text(ArithEnd::Input),
            Fragment::Expr => self.bracketed(|p| {
                p.expr_list();
            }),
            Fragment::HereDoc => {
                let marker = self.mark();
                self.here_doc_text(false, true);
                self.finish_all(marker, K::HereDoc);
            }
            Fragment::Words => {
                while !self.at_end() {
                    match lexer::span(self.rest(), |byte| matches!(byte, b' ' | b'\t' | b'\n')) {
                        0 => self.word(WordMode::Spaced),
                        len => self.token(K::Whitespace, len),
                    }
                }
            }
            Fragment::Array => {
                self.blank_lines();
                if self.at("(") {
                    self.array_literal();
                } else {
                    self.expected("`(`");
                }
                self.blank_lines();
            }
            Fragment::Reference => {
                self.name(K::Name, "a variable name");
                if self.at("[") {
                    self.subscript(ArithEnd::Bracket);
                }
            }
        }
        if !self.at_end() {
            self.unexpected("");
        }
    }
}
