//! Lowers expressions that decide a jump.

use std::cmp::Ordering::{Greater, Less};

use ysh_syntax::TextRange;
use ysh_syntax::ast::{self, CompareOp, Expr, LogicalOp, UnaryOp};

use super::Lower;
use super::emit::Patch;
use super::expr::{int_literal, unwrapped};
use crate::code::{Op, Order, Reg};

impl Lower<'_> {
    /// Jumps if the truth of `expr` is `when`, and otherwise goes on.
    pub(super) fn branch(&mut self, expr: Option<Expr>, when: bool) -> Vec<Patch> {
        self.with_temporaries(|lower| match unwrapped(expr) {
            Some(Expr::Atom(atom)) if atom.value().unwrap_or(false) != when => Vec::new(),
            Some(Expr::Unary(unary)) if unary.op() == Some(UnaryOp::Not) => {
                lower.branch(unary.operand(), !when)
            }
            Some(Expr::Logical(logical)) => {
                let deciding = logical.op() == Some(LogicalOp::Or);
                let operands: Vec<_> = logical.operands().collect();
                lower.short_circuit(operands, deciding, when, |it, one, when| {
                    it.branch(Some(one), when)
                })
            }
            Some(Expr::Compare(compare)) => lower.comparison_branch(&compare, when),
            other => {
                let src = lower.operand(other);
                vec![lower.emit_plain(Op::JumpIf { src, when, jump: 0 })]
            }
        })
    }

    /// Branches on a series of tests that ends as soon as one is `deciding`.
    fn short_circuit<T>(
        &mut self,
        tests: Vec<T>,
        deciding: bool,
        when: bool,
        mut branch: impl FnMut(&mut Self, T, bool) -> Vec<Patch>,
    ) -> Vec<Patch> {
        let (mut taken, mut skipped, count) = (Vec::new(), Vec::new(), tests.len());
        for (index, test) in tests.into_iter().enumerate() {
            if deciding == when || index + 1 == count {
                taken.extend(branch(self, test, when));
            } else {
                skipped.extend(branch(self, test, deciding));
            }
        }
        self.aim_here(skipped);
        taken
    }

    fn comparison_branch(&mut self, compare: &ast::CompareExpr, when: bool) -> Vec<Patch> {
        let links: Vec<_> = compare.rest().collect();
        let is_chain = links.len() > 1;
        let mut left = self.operand_before(compare.first(), links.first().map(|link| &link.2));
        self.short_circuit(links, false, when, |lower, (op, at, right), when| {
            let a = left;
            if !is_chain && let Some(patch) = lower.compare_with_literal(op, a, &right, when, at) {
                return vec![patch];
            }
            let is_kept = is_chain && lower.shares_frame;
            left =
                if is_kept { lower.fresh_operand(Some(right)) } else { lower.operand(Some(right)) };
            vec![lower.compare_registers(op, a, left, when, at)]
        })
    }

    fn compare_with_literal(
        &mut self,
        op: CompareOp,
        a: Reg,
        right: &Expr,
        when: bool,
        at: TextRange,
    ) -> Option<Patch> {
        if matches!(right, Expr::Atom(atom) if atom.value().is_none()) {
            let when = match op {
                CompareOp::Is => when,
                CompareOp::IsNot => !when,
                _ => return None,
            };
            return Some(self.emit(Op::JumpNull { src: a, when, jump: 0 }, at));
        }
        let b: i32 = int_literal(right)?.try_into().ok()?;
        let op = match op {
            CompareOp::Eq => Op::JumpEqualInt { a, b, when, jump: 0 },
            CompareOp::Ne => Op::JumpEqualInt { a, b, when: !when, jump: 0 },
            _ => {
                let when = Order::of(op, when)?;
                let (b, if_less) =
                    (b.checked_add(when.is_closed().into())?, when.holds(Some(Less)));
                Op::JumpOrderInt { a, b, if_less, when, jump: 0 }
            }
        };
        Some(self.emit(op, at))
    }

    pub(super) fn compare_registers(
        &mut self,
        op: CompareOp,
        a: Reg,
        b: Reg,
        when: bool,
        at: TextRange,
    ) -> Patch {
        let op = match (op, Order::of(op, when)) {
            (_, Some(when)) if when.is_closed() => {
                Op::JumpOrder { a: b, b: a, if_less: when.holds(Some(Greater)), when, jump: 0 }
            }
            (_, Some(when)) => {
                Op::JumpOrder { a, b, if_less: when.holds(Some(Less)), when, jump: 0 }
            }
            (CompareOp::Eq, _) => Op::JumpEqual { a, b, when, jump: 0 },
            (CompareOp::Ne, _) => Op::JumpEqual { a, b, when: !when, jump: 0 },
            _ => {
                let dst = self.with_temporaries(Self::temporary);
                self.emit(Op::Test { op, dst, a, b }, at);
                Op::JumpIf { src: dst, when, jump: 0 }
            }
        };
        self.emit(op, at)
    }

    /// A comparison as a value.
    pub(super) fn comparison(&mut self, compare: ast::CompareExpr, dst: Reg) {
        let is_false = self.comparison_branch(&compare, false);
        self.constant(true, dst);
        let done = self.jump();
        self.aim_here(is_false);
        self.constant(false, dst);
        self.aim_here([done]);
    }
}
