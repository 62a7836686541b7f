//! Reads the numeric arguments of `printf`, as C's `strtol` and `strtod` do.

use num_bigint::BigUint;

/// What is wrong with an argument. The number read so far is still used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    Invalid,
    OutOfRange,
}

/// The code of the character after a leading quote, as in `'a`.
fn character_code(text: &[u8]) -> Option<u32> {
    let [b'\'' | b'"', rest @ ..] = text else { return None };
    let first_byte = rest.first().copied().unwrap_or(0);
    Some(bstr::decode_utf8(rest).0.map_or(first_byte.into(), u32::from))
}

/// Takes off leading white space and a sign, and says whether it was a minus.
fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text.trim_ascii_start() {
        [b'-', rest @ ..] => (true, rest),
        [b'+', rest @ ..] | rest => (false, rest),
    }
}

/// Reads a decimal, octal or hexadecimal integer. An unsigned one comes back as its 64 bits.
pub(crate) fn integer(text: &[u8], unsigned: bool) -> (i64, Option<Fault>) {
    if let Some(code) = character_code(text) {
        return (code.into(), None);
    }
    let (negative, digits) = split_sign(text);
    let (radix, digits) = match digits {
        [b'0', b'x' | b'X', rest @ ..] => (16, rest),
        [b'0', ..] => (8, digits),
        _ => (10, digits),
    };
    let values = digits.iter().map_while(|&byte| char::from(byte).to_digit(radix));
    let (magnitude, length) = values.fold((0_i128, 0), |(sum, length), digit| {
        ((sum * i128::from(radix) + i128::from(digit)).min(1 << 65), length + 1)
    });
    let exact = if negative { -magnitude } else { magnitude };
    let (value, fits) = match (unsigned, u64::try_from(magnitude)) {
        (true, Ok(_)) => (exact as i64, true),
        (true, Err(_)) => (-1, false),
        (false, _) => {
            (exact.clamp(i64::MIN.into(), i64::MAX.into()) as i64, i64::try_from(exact).is_ok())
        }
    };
    if length < digits.len() || (length == 0 && !text.is_empty()) {
        return (value, Some(Fault::Invalid));
    }
    (value, (!fits).then_some(Fault::OutOfRange))
}

/// Reads a decimal or hexadecimal floating-point number, `inf` or `nan`.
pub(crate) fn float(text: &[u8]) -> (f64, Option<Fault>) {
    if let Some(code) = character_code(text) {
        return (code.into(), None);
    }
    let (negative, body) = split_sign(text);
    let (magnitude, length) = match body {
        [b'0', b'x' | b'X', rest @ ..] => {
            let (magnitude, length) = hexadecimal(rest);
            (magnitude, if length == 0 { 1 } else { length + 2 })
        }
        _ => decimal(body),
    };
    let invalid = length < body.len() || (length == 0 && !text.is_empty());
    (if negative && length > 0 { -magnitude } else { magnitude }, invalid.then_some(Fault::Invalid))
}

/// The magnitude of a number that is written in digits, as `(digits, twos, tens)`: it is
/// `digits * 2^twos * 10^tens`.
pub(super) fn exact(text: &[u8]) -> Option<(BigUint, i64, i64)> {
    let (body, is_hexadecimal) = match split_sign(text).1 {
        [b'0', b'x' | b'X', rest @ ..] => (rest, true),
        body => (body, false),
    };
    let (length, exponent) = match is_hexadecimal {
        true => measure(body, u8::is_ascii_hexdigit, b'p'),
        false => measure(body, u8::is_ascii_digit, b'e'),
    };
    let places = memchr::memchr(b'.', &body[..length]).map_or(0, |point| length - point - 1) as i64;
    let digits: Vec<u8> = body[..length].iter().copied().filter(|&byte| byte != b'.').collect();
    let digits = BigUint::parse_bytes(&digits, if is_hexadecimal { 16 } else { 10 })?;
    let power = parsed(body.get(length + 1..length + exponent).unwrap_or_default());
    let power = i64::from(power as i32);
    Some(if is_hexadecimal { (digits, power - 4 * places, 0) } else { (digits, 0, power - places) })
}

/// The lengths of the digits with their point, and of the exponent after them.
fn measure(text: &[u8], is_digit: fn(&u8) -> bool, exponent_mark: u8) -> (usize, usize) {
    let run =
        |text: &[u8], is_digit: fn(&u8) -> bool| text.iter().take_while(|b| is_digit(b)).count();
    let mut end = run(text, is_digit);
    if text.get(end) == Some(&b'.') {
        end += 1 + run(&text[end + 1..], is_digit);
    }
    if !text[..end].iter().any(is_digit) {
        return (0, 0);
    }
    let marks = match &text[end..] {
        [mark, ..] if mark.to_ascii_lowercase() != exponent_mark => return (end, 0),
        [_, b'+' | b'-', ..] => 2,
        rest => rest.len().min(1),
    };
    let digits = run(&text[end + marks..], u8::is_ascii_digit);
    (end, if digits == 0 { 0 } else { marks + digits })
}

fn parsed(text: &[u8]) -> f64 {
    str::from_utf8(text).ok().and_then(|text| text.parse().ok()).unwrap_or(0.0)
}

fn decimal(text: &[u8]) -> (f64, usize) {
    let named = [&b"infinity"[..], b"inf", b"nan"]
        .into_iter()
        .find(|name| text.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name)));
    let (digits, exponent) = measure(text, u8::is_ascii_digit, b'e');
    let length = named.map_or(digits + exponent, <[u8]>::len);
    (parsed(&text[..length]), length)
}

fn hexadecimal(text: &[u8]) -> (f64, usize) {
    let (digits, exponent) = measure(text, u8::is_ascii_hexdigit, b'p');
    let values = text[..digits].iter().filter_map(|&byte| char::from(byte).to_digit(16));
    let whole = values.fold(0.0, |sum, digit| sum * 16.0 + f64::from(digit));
    let places = memchr::memchr(b'.', &text[..digits]).map_or(0, |point| digits - point - 1);
    let power = parsed(text.get(digits + 1..digits + exponent).unwrap_or_default());
    (whole * 2_f64.powi((power - 4.0 * places as f64) as i32), digits + exponent)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_keep_what_was_read_before_a_fault() {
        assert_eq!(integer(b" -0x1f", false), (-31, None));
        assert_eq!(integer(b"", false), (0, None));
        assert_eq!(integer(b"019", false), (1, Some(Fault::Invalid)));
        assert_eq!(integer("'é".as_bytes(), false), (0xe9, None));
        assert_eq!(integer(b"9223372036854775808", false), (i64::MAX, Some(Fault::OutOfRange)));
        assert_eq!(integer(b"9223372036854775808", true), (i64::MIN, None));
    }

    #[test]
    fn floats_keep_what_was_read_before_a_fault() {
        assert_eq!(float(b"-.5e1"), (-5.0, None));
        assert_eq!(float(b"0x1.8p1"), (3.0, None));
        assert_eq!(float(b"INF"), (f64::INFINITY, None));
        assert_eq!(float(b"2.5e+"), (2.5, Some(Fault::Invalid)));
        assert_eq!(float(b"."), (0.0, Some(Fault::Invalid)));
    }
}
