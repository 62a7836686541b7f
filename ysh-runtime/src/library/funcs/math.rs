//! Roots, powers and logarithms. They come from the `libm` crate, so that no second library is loaded.

use std::cmp::Ordering;

use ysh_value::{Value, number, ops};

use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::{Args, Func};

pub(super) static FUNCS: &[Func] = &[
    Func::new(
        "abs(number: Int|Float|Str) -> Int|Float
The number without its sign. Here and in the other funcs on numbers, a string counts as the number
that it spells.

    echo $[abs(-3)] $[abs(2.5)]  # => 3 2.5",
        abs,
    ),
    Func::new(
        "_abs(number: Int|Float|Str) -> Int|Float
Another name for abs().

    echo $[_abs(-3)]  # => 3",
        abs,
    ),
    Func::new(
        "floor(number: Int|Float|Str) -> Int
The greatest Int that is not above the number.

    echo $[floor(2.7)] $[floor(-2.2)]  # => 2 -3",
        |_, args| whole("floor", args, libm::floor),
    ),
    Func::new(
        "ceil(number: Int|Float|Str) -> Int
The least Int that is not below the number.

    echo $[ceil(2.2)] $[ceil(-2.7)]  # => 3 -2",
        |_, args| whole("ceil", args, libm::ceil),
    ),
    Func::new(
        "sqrt(number: Int|Float|Str) -> Float
The square root. A negative number is an error.

    echo $[sqrt(16)]  # => 4.0",
        |_, args| {
            let number = float_at(args, 0)?;
            checked("sqrt", &[number], libm::sqrt(number))
        },
    ),
    Func::new(
        "pow(base: Int|Float|Str, exponent: Int|Float|Str) -> Float
The base to a power, which may be negative or have a fraction. The operator ** does the same for Ints,
exactly. A result that is too large or not a real number is an error.

    echo $[pow(2, -1)] $[pow(9, 0.5)]  # => 0.5 3.0",
        |_, args| {
            let (base, exponent) = (float_at(args, 0)?, float_at(args, 1)?);
            if base == 0.0 && exponent < 0.0 {
                return Err(Unwind::type_error("pow(): zero has no negative power"));
            }
            checked("pow", &[base, exponent], libm::pow(base, exponent))
        },
    ),
    Func::new(
        "exp(exponent: Int|Float|Str) -> Float
The number e to a power.

    echo $[round(exp(1), 3)]  # => 2.718",
        |_, args| {
            let exponent = float_at(args, 0)?;
            checked("exp", &[exponent], libm::exp(exponent))
        },
    ),
    Func::new(
        "log(number: Int|Float|Str, base: Int|Float|Str|Null = null) -> Float
The logarithm to a base, or with no base the natural one. Both must be above zero.

    echo $[log(1000, 10)] $[log(1)]  # => 3.0 0.0",
        log,
    ),
];

#[inline]
fn number_at(args: &Args<'_>, index: usize) -> Result<Value> {
    match args.get::<&Value>(index)? {
        number @ (Value::Int(_) | Value::BigInt(_) | Value::Float(_)) => Ok(number.clone()),
        text @ Value::Str(_) => Ok(ops::to_number(text)?),
        _ => Err(args.wrong_type(index, "an Int or Float")),
    }
}

fn float_at(args: &Args<'_>, index: usize) -> Result<f64> {
    let number = number_at(args, index)?;
    let float = ops::to_float(&number)?;
    if float.is_infinite() && matches!(number, Value::BigInt(_)) {
        return Err(Unwind::type_error("this Int is too large to convert to a Float"));
    }
    Ok(float)
}

/// Refuses a NaN or an infinity, unless one went in.
fn checked(name: &str, operands: &[f64], result: f64) -> Result<Value> {
    let problem = if result.is_nan() && !operands.iter().any(|it| it.is_nan()) {
        "has no real result for a negative number"
    } else if result.is_infinite() && operands.iter().all(|it| it.is_finite()) {
        "has a result that is too large for a Float"
    } else {
        return Ok(result.into());
    };
    Err(Unwind::type_error(format!("{name}() {problem}")))
}

fn abs(_: &mut Interp, args: &Args<'_>) -> Result<Value> {
    match number_at(args, 0)? {
        Value::Float(float) => Ok(float.abs().into()),
        Value::Int(int) if let Some(size) = int.checked_abs() => Ok(size.into()),
        int if ops::sort_order(&int, &Value::Int(0))? == Ordering::Less => Ok(ops::neg(&int)?),
        int => Ok(int),
    }
}

fn whole(name: &str, args: &Args<'_>, round: fn(f64) -> f64) -> Result<Value> {
    match number_at(args, 0)? {
        Value::Float(float) => number::truncate(round(float)).ok_or_else(|| {
            Unwind::type_error(format!("{name}(): an infinity or NaN has no integer value"))
        }),
        int => Ok(int),
    }
}

fn log(_: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let number = float_at(args, 0)?;
    let base = match args.positional.get(1) {
        None | Some(Value::Null) => None,
        Some(_) => Some(float_at(args, 1)?),
    };
    if number <= 0.0 {
        return Err(Unwind::type_error(format!("log(): {number} is not above zero")));
    }
    Ok(Value::Float(match base {
        None => libm::log(number),
        Some(2.0) => libm::log2(number),
        Some(10.0) => libm::log10(number),
        Some(base) if base <= 0.0 || base == 1.0 => {
            return Err(Unwind::type_error(format!("log(): the base cannot be {base}")));
        }
        Some(base) => {
            let quotient = libm::log(number) / libm::log(base);
            // For a power of the base, the quotient may fall just short.
            let whole = libm::round(quotient);
            if libm::pow(base, whole) == number { whole } else { quotient }
        }
    }))
}
