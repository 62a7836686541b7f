//! Groups, conditionals and loops.

use std::ops::Range;

use super::Context;
use super::arith::ArithEnd;
use super::word::WordMode;
use crate::lexer::{self, shell};
use crate::parser::Parser;
use crate::{ParseOptions as O, SyntaxKind as K};

/// Whether a compound command starts with `text`.
pub(super) fn starts_compound(text: &[u8]) -> bool {
    text.starts_with(b"(")
        || matches!(
            shell::bare_word(text),
            b"{" | b"if" | b"while" | b"until" | b"for" | b"select" | b"case" | b"[["
        )
}

impl Parser<'_> {
    /// A compound command with its redirects, if one starts here.
    pub(super) fn compound_command(&mut self) -> bool {
        let marker = self.mark();
        match self.bare_word() {
            b"{" => self.brace_group(self.has(O::PARSE_BRACE)),
            b"if" => self.if_command(),
            b"while" | b"until" => self.while_command(),
            b"for" => self.for_command(),
            b"select" => self.select_command(),
            b"case" => self.case_command(),
            b"[[" => self.cond_command(),
            [] if self.at("(") => {
                if !self.arith_command() {
                    self.subshell();
                }
            }
            _ => return false,
        }
        self.blanks();
        if self.at_redirect() {
            while self.redirect() {
                self.blanks();
            }
            self.finish(marker, K::Redirected);
        }
        true
    }

    /// A list that bash does not allow to be empty.
    fn required_list(&mut self) {
        if !self.command_list() && !self.at_end() && !self.has(O::PARSE_BRACE) {
            self.expected_with("a command", "`:` is a command that does nothing");
        }
    }

    pub(super) fn brace_group(&mut self, may_be_empty: bool) {
        let marker = self.mark();
        if may_be_empty {
            self.braced_body();
        } else {
            let open = self.open(K::Punct, 1);
            self.required_list();
            self.close(open, "}");
        }
        self.finish(marker, K::BraceGroup);
    }

    /// `{ a; b }` as a part of the current node.
    pub(super) fn braced_body(&mut self) {
        if !self.at("{") {
            return self.expected("`{`");
        }
        let open = self.open(K::Punct, 1);
        self.command_list();
        self.close(open, "}");
    }

    fn subshell(&mut self) {
        let marker = self.mark();
        let open = self.open(K::Punct, 1);
        if !self.command_list() && !self.at_end() {
            self.expected("a command");
        }
        self.close(open, ")");
        self.finish(marker, K::Subshell);
    }

    /// `(( ))`, unless the parentheses turn out to close one at a time.
    fn arith_command(&mut self) -> bool {
        self.at("((")
            && self.guess(|p| {
                let marker = p.mark();
                let help = "use an expression, as in `if (x > 0)` or `setvar x += 1`";
                p.refuse(O::NO_PARSE_DPAREN, 2, "`(( ))` isn't allowed in YSH", help);
                let closed = p.double_parens(2);
                p.finish(marker, K::ArithCommand);
                closed || p.failed()
            })
    }

    /// The test of an `if` or a `while`.
    fn condition(&mut self) {
        self.blanks();
        if self.has(O::PARSE_PAREN) && self.at("(") && !self.at_arith_command() {
            self.paren_expr();
            self.blanks();
            if self.eat(K::Punct, ";") || self.at("\n") {
                self.blank_lines();
            }
        } else if !self.list_in(Context { in_condition: true, ..self.context }) {
            self.expected("a command");
        }
    }

    fn at_arith_command(&self) -> bool {
        let line = self.rest();
        let mut depth = 0;
        let mut inner_close = || {
            line.iter().take_while(|&&byte| byte != b'\n').position(|byte| {
                depth += i32::from(*byte == b'(') - i32::from(*byte == b')');
                *byte == b')' && depth == 1
            })
        };
        self.at("((") && inner_close().is_some_and(|at| line.get(at + 1) == Some(&b')'))
    }

    fn if_command(&mut self) {
        let marker = self.mark();
        let opener = self.ahead(2);
        let braced = self.if_arm("if", None);
        while self.at_keyword("elif") {
            self.if_arm("elif", Some(braced));
        }
        let else_arm = self.mark();
        if self.eat_keyword("else") {
            if !braced {
                self.required_list();
            } else {
                self.blanks();
                if self.at_keyword("if") {
                    self.fail(
                        self.ahead(2),
                        "`else` must be followed by `{`",
                        "write `elif` for `else if`",
                    );
                }
                self.braced_body();
            }
            self.finish(else_arm, K::Else);
        }
        if !braced {
            self.close_keyword(opener, "fi");
        }
        self.finish(marker, K::If);
    }

    /// Says whether the body has braces. All the arms of an `if` must agree on that.
    fn if_arm(&mut self, keyword: &str, braced: Option<bool>) -> bool {
        let marker = self.mark();
        let opener = self.open(K::Keyword, keyword.len());
        self.condition();
        let braced = braced.unwrap_or_else(|| {
            self.at("{") && self.options.intersects(O::PARSE_BRACE | O::PARSE_PAREN)
        });
        if braced {
            self.braced_body();
            self.blanks();
        } else {
            self.close_keyword(opener, "then");
            self.required_list();
        }
        self.finish(marker, K::IfArm);
        braced
    }

    fn while_command(&mut self) {
        let marker = self.mark();
        let opener = self.open(K::Keyword, "while".len());
        self.condition();
        if self.has(O::BASH) && self.at("{") {
            self.unexpected("");
        }
        self.loop_body(opener);
        self.finish(marker, K::While);
    }

    fn loop_body(&mut self, opener: Range<usize>) {
        if self.at("{") {
            return self.braced_body();
        }
        let body = self.ahead(2);
        self.close_keyword(opener, "do");
        self.required_list();
        self.close_keyword(body, "done");
    }

    /// What may stand between the header of a `for` and its body.
    fn end_of_header(&mut self) {
        self.blanks();
        self.eat(K::Punct, ";");
        self.blank_lines();
    }

    fn for_command(&mut self) {
        let marker = self.mark();
        let opener = self.open(K::Keyword, "for".len());
        self.blanks();
        let kind = if self.at("((") {
            self.for_clauses();
            K::ForArith
        } else {
            self.expand_aliases(false);
            if self.has(O::BASH) {
                self.unchecked_name();
            } else {
                self.loop_variables(Self::blanks);
            }
            self.iterable(!self.has(O::BASH));
            K::For
        };
        self.end_of_header();
        self.loop_body(opener);
        self.finish(marker, kind);
    }

    fn select_command(&mut self) {
        let marker = self.mark();
        let opener = self.open(K::Keyword, "select".len());
        self.blanks();
        if self.has(O::BASH) {
            self.unchecked_name();
        } else {
            self.name(K::Name, "a variable name");
        }
        self.iterable(false);
        self.end_of_header();
        self.loop_body(opener);
        self.finish(marker, K::Select);
    }

    /// Any word as a loop's variable, which bash checks only when the loop runs.
    fn unchecked_name(&mut self) {
        match lexer::span(self.rest(), |byte| !shell::is_meta(byte) && byte != b'\\') {
            0 => self.expected("a variable name"),
            len => self.token(K::Name, len),
        }
        self.blanks();
    }

    fn for_clauses(&mut self) {
        self.refuse(
            O::NO_PARSE_DPAREN,
            2,
            "`(( ))` isn't allowed in YSH",
            "write `for i in (0 ..< n)`",
        );
        let open = self.open(K::Punct, 2);
        for _ in 0..2 {
            self.arith_text(ArithEnd::Semicolon);
            self.close(open.clone(), ";");
        }
        self.arith_text(ArithEnd::Semicolon);
        self.close(open, "))");
    }

    /// `x`, `i, x` or `i, k, v`, with `skip` taking the white space.
    pub(super) fn loop_variables(&mut self, skip: fn(&mut Self)) {
        for count in 1.. {
            let name = self.name(K::Name, "the name of a loop variable");
            if !self.at(",") && !shell::ends_word(self.rest()) {
                let word = name.start..self.pos + shell::plain(self.rest());
                self.fail(word.clone(), format!("`{}` isn't a variable name", self.show(word)), "");
            }
            if count == 4 {
                self.report(name.clone(), "a loop has at most three variables", "");
            }
            self.bind(name);
            skip(self);
            if !self.eat(K::Punct, ",") {
                break;
            }
            skip(self);
        }
    }

    /// `in a b c` or `in (expr)`, if it is there.
    fn iterable(&mut self, allows_expr: bool) {
        self.blank_lines();
        self.expand_aliases(false);
        if !self.eat_keyword("in") {
            return;
        }
        self.blanks();
        if allows_expr && self.at("(") {
            return self.paren_expr();
        }
        let name = lexer::name(self.rest());
        if name > 0
            && matches!(
                lexer::after_blanks(self.after(name)),
                [b'{', b' ' | b'\n', ..] | [b';' | b'\n', ..]
            )
        {
            let help = "write `(name)` for a variable, or quote the word";
            self.refuse(O::NO_PARSE_BARE_WORD, name, "this loops over one constant word", help);
        }
        loop {
            self.expand_aliases(false);
            if !self.at_word() || (self.has(O::PARSE_BRACE) && self.at_keyword("{")) {
                return;
            }
            self.word(WordMode::Argument);
            self.blanks();
        }
    }
}
