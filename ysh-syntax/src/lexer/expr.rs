//! Tokens of YSH expressions.

use super::{after_blanks, name, one_of, span};
use crate::SyntaxKind;

const OPERATORS: &[&str] = &[
    "===", "!==", "~==", "!~~", "**=", "++=", "//=", "<<=", ">>=", "..<", "..=", "...", "==", "!=",
    "!~", "~~", "**", "//", "<<", ">>", "<=", ">=", "++", "->", "=>", "&&", "||", "..", "+=", "-=",
    "*=", "/=", "%=", "&=", "|=", "^=", "+", "-", "*", "/", "%", "<", ">", "=", "~", "&", "|", "^",
    ".",
];

/// The operator at the start of `text`, or nothing. Some are only known so as to give a hint.
pub(crate) fn operator(text: &[u8]) -> &'static str {
    one_of(text, OPERATORS).unwrap_or_default()
}

/// The name or keyword at the start of `text`.
pub(crate) fn word(text: &[u8]) -> &[u8] {
    &text[..name(text)]
}

pub(crate) fn is_reserved(word: &[u8]) -> bool {
    matches!(
        word,
        b"and"
            | b"or"
            | b"not"
            | b"in"
            | b"is"
            | b"if"
            | b"else"
            | b"for"
            | b"func"
            | b"true"
            | b"false"
            | b"null"
    )
}

/// The length of `first second`, with any spacing, at the start of `text`.
pub(crate) fn word_pair(text: &[u8], first: &[u8], second: &[u8]) -> Option<usize> {
    let rest = after_blanks(text.strip_prefix(first)?);
    (word(text) == first && word(rest) == second).then(|| text.len() - rest.len() + second.len())
}

/// Digits with single underscores between them.
fn grouped_digits(text: &[u8], radix: u32) -> usize {
    let is_digit = |byte: u8| char::from(byte).is_digit(radix);
    let mut len = span(text, is_digit);
    while len > 0 && matches!(text[len..], [b'_', next, ..] if is_digit(next)) {
        len += 1 + span(&text[len + 1..], is_digit);
    }
    len
}

/// The kind and length of the number at the start of `text`.
pub(crate) fn number(text: &[u8]) -> (SyntaxKind, usize) {
    let radix = match text {
        [b'0', b'x' | b'X', ..] => 16,
        [b'0', b'o' | b'O', ..] => 8,
        [b'0', b'b' | b'B', ..] => 2,
        _ => 10,
    };
    if radix != 10 {
        let start = 2 + usize::from(text.get(2) == Some(&b'_'));
        let len = grouped_digits(&text[start..], radix);
        return (SyntaxKind::Int, if len == 0 { 1 } else { start + len });
    }
    let whole = grouped_digits(text, 10);
    let mut len = whole;
    if let [b'.', b'0'..=b'9', ..] = text[len..] {
        len += 1 + grouped_digits(&text[len + 1..], 10);
    }
    let exponent = match text[len..] {
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => 2,
        [b'e' | b'E', b'0'..=b'9', ..] => 1,
        _ => 0,
    };
    if exponent > 0 {
        len += exponent + grouped_digits(&text[len + exponent..], 10);
    }
    (if len == whole { SyntaxKind::Int } else { SyntaxKind::Float }, len)
}
