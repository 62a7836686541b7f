//! C's `long double`, in which bash's `printf` works. It is computed exactly, with big integers.

use num_bigint::BigUint;

use super::float::Magnitude;

/// The bits of its significand.
const BITS: u64 = match cfg!(any(target_arch = "x86", target_arch = "x86_64")) {
    true => 64,
    false if cfg!(target_os = "macos") => 53,
    false => 113,
};
/// Every finite number is below 2 to this power.
const TOP: i64 = if BITS == 53 { 1024 } else { 16384 };
/// Every number is a multiple of 2 to this power.
const BOTTOM: i64 = 3 - TOP - BITS as i64;

/// `significand` times 2 to the `power`.
pub(super) struct Extended {
    significand: BigUint,
    power: i64,
}

/// `number * 2^twos * 10^tens`, as a numerator and a denominator.
fn ratio(number: &BigUint, twos: i64, tens: i64) -> (BigUint, BigUint) {
    let scale = |twos: i64, tens: i64| BigUint::from(10_u8).pow(tens.max(0) as u32) << twos.max(0);
    (number * scale(twos, tens), scale(-twos, -tens))
}

/// The nearest whole number, or of two the even one.
fn rounded(number: &BigUint, twos: i64, tens: i64) -> BigUint {
    let (above, below) = ratio(number, twos, tens);
    let (whole, twice_rest) = (&above / &below, (&above % &below) << 1);
    let goes_up = twice_rest > below || twice_rest == below && whole.bit(0);
    whole + u8::from(goes_up)
}

impl Extended {
    /// The nearest to `number * 2^twos * 10^tens`, or `None` if that is too large.
    pub(super) fn nearest(number: &BigUint, twos: i64, tens: i64) -> Option<Self> {
        let size = number.bits() as f64 + twos as f64 + tens as f64 * std::f64::consts::LOG2_10;
        if number.bits() == 0 || size < (BOTTOM - 4) as f64 {
            return Some(Self { significand: BigUint::ZERO, power: 0 });
        }
        if size > (TOP + 4) as f64 {
            return None;
        }
        let mut power = (size as i64 - BITS as i64 - 3).max(BOTTOM);
        loop {
            let significand = rounded(number, twos - power, tens);
            if significand.bits() <= BITS {
                return (power + BITS as i64 <= TOP).then_some(Self { significand, power });
            }
            power += 1;
        }
    }

    pub(super) fn is_zero(&self) -> bool {
        self.significand.bits() == 0
    }

    /// The digits of the whole number nearest to this times `10^tens`.
    fn digits(&self, tens: i64) -> String {
        // Past this many places, every digit is zero.
        let exact = tens.min((-self.power).max(0));
        rounded(&self.significand, self.power, exact).to_string()
            + &"0".repeat((tens - exact) as usize)
    }
}

fn with_point(mut digits: String, places: usize) -> String {
    digits.insert_str(0, &"0".repeat((places + 1).saturating_sub(digits.len())));
    if places > 0 {
        digits.insert(digits.len() - places, '.');
    }
    digits
}

impl Magnitude for Extended {
    fn fixed(&self, places: usize) -> String {
        with_point(self.digits(places as i64), places)
    }

    fn scientific(&self, places: usize) -> (String, i64) {
        if self.is_zero() {
            return (self.fixed(places), 0);
        }
        let size = (self.significand.bits() as i64 - 1 + self.power) as f64;
        let mut exponent = (size * std::f64::consts::LOG10_2) as i64 - 1;
        loop {
            let digits = self.digits(places as i64 - exponent);
            if digits.len() <= places + 1 {
                return (with_point(digits, places), exponent);
            }
            exponent += 1;
        }
    }

    fn hexadecimal(&self, precision: Option<usize>) -> (String, i64) {
        const ALL_PLACES: usize = (BITS as usize - 1) / 4;
        let places = precision.unwrap_or(ALL_PLACES);
        let mut exponent = if self.is_zero() { 0 } else { self.power + 4 * ALL_PLACES as i64 };
        let shift = 4 * (places as i64 - ALL_PLACES as i64);
        let mut digits = format!("{:x}", rounded(&self.significand, shift, 0));
        if digits.len() > places + 1 {
            digits.pop();
            exponent += 4;
        }
        (with_point(digits, places), exponent)
    }
}
