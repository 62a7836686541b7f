//! The conversions that arithmetic applies to its operands.

use super::{Result, type_error};
use crate::error::excerpt;
use crate::{ErrorKind, Value, ValueError, number};

/// An integer or a float: the value itself, or the number that a string spells.
pub fn to_number(value: &Value) -> Result<Value> {
    match value {
        Value::Int(_) | Value::BigInt(_) | Value::Float(_) => Ok(value.clone()),
        Value::Str(text) => number::parse(text)?.ok_or_else(|| not_a("a number", value)),
        _ => Err(not_a("a number", value)),
    }
}

/// An integer of any size: the value itself, or the one that a string spells.
pub fn to_int(value: &Value) -> Result<Value> {
    match value {
        Value::Int(_) | Value::BigInt(_) => Ok(value.clone()),
        Value::Str(text) if let Some(number) = text.short_int() => Ok(Value::Int(number)),
        Value::Str(text) => number::parse_int(text)?.ok_or_else(|| not_a("an Int", value)),
        _ => Err(not_a("an Int", value)),
    }
}

/// Like [`to_int`], for an integer that must fit in 64 bits.
pub fn to_i64(value: &Value) -> Result<i64> {
    let too_large =
        || ValueError::new(ErrorKind::Limit, "Integer is too large: the limit here is 64 bits");
    to_int(value)?.as_int().ok_or_else(too_large)
}

/// Like [`to_number`], then converts an integer to the nearest float.
pub fn to_float(value: &Value) -> Result<f64> {
    to_number(value).map(|number| as_float(&number))
}

/// `number` is a result of [`to_number`].
pub(super) fn as_float(number: &Value) -> f64 {
    match number {
        Value::Int(int) => *int as f64,
        Value::BigInt(big) => big.to_f64(),
        Value::Float(float) => *float,
        _ => f64::NAN,
    }
}

/// `int` is a result of [`to_int`].
pub(super) fn as_big(int: &Value) -> std::borrow::Cow<'_, num_bigint::BigInt> {
    match int {
        Value::BigInt(big) => std::borrow::Cow::Borrowed(big.digits()),
        _ => std::borrow::Cow::Owned(int.as_int().unwrap_or(0).into()),
    }
}

#[cold]
fn not_a(wanted: &str, value: &Value) -> ValueError {
    let error = |found: &str| type_error(format!("Expected {wanted}, got {found}"));
    match value {
        Value::Str(text) if let Some(hint) = crate::hidden_bytes(text) => {
            error(&format!("the Str {}", excerpt(text))).with_hint(hint)
        }
        Value::Str(text) => error(&format!("the Str {}", excerpt(text))),
        Value::Bool(_) | Value::Float(_) => error(value.type_name()).with_hint("int() converts it"),
        _ => error(value.type_name()),
    }
}
