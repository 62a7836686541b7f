//! Simple commands.

use std::ops::Range;

use super::Context;
use super::word::WordMode;
use crate::lexer::{self, shell};
use crate::parser::{Parser, ScopeKind};
use crate::{ParseOptions as O, SyntaxKind as K};

/// How the command's name makes the parser read the words after it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Head {
    /// No word has been seen.
    None,
    /// `builtin` or `command`: a later word decides.
    Wrapper,
    /// `declare` and its kin take assignments.
    Declaration,
    /// `eval`, `let` and `alias` take `a=(b c)` as text.
    TakesArrays,
    Other,
}

impl Head {
    fn after(self, word: &[u8]) -> Self {
        match (self, word) {
            (Self::Declaration | Self::TakesArrays | Self::Other, _)
            | (Self::Wrapper, [b'-', ..]) => self,
            (_, b"builtin" | b"command") => Self::Wrapper,
            (_, b"declare" | b"typeset" | b"local" | b"export" | b"readonly") => Self::Declaration,
            (_, b"eval" | b"let" | b"alias") => Self::TakesArrays,
            _ => Self::Other,
        }
    }
}

/// What the checks at the end of a simple command need to know.
struct Seen {
    /// The first word, if it is bare.
    name: Range<usize>,
    words: usize,
    redirect: Option<usize>,
    typed_args: bool,
    block: bool,
}

impl Parser<'_> {
    pub(super) fn simple_command(&mut self) {
        let marker = self.mark();
        let start = self.pos;
        let mut head = Head::None;
        let mut seen =
            Seen { name: 0..0, words: 0, redirect: None, typed_args: false, block: false };
        loop {
            // The caller has dealt with aliases at the start.
            if self.pos > start {
                self.expand_aliases(head == Head::None);
            }
            let at = self.pos;
            if self.redirect() {
                seen.redirect = Some(at);
            } else if head != Head::None && !self.has(O::BASH) && self.typed_argument(&mut seen) {
            } else if !self.at_word() || (self.has(O::PARSE_BRACE) && self.at_brace(head)) {
                break;
            } else if seen.typed_args || seen.block {
                if !self.at_closer() {
                    self.unexpected("words come before typed arguments and blocks");
                }
                break;
            } else if !(head == Head::None && self.assignment(true)) {
                if head == Head::None {
                    seen.name = self.ahead(self.bare_word().len());
                    self.check_command_name();
                }
                head = self.argument(head);
                seen.words += 1;
            }
            self.blanks();
        }
        if self.has(O::BASH) && self.at("(") && seen.words == 1 && self.pos > start {
            // It began as a function's definition would.
            self.token(K::Error, 1);
            self.blanks();
            self.unexpected("");
        }
        self.finish(marker, K::SimpleCommand);
        self.check_simple_command(&seen);
    }

    fn at_brace(&self, head: Head) -> bool {
        self.at_keyword("}") || (head != Head::None && self.at_keyword("{"))
    }

    fn check_command_name(&mut self) {
        if self.at("=") {
            let help = "put a space after it to print an expression, or quote it";
            self.refuse(O::STRICT_PARSE_EQUALS, 1, "a command can't start with `=`", help);
        }
    }

    fn argument(&mut self, head: Head) -> Head {
        match head {
            Head::Declaration if self.assignment(false) => {}
            Head::TakesArrays if self.array_as_text() => {}
            Head::None | Head::Wrapper => {
                let word = self.bare_word();
                // Only in POSIX mode does bash look past a wrapper, and only past `command`.
                let looks_past =
                    !self.has(O::BASH) || self.has(O::BASH_POSIX) && word == b"command";
                let head = match head.after(word) {
                    Head::Wrapper if !looks_past => Head::Other,
                    head => head,
                };
                self.word(WordMode::Argument);
                return head;
            }
            _ => self.word(WordMode::Argument),
        }
        head
    }

    /// `(a, b)`, `[a, b]` or `{ block }`, if one is next.
    fn typed_argument(&mut self, seen: &mut Seen) -> bool {
        let is_first = !seen.typed_args && !seen.block;
        match self.peek() {
            Some(b'(') if is_first && self.text[self.pos - 1].is_ascii_whitespace() => {
                self.arg_list(true)
            }
            Some(b'[') if is_first && self.has(O::PARSE_BRACKET) => self.arg_list(true),
            Some(b'{')
                if !seen.block
                    && self.has(O::PARSE_BRACE)
                    && !self.context.in_condition
                    && self.at_keyword("{") =>
            {
                let name = &self.text[seen.name.clone()];
                let in_hay_block =
                    name.first().is_some_and(u8::is_ascii_uppercase) || name == b"haynode";
                let context = Context { in_hay_block, ..self.context };
                self.scoped(ScopeKind::Block, |p| p.within(context, |p| p.brace_group(true)));
                seen.block = true;
                return true;
            }
            _ => return false,
        }
        seen.typed_args = true;
        true
    }

    fn check_simple_command(&mut self, seen: &Seen) {
        let name = seen.name.clone();
        match &self.text[name.clone()] {
            b"shopt" if !seen.block && self.scopes.is_empty() => self.follow_shopt(name.end),
            b"return" if seen.words > 1 && self.definition() == Some(ScopeKind::Func) => {
                self.report(name, "a func returns a value, not a status", "write `return (value)`");
            }
            b"break" | b"continue" | b"return" | b"exit" => {
                let shown = || self.show(name.clone());
                if seen.words > 2 && self.has(O::PARSE_PROC) {
                    self.report(name.clone(), format!("`{}` takes at most one word", shown()), "");
                } else if let Some(at) = seen.redirect.filter(|_| self.has(O::NO_PARSE_IGNORED)) {
                    let message = format!("`{}` can't have a redirect (no_parse_ignored)", shown());
                    self.report(at..at + 1, message, "");
                }
            }
            _ => {}
        }
    }

    /// Applies the `shopt` whose arguments start at `from` to the lines after this one.
    fn follow_shopt(&mut self, from: usize) {
        let mut rest = lexer::after_blanks(&self.text[from..self.pos]);
        let mut turns_on = None;
        while !rest.is_empty() {
            let (word, after) =
                rest.split_at(lexer::span(rest, |byte| !shell::is_meta(byte)).max(1));
            let unquoted = word.strip_prefix(b"'").and_then(|word| word.strip_suffix(b"'"));
            match (unquoted.unwrap_or(word), turns_on) {
                (b"-s" | b"--set", _) => turns_on = Some(true),
                (b"-u" | b"--unset", _) => turns_on = Some(false),
                ([b'#', ..], _) => return,
                (name, Some(on)) => self.next_options.set(O::named(name).unwrap_or_default(), on),
                _ => {}
            }
            rest = lexer::after_blanks(after);
        }
    }
}
