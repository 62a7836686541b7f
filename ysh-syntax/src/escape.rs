//! Backslash escapes and indentation in string literals.

use std::borrow::Cow;
use std::ops::Range;

use crate::ast::{CharValue, QuoteStyle};

/// The value of up to `max` leading digits, and how many there were.
fn digits(text: &[u8], radix: u32, max: usize) -> (u32, usize) {
    let digits = text.iter().take(max).map_while(|&b| char::from(b).to_digit(radix));
    digits.fold((0, 0), |(value, len), digit| {
        (value.wrapping_mul(radix).wrapping_add(digit), len + 1)
    })
}

/// Reads the `\u{3bc}` at the start of `text`.
fn braced_code_point(text: &[u8]) -> Result<(CharValue, usize), &'static str> {
    let (value, len) = digits(text.strip_prefix(b"\\u{").unwrap_or_default(), 16, 6);
    if len == 0 || text.get(3 + len) != Some(&b'}') {
        return Err("a Unicode escape has one to six hex digits in braces, like \\u{3bc}");
    }
    match char::from_u32(value) {
        Some(c) => Ok((CharValue::Char(c), len + 4)),
        None if value > 0x10_ffff => Err("a code point can't be greater than U+10FFFF"),
        None => Err("a code point can't be in the surrogate range"),
    }
}

/// Reads the J8 escape at the start of `text`, giving its value and length.
pub(crate) fn j8_escape(text: &[u8], bytes: bool) -> Result<(CharValue, usize), &'static str> {
    let c = match text.get(1) {
        Some(&b @ (b'\\' | b'\'' | b'"' | b'/')) => char::from(b),
        Some(b'b') => '\x08',
        Some(b'f') => '\x0c',
        Some(b'n') => '\n',
        Some(b'r') => '\r',
        Some(b't') => '\t',
        Some(b'u') => return braced_code_point(text),
        Some(b'y') if !bytes => {
            return Err("byte escapes like \\yff are only allowed in b'' strings");
        }
        Some(b'y') => {
            return match digits(&text[2..], 16, 2) {
                (value, 2) => Ok((CharValue::Byte(value as u8), 4)),
                _ => Err("a byte escape has two hex digits, like \\yff"),
            };
        }
        _ => return Err("invalid backslash escape"),
    };
    Ok((CharValue::Char(c), 2))
}

/// Reads an unquoted escape of an expression or an eggex: those of J8, `\xff` and `\0`.
pub(crate) fn char_literal(text: &[u8]) -> Result<(CharValue, usize), &'static str> {
    match text.get(1) {
        Some(b'0') => Ok((CharValue::Char('\0'), 2)),
        Some(b'x') => match digits(&text[2..], 16, 2) {
            (value, 2) => Ok((CharValue::Byte(value as u8), 4)),
            _ => Err("a byte escape has two hex digits, like \\xff"),
        },
        _ => j8_escape(text, true),
    }
}

/// Appends the value of the `$''` escape at the start of `text` and gives its length.
pub(crate) fn c_escape(text: &[u8], out: &mut Vec<u8>) -> Option<usize> {
    let rest = text.get(2..)?;
    let (byte, len) = match text[1] {
        b @ (b'\\' | b'\'' | b'"' | b'?') => (b, 2),
        b'a' => (7, 2),
        b'b' => (8, 2),
        b'e' | b'E' => (0x1b, 2),
        b'f' => (0x0c, 2),
        b'n' => (b'\n', 2),
        b'r' => (b'\r', 2),
        b't' => (b'\t', 2),
        b'v' => (0x0b, 2),
        b'0'..=b'7' => {
            let (value, len) = digits(&text[1..], 8, 3);
            (value as u8, 1 + len)
        }
        b'x' if rest.first() == Some(&b'{') => {
            let len = rest[1..].iter().take_while(|byte| byte.is_ascii_hexdigit()).count();
            // Only the last two digits count, and the closing brace may be missing.
            let (value, _) = digits(&rest[1 + len.saturating_sub(2)..=len], 16, 2);
            (value as u8, 3 + len + usize::from(rest.get(1 + len) == Some(&b'}')))
        }
        b'x' => match digits(rest, 16, 2) {
            (_, 0) => return None,
            (value, len) => (value as u8, 2 + len),
        },
        b'c' => match rest {
            [] => return None,
            [b'?', ..] => (0x7f, 3),
            [b'\\', b'\\', ..] => (0x1c, 4),
            [b, ..] => (b & 0x1f, 3),
        },
        b'u' if rest.first() == Some(&b'{') => {
            let (value, len) = braced_code_point(text).ok()?;
            value.append_to(out);
            return Some(len);
        }
        b @ (b'u' | b'U') => {
            let (value, len) = digits(rest, 16, if b == b'u' { 4 } else { 8 });
            return (len > 0).then(|| {
                append_code_point(value, out);
                2 + len
            });
        }
        _ => return None,
    };
    out.push(byte);
    Some(len)
}

