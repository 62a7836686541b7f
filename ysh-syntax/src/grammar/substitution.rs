//! What starts with `$`, and the substitutions that hold commands.

use super::Context;
use super::arith::ArithEnd;
use super::string::find_unescaped;
use crate::lexer::shell;
use crate::parser::{Parser, ScopeKind};
use crate::{ParseOptions as O, SyntaxKind as K};

/// The quotes around a substitution.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Quoting {
    None,
    Double,
    HereDoc,
}

impl Parser<'_> {
    pub(super) fn dollar(&mut self, quoting: Quoting) {
        self.join_substitution();
        if self.at("$((") && self.guess(Self::arith_sub) {
            return;
        }
        match self.after(1) {
            [b'{', ..] => self.nested(|p| p.braced_var(quoting)),
            [b'(', ..] => self.parenthesised_commands(2, K::CommandSub),
            [b'[', ..] if self.has(O::PARSE_YSH_EXPR_SUB) => self.bracketed_expr(2, K::ExprSub),
            [b'[', ..] => {
                let marker = self.mark();
                let open = self.open(K::Punct, 2);
                self.arith_text(ArithEnd::Bracket);
                self.close(open, "]");
                self.finish(marker, K::ArithSub);
            }
            [b'\'', ..] if quoting == Quoting::None => self.single_quoted(1, false),
            [b'"', ..] if quoting == Quoting::None => self.double_quoted(false),
            rest => match shell::parameter(rest, false) {
                0 => {
                    if quoting != Quoting::HereDoc {
                        self.refuse(O::NO_PARSE_DOLLAR, 1, "this `$` expands nothing", "write \\$");
                    }
                    self.token(K::Literal, 1);
                }
                len => self.token(K::SimpleVar, 1 + len),
            },
        }
    }

    fn arith_sub(&mut self) -> bool {
        let marker = self.mark();
        self.refuse(O::NO_PARSE_SH_ARITH, 3, "`$(( ))` isn't allowed in YSH", "write $[x + 1]");
        let closed = self.double_parens(3);
        self.finish(marker, K::ArithSub);
        closed || self.failed()
    }

    /// A node of commands between an opener of `len` bytes and `)`.
    pub(super) fn parenthesised_commands(&mut self, len: usize, kind: K) {
        let marker = self.mark();
        let open = self.open(K::Punct, len);
        // A newline in here does not start the here-documents of the command outside.
        let mut outer = std::mem::take(&mut self.pending_here_docs);
        let context = Context { in_substitution: true, ..Context::default() };
        if kind == K::BlockExpr {
            self.scoped(ScopeKind::Block, |p| {
                p.list_in(context);
            });
        } else {
            self.list_in(context);
        }
        outer.append(&mut self.pending_here_docs);
        self.pending_here_docs = outer;
        self.within(context, |p| p.close(open, ")"));
        self.finish(marker, kind);
    }

    pub(super) fn backtick(&mut self, in_double_quotes: bool) {
        let marker = self.mark();
        self.refuse(
            O::NO_PARSE_BACKTICKS,
            1,
            "backticks aren't allowed in YSH",
            "write $(command)",
        );
        let open = self.open(K::Punct, 1);
        let Some(len) = self.seek(0, |text| find_unescaped(text, b"`")) else {
            self.token(K::Error, self.rest().len());
            return self.unclosed(open, "`");
        };
        let hides =
            |byte| matches!(byte, b'$' | b'`' | b'\\') || (in_double_quotes && byte == b'"');
        let is_hidden =
            self.rest()[..len].windows(2).any(|pair| pair[0] == b'\\' && hides(pair[1]));
        // A continuation goes before quotes are looked at.
        let code = &self.rest()[..len];
        let is_hidden = is_hidden
            || self.is_for_shell
                && code.contains(&b'\'')
                && code.windows(2).any(|pair| pair == b"\\\n");
        // bash parses backticks only when it runs them, so an error in them is not the script's.
        if is_hidden || !self.guess(|p| p.backtick_commands(len)) {
            self.token(K::RawCode, len);
        }
        self.close(open, "`");
        self.finish(marker, K::Backtick);
    }

    fn backtick_commands(&mut self, len: usize) -> bool {
        let errors = self.diagnostics.len();
        let incomplete = self.incomplete;
        let outer = std::mem::take(&mut self.pending_here_docs);
        self.confine(len, |p| {
            p.list_in(Context::default());
            if !p.at_end() {
                p.unexpected("");
            }
        });
        self.pending_here_docs = outer;
        self.incomplete = incomplete;
        self.diagnostics.len() == errors
    }
}
