//! The floating-point conversions `%f`, `%e`, `%g` and `%a`.

use super::spec::Layout;

/// Past this many decimal places, every digit of a double is zero.
const EXACT_PLACES: usize = 1100;

impl Layout {
    /// Appends `value` for one of `f F e E g G a A`.
    pub(crate) fn float(&self, letter: u8, value: f64, out: &mut Vec<u8>) {
        let sign = if value.is_sign_negative() { Some(b'-') } else { self.positive };
        let mut prefix = Vec::from(sign.as_slice());
        let magnitude = value.abs();
        let places = self.precision.unwrap_or(6);
        let (mut digits, exponent) = match letter.to_ascii_lowercase() {
            _ if value.is_nan() => ("nan".into(), String::new()),
            _ if value.is_infinite() => ("inf".into(), String::new()),
            b'f' => (fixed(magnitude, places), String::new()),
            b'e' => with_exponent(scientific(magnitude, places)),
            b'g' => general(magnitude, places.max(1), self.alternate),
            _ => {
                prefix.extend_from_slice(b"0x");
                hexadecimal(magnitude, self.precision)
            }
        };
        if self.alternate && value.is_finite() && !digits.contains('.') {
            digits.push('.');
        }
        digits.push_str(&exponent);
        if letter.is_ascii_uppercase() {
            prefix.make_ascii_uppercase();
            digits.make_ascii_uppercase();
        }
        let layout = Self { zeros: self.zeros && value.is_finite(), ..*self };
        layout.number(&prefix, 0, digits.as_bytes(), out);
    }
}

fn fixed(value: f64, places: usize) -> String {
    let exact = places.min(EXACT_PLACES);
    format!("{value:.exact$}") + &"0".repeat(places - exact)
}

fn scientific(value: f64, places: usize) -> (String, i64) {
    let exact = places.min(EXACT_PLACES);
    let text = format!("{value:.exact$e}");
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (digits.to_owned() + &"0".repeat(places - exact), exponent.parse().unwrap_or(0))
}

fn with_exponent((digits, exponent): (String, i64)) -> (String, String) {
    (digits, format!("e{exponent:+03}"))
}

fn general(value: f64, significant: usize, keep_zeros: bool) -> (String, String) {
    let rounded = scientific(value, significant - 1);
    let (mut digits, exponent) = match usize::try_from(significant as i64 - 1 - rounded.1) {
        Ok(places) if rounded.1 >= -4 => (fixed(value, places), String::new()),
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

fn hexadecimal(value: f64, precision: Option<usize>) -> (String, String) {
    const FRACTION_DIGITS: usize = 13;
    let (biased, fraction) = (value.to_bits() >> 52, value.to_bits() & ((1 << 52) - 1));
    let (mantissa, exponent) = match (biased, fraction) {
        (0, 0) => (0, 0),
        (0, _) => (fraction, -1022),
        _ => (fraction | 1 << 52, biased as i64 - 1023),
    };
    let places = precision.unwrap_or(FRACTION_DIGITS);
    let kept = places.min(FRACTION_DIGITS);
    let unit = (1_u64 << (4 * (FRACTION_DIGITS - kept))) as f64;
    let rounded = (mantissa as f64 / unit).round_ties_even() as u64;
    let mut digits = format!("{rounded:0width$x}", width = kept + 1) + &"0".repeat(places - kept);
    if places > 0 {
        digits.insert(1, '.');
    }
    if precision.is_none() {
        trim_fraction(&mut digits);
    }
    (digits, format!("p{exponent:+}"))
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
