//! Equality, identity and order.

use std::cmp::Ordering;
use std::collections::HashSet;

use super::coerce::as_big;
use super::{Result, to_number, type_error};
use crate::{ErrorKind, List, Value, ValueError, number};

/// The order of two numbers, for `<`, `<=`, `>` and `>=`. It is `None` if one of them is NaN.
pub fn compare(left: &Value, right: &Value) -> Result<Option<Ordering>> {
    match to_number(left).and_then(|left| Ok((left, to_number(right)?))) {
        Ok((left, right)) => Ok(compare_numbers(&left, &right)),
        Err(error) if left.as_str().and(right.as_str()).is_some() && error.hint().is_none() => {
            Err(error.with_hint("strcmp() orders strings"))
        }
        Err(error) => Err(error),
    }
}

/// Exact, even where an integer has no equal float.
fn compare_numbers(left: &Value, right: &Value) -> Option<Ordering> {
    match (left, right) {
        (Value::Int(left), Value::Int(right)) => Some(left.cmp(right)),
        (Value::Float(left), Value::Float(right)) => left.partial_cmp(right),
        (Value::Float(_), _) => compare_numbers(right, left).map(Ordering::reverse),
        (_, Value::Float(float)) => match number::truncate(*float) {
            Some(whole) => {
                Some(compare_numbers(left, &whole)?.then(0.0.partial_cmp(&float.fract())?))
            }
            None => 0.0.partial_cmp(float),
        },
        _ => Some(as_big(left).cmp(&as_big(right))),
    }
}

/// Remembers pairs of containers, so that a cycle ends and a shared part is compared once.
#[derive(Default)]
struct SeenPairs {
    cost: usize,
    pairs: Option<HashSet<(usize, usize), foldhash::fast::RandomState>>,
}

impl SeenPairs {
    /// Small values are compared without the cost of remembering.
    const FREE_ITEMS: usize = 1000;

    fn is_new(&mut self, left: usize, right: usize, items: usize) -> bool {
        self.cost = self.cost.saturating_add(items + 1);
        self.cost < Self::FREE_ITEMS || self.pairs.get_or_insert_default().insert((left, right))
    }
}

/// `left === right`. Values of different types are unequal, and containers compare by contents.
/// Two floats are an error, and so are two values of a type that has no equality.
#[inline]
pub fn equals(left: &Value, right: &Value) -> Result<bool> {
    match (left, right) {
        (Value::Int(left), Value::Int(right)) => Ok(left == right),
        (Value::Str(left), Value::Str(right)) => Ok(left == right),
        (Value::List(_), Value::List(_)) | (Value::Dict(_), Value::Dict(_)) => {
            containers_equal(left, right)
        }
        _ => leaves_equal(left, right),
    }
}

fn containers_equal(left: &Value, right: &Value) -> Result<bool> {
    let mut seen = SeenPairs::default();
    let mut open = Vec::new();
    let mut next = Some((left.clone(), right.clone()));
    loop {
        if let Some((left, right)) = next.take() {
            let (len, other_len) = match (&left, &right) {
                (Value::List(left), Value::List(right)) => (left.len(), right.len()),
                (Value::Dict(left), Value::Dict(right)) => (left.len(), right.len()),
                _ if leaves_equal(&left, &right)? => continue,
                _ => return Ok(false),
            };
            if len != other_len {
                return Ok(false);
            }
            if seen.is_new(left.id().unwrap_or(0), right.id().unwrap_or(0), len) {
                open.push((left, right, 0));
            }
        }
        match open.last_mut() {
            Some((Value::List(left), Value::List(right), at)) => {
                next = left.get(*at).zip(right.get(*at));
                *at += 1;
            }
            Some((Value::Dict(left), Value::Dict(right), at)) => {
                if let Some((key, value)) = left.borrow().next_entry(at) {
                    let Some(other) = right.get(key) else { return Ok(false) };
                    next = Some((value.clone(), other));
                }
            }
            _ => return Ok(true),
        }
        if next.is_none() {
            open.pop();
        }
    }
}

