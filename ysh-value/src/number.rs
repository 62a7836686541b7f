//! Numbers to and from text.

use std::borrow::Cow;

use num_traits::FromPrimitive;

use crate::{ErrorKind, Str, Value, ValueError, limits};

/// Reads a decimal integer such as ` -1_000 `. Gives `None` if the text has another form, and an
/// error if the number is over the size limit.
pub(crate) fn parse_int(text: &[u8]) -> Result<Option<Value>, ValueError> {
    let (negative, digits) = split_sign(text.trim_ascii());
    if skip_digits(digits) != Some(&[]) {
        return Ok(None);
    }
    from_digits(negative, digits, 10)
}

/// Reads an integer in a base from 2 to 36, with any space around it, a sign and underscores. The
/// prefix `0x`, `0o` or `0b` may match the base.
pub fn parse_int_in_base(text: &[u8], base: u32) -> Result<Option<Value>, ValueError> {
    let (negative, text) = split_sign(text.trim_ascii());
    match (base, text) {
        (16, [b'0', b'x' | b'X', digits @ ..])
        | (8, [b'0', b'o' | b'O', digits @ ..])
        | (2, [b'0', b'b' | b'B', digits @ ..])
        | (2..=36, digits) => from_digits(negative, digits, base),
        _ => Ok(None),
    }
}

/// Reads an integer literal: decimal, or with the prefix `0x`, `0o` or `0b`, with any underscores.
pub fn parse_int_literal(text: &[u8]) -> Result<Option<Value>, ValueError> {
    let (negative, text) = split_sign(text);
    let (radix, digits) = match text {
        [b'0', b'x' | b'X', digits @ ..] => (16, digits),
        [b'0', b'o' | b'O', digits @ ..] => (8, digits),
        [b'0', b'b' | b'B', digits @ ..] => (2, digits),
        digits => (10, digits),
    };
    from_digits(negative, digits, radix)
}

/// Reads a decimal number such as ` 1_000.5e-3 ` or `42`. One that is too large is an infinity.
pub fn parse_float(text: &[u8]) -> Option<f64> {
    let text = text.trim_ascii();
    let mut rest = skip_digits(split_sign(text).1)?;
    if let [b'.', fraction @ ..] = rest {
        rest = skip_digits(fraction)?;
    }
    if let [b'e' | b'E', exponent @ ..] = rest {
        rest = skip_digits(split_sign(exponent).1)?;
    }
    if !rest.is_empty() {
        return None;
    }
    str::from_utf8(&without_underscores(text)).ok()?.parse().ok()
}

/// Reads an `Int` if the text has that form, else a `Float`.
pub fn parse(text: &[u8]) -> Result<Option<Value>, ValueError> {
    Ok(parse_int(text)?.or_else(|| parse_float(text).map(Value::Float)))
}

/// The integer part of a float, or `None` for an infinity or NaN.
pub fn truncate(number: f64) -> Option<Value> {
    if number.abs() < 9e18 {
        return Some(Value::Int(number as i64));
    }
    num_bigint::BigInt::from_f64(number).map(Value::from_big)
}

/// Appends the decimal digits of `number`.
#[inline]
pub(crate) fn write_int(number: i64, out: &mut Vec<u8>) {
    let (start, mut word) = (out.len(), [0; 8]);
    if (0..10_000_000).contains(&number)
        && let Some(len) = Str::from_int(number).copy_into(&mut word)
    {
        out.extend_from_slice(&word);
        return out.truncate(start + len);
    }
    out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}

/// Appends a number such as a price, if it has at most three decimals. Two decimals of 15 digits
/// never give the same float, so these digits are the shortest.
fn write_thousandths(number: f64, out: &mut Vec<u8>) -> bool {
    let thousandths = (number * 1000.0 + 0.5) as i64;
    if !(1..1_000_000_000_000_000).contains(&thousandths) || thousandths as f64 / 1000.0 != number {
        return false;
    }
    write_int(thousandths / 1000, out);
    let digit = |unit: i64| b'0' + (thousandths / unit % 10) as u8;
    out.extend_from_slice(&[b'.', digit(100), digit(10), digit(1)]);
    let zeros = usize::from(thousandths % 10 == 0) + usize::from(thousandths % 100 == 0);
    out.truncate(out.len() - zeros);
    true
}

/// Appends the shortest digits that read back as `number`: `0.1`, `5.0`, `1e+16`, `1e-05`, `inf`
/// or `nan`.
pub(crate) fn write_float(number: f64, out: &mut Vec<u8>) {
    if write_thousandths(number, out) {
        return;
    }
    if number.is_nan() {
        return out.extend_from_slice(b"nan");
    }
    let mut buffer = ryu::Buffer::new();
    let text = buffer.format(number);
    if (1e-4..1e16).contains(&number.abs()) || number == 0.0 || number.is_infinite() {
        return out.extend_from_slice(text.as_bytes());
    }
    let scientific = format!("{number:e}");
    let (digits, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    let exponent: i32 = exponent.parse().unwrap_or(0);
    out.extend_from_slice(format!("{digits}e{exponent:+03}").as_bytes());
}

fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [b'-', rest @ ..] => (true, rest),
        [b'+', rest @ ..] => (false, rest),
        _ => (false, text),
    }
}

/// What follows one or more digits with single underscores between them.
fn skip_digits(text: &[u8]) -> Option<&[u8]> {
    let [b'0'..=b'9', rest @ ..] = text else { return None };
    let mut rest = rest;
    while let [b'0'..=b'9', after @ ..] | [b'_', b'0'..=b'9', after @ ..] = rest {
        rest = after;
    }
    Some(rest)
}

fn without_underscores(text: &[u8]) -> Cow<'_, [u8]> {
    if text.contains(&b'_') {
        text.iter().copied().filter(|&b| b != b'_').collect()
    } else {
        text.into()
    }
}

pub(crate) fn from_digits(
    negative: bool,
    digits: &[u8],
    radix: u32,
) -> Result<Option<Value>, ValueError> {
    let digits = without_underscores(digits);
    let mut small = Some(0_i64);
    for &byte in digits.iter() {
        let Some(digit) = char::from(byte).to_digit(radix) else { return Ok(None) };
        small = small.and_then(|it| it.checked_mul(radix.into())?.checked_add(digit.into()));
    }
    if let Some(small) = small {
        return Ok((!digits.is_empty()).then_some(Value::Int(if negative {
            -small
        } else {
            small
        })));
    }
    let bits_in_16_digits = u64::from(u128::from(radix).pow(16).ilog2());
    check_bits(digits.len() as u64 * bits_in_16_digits / 16)?;
    let big = num_bigint::BigInt::parse_bytes(&digits, radix);
    Ok(big.map(|big| Value::from_big(if negative { -big } else { big })))
}

pub(crate) fn check_bits(bits: u64) -> Result<(), ValueError> {
    if bits <= limits::INT_BITS {
        return Ok(());
    }
    let message = format!("Integer is too large: the limit is {} bits", limits::INT_BITS);
    Err(ValueError::new(ErrorKind::Limit, message))
}
