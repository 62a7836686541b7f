//! The usual cases of arithmetic. `None` means that nothing has been done.

use std::hint::cold_path;

use ysh_value::Value;

use super::operators::exact_float;
use super::registers::Registers;
use crate::code::Reg;

#[inline(always)]
pub(super) fn of_two(
    regs: Registers,
    [dst, a, b]: [&Reg; 3],
    floats: impl Fn(f64, f64) -> f64,
    ints: impl Fn(i64, i64) -> Option<i64>,
) -> Option<()> {
    let (a, b) = (regs.get(*a), regs.get(*b));
    if let (&Value::Int(x), &Value::Int(y)) = (a, b) {
        regs.set(*dst, Value::Int(ints(x, y)?));
    } else if let (&Value::Float(x), &Value::Float(y)) = (a, b) {
        regs.set(*dst, Value::Float(floats(x, y)));
    } else {
        cold_path();
        let result = match (a, b) {
            (&Value::Float(x), &Value::Int(y)) => floats(x, y as f64),
            (&Value::Int(x), &Value::Float(y)) => floats(x as f64, y),
            _ => return None,
        };
        regs.set(*dst, Value::Float(result));
    }
    Some(())
}

/// Combines `a * b` and `c`, for three numbers of one type.
#[inline(always)]
pub(super) fn with_product(
    regs: Registers,
    [dst, a, b, c]: [&Reg; 4],
    floats: impl Fn(f64, f64) -> f64,
    ints: impl Fn(i64, i64) -> Option<i64>,
) -> Option<()> {
    let (a, b, c) = (regs.get(*a), regs.get(*b), regs.get(*c));
    if let (&Value::Float(x), &Value::Float(y), &Value::Float(z)) = (a, b, c) {
        regs.set(*dst, Value::Float(floats(x * y, z)));
    } else {
        let (&Value::Int(x), &Value::Int(y), &Value::Int(z)) = (a, b, c) else { return None };
        regs.set(*dst, Value::Int(ints(x.checked_mul(y)?, z)?));
    }
    Some(())
}

#[inline(always)]
pub(super) fn with_int(
    regs: Registers,
    [dst, a]: [&Reg; 2],
    literal: i64,
    floats: impl Fn(f64, f64) -> f64,
    ints: impl Fn(i64, i64) -> Option<i64>,
) -> Option<()> {
    if let Value::Int(x) = *regs.get(*a) {
        regs.set(*dst, Value::Int(ints(x, literal)?));
    } else {
        cold_path();
        let Value::Float(x) = *regs.get(*a) else { return None };
        regs.set(*dst, Value::Float(floats(x, literal as f64)));
    }
    Some(())
}

#[inline(always)]
pub(super) fn with_float(
    regs: Registers,
    dst: &Reg,
    a: &Reg,
    compute: impl Fn(f64) -> Option<f64>,
) -> Option<()> {
    regs.set(*dst, Value::Float(compute(exact_float(regs.get(*a))?)?));
    Some(())
}

/// An Int that is not negative.
#[inline(always)]
pub(super) fn natural(value: &Value) -> Option<u64> {
    if let Value::Int(number) = *value { number.try_into().ok() } else { None }
}
