//! `case`, in its shell and YSH forms.

use std::ops::Range;

use super::word::WordMode;
use crate::lexer::{self, after_blanks};
use crate::parser::Parser;
use crate::{ParseOptions as O, SyntaxKind as K};

impl Parser<'_> {
    pub(super) fn case_command(&mut self) {
        let marker = self.mark();
        let opener = self.open(K::Keyword, "case".len());
        self.blanks();
        if self.at("(") && !self.has(O::BASH) {
            self.ysh_case();
        } else {
            self.shell_case(opener);
        }
        self.finish(marker, K::Case);
    }

    fn shell_case(&mut self, opener: Range<usize>) {
        self.expand_aliases(false);
        let name = lexer::name(self.rest());
        if name > 0 && name == self.bare_word().len() {
            let help = "write `(name)` for a variable, or quote the word";
            self.refuse(O::NO_PARSE_BARE_WORD, name, "this matches a constant word", help);
        }
        self.required_word(WordMode::Argument, "a word");
        self.blank_lines();
        self.close_keyword(opener.clone(), "in");
        self.blank_lines();
        while !self.at_end() && !self.at_keyword("esac") && self.shell_arm() {
            self.blank_lines();
        }
        self.close_keyword(opener, "esac");
    }

    /// Says whether the arm has a terminator, without which it must be the last.
    fn shell_arm(&mut self) -> bool {
        let marker = self.mark();
        self.eat(K::Punct, "(");
        loop {
            self.blanks();
            self.required_word(WordMode::Value, "a pattern");
            self.blanks();
            if !self.eat(K::Operator, "|") {
                break;
            }
        }
        if !self.eat(K::Punct, ")") {
            self.expected("`)` after the pattern");
        }
        self.command_list();
        let terminated = [";;&", ";;", ";&"].iter().any(|end| self.eat(K::Operator, end));
        self.finish(marker, K::CaseArm);
        terminated
    }

    fn ysh_case(&mut self) {
        self.paren_expr();
        self.blanks();
        if !self.at("{") {
            return self.expected("`{`");
        }
        let open = self.open(K::Punct, 1);
        self.blank_lines();
        // These arms are YSH whatever the options say, and `{ a }` must close on its line.
        let options = self.options;
        self.options |= O::PARSE_BRACE;
        while !self.at_end() && !self.at("}") {
            self.ysh_arm();
            self.blank_lines();
        }
        self.options = options;
        self.close(open, "}");
    }

    fn ysh_arm(&mut self) {
        let marker = self.mark();
        loop {
            match self.peek() {
                Some(b'(') if lexer::expr::word(after_blanks(self.after(1))) == b"else" => {
                    let open = self.open(K::Punct, 1);
                    self.blanks();
                    self.token(K::Keyword, "else".len());
                    self.blanks();
                    self.close(open, ")");
                }
                Some(b'(') => self.paren_expr(),
                Some(b'/') => self.eggex(),
                _ if self.at_keyword("{") => self.expected("a pattern"),
                _ => self.required_word(WordMode::Argument, "a pattern"),
            }
            self.blank_lines();
            if !self.eat(K::Operator, "|") {
                break;
            }
            self.blank_lines();
        }
        self.braced_body();
        self.finish(marker, K::CaseArm);
    }
}
