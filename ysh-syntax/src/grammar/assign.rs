//! Shell assignments and array literals.

use super::arith::ArithEnd;
use super::word::WordMode;
use crate::lexer::{self, shell};
use crate::parser::Parser;
use crate::{ParseOptions as O, SyntaxKind as K};

impl Parser<'_> {
    fn at_assign_op(&self) -> bool {
        self.at("=") || self.at("+=")
    }

    fn assign_op(&mut self) {
        self.token(K::Operator, if self.at("=") { 1 } else { 2 });
    }

    /// An assignment, if one starts here. Only before a command may its subscript hold spaces.
    pub(super) fn assignment(&mut self, is_prefix: bool) -> bool {
        let marker = self.mark();
        let name = self.ahead(lexer::name(self.rest()));
        let has_subscript = match self.after(name.len()) {
            _ if name.is_empty() => return false,
            [b'=', ..] | [b'+', b'=', ..] => false,
            [b'[', ..] => true,
            _ => return false,
        };
        if has_subscript {
            let end = if is_prefix { ArithEnd::Bracket } else { ArithEnd::BracketInWord };
            let is_element = self.guess(|p| {
                let help = "write `setvar a[i] = value`";
                p.refuse(
                    O::NO_PARSE_SH_ARITH,
                    name.len() + 1,
                    "`a[i]=` isn't allowed in YSH",
                    help,
                );
                p.token(K::Name, name.len());
                (p.subscript(end) && p.at_assign_op()) || (is_prefix && p.failed())
            });
            if !is_element {
                return false;
            }
            if is_prefix && !self.has(O::BASH) && self.text.get(name.end..self.pos) == Some(b"[]") {
                self.report(name.end..self.pos, "this subscript is empty", "");
            }
        } else {
            self.token(K::Name, name.len());
        }
        self.bind(name);
        self.assign_op();
        let hidden = self.rest().chunks(2).take_while(|pair| pair == b"\\\n").count();
        if self.after(2 * hidden).starts_with(b"(") {
            while self.eat(K::Continuation, "\\\n") {}
        }
        if !self.at("(") {
            self.word(WordMode::Value);
        } else if !self.guess(|p| {
            if has_subscript && !p.has(O::BASH) {
                p.report(p.ahead(1), "an element of an array can't be an array", "");
            }
            p.array_literal();
            !p.at_word()
        }) {
            // To bash, `a=(b)c` assigns a string.
            let value = self.mark();
            self.parenthesised_text();
            self.finish_all(value, K::Word);
        }
        self.finish(marker, K::Assignment);
        true
    }

    pub(super) fn array_literal(&mut self) {
        let marker = self.mark();
        let open = self.open(K::Punct, 1);
        self.blank_lines();
        while self.at_word() {
            if !(self.at("[") && self.guess(Self::keyed_item)) {
                self.word(WordMode::Argument);
            }
            if self.at("(") {
                self.unexpected("arrays can't be nested");
            }
            self.blank_lines();
        }
        self.close(open, ")");
        self.finish(marker, K::ArrayLiteral);
    }

    fn keyed_item(&mut self) -> bool {
        let marker = self.mark();
        if !(self.subscript(ArithEnd::BracketInArray) && self.at_assign_op()) {
            return false;
        }
        self.assign_op();
        self.word(WordMode::Value);
        self.finish(marker, K::KeyedItem);
        true
    }

    /// `a=(b c)` as a plain word, if that is next.
    pub(super) fn array_as_text(&mut self) -> bool {
        let len = shell::plain(self.rest());
        let is_array = lexer::name(self.rest()) > 0 && self.after(len - 1).starts_with(b"=(");
        if is_array {
            let marker = self.mark();
            self.token(K::Literal, len);
            self.parenthesised_text();
            self.finish_all(marker, K::Word);
        }
        is_array
    }

    /// `(b c)` and the rest of its word, as parts of a word.
    fn parenthesised_text(&mut self) {
        let open = self.open(K::Literal, 1);
        self.word_parts(WordMode::Group);
        if !self.eat(K::Literal, ")") {
            self.unclosed(open, ")");
        }
        self.word_parts(WordMode::Value);
    }
}
