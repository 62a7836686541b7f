//! The operators' less common cases, kept out of the dispatch loop.

use std::cmp::Ordering;

use ysh_syntax::ast::{BinaryOp, CompareOp, UnaryOp};
use ysh_value::{Str, Value, ValueError, ops};

use super::registers::Registers;
use crate::base::error::{Result, Unwind};
use crate::code::{Order, Reg};
use crate::eval::Interp;

type Operator = fn(&Value, &Value) -> std::result::Result<Value, ValueError>;

#[inline(never)]
pub(super) fn apply(op: Operator, regs: Registers, dst: Reg, a: &Value, b: &Value) -> Result<()> {
    regs.set(dst, op(a, b)?);
    Ok(())
}

pub(super) fn apply_int(op: Operator, regs: Registers, dst: Reg, a: Reg, b: i64) -> Result<()> {
    apply(op, regs, dst, regs.get(a), &Value::Int(b))
}

pub(super) fn compare_int(a: &Value, b: i32) -> Result<Option<Ordering>> {
    Ok(ops::compare(a, &Value::Int(b.into()))?)
}

/// A number as a float, if that loses nothing.
#[inline(always)]
pub(super) fn exact_float(value: &Value) -> Option<f64> {
    match *value {
        Value::Float(number) => Some(number),
        Value::Int(number) if number.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS => {
            Some(number as f64)
        }
        _ => None,
    }
}

#[inline(never)]
pub(super) fn binary(op: BinaryOp, regs: Registers, dst: Reg, a: Reg, b: Reg) -> Result<()> {
    let (a, b) = (regs.get(a), regs.get(b));
    if let (&Value::Int(x), &Value::Int(y)) = (a, b) {
        let quick = match op {
            BinaryOp::BitAnd => Some(x & y),
            BinaryOp::BitOr => Some(x | y),
            BinaryOp::BitXor => Some(x ^ y),
            BinaryOp::Shr if (0..64).contains(&y) => Some(x >> y),
            BinaryOp::Shl if (0..63).contains(&y) => x.checked_mul(1 << y),
            _ => None,
        };
        if let Some(result) = quick {
            regs.set(dst, Value::Int(result));
            return Ok(());
        }
    }
    apply(general(op), regs, dst, a, b)
}

fn general(op: BinaryOp) -> Operator {
    match op {
        BinaryOp::Add => ops::add,
        BinaryOp::Sub => ops::sub,
        BinaryOp::Concat => ops::concat,
        BinaryOp::Mul => ops::mul,
        BinaryOp::Div => ops::div,
        BinaryOp::FloorDiv => ops::floor_div,
        BinaryOp::Rem => ops::rem,
        BinaryOp::Pow => ops::pow,
        BinaryOp::BitAnd => ops::bit_and,
        BinaryOp::BitOr => ops::bit_or,
        BinaryOp::BitXor => ops::bit_xor,
        BinaryOp::Shl => ops::shl,
        BinaryOp::Shr => ops::shr,
    }
}

#[inline(never)]
pub(super) fn unary(op: UnaryOp, regs: Registers, dst: Reg, a: Reg) -> Result<()> {
    let result = match (op, regs.get(a)) {
        (UnaryOp::Minus, &Value::Float(number)) => Value::Float(-number),
        (UnaryOp::Minus, &Value::Int(number)) if number != i64::MIN => Value::Int(-number),
        (UnaryOp::Minus, operand) => ops::neg(operand)?,
        (UnaryOp::Plus, operand) => ops::pos(operand)?,
        (UnaryOp::BitNot, operand) => ops::bit_not(operand)?,
        (UnaryOp::Not, operand) => Value::Bool(!operand.is_truthy()),
    };
    regs.set(dst, result);
    Ok(())
}

impl Interp {
    /// Applies any comparison operator.
    #[inline(never)]
    pub(crate) fn test(&mut self, op: CompareOp, a: &Value, b: &Value) -> Result<bool> {
        Ok(match op {
            CompareOp::Eq => ops::equals(a, b)?,
            CompareOp::Ne => !ops::equals(a, b)?,
            CompareOp::ApproxEq => ops::approx_equals(a, b)?,
            CompareOp::In => ops::contains(b, a)?,
            CompareOp::NotIn => !ops::contains(b, a)?,
            CompareOp::Is => ops::identical(a, b),
            CompareOp::IsNot => !ops::identical(a, b),
            CompareOp::Match => self.match_regex(a, b, true)?,
            CompareOp::NotMatch => !self.match_regex(a, b, false)?,
            CompareOp::Glob => self.match_glob(a, b)?,
            CompareOp::NotGlob => !self.match_glob(a, b)?,
            CompareOp::Lt | CompareOp::Le | CompareOp::Gt | CompareOp::Ge => {
                let outcome = ops::compare(a, b)?;
                Order::of(op, true).is_some_and(|order| order.holds(outcome))
            }
        })
    }

    /// The text that `$[value]` gives, which for an object is what `__str__` returns.
    #[inline]
    pub(crate) fn text_of(&mut self, value: &Value) -> Result<Str> {
        match value {
            Value::Str(text) => Ok(text.clone()),
            Value::Int(number) => Ok(Str::from_int(*number)),
            _ => self.text_of_other(value),
        }
    }

    fn text_of_other(&mut self, value: &Value) -> Result<Str> {
        let Some(method) = value.as_obj().and_then(|obj| obj.inherited(&"__str__".into())) else {
            return Ok(ops::to_str(value)?);
        };
        match self.call(&method, std::slice::from_ref(value))? {
            Value::Str(text) => Ok(text),
            other => Err(Unwind::type_error(format!(
                "__str__ should return a Str, got {}",
                other.type_name()
            ))),
        }
    }
}
