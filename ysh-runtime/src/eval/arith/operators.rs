//! The integers of shell arithmetic: 64 bits that wrap around.

use ysh_syntax::ast::ArithOp;

/// Applies an operator to operands that are both known.
#[inline(always)]
pub(crate) fn apply(op: ArithOp, left: i64, right: i64) -> Result<i64, &'static str> {
    Ok(match op {
        ArithOp::Add => left.wrapping_add(right),
        ArithOp::Sub => left.wrapping_sub(right),
        ArithOp::Mul => left.wrapping_mul(right),
        ArithOp::Div | ArithOp::Rem if right == 0 => return Err("division by zero"),
        ArithOp::Div => left.wrapping_div(right),
        ArithOp::Rem => left.wrapping_rem(right),
        ArithOp::Pow => power(left, u64::try_from(right).or(Err("the exponent is negative"))?),
        ArithOp::Shl => left.wrapping_shl(right as u32),
        ArithOp::Shr => left.wrapping_shr(right as u32),
        ArithOp::BitAnd => left & right,
        ArithOp::BitOr => left | right,
        ArithOp::BitXor => left ^ right,
        ArithOp::Eq => i64::from(left == right),
        ArithOp::Ne => i64::from(left != right),
        ArithOp::Lt => i64::from(left < right),
        ArithOp::Le => i64::from(left <= right),
        ArithOp::Gt => i64::from(left > right),
        ArithOp::Ge => i64::from(left >= right),
        ArithOp::And => i64::from(left != 0 && right != 0),
        ArithOp::Or => i64::from(left != 0 || right != 0),
        ArithOp::Comma => right,
    })
}

fn power(mut base: i64, mut exponent: u64) -> i64 {
    let mut result = 1_i64;
    while exponent > 0 {
        if exponent & 1 == 1 {
            result = result.wrapping_mul(base);
        }
        base = base.wrapping_mul(base);
        exponent >>= 1;
    }
    result
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn overflow_wraps_around() {
        assert_eq!(apply(ArithOp::Div, i64::MIN, -1), Ok(i64::MIN));
        assert_eq!(apply(ArithOp::Rem, i64::MIN, -1), Ok(0));
        assert_eq!(apply(ArithOp::Pow, 2, i64::MAX), Ok(0));
        assert_eq!(apply(ArithOp::Shl, 1, 65), Ok(2));
    }
}