/// Encodes as UTF-8 first was defined, since bash also encodes surrogates and values past U+10FFFF.
fn append_code_point(value: u32, out: &mut Vec<u8>) {
    let tail = match value {
        0..0x80 => return out.push(value as u8),
        0x80..0x800 => 1,
        0x800..0x1_0000 => 2,
        0x1_0000..0x20_0000 => 3,
        0x20_0000..0x400_0000 => 4,
        0x400_0000..0x8000_0000 => 5,
        _ => return,
    };
    out.push((0xff80_u32 >> tail) as u8 | (value >> (6 * tail)) as u8);
    out.extend((0..tail).rev().map(|index| 0x80 | ((value >> (6 * index)) as u8 & 0x3f)));
}

/// The style of a single-quoted token, whether it is triple-quoted, and where its contents are.
pub(crate) fn split_quotes(token: &[u8]) -> (QuoteStyle, bool, Range<usize>) {
    let style = match token.first() {
        Some(b'$') => QuoteStyle::Dollar,
        Some(b'r') => QuoteStyle::Raw,
        Some(b'u') => QuoteStyle::Unicode,
        Some(b'b') => QuoteStyle::Bytes,
        _ => QuoteStyle::Plain,
    };
    let prefix = usize::from(style != QuoteStyle::Plain);
    let triple = token[prefix..].starts_with(b"'''");
    let quotes = if triple { 3 } else { 1 };
    let start = (prefix + quotes).min(token.len());
    (style, triple, start..token.len().saturating_sub(quotes).max(start))
}

fn is_blank(text: &[u8]) -> bool {
    text.iter().all(|b| matches!(b, b' ' | b'\t' | b'\r' | b'\n'))
}

/// Drops a blank first line, and from every line the indentation of the closing quotes.
fn dedent(text: &[u8]) -> Vec<u8> {
    let last_line = memchr::memrchr(b'\n', text).map(|at| &text[at + 1..]);
    let indent = last_line.filter(|line| is_blank(line)).unwrap_or_default();
    let mut out = Vec::with_capacity(text.len());
    for (index, line) in text.split_inclusive(|&b| b == b'\n').enumerate() {
        if index == 0 && line.ends_with(b"\n") && is_blank(line) {
            continue;
        }
        out.extend_from_slice(line.strip_prefix(indent).unwrap_or(line));
    }
    out
}

/// The value of a single-quoted token. With `crlf`, a CRLF in it counts as a newline.
pub(crate) fn single_quoted(token: &[u8], crlf: bool) -> Cow<'_, [u8]> {
    let (style, triple, contents) = split_quotes(token);
    let mut text = Cow::Borrowed(&token[contents]);
    if crlf && text.contains(&b'\r') {
        let kept = (0..text.len()).filter(|&at| !text[at..].starts_with(b"\r\n"));
        text = kept.map(|at| text[at]).collect();
    }
    if triple {
        text = dedent(&text).into();
    }
    if matches!(style, QuoteStyle::Plain | QuoteStyle::Raw) || !text.contains(&b'\\') {
        return text;
    }
    let mut out = Vec::with_capacity(text.len());
    let mut rest = &*text;
    while let Some(at) = memchr::memchr(b'\\', rest) {
        out.extend_from_slice(&rest[..at]);
        rest = &rest[at..];
        let len = if style == QuoteStyle::Dollar {
            c_escape(rest, &mut out)
        } else {
            j8_escape(rest, true).ok().map(|(value, len)| {
                value.append_to(&mut out);
                len
            })
        };
        if len.is_none() {
            out.push(b'\\');
        }
        rest = &rest[len.unwrap_or(1)..];
    }
    out.extend_from_slice(rest);
    out.into()
}

/// The code between backticks, without the backslashes that only hid characters from them.
pub(crate) fn backtick_code(text: &[u8], in_double_quotes: bool) -> Vec<u8> {
    let mut out = Vec::with_capacity(text.len());
    let mut bytes = text.iter().copied().peekable();
    while let Some(byte) = bytes.next() {
        let hides = |b: &u8| matches!(b, b'$' | b'`' | b'\\') || (in_double_quotes && *b == b'"');
        if byte == b'\\' && bytes.next_if_eq(&b'\n').is_some() {
            continue;
        }
        out.push(if byte == b'\\' { bytes.next_if(hides).unwrap_or(byte) } else { byte });
    }
    out
}
