//! Reading quoted strings.

use super::plain_run;
use crate::{Str, ValueError};

/// The kinds of string, which differ in their escapes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Quote {
    /// `"..."`, with `\u1234`.
    Json,
    /// `u'...'` or `'...'`, with `\u{1234}`.
    Unicode,
    /// `b'...'`, with `\yff` as well.
    Bytes,
}

impl Quote {
    /// The kind of J8 string that `text` opens, and the length of the opening.
    pub(crate) fn opening(text: &[u8]) -> Option<(Self, usize)> {
        match text {
            [b'"', ..] => Some((Self::Json, 1)),
            [b'j', b'"', ..] => Some((Self::Json, 2)),
            [b'\'', ..] => Some((Self::Unicode, 1)),
            [b'u', b'\'', ..] => Some((Self::Unicode, 2)),
            [b'b', b'\'', ..] => Some((Self::Bytes, 2)),
            _ => None,
        }
    }

    fn closing(self) -> u8 {
        if self == Self::Json { b'"' } else { b'\'' }
    }
}

/// Reads the string whose contents start at `*at`, and moves `*at` past its closing quote.
#[inline(always)]
pub(crate) fn read_string(input: &[u8], at: &mut usize, quote: Quote) -> Result<Str, ValueError> {
    let rest = &input[*at..];
    let len = plain_run(rest, quote.closing());
    if rest.get(len) == Some(&quote.closing()) {
        *at += len + 1;
        return Ok(Str::from_start(rest, len));
    }
    read_with_escapes(input, at, quote)
}

fn read_with_escapes(input: &[u8], at: &mut usize, quote: Quote) -> Result<Str, ValueError> {
    let start = *at;
    let mut text = Str::new();
    // Where the literal text that has not been copied yet begins.
    let mut literal = start;
    loop {
        *at += plain_run(&input[*at..], quote.closing());
        let here = *at;
        let fault =
            |len: usize, problem: &str| ValueError::decoding(input, here..here + len, problem);
        match input.get(here) {
            None => {
                return Err(ValueError::decoding(
                    input,
                    start - 1..here,
                    "String has no closing quote",
                ));
            }
            Some(b'\\') => {
                text.try_push_bytes(&input[literal..here])?;
                *at += read_escape(&input[here..], quote, &mut text)
                    .map_err(|problem| fault(2, problem))?;
                literal = *at;
            }
            Some(..0x20) => {
                return Err(fault(1, "A control character in a string must be escaped"));
            }
            Some(0x80..) => match bstr::decode_utf8(&input[here..]) {
                (Some(_), len) => *at += len,
                (None, len) => return Err(fault(len, "Invalid UTF-8 in a string")),
            },
            Some(_) => {
                *at += 1;
                return text.try_push_bytes(&input[literal..here]).map(|()| text);
            }
        }
    }
}

/// Appends what the escape at the start of `input` stands for, and returns its length.
fn read_escape(input: &[u8], quote: Quote, text: &mut Str) -> Result<usize, &'static str> {
    let byte = match (input.get(1), quote) {
        (Some(&byte @ (b'"' | b'\\' | b'/')), _) => byte,
        (Some(b'\''), Quote::Unicode | Quote::Bytes) => b'\'',
        (Some(b'b'), _) => 0x08,
        (Some(b'f'), _) => 0x0c,
        (Some(b'n'), _) => b'\n',
        (Some(b'r'), _) => b'\r',
        (Some(b't'), _) => b'\t',
        (Some(b'u'), Quote::Json) => return read_utf16(input, text),
        (Some(b'u'), _) => return read_code_point(input, text),
        (Some(b'y'), Quote::Bytes) => {
            let byte = input.get(2..4).and_then(hex).ok_or("\\y needs two hex digits")?;
            text.push_bytes(&[byte as u8]);
            return Ok(4);
        }
        (Some(b'y'), _) => return Err("\\y is allowed only in b'' strings"),
        _ => return Err("Invalid escape in a string"),
    };
    text.push_bytes(&[byte]);
    Ok(2)
}

fn read_utf16(input: &[u8], text: &mut Str) -> Result<usize, &'static str> {
    let unit = |at: usize| hex(input.get(at..at + 6)?.strip_prefix(b"\\u")?);
    let (code, len) = match (unit(0).ok_or("\\u needs four hex digits")?, unit(6)) {
        (high @ 0xd800..0xdc00, Some(low @ 0xdc00..0xe000)) => {
            (0x10000 + ((high & 0x3ff) << 10 | low & 0x3ff), 12)
        }
        (code, _) => (code, 6),
    };
    match char::from_u32(code) {
        Some(c) => text.push_bytes(c.encode_utf8(&mut [0; 4]).as_bytes()),
        // JSON allows a lone surrogate. Encoded like a character, it survives a round trip.
        None => text.push_bytes(&[0xed, 0x80 | (code >> 6) as u8 & 0x3f, 0x80 | code as u8 & 0x3f]),
    }
    Ok(len)
}

fn read_code_point(input: &[u8], text: &mut Str) -> Result<usize, &'static str> {
    let digits = input.strip_prefix(b"\\u{").and_then(|rest| {
        let len = rest.iter().take(7).position(|&byte| byte == b'}').filter(|&len| len > 0)?;
        Some((hex(&rest[..len])?, len))
    });
    let (code, len) = digits.ok_or("\\u needs one to six hex digits in braces")?;
    let c = char::from_u32(code).ok_or("A code point can't be a surrogate or above U+10FFFF")?;
    text.push_bytes(c.encode_utf8(&mut [0; 4]).as_bytes());
    Ok(len + 4)
}

fn hex(digits: &[u8]) -> Option<u32> {
    digits.iter().try_fold(0, |code, &digit| Some(code << 4 | char::from(digit).to_digit(16)?))
}