fn leaves_equal(left: &Value, right: &Value) -> Result<bool> {
    Ok(match (left, right) {
        (Value::Unset, Value::Unset) | (Value::Null, Value::Null) => true,
        (Value::Bool(left), Value::Bool(right)) => left == right,
        (Value::Int(left), Value::Int(right)) => left == right,
        (Value::BigInt(left), Value::BigInt(right)) => left.digits() == right.digits(),
        (Value::Str(left), Value::Str(right)) => left == right,
        (Value::Range(left), Value::Range(right)) => {
            (left.start(), left.end()) == (right.start(), right.end())
        }
        (Value::BashArray(left), Value::BashArray(right)) => {
            let (left, right) = (left.borrow(), right.borrow());
            left.len() == right.len() && left.iter().eq(right.iter())
        }
        (Value::BashAssoc(left), Value::BashAssoc(right)) => {
            let (left, right) = (left.borrow(), right.borrow());
            left.len() == right.len()
                && left.iter().all(|(key, value)| right.get(key) == Some(value))
        }
        (Value::Float(_), Value::Float(_)) => {
            return Err(type_error("Equality isn't defined on Float".into())
                .with_hint("use floatsEqual(a, b), or test that abs(a - b) is small"));
        }
        (Value::Native(_) | Value::Obj(_) | Value::Opaque(_), _)
            if left.type_name() == right.type_name() =>
        {
            return Err(type_error(format!(
                "Can't compare two values of type {}",
                left.type_name()
            ))
            .with_hint("the operator 'is' tests whether they are the same object"));
        }
        _ => false,
    })
}

/// `left ~== right`: compares a string, without the space around it, to a string, integer or
/// boolean.
pub fn approx_equals(left: &Value, right: &Value) -> Result<bool> {
    let refuse = |wanted: &str, found: &Value| {
        let message = format!("~== expects {wanted}, got {}", found.type_name());
        Err(ValueError::new(ErrorKind::Approximate, message))
    };
    let Value::Str(text) = left else { return refuse("a Str on the left", left) };
    let text = text.trim_ascii();
    match right {
        Value::Str(right) => Ok(right == text),
        Value::Bool(right) => {
            Ok(text.eq_ignore_ascii_case(if *right { b"true" } else { b"false" }))
        }
        Value::Int(_) | Value::BigInt(_) => {
            number::parse_int(text)?.map_or(Ok(false), |int| equals(&int, right))
        }
        _ => refuse("a Str, Int or Bool on the right", right),
    }
}

/// `left is right`: the same object, or for immutable types the same value.
pub fn identical(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Float(left), Value::Float(right)) => left.to_bits() == right.to_bits(),
        _ if left.id().is_some() => left.id() == right.id(),
        _ => leaves_equal(left, right).unwrap_or(false),
    }
}

/// The order that `sorted()` uses: numbers by value with NaN last, strings by bytes, and lists item
/// by item. Any other pair is an error.
#[inline]
pub fn sort_order(left: &Value, right: &Value) -> Result<Ordering> {
    match (left, right) {
        (Value::Int(left), Value::Int(right)) => Ok(left.cmp(right)),
        (Value::Str(left), Value::Str(right)) => Ok(left.cmp(right)),
        (Value::List(left), Value::List(right)) => list_order(left.clone(), right.clone()),
        _ => number_order(left, right),
    }
}

fn number_order(left: &Value, right: &Value) -> Result<Ordering> {
    let is_number =
        |value: &Value| matches!(value, Value::Int(_) | Value::BigInt(_) | Value::Float(_));
    let is_nan = |value: &Value| matches!(value, Value::Float(float) if float.is_nan());
    if !is_number(left) || !is_number(right) {
        return Err(type_error(format!(
            "Can't order {} and {}",
            left.type_name(),
            right.type_name()
        ))
        .with_hint("sort keys must be all numbers, all strings or all lists"));
    }
    Ok(compare_numbers(left, right).unwrap_or_else(|| is_nan(left).cmp(&is_nan(right))))
}

fn list_order(mut left: List, mut right: List) -> Result<Ordering> {
    let mut seen = SeenPairs::default();
    let mut outer = Vec::new();
    let mut at = 0;
    loop {
        let items = (left.get(at), right.get(at));
        at += 1;
        let order = match items {
            (Some(Value::List(a)), Some(Value::List(b))) => {
                if seen.is_new(a.id(), b.id(), a.len()) {
                    outer.push((left, right, at));
                    (left, right, at) = (a, b, 0);
                }
                continue;
            }
            (Some(a), Some(b)) => sort_order(&a, &b)?,
            (None, None) => {
                let Some(resumed) = outer.pop() else { return Ok(Ordering::Equal) };
                (left, right, at) = resumed;
                continue;
            }
            (a, b) => a.is_some().cmp(&b.is_some()),
        };
        if order.is_ne() {
            return Ok(order);
        }
    }
}
