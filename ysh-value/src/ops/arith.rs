//! Arithmetic and bitwise operators. Integers are tried in 128 bits, which hold the steps of a 64-bit
//! hash, and then as big integers.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::coerce::{as_big, as_float};
use super::{Result, to_float, to_int, to_number};
use crate::number::check_bits;
use crate::{ErrorKind, Value, ValueError};

type Small = fn(i128, i128) -> Option<i128>;
type Big = fn(&BigInt, &BigInt) -> Result<BigInt>;

#[cold]
fn invalid(message: &str) -> ValueError {
    ValueError::new(ErrorKind::Value, message)
}

#[cold]
fn hint_for_floats(error: ValueError, operands: [&Value; 2], hint: &'static str) -> ValueError {
    let has_float = operands.into_iter().any(|it| matches!(to_number(it), Ok(Value::Float(_))));
    if has_float { error.with_hint(hint) } else { error }
}

/// Applies an operator on integers. `small` gives up on anything unusual, which `big` then judges.
#[inline]
fn on_ints(left: &Value, right: &Value, small: Small, big: Big) -> Result<Value> {
    match in_128_bits(left, right, small) {
        Some(result) => Ok(result),
        None => on_big_ints(left, right, small, big),
    }
}

#[inline]
fn in_128_bits(left: &Value, right: &Value, small: Small) -> Option<Value> {
    let widen = |value: &Value| match value {
        Value::Int(int) => Some(i128::from(*int)),
        Value::BigInt(big) => big.digits().to_i128(),
        _ => None,
    };
    let result = small(widen(left)?, widen(right)?)?;
    Some(i64::try_from(result).map_or_else(|_| Value::from_big(result.into()), Value::Int))
}

#[inline(never)]
fn on_big_ints(left: &Value, right: &Value, small: Small, big: Big) -> Result<Value> {
    let (left, right) = (to_int(left)?, to_int(right)?);
    // A string may have spelt a small number.
    if let Some(result) = in_128_bits(&left, &right, small) {
        return Ok(result);
    }
    let result = big(&as_big(&left), &as_big(&right))?;
    check_bits(result.bits())?;
    Ok(Value::from_big(result))
}

#[inline]
fn on_numbers(
    left: &Value,
    right: &Value,
    small: Small,
    big: Big,
    float: fn(f64, f64) -> f64,
) -> Result<Value> {
    if let Some(result) = in_128_bits(left, right, small) {
        return Ok(result);
    }
    let (left, right) = (to_number(left)?, to_number(right)?);
    if matches!(left, Value::Float(_)) || matches!(right, Value::Float(_)) {
        return Ok(Value::Float(float(as_float(&left), as_float(&right))));
    }
    on_big_ints(&left, &right, small, big)
}

/// `left + right`.
pub fn add(left: &Value, right: &Value) -> Result<Value> {
    on_numbers(left, right, i128::checked_add, |a, b| Ok(a + b), |a, b| a + b).map_err(|error| {
        match (left, right) {
            (Value::Str(_), Value::Str(_))
            | (Value::List(_), Value::List(_))
            | (Value::Dict(_), Value::Dict(_))
                if error.hint().is_none() =>
            {
                error.with_hint("+ adds numbers; ++ joins strings, lists and dicts")
            }
            _ => error,
        }
    })
}

/// `left - right`.
pub fn sub(left: &Value, right: &Value) -> Result<Value> {
    on_numbers(left, right, i128::checked_sub, |a, b| Ok(a - b), |a, b| a - b)
}

/// `left * right`.
pub fn mul(left: &Value, right: &Value) -> Result<Value> {
    let big: Big = |a, b| check_bits((a.bits() + b.bits()).saturating_sub(1)).map(|()| a * b);
    on_numbers(left, right, i128::checked_mul, big, |a, b| a * b).map_err(|error| match (left, right) {
        (Value::Str(_) | Value::List(_), Value::Int(_)) if error.hint().is_none() => {
            error.with_hint("* takes numbers: ''.padEnd(n, '-') repeats text, and so does repeat() of $LIB_YSH/list.ysh")
        }
        _ => error,
    })
}

/// `left / right`, which is always a float.
pub fn div(left: &Value, right: &Value) -> Result<Value> {
    let (dividend, divisor) = (to_float(left)?, to_float(right)?);
    if divisor == 0.0 {
        return Err(invalid("Divide by zero"));
    }
    if (dividend.is_infinite() || divisor.is_infinite())
        && let (Ok(left), Ok(right)) = (to_int(left), to_int(right))
    {
        // Integers too large for a float can still have a ratio that is not.
        let (left, right) = (as_big(&left), as_big(&right));
        let excess = left.bits().max(right.bits()).saturating_sub(1000);
        let scaled = |int: &BigInt| (int >> excess).to_f64().unwrap_or(f64::NAN);
        return Ok(Value::Float(scaled(&left) / scaled(&right)));
    }
    Ok(Value::Float(dividend / divisor))
}

/// `left // right` on integers. It rounds toward zero.
pub fn floor_div(left: &Value, right: &Value) -> Result<Value> {
    on_ints(left, right, i128::checked_div, |a, b| {
        a.checked_div(b).ok_or_else(|| invalid("Divide by zero"))
    })
}

