//! `Cell`: the text of one cell, and what it stands for.

use crate::json::{self, Dialect};
use crate::{Str, Value, ValueError, number};

/// One cell of a [`Row`](super::Row).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cell<'a> {
    /// An empty or missing cell.
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// The digits of a JSON number as they were written, or `inf`, `-inf` or `nan`.
    Number(&'a [u8]),
    /// Any bytes.
    Str(&'a [u8]),
    /// A list or a dict, as JSON8 on one line.
    Nested(&'a [u8]),
}

impl<'a> Cell<'a> {
    /// What a cell of CSV means.
    #[inline]
    pub(super) fn untyped(text: &'a [u8]) -> Self {
        match text {
            [] => Self::Null,
            [b'-' | b'0'..=b'9', ..] if is_number(text) => Self::Number(text),
            _ => Self::Str(text),
        }
    }

    /// The cell as CSV has it, without quotes. A null is empty.
    #[inline]
    pub fn text(self) -> &'a [u8] {
        match self {
            Self::Null => b"",
            Self::Bool(true) => b"true",
            Self::Bool(false) => b"false",
            Self::Number(text) | Self::Str(text) | Self::Nested(text) => text,
        }
    }

    /// The value that it stands for. This fails for an integer that is over the size limit.
    #[inline]
    pub fn to_value(self) -> Result<Value, ValueError> {
        match self {
            Self::Null => Ok(Value::Null),
            Self::Bool(value) => Ok(Value::Bool(value)),
            Self::Number(text) => {
                short_int(text).map_or_else(|| any_number(text), |it| Ok(it.into()))
            }
            Self::Str(text) => Ok(Value::Str(Str::from_bytes(text))),
            Self::Nested(text) => json::decode(text, Dialect::Json8),
        }
    }
}

/// A JSON integer from zero that surely fits.
#[inline]
pub(super) fn short_int(text: &[u8]) -> Option<i64> {
    if text.is_empty() || text.len() > 18 || text[0] == b'0' && text.len() > 1 {
        return None;
    }
    let add =
        |sum: i64, byte: &u8| byte.is_ascii_digit().then(|| sum * 10 + i64::from(byte - b'0'));
    text.iter().try_fold(0, add)
}

fn any_number(text: &[u8]) -> Result<Value, ValueError> {
    let digits = text.strip_prefix(b"-").unwrap_or(text);
    let number = if digits.iter().all(u8::is_ascii_digit) {
        number::from_digits(digits.len() < text.len(), digits, 10)?
    } else {
        str::from_utf8(text).ok().and_then(|text| text.parse().ok()).map(Value::Float)
    };
    Ok(number.unwrap_or_else(|| text.into()))
}

/// Whether the whole of `text` is a JSON number.
#[inline]
pub(super) fn is_number(text: &[u8]) -> bool {
    after_number(text).is_some_and(<[u8]>::is_empty)
}

/// What follows the JSON number that `text` starts with.
#[inline]
pub(super) fn after_number(text: &[u8]) -> Option<&[u8]> {
    let mut rest = match text.strip_prefix(b"-").unwrap_or(text) {
        [b'0', rest @ ..] => rest,
        whole => after_digits(whole)?,
    };
    if let [b'.', fraction @ ..] = rest {
        rest = after_digits(fraction)?;
    }
    match rest {
        [b'e' | b'E', b'+' | b'-', power @ ..] | [b'e' | b'E', power @ ..] => after_digits(power),
        _ => Some(rest),
    }
}

#[inline]
fn after_digits(text: &[u8]) -> Option<&[u8]> {
    let len = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    (len > 0).then(|| &text[len..])
}
