//! The operators of YSH expressions.
//!
//! Every rule here also takes the white space after what it parses.

use super::{Context, Newlines};
use crate::lexer::{self, expr};
use crate::parser::Parser;
use crate::{MAX_NESTING, SyntaxKind as K};

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Or,
    And,
    Not,
    Compare,
    Range,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Sum,
    Product,
    Unary,
}

impl Level {
    /// The node that its operators make, and the level of their operands.
    fn shape(self) -> (K, Self) {
        match self {
            Self::Or => (K::LogicalExpr, Self::And),
            Self::And | Self::Not => (K::LogicalExpr, Self::Not),
            Self::Compare => (K::CompareExpr, Self::Range),
            Self::Range => (K::RangeExpr, Self::BitOr),
            Self::BitOr => (K::BinaryExpr, Self::BitXor),
            Self::BitXor => (K::BinaryExpr, Self::BitAnd),
            Self::BitAnd => (K::BinaryExpr, Self::Shift),
            Self::Shift => (K::BinaryExpr, Self::Sum),
            Self::Sum => (K::BinaryExpr, Self::Product),
            Self::Product | Self::Unary => (K::BinaryExpr, Self::Unary),
        }
    }
}

/// What to write for an operator of another language.
fn replacement(operator: &[u8]) -> Option<&'static str> {
    Some(match operator {
        b"==" => "use `===` for exact equality, or `~==` to convert a string first",
        b"!=" => "use `!==`",
        b"&&" => "use `and` in expressions",
        b"||" => "use `or` in expressions",
        b".." => "use `..<` for a half-open range, or `..=` for a closed one",
        _ => return None,
    })
}

