//! `${ }`.

use super::Context;
use super::arith::ArithEnd;
use super::substitution::Quoting;
use super::word::WordMode;
use crate::lexer::{self, one_of, shell};
use crate::parser::Parser;
use crate::{ParseOptions as O, SyntaxKind as K};

const TEST_OPERATORS: &[&str] = &[":-", ":=", ":+", ":?", "-", "=", "+", "?"];
const PATTERN_OPERATORS: &[&str] = &["##", "#", "%%", "%", "^^", "^", ",,", ",", "~~", "~"];

/// Whether the `#` or `!` with which `text` starts is an operator, and not the parameter itself.
fn starts_with_prefix(text: &[u8]) -> bool {
    match text {
        [b'#', b'#' | b'?' | b'-', next, ..] | [b'!', b'?' | b'-', next, ..] => *next == b'}',
        [b'#' | b'!', rest @ ..] => shell::parameter(rest, true) > 0,
        _ => false,
    }
}

/// The length of the `printf` conversion at the start of `text`, if `}` follows it.
fn conversion(text: &[u8]) -> Option<usize> {
    let flags = lexer::span(text.strip_prefix(b"%")?, |byte| b"-+ #0123456789.".contains(&byte));
    matches!(text[1 + flags..], [letter, b'}', ..] if letter.is_ascii_alphabetic())
        .then_some(flags + 2)
}

/// Whether a double quote comes before the next single one.
fn closes_within_quotes(text: &[u8]) -> bool {
    text.iter().find(|byte| b"\"'".contains(byte)) == Some(&b'"')
}

