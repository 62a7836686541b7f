//! Finds the runs of instructions that one instruction can stand for.

use ysh_syntax::ast::CompareOp;

use super::insert;
use super::liveness::Liveness;
use crate::code::word::{PartKind, Word};
use crate::code::{Chunk, Home, Op, Part, Reg};
use crate::lower::Lower;

struct Fusion {
    op: Op,
    /// How many instructions it stands for.
    len: usize,
    /// The temporary that they pass a value in, which it does not set.
    skipped: Option<Reg>,
}

impl Lower<'_> {
    pub(super) fn fuse(&mut self) {
        let chunk = &self.builder.chunk;
        let (mut additions, mut liveness, mut index) = (Vec::new(), None, 0);
        while index < chunk.ops.len() {
            let found = fusion(chunk, &chunk.ops[index..]).filter(|fusion| {
                let Some(skipped) = fusion.skipped else { return true };
                let last = index + fusion.len - 1;
                let all =
                    liveness.get_or_insert_with(|| Liveness::new(&chunk.ops, self.variables()));
                all.ends_at(skipped, chunk.ops[last], last)
            });
            let Some(Fusion { mut op, len, .. }) = found else {
                index += 1;
                continue;
            };
            if let Some(jump) = op.jump_mut() {
                *jump += len as i32 - 1;
            }
            additions.push((index, op));
            index += len;
        }
        insert(&mut self.builder.chunk, &additions);
    }
}

/// The fusion of the first few of `ops`. Its jump is that of the last of them.
fn fusion(chunk: &Chunk, ops: &[Op]) -> Option<Fusion> {
    let &[first, second, ..] = ops else { return None };
    let (op, passed) = match (first, second) {
        (Op::Copy { dst: a, src: from_a }, Op::Copy { dst: b, src: from_b }) => {
            let op = Op::CopyTwo { dst: [a, b], src: [from_a, from_b] };
            return Some(Fusion { op, len: 2, skipped: None });
        }
        (Op::Word { dst, part, .. }, _) if is_joinable(&chunk.parts[part as usize]) => {
            return Some(Fusion { op: Op::Join { dst, part }, len: 1, skipped: None });
        }
        (Op::Member { .. }, _) => return member_update(chunk, ops),
        (Op::Mul { dst, a, b }, _) => (with_product(dst, a, b, second)?, dst),
        (Op::Int { dst, value }, _) => (with_int(dst, value, second)?, dst),
        (Op::Float { dst, value }, _) => (with_float(dst, value, second)?, dst),
        (Op::RemInt { dst, a, b: divisor }, Op::JumpEqualInt { a: rest, b, when, jump })
            if rest == dst =>
        {
            let (divisor, b) = (divisor.try_into().ok()?, b.try_into().ok()?);
            (Op::JumpRem { a, divisor, b, when, jump }, dst)
        }
        (Op::RemPower { dst, a, mask }, Op::JumpEqualInt { a: rest, b, when, jump })
            if rest == dst =>
        {
            let (mask, b) = (mask.try_into().ok()?, b.try_into().ok()?);
            (Op::JumpMask { a, mask, b, when, jump }, dst)
        }
        (Op::Constant { dst, index }, Op::JumpEqual { a, b, when, jump }) => {
            chunk.constants[index as usize].as_str()?;
            (Op::JumpEqualText { a: other(dst, a, b)?, index, when, jump }, dst)
        }
        (Op::Test { op, dst, a: key, b: base }, Op::JumpIf { src, when, jump })
            if src == dst && matches!(op, CompareOp::In | CompareOp::NotIn) =>
        {
            (Op::JumpIn { key, base, when: when == (op == CompareOp::In), jump }, dst)
        }
        _ => return None,
    };
    Some(Fusion { op, len: 2, skipped: Some(passed) })
}

