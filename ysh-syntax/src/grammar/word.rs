//! Words.

use super::substitution::Quoting;
use crate::lexer::{self, shell};
use crate::parser::Parser;
use crate::{ParseOptions as O, SyntaxKind as K};

/// Where a word stands, which decides what ends it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum WordMode {
    /// Among a command's words, where `@` splices.
    Argument,
    /// Any other word that an operator or white space ends.
    Value,
    /// After `=~`, where groups and `|` belong to the word.
    Regex,
    /// Between parentheses, up to the one that closes them.
    Group,
    /// An alternative of an extended glob.
    Alternative,
    /// In `${ }`, up to the brace.
    Operand,
    /// The word of an unquoted `${x:-word}`, which may hold a process substitution.
    Fallback,
    /// The pattern of `${x/pattern/text}`.
    Pattern,
    /// Up to white space.
    Spaced,
}

impl WordMode {
    /// Whether the word ends at `byte`, if that is not inside parentheses of its own.
    fn ends_at(self, byte: u8) -> bool {
        match self {
            Self::Argument | Self::Value => shell::is_meta(byte),
            Self::Regex => shell::is_meta(byte) && byte != b'(' && byte != b'|',
            Self::Group => byte == b')',
            Self::Alternative => byte == b')' || byte == b'|',
            Self::Operand | Self::Fallback => byte == b'}',
            Self::Pattern => byte == b'}' || byte == b'/',
            Self::Spaced => matches!(byte, b' ' | b'\t' | b'\n'),
        }
    }

    fn is_in_command(self) -> bool {
        matches!(self, Self::Argument | Self::Value)
    }

    fn substitutes_processes(self) -> bool {
        self.is_in_command() || self == Self::Fallback
    }

    fn balances_parens(self) -> bool {
        matches!(self, Self::Regex | Self::Group | Self::Alternative)
    }
}

fn starts_ext_glob(text: &[u8]) -> bool {
    matches!(text, [b'?' | b'*' | b'+' | b'@' | b'!' | b',', b'(', ..])
}

