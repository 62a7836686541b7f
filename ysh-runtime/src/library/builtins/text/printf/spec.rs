//! One `%` conversion: its syntax, and the padding of text and integers.

/// The largest width or precision.
pub(crate) const MAX_WIDTH: usize = 1 << 24;

/// A width or a precision, as written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Size {
    Absent,
    Fixed(usize),
    /// `*`
    FromArgument,
}

/// A conversion as written, before any `*` has taken its argument.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conversion<'a> {
    pub(crate) layout: Layout,
    pub(crate) width: Size,
    pub(crate) precision: Size,
    pub(crate) letter: u8,
    /// It has the `L` of `long double`.
    pub(crate) is_long: bool,
    /// What stands in the parentheses of `%( )T`.
    pub(crate) time_format: &'a [u8],
}

/// How a converted value is padded and marked.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Layout {
    pub(crate) left: bool,
    pub(crate) zeros: bool,
    pub(crate) alternate: bool,
    /// What stands before a number that is not negative: `+` or a space.
    pub(crate) positive: Option<u8>,
    pub(crate) width: usize,
    pub(crate) precision: Option<usize>,
}

impl<'a> Conversion<'a> {
    /// Reads the conversion that follows a `%`, and moves `text` past it.
    pub(crate) fn parse(text: &mut &'a [u8]) -> Result<Self, String> {
        let mut layout = Layout::default();
        while let [flag, rest @ ..] = *text {
            match flag {
                b'-' => layout.left = true,
                b'0' => layout.zeros = true,
                b'#' => layout.alternate = true,
                b'+' => layout.positive = Some(b'+'),
                b' ' => layout.positive = layout.positive.or(Some(b' ')),
                // The C locale has no thousands separator.
                b'\'' => {}
                _ => break,
            }
            *text = rest;
        }
        let width = size(text).unwrap_or(Size::Absent);
        let mut precision = Size::Absent;
        if let [b'.', rest @ ..] = *text {
            *text = rest;
            precision = size(text).unwrap_or(Size::Fixed(0));
        }
        let mut is_long = false;
        while let [size @ (b'h' | b'j' | b'l' | b'L' | b't' | b'z'), rest @ ..] = *text {
            is_long |= *size == b'L';
            *text = rest;
        }
        let (letter, time_format) = match *text {
            [] => return Err("the format ends in the middle of a conversion".into()),
            [b'(', rest @ ..] => {
                let end = memchr::memmem::find(rest, b")T").ok_or("`%(` has no closing `)T`")?;
                *text = &rest[end + 2..];
                (b'T', &rest[..end])
            }
            [letter, rest @ ..] if b"diouxXfFeEgGaAcsbqQn".contains(letter) => {
                *text = rest;
                (*letter, &[][..])
            }
            [other, ..] => {
                return Err(format!("`{}` is not a format character", other.escape_ascii()));
            }
        };
        Ok(Self { layout, width, precision, letter, is_long, time_format })
    }

    /// The layout, with `argument` giving the value of each `*`.
    pub(crate) fn resolve(&self, mut argument: impl FnMut() -> i64) -> Result<Layout, String> {
        let mut layout = self.layout;
        layout.width = match self.width {
            Size::Absent => 0,
            Size::Fixed(width) => width,
            Size::FromArgument => {
                let width = argument();
                layout.left |= width < 0;
                usize::try_from(width.unsigned_abs()).unwrap_or(usize::MAX)
            }
        };
        layout.precision = match self.precision {
            Size::Absent => None,
            Size::Fixed(precision) => Some(precision),
            Size::FromArgument => usize::try_from(argument()).ok(),
        };
        // The precision of a string only shortens it.
        let digits = layout.precision.filter(|_| !b"sbqQT".contains(&self.letter));
        if layout.width.max(digits.unwrap_or(0)) > MAX_WIDTH {
            return Err(format!("a width or precision is over the limit of {MAX_WIDTH}"));
        }
        Ok(layout)
    }
}

fn size(text: &mut &[u8]) -> Option<Size> {
    if let [b'*', rest @ ..] = *text {
        *text = rest;
        return Some(Size::FromArgument);
    }
    let mut value = None;
    while let [digit @ b'0'..=b'9', rest @ ..] = *text {
        let tens = value.unwrap_or(0_usize).saturating_mul(10);
        value = Some(tens.saturating_add(usize::from(digit - b'0')));
        *text = rest;
    }
    value.map(Size::Fixed)
}

