//! Hints for syntax errors that come from the habits of another language.

use super::Parser;
use crate::lexer::{self, after_blanks};
use crate::{ParseOptions, foreign};

impl Parser<'_> {
    /// What the author probably meant, if the fault at the cursor looks like Python or JavaScript.
    pub(super) fn habit(&self) -> Option<&'static str> {
        if !self.has(ParseOptions::PARSE_PAREN) {
            return None;
        }
        let (before, rest) = (&self.text[..self.pos], self.rest());
        let line = after_blanks(&before[memchr::memrchr(b'\n', before).map_or(0, |at| at + 1)..]);
        let first = str::from_utf8(lexer::expr::word(line)).ok()?;
        let last = line.trim_ascii_end().rsplit(|&byte| !lexer::is_name_byte(byte)).next()?;
        let next = str::from_utf8(lexer::expr::word(rest)).ok()?;
        Some(match (self.context.in_expr, last, rest) {
            (true, b"lambda", _) => "write a lambda as |x| x + 1",
            (true, b"f", [b'"' | b'\'', ..]) => {
                "double quotes interpolate: write \"$name $[a + b]\""
            }
            (true, _, [b'?', ..]) => "write a if condition else b",
            (true, _, [b':', ..]) if line.ends_with(b":") => {
                "a slice has no step; reversed(items) reverses"
            }
            (true, _, [b'+', b'+', ..] | [b'-', b'-', ..]) => "write += 1 or -= 1",
            (true, ..) if next == "for" && line.windows(5).all(|it| it != b" for ") => {
                "YSH has no generators; write a list comprehension, [x for x in items]"
            }
            (true, ..) => return None,
            (_, b"range", [b'(', ..]) => "write for i in (0 ..< n)",
            (_, _, [b'(', ..]) if first == "for" => {
                "put the whole expression in parentheses: for x in (f(y))"
            }
            (_, _, [b'(', ..]) if let Some(hint) = foreign::command(first) => hint,
            (_, _, [b'(', ..]) if !first.is_empty() && !line.contains(&b' ') => {
                "a func or method runs with `call f(x)`, and a proc takes typed arguments after a space"
            }
            (_, _, [b':', ..]) if matches!(first, "if" | "elif" | "while" | "for") => {
                "a body goes in braces: if (x) { ... }"
            }
            _ if matches!(next, "except" | "catch") => foreign::command(next)?,
            _ => return None,
        })
    }
}