/// `left % right` on integers. The divisor must be positive, and the result has the sign of `left`.
pub fn rem(left: &Value, right: &Value) -> Result<Value> {
    let big: Big = |a, b| match b {
        _ if b.is_zero() => Err(invalid("Divide by zero")),
        _ if b.is_negative() => Err(invalid("Divisor can't be negative")),
        _ => Ok(a % b),
    };
    on_ints(left, right, |a, b| (b > 0).then(|| a % b), big).map_err(|error| {
        if left.as_str().is_some_and(|text| text.contains(&b'%')) {
            return error.with_hint("to fill in a template, write format('%d', x)");
        }
        hint_for_floats(
            error,
            [left, right],
            "% takes Ints: for Floats, write a - b * floor(a / b)",
        )
    })
}

/// `left ** right` on integers. The exponent must not be negative.
pub fn pow(left: &Value, right: &Value) -> Result<Value> {
    let big: Big = |base, exponent| {
        if exponent.is_negative() {
            return Err(
                invalid("Exponent can't be a negative number").with_hint("pow(a, b) allows it")
            );
        }
        if base.bits() <= 1 && !exponent.is_zero() {
            // Powers of 0, 1 and -1 depend only on whether the exponent is odd.
            return Ok(base.pow(if exponent.bit(0) { 1 } else { 2 }));
        }
        let exponent = exponent.to_u32().unwrap_or(u32::MAX);
        check_bits(base.bits().saturating_sub(1).saturating_mul(exponent.into()))?;
        Ok(base.pow(exponent))
    };
    on_ints(left, right, |a, b| a.checked_pow(b.try_into().ok()?), big).map_err(|error| {
        hint_for_floats(error, [left, right], "** takes Ints: for Floats, write pow(a, b)")
    })
}

/// `-value`.
pub fn neg(value: &Value) -> Result<Value> {
    match to_number(value)? {
        Value::Float(float) => Ok(Value::Float(-float)),
        int => sub(&Value::Int(0), &int),
    }
}

/// `+value`.
pub fn pos(value: &Value) -> Result<Value> {
    to_number(value)
}

/// `left & right`.
pub fn bit_and(left: &Value, right: &Value) -> Result<Value> {
    on_ints(left, right, |a, b| Some(a & b), |a, b| Ok(a & b))
}

/// `left | right`.
pub fn bit_or(left: &Value, right: &Value) -> Result<Value> {
    on_ints(left, right, |a, b| Some(a | b), |a, b| Ok(a | b))
}

/// `left ^ right`.
pub fn bit_xor(left: &Value, right: &Value) -> Result<Value> {
    on_ints(left, right, |a, b| Some(a ^ b), |a, b| Ok(a ^ b))
}

/// `~value`.
pub fn bit_not(value: &Value) -> Result<Value> {
    bit_xor(value, &Value::Int(-1))
}

/// `left << right`.
pub fn shl(left: &Value, right: &Value) -> Result<Value> {
    let small: Small =
        |a, b| (0..128).contains(&b).then(|| a << b).filter(|shifted| shifted >> b == a);
    let big: Big = |a, b| {
        let count = shift_count(b, "left")?;
        if a.is_zero() {
            return Ok(BigInt::ZERO);
        }
        check_bits(a.bits().saturating_add(count)).map(|()| a << count)
    };
    on_ints(left, right, small, big)
}

/// `left >> right`, which keeps the sign.
pub fn shr(left: &Value, right: &Value) -> Result<Value> {
    let big: Big = |a, b| Ok(a >> shift_count(b, "right")?.min(a.bits() + 1));
    on_ints(left, right, |a, b| (b >= 0).then(|| a >> b.min(127)), big)
}

fn shift_count(count: &BigInt, direction: &str) -> Result<u64> {
    if count.is_negative() {
        return Err(invalid(&format!("Can't {direction} shift by a negative number")));
    }
    Ok(count.to_u64().unwrap_or(u64::MAX))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_agree_with_big_integers_around_64_and_128_bits() {
        let powers: [BigInt; _] =
            [0, 1, 6, 7, 62, 63, 64, 65, 126, 127, 128].map(|bits| BigInt::from(1) << bits);
        let near = powers.iter().flat_map(|power| [power - 1, power.clone(), power + 1]);
        let numbers: Vec<BigInt> = near.flat_map(|number: BigInt| [-&number, number]).collect();
        type Operator = fn(&Value, &Value) -> Result<Value>;
        for (a, b) in numbers.iter().flat_map(|a| numbers.iter().map(move |b| (a, b))) {
            let count = b.to_u8();
            let expected: [(Operator, Option<BigInt>); 11] = [
                (add, Some(a + b)),
                (sub, Some(a - b)),
                (mul, Some(a * b)),
                (floor_div, a.checked_div(b)),
                (rem, b.is_positive().then(|| a % b)),
                (bit_and, Some(a & b)),
                (bit_or, Some(a | b)),
                (bit_xor, Some(a ^ b)),
                (shl, count.map(|count| a << count)),
                (shr, count.map(|count| a >> count)),
                (pow, count.map(|count| a.pow(count.into()))),
            ];
            for (index, (operator, expected)) in expected.into_iter().enumerate() {
                let Some(expected) = expected else { continue };
                let result = operator(&Value::from_big(a.clone()), &Value::from_big(b.clone()));
                let result = result.unwrap();
                assert_eq!(*as_big(&result), expected, "operator {index} on {a} and {b}");
                assert_eq!(result.as_int(), expected.to_i64());
            }
        }
    }
}