/// The digits of a number, each for `width` bits. Unlike `format!`, this allocates nothing.
fn binary_digits<'a>(bits: u64, width: u32, alphabet: &[u8], buffer: &'a mut [u8]) -> &'a [u8] {
    let digits = &mut buffer[..(bits.checked_ilog2().unwrap_or(0) / width + 1) as usize];
    for (digit, place) in digits.iter_mut().rev().zip(0..) {
        *digit = alphabet[(bits >> (place * width)) as usize % alphabet.len()];
    }
    digits
}

fn repeat(byte: u8, count: usize, out: &mut Vec<u8>) {
    out.resize(out.len() + count, byte);
}

impl Layout {
    /// Appends text, cut to the precision and padded with spaces.
    pub(crate) fn text(&self, text: &[u8], out: &mut Vec<u8>) {
        let text = &text[..self.precision.unwrap_or(usize::MAX).min(text.len())];
        Self { zeros: false, ..*self }.number(&[], 0, text, out);
    }

    /// Appends an integer for one of `d i o u x X`, given its digits in that base.
    pub(crate) fn integer(&self, letter: u8, negative: bool, digits: &[u8], out: &mut Vec<u8>) {
        let is_zero = digits == b"0";
        let digits = if is_zero && self.precision == Some(0) { &[] } else { digits };
        let mut zeros = self.precision.unwrap_or(0).saturating_sub(digits.len());
        let prefix: &[u8] = match letter {
            _ if negative => b"-",
            b'd' | b'i' => self.positive.as_slice(),
            b'x' if self.alternate && !is_zero => b"0x",
            b'X' if self.alternate && !is_zero => b"0X",
            _ => b"",
        };
        if letter == b'o' && self.alternate && digits != b"0" {
            zeros = zeros.max(1);
        }
        Self { zeros: self.zeros && self.precision.is_none(), ..*self }
            .number(prefix, zeros, digits, out);
    }

    /// Appends a 64-bit integer, which the unsigned conversions read as two's complement.
    pub(crate) fn int64(&self, letter: u8, value: i64, out: &mut Vec<u8>) {
        let (mut decimal, mut other) = (itoa::Buffer::new(), [0; 22]);
        let bits = value as u64;
        let digits = match letter {
            b'o' => binary_digits(bits, 3, b"01234567", &mut other),
            b'x' => binary_digits(bits, 4, b"0123456789abcdef", &mut other),
            b'X' => binary_digits(bits, 4, b"0123456789ABCDEF", &mut other),
            b'u' => decimal.format(bits).as_bytes(),
            _ => decimal.format(value.unsigned_abs()).as_bytes(),
        };
        self.integer(letter, value < 0 && matches!(letter, b'd' | b'i'), digits, out);
    }

    /// Appends a sign or base mark, `zeros` zeros and the digits, padded to the width.
    pub(super) fn number(&self, prefix: &[u8], zeros: usize, digits: &[u8], out: &mut Vec<u8>) {
        let padding = self.width.saturating_sub(prefix.len() + zeros + digits.len());
        let (before, inside, after) = match (self.left, self.zeros) {
            (true, _) => (0, 0, padding),
            (false, true) => (0, padding, 0),
            (false, false) => (padding, 0, 0),
        };
        repeat(b' ', before, out);
        out.extend_from_slice(prefix);
        repeat(b'0', inside + zeros, out);
        out.extend_from_slice(digits);
        repeat(b' ', after, out);
    }
}

#[cfg(test)]
pub(super) fn layout_of(conversion: &str) -> (Layout, u8) {
    let conversion = Conversion::parse(&mut &conversion.as_bytes()[1..]).unwrap();
    (conversion.resolve(|| 0).unwrap(), conversion.letter)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_are_laid_out_as_in_c() {
        for (conversion, value, expected) in [
            ("%+05d", 7, "+0007"),
            ("% d", 7, " 7"),
            ("%08.3d", -7, "    -007"),
            ("%-4d", 7, "7   "),
            ("%.0d", 0, ""),
            ("%#.0o", 0, "0"),
            ("%#06x", 255, "0x00ff"),
            ("%lu", -1, "18446744073709551615"),
            ("%d", i64::MIN, "-9223372036854775808"),
        ] {
            let (layout, letter) = layout_of(conversion);
            let mut out = Vec::new();
            layout.int64(letter, value, &mut out);
            assert_eq!(out, expected.as_bytes(), "{conversion}");
        }
    }

    #[test]
    fn a_huge_width_names_the_limit() {
        let conversion = Conversion::parse(&mut &b"99999999999999999999999d"[..]).unwrap();
        assert!(conversion.resolve(|| 0).unwrap_err().contains("16777216"));
    }
}
