//! The backslash escapes of `echo -e` and `printf`.

/// Who reads the escapes. They differ in octal numbers, quotes and `\c`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    /// `echo -e`: octal is `\0nnn`.
    Echo,
    /// An argument of `%b`: octal is `\0nnn` or `\nnn`.
    Argument,
    /// A `printf` format: octal is `\nnn`, quotes may be escaped and `\c` is plain text.
    Format,
    /// `$' '`: like a format, but `\cA` is a control character.
    Quoted,
}

impl Style {
    /// Whether it is for text that is only printed, where `\c` ends the output.
    fn is_printed(self) -> bool {
        matches!(self, Self::Echo | Self::Argument)
    }
}

/// What `text` means between the quotes of `$' '`.
pub(crate) fn decode_escapes(text: &[u8], is_utf8: bool) -> Vec<u8> {
    let mut out = Vec::new();
    decode(text, Style::Quoted, is_utf8, &mut out);
    out.truncate(memchr::memchr(0, &out).unwrap_or(out.len()));
    out
}

/// Appends `text` with its escapes decoded. Returns false if `\c` ended all output.
pub(crate) fn decode(mut text: &[u8], style: Style, is_utf8: bool, out: &mut Vec<u8>) -> bool {
    while let Some(at) = memchr::memchr(b'\\', text) {
        out.extend_from_slice(&text[..at]);
        text = &text[at + 1..];
        if style.is_printed() && text.first() == Some(&b'c') {
            return false;
        }
        text = &text[decode_one(text, style, is_utf8, out)..];
    }
    out.extend_from_slice(text);
    true
}

/// Decodes the escape whose backslash comes just before `text`, and returns the length used.
pub(crate) fn decode_one(text: &[u8], style: Style, is_utf8: bool, out: &mut Vec<u8>) -> usize {
    let (byte, length) = match text {
        [b'\\', ..] => (b'\\', 1),
        [b'a', ..] => (0x07, 1),
        [b'b', ..] => (0x08, 1),
        [b'e' | b'E', ..] => (0x1b, 1),
        [b'f', ..] => (0x0c, 1),
        [b'n', ..] => (b'\n', 1),
        [b'r', ..] => (b'\r', 1),
        [b't', ..] => (b'\t', 1),
        [b'v', ..] => (0x0b, 1),
        [quote @ (b'\'' | b'"' | b'?'), ..] if !style.is_printed() => (*quote, 1),
        [b'c', b'?', ..] if style == Style::Quoted => (0x7f, 2),
        [b'c', b'\\', b'\\', ..] if style == Style::Quoted => (0x1c, 3),
        [b'c', letter, ..] if style == Style::Quoted => (letter & 0x1f, 2),
        [b'0', rest @ ..] if style.is_printed() => {
            let (value, length) = digits(rest, 8, 3);
            (value as u8, 1 + length)
        }
        [b'0'..=b'7', ..] if style != Style::Echo => {
            let (value, length) = digits(text, 8, 3);
            (value as u8, length)
        }
        [b'x', b'{', rest @ ..] if style == Style::Quoted => {
            let length = rest.iter().take_while(|byte| byte.is_ascii_hexdigit()).count();
            let (value, _) = digits(&rest[length.saturating_sub(2)..length], 16, 2);
            (value as u8, 2 + length + usize::from(rest.get(length) == Some(&b'}')))
        }
        [b'x', rest @ ..] if rest.first().is_some_and(u8::is_ascii_hexdigit) => {
            let (value, length) = digits(rest, 16, 2);
            (value as u8, 1 + length)
        }
        [letter @ (b'u' | b'U'), rest @ ..] if rest.first().is_some_and(u8::is_ascii_hexdigit) => {
            let (value, length) = digits(rest, 16, if *letter == b'u' { 4 } else { 8 });
            match value {
                0x80..=0xffff if !is_utf8 => out.extend(format!("\\u{value:04X}").bytes()),
                0x10000.. if !is_utf8 => out.extend(format!("\\U{value:08X}").bytes()),
                _ => push_code_point(value, out),
            }
            return 1 + length;
        }
        _ => (b'\\', 0),
    };
    out.push(byte);
    length
}

/// The value of up to `most` leading digits, and how many there were.
fn digits(text: &[u8], radix: u32, most: usize) -> (u32, usize) {
    let digits = text.iter().take(most).map_while(|&byte| char::from(byte).to_digit(radix));
    digits.fold((0, 0), |(value, length), digit| (value * radix + digit, length + 1))
}

/// Encodes any 31-bit number as UTF-8 once did, since bash accepts surrogates and larger values.
fn push_code_point(value: u32, out: &mut Vec<u8>) {
    if value < 0x80 {
        return out.push(value as u8);
    }
    let Some(tail) = (1..=5).find(|tail| value >> (5 * tail + 6) == 0) else { return };
    out.push((0xff80_u32 >> tail) as u8 | (value >> (6 * tail)) as u8);
    out.extend((0..tail).rev().map(|place| 0x80 | ((value >> (6 * place)) as u8 & 0x3f)));
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(text: &str, style: Style) -> (Vec<u8>, bool) {
        let mut out = Vec::new();
        let goes_on = decode(text.as_bytes(), style, true, &mut out);
        (out, goes_on)
    }

    #[test]
    fn octal_depends_on_the_style() {
        assert_eq!(decoded(r"\101\0101", Style::Echo).0, br"\101A");
        assert_eq!(decoded(r"\101\0101", Style::Argument).0, b"AA");
        assert_eq!(decoded(r"\101\0101", Style::Format).0, b"A\x081");
    }

    #[test]
    fn backslash_c_ends_the_output() {
        assert_eq!(decoded(r"a\cb", Style::Echo), (b"a".to_vec(), false));
        assert_eq!(decoded(r"a\cb", Style::Format), (br"a\cb".to_vec(), true));
    }

    #[test]
    fn code_points_are_utf8() {
        let (out, _) = decoded(r"\u41\ue9\u20ac\U1f600\u\", Style::Echo);
        assert_eq!(out, "Aé€😀\\u\\".as_bytes());
    }
}