impl Parser<'_> {
    pub(super) fn required_word(&mut self, mode: WordMode, what: &str) {
        if self.at_word() { self.word(mode) } else { self.expected(what) }
    }

    /// A word, which may be empty.
    pub(super) fn word(&mut self, mode: WordMode) {
        let marker = self.mark();
        if !(mode == WordMode::Argument && self.splice_word()) {
            if mode.is_in_command() {
                self.ysh_string_word();
            }
            self.word_parts(mode);
        }
        self.finish_all(marker, K::Word);
    }

    pub(super) fn word_parts(&mut self, mode: WordMode) {
        let mut open_parens = Vec::new();
        while let Some(byte) = self.peek() {
            match byte {
                b'\\' => self.backslash(mode.is_in_command()),
                b'\'' => self.single_quoted(0, false),
                b'"' => self.double_quoted(false),
                b'$' => self.dollar(Quoting::None),
                b'`' => self.backtick(false),
                b'<' | b'>' if mode.substitutes_processes() && self.after(1).starts_with(b"(") => {
                    self.parenthesised_commands(2, K::ProcessSub);
                }
                _ if open_parens.is_empty() && mode.ends_at(byte) => break,
                b'(' if mode.balances_parens() => open_parens.push(self.open(K::Literal, 1)),
                b')' if open_parens.pop().is_some() => self.token(K::Literal, 1),
                _ if self.at_ext_glob(mode, 0) => self.nested(Self::ext_glob),
                _ => self.literal(mode),
            }
        }
        if let Some(open) = open_parens.pop() {
            self.unclosed(open, ")");
        }
    }

    /// Whether an extended glob starts `distance` bytes ahead.
    ///
    /// In `${ }` a parenthesis ends nothing and need not be closed, so there it is left as text.
    fn at_ext_glob(&self, mode: WordMode, distance: usize) -> bool {
        let text = self.after(distance);
        let is_known = !self.has(O::BASH)
            || (self.has(O::BASH_EXTGLOB) || self.context.in_cond) && !text.starts_with(b",");
        starts_ext_glob(text) && is_known && (mode.is_in_command() || mode == WordMode::Alternative)
    }

    fn literal(&mut self, mode: WordMode) {
        let rest = self.rest();
        let mut len = if mode.is_in_command() {
            shell::plain(rest)
        } else {
            let is_paren = |byte| mode.balances_parens() && matches!(byte, b'(' | b')');
            let is_angle = |byte| mode.substitutes_processes() && matches!(byte, b'<' | b'>');
            let ends = |byte| {
                shell::is_quoting(byte) || mode.ends_at(byte) || is_paren(byte) || is_angle(byte)
            };
            1 + lexer::span(&rest[1..], |byte| !ends(byte))
        };
        if len > 1 && self.at_ext_glob(mode, len - 1) {
            len -= 1;
        }
        if mode.is_in_command()
            && self.after(len).starts_with(b"'")
            && let [.., b'=' | b'-' | b':' | b'/' | b',', b'r' | b'u' | b'b'] | [b'r' | b'u' | b'b'] =
                rest[..len]
        {
            let message = "it isn't clear whether the letter before this quote is a string prefix";
            self.refuse(
                O::NO_PARSE_WORD_JOIN,
                len + 1,
                message,
                "quote the whole word, as in u'--flag=a\\n'",
            );
        }
        self.token(K::Literal, len);
    }

    fn backslash(&mut self, is_checked: bool) {
        match self.after(1) {
            [] => self.token(K::Literal, 1),
            [b'\n', ..] => self.token(K::Continuation, 2),
            rest => {
                let len = 1 + lexer::character(rest);
                if is_checked && lexer::is_name_byte(rest[0]) {
                    let help = "remove it, double it, or use a string such as u'\\n'";
                    self.refuse(O::NO_PARSE_BACKSLASH, len, "this backslash escapes nothing", help);
                }
                self.token(K::Escaped, len);
            }
        }
    }

    fn ext_glob(&mut self) {
        let marker = self.mark();
        let open = self.open(K::Operator, 2);
        self.word(WordMode::Alternative);
        while self.eat(K::Punct, "|") {
            self.word(WordMode::Alternative);
        }
        self.close(open, ")");
        self.finish(marker, K::ExtGlob);
    }

    /// `@name`, `@[expr]` or `@(commands)`, if one starts here.
    fn splice_word(&mut self) -> bool {
        if !self.at("@") || !self.has(O::PARSE_AT) {
            return false;
        }
        match self.after(1) {
            [b'[', ..] => self.bracketed_expr(2, K::ExprSplice),
            [b'(', ..] => self.parenthesised_commands(2, K::CommandSplice),
            rest if lexer::name(rest) > 0 => self.token(K::Splice, 1 + lexer::name(rest)),
            _ => {
                self.refuse(
                    O::PARSE_AT_ALL,
                    1,
                    "a word that starts with `@` is reserved",
                    "quote it",
                );
                return false;
            }
        }
        if !shell::ends_word(self.rest()) {
            self.unexpected("a splice must be a whole word; quote the `@` if it is text");
        }
        true
    }

    /// A string that only YSH has, if the word starts with one.
    fn ysh_string_word(&mut self) {
        let has_triple = self.has(O::PARSE_TRIPLE_QUOTE);
        match self.rest() {
            [b'r' | b'u' | b'b', b'\'', ..] if self.has(O::PARSE_YSH_STRING) => {
                self.single_quoted(1, has_triple)
            }
            [b'\'', b'\'', b'\'', ..] if has_triple => self.single_quoted(0, true),
            [b'"', b'"', b'"', ..] | [b'$', b'"', b'"', b'"', ..] if has_triple => {
                self.double_quoted(true)
            }
            _ => return,
        }
        if !shell::ends_word(self.rest()) {
            let help = "put the rest inside the quotes";
            self.refuse(O::NO_PARSE_WORD_JOIN, 1, "this kind of string must be a whole word", help);
        }
    }
}
