//! The floating-point conversions `%f`, `%e`, `%g` and `%a`.

use super::spec::Layout;

/// Past this many decimal places, every digit of a double is zero.
const EXACT_PLACES: usize = 1100;

/// A finite number that is not negative.
pub(super) trait Magnitude {
    fn fixed(&self, places: usize) -> String;
    /// The digits, and the power of 10.
    fn scientific(&self, places: usize) -> (String, i64);
    /// The digits, and the power of 2.
    fn hexadecimal(&self, precision: Option<usize>) -> (String, i64);
}

impl Layout {
    /// Appends `value` for one of `f F e E g G a A`.
    pub(crate) fn float(&self, letter: u8, value: f64, out: &mut Vec<u8>) {
        if value.is_finite() {
            return self.finite(letter, value.is_sign_negative(), &value.abs(), out);
        }
        let name = if value.is_nan() { "nan" } else { "inf" };
        Self { zeros: false, ..*self }.signed(
            letter,
            value.is_sign_negative(),
            "",
            name.into(),
            out,
        );
    }

    pub(super) fn finite(
        &self,
        letter: u8,
        is_negative: bool,
        value: &impl Magnitude,
        out: &mut Vec<u8>,
    ) {
        let (places, mut base) = (self.precision.unwrap_or(6), "");
        let (mut digits, exponent) = match letter.to_ascii_lowercase() {
            b'f' => (value.fixed(places), String::new()),
            b'e' => with_exponent(value.scientific(places)),
            b'g' => general(value, places.max(1), self.alternate),
            _ => {
                base = "0x";
                let (mut digits, exponent) = value.hexadecimal(self.precision);
                if self.precision.is_none() {
                    trim_fraction(&mut digits);
                }
                (digits, format!("p{exponent:+}"))
            }
        };
        if self.alternate && !digits.contains('.') {
            digits.push('.');
        }
        self.signed(letter, is_negative, base, digits + &exponent, out);
    }

    fn signed(
        &self,
        letter: u8,
        is_negative: bool,
        base: &str,
        mut digits: String,
        out: &mut Vec<u8>,
    ) {
        let sign = if is_negative { Some(b'-') } else { self.positive };
        let mut prefix = [sign.as_slice(), base.as_bytes()].concat();
        if letter.is_ascii_uppercase() {
            prefix.make_ascii_uppercase();
            digits.make_ascii_uppercase();
        }
        self.number(&prefix, 0, digits.as_bytes(), out);
    }
}

fn with_exponent((digits, exponent): (String, i64)) -> (String, String) {
    (digits, format!("e{exponent:+03}"))
}

fn general(value: &impl Magnitude, significant: usize, keep_zeros: bool) -> (String, String) {
    let rounded = value.scientific(significant - 1);
    let (mut digits, exponent) = match usize::try_from(significant as i64 - 1 - rounded.1) {
        Ok(places) if rounded.1 >= -4 => (value.fixed(places), String::new()),
        _ => with_exponent(rounded),
    };
    if !keep_zeros {
        trim_fraction(&mut digits);
    }
    (digits, exponent)
}

fn trim_fraction(digits: &mut String) {
    if digits.contains('.') {
        digits.truncate(digits.trim_end_matches('0').trim_end_matches('.').len());
    }
}

impl Magnitude for f64 {
    fn fixed(&self, places: usize) -> String {
        let exact = places.min(EXACT_PLACES);
        format!("{self:.exact$}") + &"0".repeat(places - exact)
    }

    fn scientific(&self, places: usize) -> (String, i64) {
        let exact = places.min(EXACT_PLACES);
        let text = format!("{self:.exact$e}");
        let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        (digits.to_owned() + &"0".repeat(places - exact), exponent.parse().unwrap_or(0))
    }

    fn hexadecimal(&self, precision: Option<usize>) -> (String, i64) {
        const FRACTION_DIGITS: usize = 13;
        let (biased, fraction) = (self.to_bits() >> 52, self.to_bits() & ((1 << 52) - 1));
        let (mantissa, exponent) = match (biased, fraction) {
            (0, 0) => (0, 0),
            (0, _) => (fraction, -1022),
            _ => (fraction | 1 << 52, biased as i64 - 1023),
        };
        let places = precision.unwrap_or(FRACTION_DIGITS);
        let kept = places.min(FRACTION_DIGITS);
        let unit = (1_u64 << (4 * (FRACTION_DIGITS - kept))) as f64;
        let rounded = (mantissa as f64 / unit).round_ties_even() as u64;
        let mut digits =
            format!("{rounded:0width$x}", width = kept + 1) + &"0".repeat(places - kept);
        if places > 0 {
            digits.insert(1, '.');
        }
        (digits, exponent)
    }
}

#[cfg(test)]
mod tests {
    use super::super::spec::layout_of;

    #[test]
    fn floats_are_laid_out_as_in_c() {
        for (conversion, value, expected) in [
            ("%.0f", 2.5, "2"),
            ("%+08.2f", 1.005, "+0001.00"),
            ("%E", 12345.678, "1.234568E+04"),
            ("%.0e", 1e-300, "1e-300"),
            ("%g", 100000.0, "100000"),
            ("%g", 999999.5, "1e+06"),
            ("%g", 0.0001, "0.0001"),
            ("%g", 0.00001234, "1.234e-05"),
            ("%g", 0.0, "0"),
            ("%#.3g", 100.0, "100."),
            ("%05F", f64::NEG_INFINITY, " -INF"),
            ("%a", 1.5, "0x1.8p+0"),
            ("%.1A", 0.1, "0X1.AP-4"),
        ] {
            let (layout, letter) = layout_of(conversion);
            let mut out = Vec::new();
            layout.float(letter, value, &mut out);
            assert_eq!(String::from_utf8(out).unwrap(), expected, "{conversion}");
        }
    }

    #[test]
    fn a_long_precision_is_filled_with_zeros() {
        let (layout, letter) = layout_of("%.70000f");
        let mut out = Vec::new();
        layout.float(letter, 0.5, &mut out);
        assert_eq!((out.len(), &out[..4]), (70_002, &b"0.50"[..]));
    }
}