impl Parser<'_> {
    pub(super) fn expr_blanks(&mut self) {
        loop {
            match self.rest() {
                [b' ' | b'\t' | b'\r', ..] => {
                    let len = lexer::span(self.rest(), |byte| matches!(byte, b' ' | b'\t' | b'\r'));
                    self.token(K::Whitespace, len);
                }
                [b'\\', b'\n', ..] => self.token(K::Continuation, 2),
                [b'#', ..] => self.comment(),
                [b'\n', ..] if self.context.newlines != Newlines::End => self.token(K::Newline, 1),
                _ => return,
            }
        }
    }

    pub(super) fn punct(&mut self, len: usize) {
        self.token(K::Punct, len);
        self.expr_blanks();
    }

    pub(super) fn operator(&mut self, len: usize) {
        self.token(K::Operator, len);
        self.expr_blanks();
    }

    pub(super) fn eat_expr_keyword(&mut self, keyword: &str) -> bool {
        let found = expr::word(self.rest()) == keyword.as_bytes();
        if found {
            self.token(K::Keyword, keyword.len());
            self.expr_blanks();
        }
        found
    }

    /// Runs `rule` on the inside of brackets, where newlines are white space.
    pub(super) fn bracketed(&mut self, rule: impl FnOnce(&mut Self)) {
        let context = Context {
            in_expr: true,
            newlines: Newlines::Ignored,
            multiline: false,
            ..self.context
        };
        self.nested(|p| {
            p.within(context, |p| {
                p.expr_blanks();
                rule(p);
            });
        });
    }

    /// Items divided by commas, up to `closer`.
    pub(super) fn separated(&mut self, closer: u8, mut item: impl FnMut(&mut Self)) {
        while self.peek().is_some_and(|byte| byte != closer) {
            item(self);
            if !self.at(",") {
                break;
            }
            self.punct(1);
        }
    }

    /// An expression, or several that make a tuple.
    pub(super) fn expr_list(&mut self) {
        let marker = self.mark();
        self.expr();
        if !self.at(",") {
            return;
        }
        while self.at(",") {
            let comma = self.ahead(1);
            self.punct(1);
            if matches!(self.peek(), None | Some(b')' | b']' | b'\n' | b';' | b'}')) {
                if !self.at(")") && !self.at("]") {
                    self.report(comma, "this comma has no item after it", "write a List as [a]");
                }
                break;
            }
            self.expr();
        }
        self.finish(marker, K::TupleExpr);
    }

    pub(super) fn expr(&mut self) {
        let marker = self.mark();
        self.disjunction();
        if self.eat_expr_keyword("if") {
            self.disjunction();
            if !self.eat_expr_keyword("else") {
                self.expected("`else`");
            }
            self.nested(Self::expr);
            self.finish(marker, K::TernaryExpr);
        }
    }

    /// An expression without a conditional.
    pub(super) fn disjunction(&mut self) {
        self.binary(Level::Or);
    }

    /// The level and length of the binary operator ahead.
    fn binary_operator(&self) -> Option<(Level, usize)> {
        let rest = self.rest();
        let operator = expr::operator(rest);
        let level = match operator {
            "" => {
                let pair = expr::word_pair(rest, b"not", b"in")
                    .or_else(|| expr::word_pair(rest, b"is", b"not"));
                return match expr::word(rest) {
                    b"or" => Some((Level::Or, 2)),
                    b"and" => Some((Level::And, 3)),
                    b"in" | b"is" => Some((Level::Compare, pair.unwrap_or(2))),
                    _ => pair.map(|len| (Level::Compare, len)),
                };
            }
            "||" => Level::Or,
            "&&" => Level::And,
            "===" | "!==" | "~==" | "==" | "!=" | "<" | "<=" | ">" | ">=" => Level::Compare,
            "~" | "!~" | "~~" | "!~~" => Level::Compare,
            "..<" | "..=" | ".." => Level::Range,
            "|" => Level::BitOr,
            "^" => Level::BitXor,
            "&" => Level::BitAnd,
            "<<" | ">>" => Level::Shift,
            "+" | "-" | "++" => Level::Sum,
            "*" | "/" | "//" | "%" => Level::Product,
            _ => return None,
        };
        Some((level, operator.len()))
    }

    fn binary(&mut self, lowest: Level) {
        let marker = self.mark();
        if lowest <= Level::Not && (self.eat_expr_keyword("not") || self.eat_bang()) {
            self.nested(|p| p.binary(Level::Not));
            self.finish(marker, K::UnaryExpr);
        } else {
            self.unary();
        }
        while let Some((level, _)) = self.binary_operator().filter(|(level, _)| *level >= lowest) {
            let (kind, operands) = level.shape();
            let mut count = 0;
            while let Some((_, len)) = self.binary_operator().filter(|(next, _)| *next == level) {
                let text = &self.rest()[..len];
                let is_word = text[0].is_ascii_alphabetic();
                if let Some(help) = replacement(text) {
                    self.report(
                        self.ahead(len),
                        format!("YSH has no `{}` operator", text.escape_ascii()),
                        help,
                    );
                } else if level == Level::Range && count > 0 {
                    self.report(self.ahead(len), "a range has just two bounds", "");
                }
                self.token(if is_word { K::Keyword } else { K::Operator }, len);
                self.expr_blanks();
                self.nested(|p| p.binary(operands));
                count += 1;
            }
            self.finish(marker, kind);
        }
    }

    fn eat_bang(&mut self) -> bool {
        let found = self.at("!");
        if found {
            self.report(self.ahead(1), "YSH has no `!` operator", "use `not` in expressions");
            self.operator(1);
        }
        found
    }

    pub(super) fn unary(&mut self) {
        let marker = self.mark();
        if matches!(self.peek(), Some(b'+' | b'-' | b'~')) {
            self.operator(1);
            self.nested(Self::unary);
            return self.finish(marker, K::UnaryExpr);
        }
        self.postfix();
        if expr::operator(self.rest()) == "**" {
            self.operator(2);
            self.nested(Self::unary);
            self.finish(marker, K::BinaryExpr);
        }
    }

    /// An atom with its calls, indices and attributes. Gives the kind of the outermost.
    pub(super) fn postfix(&mut self) -> K {
        let marker = self.mark();
        // Each suffix pushes all that is before it one level down.
        let outer_deepest = std::mem::replace(&mut self.deepest, self.depth);
        self.atom();
        let mut kind = self.events.last().map_or(K::Error, |event| event.kind);
        loop {
            self.expr_blanks();
            let starts_entry =
                self.context.newlines == Newlines::Separate && self.starts_line(self.pos);
            kind = match (self.peek(), expr::operator(self.rest())) {
                (Some(b'('), _) if !starts_entry => {
                    self.arg_list(false);
                    K::CallExpr
                }
                (Some(b'['), _) if !starts_entry => self.index_or_slice(),
                (_, operator @ ("." | "->" | "=>")) => {
                    self.operator(operator.len());
                    self.name(K::Name, "the name of an attribute or a method");
                    K::AttrExpr
                }
                _ => break,
            };
            self.finish(marker, kind);
            self.deepest += 1;
            if self.deepest > MAX_NESTING {
                self.too_deep();
            }
        }
        self.deepest = self.deepest.max(outer_deepest);
        kind
    }

    fn index_or_slice(&mut self) -> K {
        let open = self.open(K::Punct, 1);
        let mut kind = K::IndexExpr;
        self.bracketed(|p| {
            if !p.at(":") {
                p.expr_list();
            }
            if p.at(":") {
                kind = K::SliceExpr;
                p.punct(1);
                if !p.at("]") {
                    p.expr();
                }
            }
            p.close(open, "]");
        });
        kind
    }

    /// The arguments of a call or, with a third group for a block, of a command.
    pub(super) fn arg_list(&mut self, of_command: bool) {
        let marker = self.mark();
        let closer = if self.at("[") { "]" } else { ")" };
        let open = self.open(K::Punct, 1);
        self.bracketed(|p| {
            let (mut group, mut count, mut has_named) = (0, 0, false);
            while !p.at_end() && !p.at(closer) {
                if p.at(";") {
                    if group == if of_command { 2 } else { 1 } {
                        p.unexpected("");
                    }
                    p.punct(1);
                    (group, count) = (group + 1, 0);
                    continue;
                }
                let first = p.ahead(lexer::shell::any_token(p.rest()));
                let (is_named, is_spread) = p.arg();
                has_named |= is_named;
                count += 1;
                match group {
                    0 if has_named && !is_named => {
                        p.report(first, "a positional argument can't follow a named one", "");
                    }
                    1 if !is_named && !is_spread => {
                        p.report(first, "only named arguments follow the `;`", "")
                    }
                    2 if is_named || is_spread || count > 1 => {
                        p.report(first, "only one block follows the second `;`", "");
                    }
                    _ => {}
                }
                if p.at(",") {
                    p.punct(1);
                } else if !p.at(";") {
                    break;
                }
            }
            p.close(open, closer);
        });
        self.finish(marker, K::ArgList);
    }

    /// Says whether the argument is named, and whether it is spread.
    fn arg(&mut self) -> (bool, bool) {
        let marker = self.mark();
        let name = lexer::name(self.rest());
        let is_named = name > 0 && expr::operator(lexer::after_blanks(self.after(name))) == "=";
        let is_spread = self.at("...");
        if is_named {
            self.token(K::Name, name);
            self.expr_blanks();
            self.operator(1);
        } else if is_spread {
            self.operator(3);
        }
        self.expr();
        self.finish(marker, K::Arg);
        (is_named, is_spread)
    }
}
