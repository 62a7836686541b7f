//! Command lists, `&&` and `||`, and pipelines.

use super::Context;
use crate::lexer::{self, shell};
use crate::parser::Parser;
use crate::{ParseOptions as O, SyntaxKind as K};

/// Whether a top-level line is an `exit`, or an `exec` of a program.
fn ends_script(line: &[u8]) -> bool {
    let line = lexer::after_blanks(line);
    let name = shell::bare_word(line);
    let rest = lexer::after_blanks(&line[name.len()..]);
    name == b"exit"
        || (name == b"exec" && shell::starts_word(rest) && shell::redirect(rest).is_none())
}

impl Parser<'_> {
    /// A whole file.
    pub(crate) fn script(&mut self) {
        let marker = self.mark();
        self.recovers = true;
        self.start_of_file();
        let mut may_have_payload = true;
        while !self.at_end() {
            let start = self.pos;
            self.top_level_line();
            if self.failed() && self.recovers {
                self.recover(start + lexer::span(&self.text[start..], lexer::is_blank));
            }
            self.options = self.next_options;
            self.incomplete |= self.at_end() && self.ends_in_continuation();
            if may_have_payload && ends_script(&self.text[start..self.pos]) {
                may_have_payload = false;
                if self.rest().contains(&0) || str::from_utf8(self.rest()).is_err() {
                    self.token(K::Payload, self.rest().len());
                }
            }
            if !self.builds_tree {
                self.events.clear();
            }
        }
        self.end_of_input();
        self.finish_all(marker, K::CommandList);
    }

    /// The commands up to the end of a line, which an alias may have made into several.
    pub(crate) fn command_line(&mut self, is_first: bool) {
        let marker = self.mark();
        if is_first {
            self.start_of_file();
        }
        while !self.at_end() {
            self.top_level_line();
        }
        self.end_of_input();
        self.finish_all(marker, K::CommandList);
    }

    fn top_level_line(&mut self) {
        loop {
            self.start_of_command();
            match self.peek() {
                None => return,
                Some(b'\n') => return self.last_newline(),
                Some(_) if self.at_closer() => return self.stray_closer(),
                Some(_) if !self.list_item() => return self.missing_separator(),
                Some(_) => {}
            }
        }
    }

    fn stray_closer(&mut self) {
        let help = match self.bare_word() {
            b"else" | b"elif" if self.has(O::PARSE_BRACE) => {
                "it belongs on the line of the `}` before it"
            }
            _ => "",
        };
        self.unexpected(help);
    }

    fn missing_separator(&mut self) {
        let help = match self.peek() {
            Some(b'(') => "quote it if it is text; typed arguments need a space before their `(`",
            Some(b'{') if !self.has(O::PARSE_BRACE) => "blocks need `shopt --set parse_brace`",
            _ => "",
        };
        self.unexpected(help);
    }

    /// Skips white space and replaces aliases.
    fn start_of_command(&mut self) {
        self.blanks();
        self.expand_aliases(true);
    }

    /// Like `start_of_command`, over any number of lines.
    fn next_command(&mut self) {
        self.start_of_command();
        while self.at("\n") {
            self.newline();
            self.start_of_command();
        }
    }

    /// Whether the next token ends a list.
    pub(super) fn at_closer(&self) -> bool {
        match self.rest() {
            [b')', ..] | [b';', b';' | b'&', ..] => true,
            [b'}' | b't' | b'd' | b'e' | b'f', ..] => matches!(
                self.bare_word(),
                b"}" | b"then" | b"do" | b"done" | b"elif" | b"else" | b"fi" | b"esac"
            ),
            _ => false,
        }
    }

    /// The commands up to a closing token. Says whether there were any.
    pub(super) fn command_list(&mut self) -> bool {
        self.list_in(Context { in_condition: false, ..self.context })
    }

    pub(super) fn list_in(&mut self, context: Context) -> bool {
        let marker = self.mark();
        let declared = self.declared();
        let mut any = false;
        let context = Context { multiline: false, in_expr: false, ..context };
        self.nested(|p| any = p.within(context, Self::list_items));
        self.forget_declared(declared);
        self.finish_all(marker, K::CommandList);
        any
    }

    fn list_items(&mut self) -> bool {
        let mut any = false;
        loop {
            self.next_command();
            if self.at_end() || self.at_closer() {
                return any;
            }
            any = true;
            let start = self.pos;
            if !self.list_item() {
                if self.at_closer() || (self.context.in_condition && self.at("{")) {
                    return true;
                }
                self.missing_separator();
            }
            if self.failed()
                && self.recovers
                && !self.context.in_condition
                && self.starts_line(start)
            {
                self.recover(start);
            }
        }
    }

    /// A command and its separator. Says whether another command may follow.
    fn list_item(&mut self) -> bool {
        let marker = self.mark();
        let multiline = !self.has(O::BASH) && self.eat_keyword("...");
        self.within(Context { multiline, ..self.context }, |p| {
            if multiline {
                p.blanks();
            }
            p.and_or();
        });
        self.incomplete |= multiline && self.at_end() && !self.failed();
        match self.rest() {
            [b';', b';' | b'&', ..] => return false,
            [b';', ..] => self.token(K::Punct, 1),
            [b'&', ..] => {
                self.token(K::Operator, 1);
                self.finish(marker, K::Background);
            }
            [] | [b'\n', ..] => {}
            _ => return false,
        }
        true
    }

    fn and_or(&mut self) {
        let marker = self.mark();
        self.pipeline();
        if self.at("&&") || self.at("||") {
            while self.eat(K::Operator, "&&") || self.eat(K::Operator, "||") {
                self.next_command();
                self.pipeline();
            }
            self.finish(marker, K::AndOr);
        }
    }

    fn at_end_of_command(&self) -> bool {
        matches!(self.peek(), None | Some(b'\n' | b';' | b')'))
    }

    fn at_negation(&self) -> bool {
        self.at_keyword("!") && !(self.at("!(") && self.has(O::BASH_EXTGLOB))
    }

    fn pipeline(&mut self) {
        let marker = self.mark();
        let mut is_pipeline = false;
        while self.at_negation() {
            self.token(K::Operator, 1);
            self.start_of_command();
            is_pipeline = true;
        }
        // POSIX leaves `time -p` to the program.
        let is_program =
            || self.has(O::BASH_POSIX) && lexer::after_blanks(self.after(4)).starts_with(b"-");
        if self.at_keyword("time") && !self.at_function_name() && !is_program() {
            self.nested(Self::timed);
        } else if !(is_pipeline && self.at_end_of_command()) {
            self.command();
            while self.at("|") && !self.at("||") {
                self.token(K::Operator, if self.at("|&") { 2 } else { 1 });
                self.next_command();
                if self.at_keyword("!") {
                    self.unexpected("`!` goes before the whole pipeline");
                }
                self.command();
                is_pipeline = true;
            }
        }
        if is_pipeline {
            self.finish(marker, K::Pipeline);
        }
    }

    fn timed(&mut self) {
        let marker = self.mark();
        self.eat_keyword("time");
        self.blanks();
        for flag in ["-p", "--"] {
            if self.at_keyword(flag) {
                self.token(K::Operator, 2);
                self.blanks();
            }
        }
        self.start_of_command();
        if !self.at_end_of_command() {
            self.pipeline();
        }
        self.finish(marker, K::Timed);
    }

    /// One command, and the white space after it.
    pub(super) fn command(&mut self) {
        if self.at_closer()
            || self.at_keyword("]]")
            || self.at_keyword("in")
            || !(self.at_word() || self.at("(") || self.at_redirect())
        {
            self.expected("a command");
        } else if !self.compound_command() && !self.definition_or_coproc() && !self.ysh_command() {
            self.simple_command();
        }
        self.blanks();
    }

    pub(super) fn at_redirect(&self) -> bool {
        shell::redirect(self.rest()).is_some()
    }
}
