//! How the shell spells an integer.

use ysh_value::Str;

/// The value of text that is written as the shell would print a number, which most operands are.
pub(crate) fn plain_decimal(text: &[u8]) -> Option<i64> {
    let (negative, digits) = match text {
        [b'0'] => return Some(0),
        [b'-', rest @ ..] => (true, rest),
        _ => (false, text),
    };
    if !matches!(digits, [b'1'..=b'9', ..]) || digits.len() > 18 {
        return None;
    }
    let mut value = 0;
    for digit in digits.iter().map(|byte| byte.wrapping_sub(b'0')) {
        if digit > 9 {
            return None;
        }
        value = value * 10 + i64::from(digit);
    }
    Some(if negative { -value } else { value })
}

/// [`plain_decimal`], for a string that is usually short.
#[inline(always)]
pub(crate) fn decimal_of(text: &Str) -> Option<i64> {
    text.short_int().or_else(|| plain_decimal(text))
}

/// The value of a constant: `42`, `052`, `0x2a` or `2#101010`.
pub(crate) fn constant(text: &[u8]) -> Result<i64, &'static str> {
    let (base, digits) = match (text, memchr::memchr(b'#', text)) {
        (_, Some(mark)) => match (plain_decimal(&text[..mark]), &text[mark + 1..]) {
            (Some(2..=64), []) => return Err("it has no digits"),
            (Some(base @ 2..=64), digits) => (base as u8, digits),
            _ => return Err("the base must be from 2 to 64"),
        },
        ([b'0', b'x' | b'X', digits @ ..], _) => (16, digits),
        ([b'0', digits @ ..], _) => (8, digits),
        _ => (10, text),
    };
    digits.iter().try_fold(0_i64, |value, &byte| {
        let digit = match byte {
            b'0'..=b'9' => byte - b'0',
            b'a'..=b'z' => byte - b'a' + 10,
            b'A'..=b'Z' => byte - b'A' + if base > 36 { 36 } else { 10 },
            b'@' => 62,
            b'_' => 63,
            _ => u8::MAX,
        };
        match base {
            _ if digit < base => Ok(value.wrapping_mul(base.into()).wrapping_add(digit.into())),
            8 if digit < 10 && text[0] == b'0' => Err("a leading 0 makes it octal"),
            _ => Err("a digit is too large for the base"),
        }
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn a_long_constant_wraps_around() {
        assert_eq!(constant(b"18446744073709551615"), Ok(-1));
    }

    #[test]
    fn letters_differ_by_case_only_above_base_36() {
        assert_eq!(constant(b"36#Z"), Ok(35));
        assert_eq!(constant(b"62#Z"), Ok(61));
        assert!(constant(b"08").is_err() && constant(b"65#1").is_err() && constant(b"2#").is_err());
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn the_decimal_shortcut_agrees_with_constants(text in "[0-9x]{1,20}") {
            if let Some(value) = plain_decimal(text.as_bytes()) {
                prop_assert_eq!(constant(text.as_bytes()), Ok(value));
                prop_assert_eq!(value.to_string(), text);
            }
        }
    }
}
