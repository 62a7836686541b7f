//! `[[ ]]`.

use super::Context;
use super::word::WordMode;
use crate::ast::CondOp;
use crate::lexer::shell;
use crate::parser::Parser;
use crate::{ParseOptions as O, SyntaxKind as K};

impl Parser<'_> {
    pub(super) fn cond_command(&mut self) {
        let marker = self.mark();
        let help = "use an expression, as in `if (x === y)`, or `test`";
        self.refuse(O::NO_PARSE_DBRACKET, 2, "`[[ ]]` isn't allowed in YSH", help);
        let open = self.open(K::Keyword, 2);
        self.within(Context { in_cond: true, ..self.context }, |p| {
            p.cond_or();
            p.close_keyword(open, "]]");
        });
        self.finish(marker, K::CondCommand);
    }

    fn cond_or(&mut self) {
        self.cond_chain("||", |p| p.cond_chain("&&", |p| p.nested(Self::cond_term)));
    }

    fn cond_chain(&mut self, operator: &str, operand: fn(&mut Self)) {
        self.blank_lines();
        let marker = self.mark();
        operand(self);
        if self.at(operator) {
            while self.eat(K::Operator, operator) {
                self.blank_lines();
                operand(self);
            }
            self.finish(marker, K::CondLogical);
        }
    }

    fn cond_term(&mut self) {
        let marker = self.mark();
        let kind = if self.at_keyword("!") && !self.at_negated_glob() {
            self.token(K::Operator, 1);
            self.blank_lines();
            self.nested(Self::cond_term);
            K::CondNot
        } else if self.at("(") {
            let open = self.open(K::Punct, 1);
            self.cond_or();
            self.close(open, ")");
            K::CondParen
        } else if shell::is_unary_test(self.bare_word()) {
            self.token(K::Operator, 2);
            self.cond_operand(WordMode::Value);
            K::CondUnary
        } else {
            self.cond_operand(WordMode::Value);
            self.cond_comparison()
        };
        self.finish(marker, kind);
        self.blank_lines();
    }

    /// Whether `!(` starts a word, as in `!(a|b) == x`, rather than a negated group.
    fn at_negated_glob(&self) -> bool {
        self.at("!(")
            && self.rest().iter().find(|byte| b" \t\n)".contains(byte)) == Some(&b')')
            && {
                let close = crate::lexer::span(self.rest(), |byte| byte != b')');
                matches!(
                    crate::lexer::after_blanks(self.after(close + 1)),
                    [b'=', ..] | [b'!', b'=', ..]
                )
            }
    }

    /// The operator and right operand, if the word before them is not the whole test.
    fn cond_comparison(&mut self) -> K {
        self.blanks();
        let text = match self.rest() {
            [b'<' | b'>', ..] => &self.rest()[..1],
            _ => self.bare_word(),
        };
        let Some(op) = str::from_utf8(text).ok().and_then(CondOp::from_text) else {
            if self.at_word() && !self.at_keyword("]]") {
                self.expected("an operator such as `==`");
            }
            return K::CondWord;
        };
        self.token(K::Operator, text.len());
        self.cond_operand(if op == CondOp::Regex { WordMode::Regex } else { WordMode::Value });
        K::CondBinary
    }

    fn cond_operand(&mut self, mode: WordMode) {
        self.blanks();
        if mode == WordMode::Regex && matches!(self.peek(), Some(b'(' | b'|')) {
            self.word(mode);
        } else if self.at_keyword("]]") {
            self.expected("an operand");
        } else {
            self.required_word(mode, "an operand");
        }
    }
}