fn is_joinable(part: &Part) -> bool {
    let Part::Word(Word { parts, .. }) = part else { return false };
    let is_at_hand = |kind: &PartKind| match kind {
        PartKind::Var(var) => matches!(var.home, Home::Global | Home::Slot { depth: 0, .. }),
        other => matches!(other, PartKind::Text(_)),
    };
    (2..=Word::MOST_JOINED).contains(&parts.len()) && parts.iter().all(|it| is_at_hand(&it.kind))
}

/// The operand that is not `passed`, if just one is.
fn other(passed: Reg, a: Reg, b: Reg) -> Option<Reg> {
    match (a == passed, b == passed) {
        (true, false) => Some(b),
        (false, true) => Some(a),
        _ => None,
    }
}

fn with_product(product: Reg, a: Reg, b: Reg, next: Op) -> Option<Op> {
    let (Op::Add { dst, a: left, b: right } | Op::Sub { dst, a: left, b: right }) = next else {
        return None;
    };
    let c = other(product, left, right)?;
    Some(match next {
        Op::Add { .. } => Op::MulAdd { dst, a, b, c },
        _ if c == right => Op::MulSub { dst, a, b, c },
        _ => Op::SubMul { dst, a, b, c },
    })
}

fn with_int(literal: Reg, value: i64, next: Op) -> Option<Op> {
    match next {
        Op::Add { dst, a, b } => Some(Op::IntAdd { dst, a: other(literal, a, b)?, b: value }),
        Op::Mul { dst, a, b } => Some(Op::IntMul { dst, a: other(literal, a, b)?, b: value }),
        // Division gives a Float in any case.
        Op::Div { .. } => with_float(literal, i32::try_from(value).ok()?.into(), next),
        _ => None,
    }
}

fn with_float(literal: Reg, value: f64, next: Op) -> Option<Op> {
    let (Op::Add { a: left, b: right, .. }
    | Op::Sub { a: left, b: right, .. }
    | Op::Mul { a: left, b: right, .. }
    | Op::Div { a: left, b: right, .. }
    | Op::JumpOrder { a: left, b: right, .. }) = next
    else {
        return None;
    };
    let (a, b, is_right) = (other(literal, left, right)?, value, literal == right);
    Some(match next {
        Op::Add { dst, .. } => Op::AddFloat { dst, a, b },
        Op::Sub { dst, .. } if is_right => Op::AddFloat { dst, a, b: -b },
        Op::Sub { dst, .. } => Op::FloatSub { dst, a, b },
        Op::Mul { dst, .. } => Op::MulFloat { dst, a, b },
        Op::Div { dst, .. } if !is_right => Op::FloatDiv { dst, a, b },
        Op::Div { dst, .. } if b != 0.0 => Op::DivFloat { dst, a, b },
        // A closed order has its operands swapped.
        Op::JumpOrder { when, jump, .. } if is_right != when.is_closed() => {
            Op::JumpOrderFloat { a, b, when, jump }
        }
        _ => return None,
    })
}

/// `setvar base.member += operand`
fn member_update(chunk: &Chunk, ops: &[Op]) -> Option<Fusion> {
    let &[Op::Member { dst: old, base, member }, change, store, ..] = ops else { return None };
    let Op::SetMember { base: stored_base, src: stored, member: stored_member } = store else {
        return None;
    };
    let (new, op) = match change {
        Op::Add { dst, a, b } if a == old && b != old => {
            (dst, Op::AddToMember { base, src: b, member })
        }
        Op::AddInt { dst, a, b } if a == old => {
            (dst, Op::AddIntToMember { base, b: b.try_into().ok()?, member })
        }
        Op::SubInt { dst, a, b } if a == old => {
            (dst, Op::AddIntToMember { base, b: b.checked_neg()?.try_into().ok()?, member })
        }
        _ => return None,
    };
    let is_same_place = stored_base == base && stored_member == member && base != old;
    let is_property = chunk.members[member as usize].arrow == ysh_syntax::ast::AttrOp::Dot;
    let is_update = is_same_place && is_property && new == old && stored == old;
    is_update.then_some(Fusion { op, len: 3, skipped: Some(old) })
}
