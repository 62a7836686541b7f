//! Rounding, and tests on floats.

use ysh_value::{Value, number, ops};

use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::{Args, Func};

pub(super) static FUNCS: &[Func] = &[
    Func::new(
        "floatsEqual(left: Float, right: Float) -> Bool
Whether two floats are exactly equal. The operator === refuses floats, because rounding makes that
test a common mistake.

    echo $[floatsEqual(0.5 + 0.25, 0.75)] $[floatsEqual(0.1 + 0.2, 0.3)]  # => true false",
        |_, args| Ok((args.get::<f64>(0)? == args.get::<f64>(1)?).into()),
    ),
    Func::new(
        "round(number: Int|Float, digits: Int = null) -> Int|Float
Rounds to the nearest Int, or with `digits` to that many decimal places, which may be negative. A
half goes away from zero.

    echo $[round(2.5)] $[round(3.14159, 2)] $[round(1250, -2)]  # => 3 3.14 1300",
        round,
    ),
    Func::new(
        "isinf(number: Int|Float) -> Bool
Whether the number is INFINITY or -INFINITY.

    echo $[isinf(1e999)] $[isinf(1.0)]  # => true false",
        |_, args| test_float(args, f64::is_infinite),
    ),
    Func::new(
        "isnan(number: Int|Float) -> Bool
Whether the number is NAN, which equals nothing, not even itself.

    echo $[isnan(INFINITY - INFINITY)]  # => true",
        |_, args| test_float(args, f64::is_nan),
    ),
];

fn test_float(args: &Args<'_>, test: fn(f64) -> bool) -> Result<Value> {
    match args.get::<&Value>(0)? {
        Value::Float(float) => Ok(test(*float).into()),
        Value::Int(_) | Value::BigInt(_) => Ok(false.into()),
        _ => Err(args.wrong_type(0, "an Int or Float")),
    }
}

fn round(_: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let digits = match args.positional.get(1) {
        None | Some(Value::Null) => None,
        Some(_) => Some(args.get::<i64>(1)?),
    };
    match (args.get::<&Value>(0)?, digits) {
        (Value::Float(float), None) => number::truncate(float.round())
            .ok_or_else(|| Unwind::type_error("round(): an infinity or NaN has no integer value")),
        (Value::Float(float), Some(digits)) => Ok(round_float(*float, digits).into()),
        (int @ (Value::Int(_) | Value::BigInt(_)), Some(digits @ ..0)) => round_int(int, digits),
        (int @ (Value::Int(_) | Value::BigInt(_)), _) => Ok(int.clone()),
        _ => Err(args.wrong_type(0, "an Int or Float")),
    }
}

/// Rounds the digits that the float prints as, so that 2.675 is a half, as it looks.
fn round_float(float: f64, places: i64) -> f64 {
    let text = format!("{:e}", float.abs());
    let Some((mantissa, Ok(exponent))) = text.split_once('e').map(|(m, e)| (m, e.parse::<i64>()))
    else {
        return float;
    };
    let digits: Vec<u8> =
        mantissa.bytes().filter(u8::is_ascii_digit).map(|digit| digit - b'0').collect();
    let Ok(kept) = usize::try_from(places.saturating_add(exponent + 1)) else {
        return 0.0_f64.copysign(float);
    };
    let Some(&next) = digits.get(kept) else { return float };
    let whole = digits[..kept].iter().fold(0, |whole, &digit| whole * 10 + u64::from(digit));
    let rounded = format!("{}e{}", whole + u64::from(next >= 5), -places);
    rounded.parse().unwrap_or(float).copysign(float)
}

fn round_int(int: &Value, places: i64) -> Result<Value> {
    let unit = ops::pow(&Value::Int(10), &Value::Int(places.saturating_neg()))?;
    let half = ops::floor_div(&unit, &Value::Int(2))?;
    let is_negative = ops::sort_order(int, &Value::Int(0))?.is_lt();
    let pushed = if is_negative { ops::sub(int, &half)? } else { ops::add(int, &half)? };
    Ok(ops::mul(&ops::floor_div(&pushed, &unit)?, &unit)?)
}