impl Parser<'_> {
    pub(super) fn braced_var(&mut self, quoting: Quoting) {
        let marker = self.mark();
        let open = self.open(K::Punct, 2);
        self.within(Context { in_expr: false, ..self.context }, |p| {
            p.parameter_and_operator(quoting);
            if !p.at_end() && !p.at("}") {
                p.bad_substitution();
            }
        });
        self.close(open, "}");
        self.finish(marker, K::BracedVar);
    }

    fn parameter_and_operator(&mut self, quoting: Quoting) {
        let prefix = self.peek().filter(|_| starts_with_prefix(self.rest()));
        if prefix.is_some() {
            self.token(K::Operator, 1);
        }
        let is_variable = lexer::name(self.rest()) > 0;
        match shell::parameter(self.rest(), true) {
            0 if self.has(O::BASH) => return,
            // Other shells give a meaning to the rest, and scripts guard such code with a test.
            0 if matches!(self.peek(), Some(b'%' | b'&' | b';')) => {
                return self.expected("a variable name");
            }
            0 if self.at("}") && self.has(O::NO_PARSE_OSH) => {
                return self.expected("a variable name");
            }
            0 => return,
            _ if self.at("${") || self.at("$(") => return,
            len => self.token(K::Name, len),
        }
        self.continuations();
        if is_variable && self.at("[") && !self.subscript(ArithEnd::BracketInBraces) {
            return;
        }
        match (prefix, self.rest()) {
            (_, [] | [b'}', ..]) => {}
            (Some(b'#'), [b'#' | b'%' | b'/', ..]) if !self.has(O::BASH) => {
                self.expected_with("`}`", "a length can't be combined with another operator");
            }
            (Some(b'#'), _) => {}
            (Some(b'!'), [b'@' | b'*', b'}', ..]) => self.token(K::Operator, 1),
            _ => self.var_operator(quoting),
        }
    }

    fn continuations(&mut self) {
        while self.eat(K::Continuation, "\\\n") {}
    }

    fn var_operator(&mut self, quoting: Quoting) {
        let rest = self.rest();
        if let Some(operator) = one_of(rest, TEST_OPERATORS) {
            self.token(K::Operator, operator.len());
            if quoting == Quoting::None {
                self.word(WordMode::Fallback);
            } else {
                self.quoted_operand(quoting);
            }
        } else if let Some(operator) = one_of(rest, PATTERN_OPERATORS) {
            self.token(K::Operator, operator.len());
            self.word(WordMode::Operand);
        } else if let Some(operator) = one_of(rest, &["//", "/#", "/%", "/"]) {
            self.replacement(operator);
        } else {
            match rest {
                [b':', b'}', ..] => {}
                [b':', ..] => self.slice(),
                [b'@', letter, b'}', ..] if letter.is_ascii_alphabetic() => {
                    self.token(K::Operator, 2)
                }
                _ if self.has(O::BASH) => {}
                [b'|', name @ ..] if lexer::name(name) > 0 => {
                    self.token(K::Operator, 1);
                    self.name(K::Name, "a formatter");
                }
                [b' ', ..] => {
                    let spaces = lexer::span(rest, lexer::is_blank);
                    if let Some(len) = conversion(&rest[spaces..]) {
                        self.token(K::Whitespace, spaces);
                        self.token(K::Operator, len);
                    }
                }
                _ => {}
            }
        }
    }

    /// The word of `"${x:-word}"`, which is read much as the text around it is.
    fn quoted_operand(&mut self, quoting: Quoting) {
        let marker = self.mark();
        // To bash, single quotes here are text, but they hide a brace.
        let pairs_quotes = self.has(O::BASH) && !self.has(O::BASH_POSIX);
        let mut is_in_quotes = false;
        loop {
            match self.rest() {
                [b'\'', ..] if pairs_quotes => {
                    is_in_quotes = !is_in_quotes;
                    self.token(K::Literal, 1);
                }
                [b'}', ..] if is_in_quotes => self.token(K::Literal, 1),
                [b'"', rest @ ..] if is_in_quotes && !closes_within_quotes(rest) => {
                    self.token(K::Stripped, 1);
                }
                [] | [b'}', ..] => break,
                [b'\\', b'}', ..] => self.token(K::Escaped, 2),
                [b'"', ..] | [b'$', b'"', ..] => self.double_quoted(false),
                [b'\\', b'\'', ..] if pairs_quotes && !is_in_quotes => self.token(K::Literal, 2),
                [b'$', b'\'', ..] if is_in_quotes => self.token(K::Literal, 1),
                [b'$', b'\'', ..] if quoting == Quoting::Double => self.single_quoted(1, false),
                [b'$', ..] => self.dollar(quoting),
                [b'`', ..] => self.backtick(false),
                _ => self.double_quoted_part(false, |byte| {
                    byte == b'}' || pairs_quotes && byte == b'\''
                }),
            }
        }
        self.finish_all(marker, K::Word);
    }

    fn replacement(&mut self, operator: &str) {
        self.token(K::Operator, operator.len());
        let pattern = self.mark();
        if operator == "//" {
            // The pattern can't be empty here, so a slash is its first character.
            self.eat(K::Literal, "/");
        }
        self.word_parts(WordMode::Pattern);
        self.finish_all(pattern, K::Word);
        if self.eat(K::Punct, "/") {
            self.word(WordMode::Operand);
        }
    }

    fn slice(&mut self) {
        self.token(K::Operator, 1);
        self.arith_text(ArithEnd::Colon);
        if self.at(":") {
            if lexer::after_blanks(self.after(1)).starts_with(b"}") {
                let help = "write 0 for an empty slice, or leave the colon out for all the rest";
                self.refuse(O::STRICT_PARSE_SLICE, 1, "this slice has no length", help);
            }
            self.token(K::Punct, 1);
            self.arith_text(ArithEnd::Brace);
        }
    }

    /// The rest of a malformed substitution, which bash only rejects if it is expanded.
    fn bad_substitution(&mut self) {
        if self.has(O::NO_PARSE_OSH) && !self.at("(") {
            return self.expected("`}` or an operator such as `:-`");
        }
        let marker = self.mark();
        let links = self.here_doc_links.len();
        self.word_parts(WordMode::Operand);
        self.here_doc_links.truncate(links);
        self.collapse(marker, K::Error);
    }
}
