//! The commands that hold a YSH expression.

use super::{Context, Newlines};
use crate::ast::AssignOp;
use crate::lexer::{self, after_blanks, expr};
use crate::parser::{Parser, ScopeKind};
use crate::{ParseOptions as O, SyntaxKind as K};

/// What follows the name at the start of `text`, if there is a name.
fn after_name(text: &[u8]) -> Option<&[u8]> {
    let len = lexer::name(text);
    (len > 0).then(|| &text[len..])
}

/// Whether `text` goes on as the YSH command `keyword` would, and as a shell command hardly would.
fn looks_like_ysh(keyword: &[u8], text: &[u8]) -> bool {
    if keyword == b"call" {
        let stop = text.iter().find(|byte| b"(;&|#$\"\n<`\\".contains(byte));
        let quotes = lexer::span(text, |byte| Some(&byte) != stop);
        return stop == Some(&b'(')
            && text[..quotes].iter().filter(|&&b| b == b'\'').count() % 2 == 0;
    }
    let Some(rest) = after_name(text) else { return false };
    match (keyword, after_blanks(rest)) {
        (b"var" | b"const", [b'=' | b',' | b':', ..]) => true,
        (b"var", [] | [b'\n' | b';' | b'#', ..]) => true,
        (b"var" | b"const", _) => false,
        (_, [b',', ..]) => true,
        _ if matches!(rest, [b'[' | b'.', ..]) => rest[..lexer::line(rest)].contains(&b'='),
        (_, rest) => is_assignment(expr::operator(rest)),
    }
}

fn is_assignment(operator: &str) -> bool {
    operator == "++=" || AssignOp::from_text(operator).is_some()
}

impl Parser<'_> {
    /// A command with an expression, if one starts here.
    pub(super) fn ysh_command(&mut self) -> bool {
        if self.has(O::BASH) {
            return false;
        }
        let word = self.bare_word();
        let rest = after_blanks(self.after(word.len()));
        let is_keyword = || self.has(O::PARSE_PAREN) || looks_like_ysh(word, rest);
        let (kind, rule): (K, fn(&mut Self)) = match word {
            b"var" | b"const" if is_keyword() => (K::VarDecl, Self::var_decl),
            b"setvar" | b"setglobal" if is_keyword() => (K::Mutation, Self::mutation),
            b"call" if is_keyword() => (K::ExprCommand, Self::expr_command),
            b"=" => (K::ExprCommand, Self::expr_command),
            b"return" if rest.starts_with(b"(") => (K::Return, Self::typed_return),
            _ if self.has(O::PARSE_EQUALS)
                && lexer::name(word) == word.len()
                && !word.is_empty()
                && matches!(rest, [b'='] | [b'=', b' ' | b'\t' | b'\n', ..]) =>
            {
                (K::BareDecl, Self::bare_decl)
            }
            _ => return false,
        };
        let marker = self.mark();
        let newlines = if self.context.multiline { Newlines::Ignored } else { Newlines::End };
        self.within(Context { in_expr: true, newlines, ..self.context }, |p| {
            rule(p);
            if !matches!(p.peek(), None | Some(b'\n' | b';' | b'}' | b')' | b'{'))
                && kind != K::Return
            {
                p.expected("an operator or the end of the command");
            }
        });
        self.finish(marker, kind);
        true
    }

    fn leading_keyword(&mut self) {
        self.token(K::Keyword, self.bare_word().len());
        self.expr_blanks();
    }

    /// A name that is being declared, and the white space after it.
    pub(super) fn variable_name(&mut self, what: &str) -> std::ops::Range<usize> {
        let word = expr::word(self.rest());
        if expr::is_reserved(word) {
            let message =
                format!("`{}` is a keyword, so it can't name a variable", word.escape_ascii());
            self.report(self.ahead(word.len()), message, "");
        }
        let name = self.name(K::Name, what);
        self.expr_blanks();
        name
    }

    fn var_decl(&mut self) {
        let is_const = self.at("const");
        if is_const && self.in_checked_scope() {
            self.report(
                self.ahead(5),
                "`const` can't be used inside a proc or a func",
                "use `var`",
            );
        }
        self.leading_keyword();
        loop {
            let binding = self.mark();
            let name = self.variable_name("a variable name");
            self.declare(name);
            if self.at(":") {
                self.punct(1);
                self.type_expr();
            } else if self.peek().is_some_and(|byte| byte.is_ascii_uppercase()) {
                self.type_expr();
            }
            self.finish(binding, K::Binding);
            if !self.at(",") {
                break;
            }
            self.punct(1);
        }
        if self.at("=") {
            self.operator(1);
            self.expr_list();
        } else if !matches!(self.peek(), None | Some(b'\n' | b';' | b'}' | b')')) {
            self.expected_with("`=`", "use `setvar` to change a variable or a part of one");
        }
    }

    fn mutation(&mut self) {
        let is_local = self.at("setvar");
        self.leading_keyword();
        let mut targets = 0;
        loop {
            let start = self.pos;
            let name = self.ahead(lexer::name(self.rest()));
            match self.postfix() {
                K::NameRef if is_local => self.check_declared(name),
                K::NameRef | K::IndexExpr | K::AttrExpr => {}
                _ => {
                    let end = self.text[..self.pos].trim_ascii_end().len();
                    let help = "only a variable, `a[i]` or `d.key` can be assigned";
                    self.report(start..end, "this can't be assigned to", help);
                }
            }
            targets += 1;
            if !self.at(",") {
                break;
            }
            self.punct(1);
        }
        let operator = expr::operator(self.rest());
        if !is_assignment(operator) {
            return self.expected("`=` or an operator such as `+=`");
        }
        if operator != "=" && targets > 1 {
            self.report(
                self.ahead(operator.len()),
                format!("`{operator}` takes only one target"),
                "",
            );
        }
        self.operator(operator.len());
        self.expr_list();
    }

    fn expr_command(&mut self) {
        self.leading_keyword();
        self.expr_list();
    }

    fn typed_return(&mut self) {
        if self.definition() != Some(ScopeKind::Func) {
            let help = "a proc returns a status, as in `return 1`, or sets a place";
            self.report(self.ahead("return".len()), "only a func can return a value", help);
        }
        self.leading_keyword();
        self.paren_expr();
    }

    fn bare_decl(&mut self) {
        self.variable_name("a name");
        if !self.context.in_hay_block {
            self.fail(self.ahead(1), "unexpected `=`", "use `var` or `setvar`, or quote the `=`");
        }
        self.operator(1);
        self.expr_list();
    }
}
