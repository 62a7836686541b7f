//! The literals and brackets of YSH expressions.

use super::substitution::Quoting;
use super::word::WordMode;
use super::{Context, Newlines};
use crate::lexer::{self, expr, shell};
use crate::parser::Parser;
use crate::{SyntaxKind as K, escape};

impl Parser<'_> {
    pub(super) fn atom(&mut self) {
        let marker = self.mark();
        if self.quoted_string() {
            return;
        }
        match self.rest() {
            [b'0'..=b'9', ..] => self.number(),
            [b'"', ..] | [b'$', b'"', ..] => self.double_quoted(true),
            [b'(', ..] => self.paren_expr(),
            [b'[', ..] => self.list(),
            [b'{', ..] => self.dict(),
            [b'/', ..] => self.eggex(),
            [b'\\', ..] => self.char_literal(),
            [b':', b'|', ..] => self.word_list("|"),
            [b'%', b'(', ..] => self.word_list(")"),
            [b'$', b'[', ..] => self.bracketed_expr(2, K::ExprSub),
            [b'@', b'[', ..] => self.bracketed_expr(2, K::ExprSplice),
            [b'^', b'[', ..] => self.bracketed_expr(2, K::QuotedExpr),
            [b'$', b'(', ..] => self.parenthesised_commands(2, K::CommandSub),
            [b'@', b'(', ..] => self.parenthesised_commands(2, K::CommandSplice),
            [b'^', b'(', ..] => self.parenthesised_commands(2, K::BlockExpr),
            [b'^', b'"', ..] => {
                self.token(K::Operator, 1);
                self.double_quoted(true);
                self.finish(marker, K::TemplateExpr);
            }
            [b'$', rest @ ..] if lexer::name(rest) > 0 => {
                let len = 1 + lexer::name(rest);
                let name = self.show(self.pos + 1..self.pos + len);
                let help = format!("write `{name}`, or \"${name}\" for a string");
                self.report(self.ahead(len), "a variable takes no `$` in an expression", &help);
                self.token(K::SimpleVar, len);
            }
            [b'$', rest @ ..] if rest.starts_with(b"{") || shell::parameter(rest, false) > 0 => {
                self.dollar(Quoting::None);
            }
            [b'&', ..] => {
                self.token(K::Operator, 1);
                let name = self.name(K::NameRef, "a variable name");
                self.bind(name);
                self.finish(marker, K::PlaceExpr);
                if matches!(self.peek(), Some(b'[' | b'.')) {
                    self.unexpected("a place is a whole variable");
                }
            }
            [b'|', ..] => self.nested(Self::lambda),
            rest => match expr::word(rest) {
                word @ (b"true" | b"false" | b"null") => self.token(K::Atom, word.len()),
                b"func" => {
                    self.expected_with("an expression", "write a func with no name as |x| x + 1")
                }
                word if word.is_empty() || expr::is_reserved(word) => {
                    self.expected("an expression")
                }
                word => self.token(K::NameRef, word.len()),
            },
        }
    }

    /// A single-quoted string of any style, if one starts here.
    pub(super) fn quoted_string(&mut self) -> bool {
        match self.rest() {
            [b'\'', ..] => self.single_quoted(0, true),
            [b'r' | b'u' | b'b', b'\'', ..] => self.single_quoted(1, true),
            [b'$', b'\'', ..] => self.single_quoted(1, false),
            _ => return false,
        }
        true
    }

    fn number(&mut self) {
        let (kind, len) = expr::number(self.rest());
        let whole = len + lexer::span(self.after(len), lexer::is_name_byte);
        if whole > len && !expr::is_reserved(&self.rest()[len..whole]) {
            let message = format!("`{}` isn't a number", self.show(self.ahead(whole)));
            self.fail(self.ahead(whole), message, "");
        }
        self.token(kind, len);
    }

    pub(super) fn char_literal(&mut self) {
        match escape::char_literal(self.rest()) {
            Ok((_, len)) => self.token(K::Char, len),
            Err(message) => self.fail(self.ahead(1 + lexer::character(self.after(1))), message, ""),
        }
    }

    pub(super) fn paren_expr(&mut self) {
        let marker = self.mark();
        let open = self.open(K::Punct, 1);
        self.bracketed(|p| {
            if p.at(")") {
                p.finish(p.mark(), K::TupleExpr);
            } else {
                p.expr_list();
            }
            if p.at("=") {
                p.unexpected("use `===` to compare");
            }
            p.close(open, ")");
        });
        self.finish(marker, K::ParenExpr);
    }

    /// A node of an expression between an opener of `len` bytes and `]`.
    pub(super) fn bracketed_expr(&mut self, len: usize, kind: K) {
        let marker = self.mark();
        let open = self.open(K::Punct, len);
        self.bracketed(|p| {
            p.expr_list();
            p.close(open, "]");
        });
        self.finish(marker, kind);
    }

    fn list(&mut self) {
        let marker = self.mark();
        let open = self.open(K::Punct, 1);
        let mut kind = K::ListExpr;
        self.bracketed(|p| {
            let mut count = 0;
            p.separated(b']', |p| {
                p.expr();
                count += 1;
            });
            if count == 1 && p.eat_expr_keyword("for") {
                kind = K::Comprehension;
                p.comprehension_loop();
            }
            p.close(open, "]");
        });
        self.finish(marker, kind);
    }

    /// What follows the `for` of a comprehension.
    fn comprehension_loop(&mut self) {
        self.loop_variables(Self::expr_blanks);
        if !self.eat_expr_keyword("in") {
            self.expected("`in`");
        }
        self.disjunction();
        if self.eat_expr_keyword("if") {
            self.disjunction();
        }
        if expr::word(self.rest()) == b"for" {
            self.unexpected("a comprehension has one loop; nest `for` commands for more");
        }
    }

    /// `|a, b| a + b`
    fn lambda(&mut self) {
        let marker = self.mark();
        let open = self.open(K::Punct, 1);
        self.expr_blanks();
        let (group, mut names) = (self.mark(), Vec::new());
        self.separated(b'|', |p| {
            let param = p.mark();
            let name = p.variable_name("the name of a parameter");
            let text = p.text[name.clone()].to_vec();
            if text != b"_" && names.contains(&text) {
                p.report(name.clone(), format!("`{}` was already declared", p.show(name)), "");
            }
            names.push(text);
            if p.at("=") {
                p.operator(1);
                p.unary();
            }
            p.finish(param, K::Param);
        });
        self.finish(group, K::ParamGroup);
        self.close(open, "|");
        self.finish(marker, K::ParamList);
        self.expr_blanks();
        self.expr();
        self.finish(marker, K::QuotedExpr);
    }

    fn dict(&mut self) {
        let marker = self.mark();
        let open = self.open(K::Punct, 1);
        let mut kind = K::DictExpr;
        self.bracketed(|p| {
            p.context.newlines = Newlines::Separate;
            let first = p.pos;
            while !p.at_end() && !p.at("}") {
                let start = p.pos;
                p.dict_entry();
                // On a line of its own, `for` may be the next key.
                let is_loop = expr::word(p.rest()) == b"for"
                    && lexer::name(lexer::after_blanks(p.after(3))) > 0;
                if is_loop && start == first {
                    kind = K::Comprehension;
                    p.check_computed_key(start);
                    p.context.newlines = Newlines::Ignored;
                    p.eat_expr_keyword("for");
                    p.comprehension_loop();
                    break;
                }
                if p.at(",") {
                    p.punct(1);
                } else if !p.starts_line(p.pos) {
                    break;
                }
            }
            p.close(open, "}");
        });
        self.finish(marker, kind);
    }

    /// A bare name would be the same key on every turn of a comprehension.
    fn check_computed_key(&mut self, start: usize) {
        let name = start..start + lexer::name(&self.text[start..]);
        let (shown, after) = (self.show(name.clone()), lexer::after_blanks(&self.text[name.end..]));
        if name.is_empty() || after.starts_with(b"'") {
            return;
        }
        if after.starts_with(b":") {
            let help = format!("write [{shown}] to use the variable");
            self.report(name, format!("this key is always the text '{shown}'"), &help);
        } else {
            self.report(name, "YSH has no sets", "write unique([x for x in items])");
        }
    }

    fn dict_entry(&mut self) {
        let marker = self.mark();
        let name = lexer::name(self.rest());
        if self.quoted_string() {
        } else if name > 0 && !lexer::after_blanks(self.after(name)).starts_with(b":") {
            self.token(K::NameRef, name);
            if matches!(self.peek(), Some(b'.' | b'(' | b'[')) {
                self.unexpected("put a key that is an expression in brackets: {[f(x)]: 1}");
            }
            self.finish(marker, K::DictEntry);
            return self.expr_blanks();
        } else if name > 0 {
            self.token(K::Name, name);
        } else if self.at("\"") {
            self.double_quoted(true);
        } else if self.at("[") {
            let open = self.open(K::Punct, 1);
            self.bracketed(|p| {
                p.expr_list();
                p.close(open, "]");
            });
        } else {
            self.expected_with("a key", "a key is a name, a string or [an expression]");
        }
        self.expr_blanks();
        if self.at(":") {
            self.punct(1);
        } else {
            self.expected("`:`");
        }
        self.expr();
        self.finish(marker, K::DictEntry);
    }

    /// `:| a b |`, or the older `%(a b)`.
    fn word_list(&mut self, closer: &str) {
        let marker = self.mark();
        let open = self.open(K::Punct, 2);
        self.nested(|p| {
            p.within(Context::default(), |p| {
                p.blank_lines();
                while p.at_word() {
                    p.word(WordMode::Argument);
                    p.blank_lines();
                }
                p.close(open, closer);
            });
        });
        self.finish(marker, K::WordList);
    }
}
