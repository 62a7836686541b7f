//! Shell functions, coprocesses, procs and funcs.

use super::Context;
use super::compound::starts_compound;
use super::word::WordMode;
use crate::lexer::{self, after_blanks, shell};
use crate::parser::{Parser, ScopeKind};
use crate::{ParseOptions as O, SyntaxKind as K};

fn starts_empty_parens(text: &[u8]) -> bool {
    after_blanks(text).strip_prefix(b"(").is_some_and(|rest| after_blanks(rest).starts_with(b")"))
}

impl Parser<'_> {
    /// A definition or a coprocess, if one starts here.
    pub(super) fn definition_or_coproc(&mut self) -> bool {
        let word = self.bare_word();
        let rest = after_blanks(self.after(word.len()));
        match word {
            b"return" if self.definition() == Some(ScopeKind::Func) => return false,
            _ if self.at_function_name() => self.function(),
            b"function" => self.function(),
            b"coproc" => self.nested(Self::coproc),
            _ if self.has(O::BASH) => return word.is_empty() && self.misnamed_function(),
            b"proc" if self.has(O::PARSE_PROC) => self.proc(),
            b"typed" if self.has(O::PARSE_PROC) && shell::bare_word(rest) == b"proc" => self.proc(),
            b"func" if self.has(O::PARSE_FUNC) => self.func(),
            b"proc" | b"func" if shell::plain(rest) > 0 => {
                // Anything else may be a call of a shell function with this name.
                let after_name = after_blanks(&rest[shell::plain(rest)..]);
                if !after_name.starts_with(b"(") && shell::bare_word(after_name) != b"{" {
                    return false;
                }
                let message =
                    format!("`{}` is a YSH keyword, but this is OSH", word.escape_ascii());
                self.fail(
                    self.ahead(4),
                    message,
                    "run it with ysh, or after `shopt --set ysh:upgrade`",
                );
            }
            _ => return false,
        }
        true
    }

    /// Whether `name()` is next.
    pub(super) fn at_function_name(&self) -> bool {
        let word = self.bare_word();
        !word.is_empty()
            && starts_empty_parens(self.after(word.len()))
            && !matches!(
                word[lexer::name(word)..],
                [b'=', ..] | [b'+', b'=', ..] | [b'[', .., b'=']
            )
    }

    /// To bash, `$name() { ...; }` is a definition that fails when it runs.
    fn misnamed_function(&mut self) -> bool {
        let line = &self.rest()[..lexer::line(self.rest())];
        let end = lexer::span(line, |byte| !shell::is_meta(byte));
        let is_definition = line[..end].iter().any(|&byte| shell::is_quoting(byte))
            && !line[..end].contains(&b'=')
            && !line[..end].ends_with(b"$")
            && starts_empty_parens(&line[end..]);
        is_definition
            && self.guess(|p| {
                p.function();
                !p.failed()
            })
    }

    fn function(&mut self) {
        let marker = self.mark();
        if self.in_checked_scope() {
            let message = "a shell function can't be defined inside a proc or a func";
            self.report(self.ahead(self.bare_word().len()), message, "define a proc instead");
        }
        if self.eat_keyword("function") {
            self.blanks();
        }
        match self.bare_word().len() {
            0 => self.required_word(WordMode::Value, "the name of a function"),
            len => {
                let name = self.mark();
                self.token(K::Literal, len);
                self.finish(name, K::Word);
            }
        }
        self.blanks();
        if starts_empty_parens(self.rest()) {
            self.token(K::Punct, 1);
            self.blanks();
            self.token(K::Punct, 1);
        }
        self.blank_lines();
        self.expand_aliases(true);
        self.scoped(ScopeKind::ShellFunction, |p| {
            if !p.compound_command() {
                p.expected("the body of the function, such as `{ ...; }`");
            }
        });
        self.finish(marker, K::Function);
    }

    fn coproc(&mut self) {
        let marker = self.mark();
        self.eat_keyword("coproc");
        self.blanks();
        if !starts_compound(self.rest()) && self.at_word() {
            self.guess(|p| {
                p.word(WordMode::Value);
                p.blanks();
                starts_compound(p.rest())
            });
        }
        self.command();
        self.finish(marker, K::Coproc);
    }

    fn proc(&mut self) {
        let marker = self.mark();
        self.eat_keyword("typed");
        self.blanks();
        self.eat_keyword("proc");
        self.blanks();
        match self.bare_word() {
            [] | b"{" => self.expected("the name of the proc"),
            name => self.token(K::Name, name.len()),
        }
        self.blanks();
        self.scoped(ScopeKind::Proc, |p| {
            if p.at("(") {
                p.params(true);
            }
            p.definition_body();
        });
        self.finish(marker, K::Proc);
    }

    fn func(&mut self) {
        let marker = self.mark();
        self.eat_keyword("func");
        self.blanks();
        let name = self.name(K::Name, "the name of the func");
        self.bind(name);
        self.blanks();
        self.scoped(ScopeKind::Func, |p| {
            if !p.at("(") {
                return p.expected("`(`");
            }
            p.params(false);
            p.blanks();
            if [":", "=>", "->"].iter().any(|mark| p.eat(K::Punct, mark))
                || lexer::name(p.rest()) > 0
            {
                p.blanks();
                p.type_expr();
            }
            p.definition_body();
        });
        self.finish(marker, K::Func);
    }

    fn definition_body(&mut self) {
        self.blank_lines();
        self.within(Context::default(), |p| p.brace_group(true));
    }

    fn params(&mut self, of_proc: bool) {
        let marker = self.mark();
        let open = self.open(K::Punct, 1);
        self.bracketed(|p| {
            for group in 0.. {
                p.param_group(of_proc && group == 0, of_proc && group == 3);
                if !p.at(";") {
                    break;
                }
                match (of_proc, group) {
                    (true, 3) => p.unexpected("a proc has four groups: word; typed; named; block"),
                    (false, 1) => p.unexpected("a func has two groups: positional; named"),
                    _ => p.punct(1),
                }
            }
            p.close(open, ")");
        });
        self.finish(marker, K::ParamList);
    }

    fn param_group(&mut self, of_words: bool, of_block: bool) {
        let marker = self.mark();
        let mut closed = None;
        while !matches!(self.peek(), None | Some(b';' | b')')) {
            let start = self.pos;
            let is_rest = self.param(of_words);
            let first_token = start..start + lexer::shell::any_token(&self.text[start..]);
            if let Some(message) =
                closed.or((of_block && is_rest).then_some("a proc takes only one block"))
            {
                self.report(first_token, message, "");
            }
            closed = match (is_rest, of_block) {
                (_, true) => Some("a proc takes only one block"),
                (true, _) => Some("a `...rest` parameter must be the last of its group"),
                _ => None,
            };
            if self.at(",") {
                self.punct(1);
            } else if !self.starts_line(self.pos) {
                break;
            }
        }
        self.finish(marker, K::ParamGroup);
    }

    /// Says whether it is a rest parameter.
    fn param(&mut self, is_word: bool) -> bool {
        let marker = self.mark();
        let is_rest = self.eat(K::Operator, "...");
        let name = self.variable_name("the name of a parameter");
        self.declare(name);
        if self.at(":") {
            self.punct(1);
        }
        let ty = lexer::expr::word(self.rest());
        if !ty.is_empty() && !self.starts_line(self.pos) {
            if is_word && !matches!(ty, b"Str" | b"Ref") && !is_rest {
                let help = "typed parameters come after a `;`";
                self.report(self.ahead(ty.len()), "a word parameter is always a Str", help);
            }
            self.type_expr();
        }
        if !is_rest && self.at("=") {
            self.operator(1);
            self.expr();
        }
        self.finish(marker, K::Param);
        is_rest
    }

    pub(super) fn type_expr(&mut self) {
        let marker = self.mark();
        self.name(K::Name, "a type");
        if self.at("[") {
            let open = self.open(K::Punct, 1);
            self.bracketed(|p| {
                p.separated(b']', Self::type_expr);
                p.close(open, "]");
            });
        }
        self.finish(marker, K::TypeExpr);
        self.expr_blanks();
    }
}
