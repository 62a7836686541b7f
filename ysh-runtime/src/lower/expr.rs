//! Lowers YSH's operators.
//!
//! An expression writes its destination only as its last act, so `setvar x = [x, f(x)]` can go
//! straight into the slot of `x`.

use ysh_syntax::TextRange;
use ysh_syntax::ast::{self, BinaryOp, Expr, LogicalOp, UnaryOp};

use super::Lower;
use super::call::runs_code;
use crate::code::{Home, Op, Reg, VarId, VarRef};

/// The expression inside any parentheses.
pub(super) fn unwrapped(mut expr: Option<Expr>) -> Option<Expr> {
    while let Some(Expr::Paren(paren)) = &expr {
        expr = paren.inner();
    }
    expr
}

/// An integer literal, perhaps negated.
pub(super) fn int_literal(expr: &Expr) -> Option<i64> {
    match expr {
        Expr::Int(int) => int.value(),
        Expr::Unary(unary) if unary.op() == Some(UnaryOp::Minus) => match unary.operand()? {
            Expr::Int(int) => int.value()?.checked_neg(),
            _ => None,
        },
        _ => None,
    }
}

impl Lower<'_> {
    /// A register that holds the value: a variable's own slot, or else a new temporary.
    pub(super) fn operand(&mut self, expr: Option<Expr>) -> Reg {
        let expr = unwrapped(expr);
        if let Some(Expr::Var(name)) = &expr {
            let id = self.id(name.text().as_bytes());
            if let Some(reg) = self.sure_slot(id) {
                return reg;
            }
        }
        self.fresh_operand(expr)
    }

    pub(super) fn fresh_operand(&mut self, expr: Option<Expr>) -> Reg {
        let dst = self.temporary();
        self.expr(expr, dst);
        dst
    }

    /// Like [`operand`](Self::operand), for a value that must not change while `later` is evaluated.
    pub(super) fn operand_before(&mut self, expr: Option<Expr>, later: Option<&Expr>) -> Reg {
        let is_harmless =
            matches!(later, None | Some(Expr::Var(_) | Expr::Int(_) | Expr::Float(_)));
        if self.shares_frame && !is_harmless {
            self.fresh_operand(expr)
        } else {
            self.operand(expr)
        }
    }

    /// `dst`, or a temporary in its place if `dst` is a variable, for a result made in steps.
    pub(super) fn scratch(&mut self, dst: Reg) -> Reg {
        if self.is_slot(dst) { self.temporary() } else { dst }
    }

    pub(super) fn expr(&mut self, expr: Option<Expr>, dst: Reg) {
        match unwrapped(expr) {
            Some(expr) => self.with_temporaries(|lower| lower.some_expr(expr, dst)),
            None => drop(self.emit_plain(Op::Null { dst })),
        }
    }

    fn some_expr(&mut self, expr: Expr, dst: Reg) {
        let range = expr.range();
        if let Some(&(_, src)) = self.stand_ins.iter().find(|it| it.0 == range) {
            self.emit_plain(Op::Copy { dst, src });
            return;
        }
        if let Some(value) = int_literal(&expr) {
            return self.constant(value, dst);
        }
        match expr {
            Expr::Var(name) => {
                let var = self.var(name.text().as_bytes());
                self.load(var, false, dst, range);
            }
            Expr::Unary(unary) => {
                let (op, a) = (unary.op().unwrap_or(UnaryOp::Plus), self.operand(unary.operand()));
                self.emit(Op::Unary { op, dst, a }, unary.op_range());
            }
            Expr::Binary(binary) => self.binary_chain(binary.first(), binary.rest().collect(), dst),
            Expr::Logical(logical) => self.logical(&logical, dst),
            Expr::Compare(compare) => self.comparison(compare, dst),
            Expr::Ternary(ternary) => {
                let otherwise = self.branch(ternary.condition(), false);
                self.expr(ternary.then(), dst);
                let done = self.jump();
                self.aim_here(otherwise);
                self.expr(ternary.otherwise(), dst);
                self.aim_here([done]);
            }
            Expr::Range(bounds) => {
                let a = self.operand_before(bounds.start(), bounds.end().as_ref());
                let b = self.operand(bounds.end());
                self.emit(Op::Range { dst, a, b, is_closed: bounds.is_closed() }, range);
            }
            Expr::Index(index) => self.index(&index, dst),
            Expr::Slice(slice) => {
                let first = self.registers.temporaries(3);
                for (part, reg) in
                    [slice.base(), slice.start(), slice.end()].into_iter().zip(first..)
                {
                    match part {
                        Some(_) => self.expr(part, reg),
                        None => drop(self.emit_plain(Op::Clear { first: reg, count: 1 })),
                    }
                }
                self.emit(Op::Slice { dst, first }, range);
            }
            Expr::Attr(attr) => {
                let (base, member) = (self.operand(attr.base()), self.member(&attr, None));
                self.emit(Op::Member { dst, base, member }, range);
            }
            Expr::Call(call) => {
                self.registers.lend(dst);
                self.call(&call, dst);
            }
            Expr::Place(place) => {
                let name = place.name();
                let var = self.var(name.as_ref().map_or("", |name| name.text()).as_bytes());
                self.emit(Op::Place { dst, var }, range);
            }
            other => self.literal(other, dst),
        }
    }

    fn index(&mut self, index: &ast::IndexExpr, dst: Reg) {
        let literal = index.index().as_ref().and_then(int_literal);
        let op = if let Some(id) = self.global_base(index) {
            let key = self.operand(index.index());
            Op::IndexGlobal { dst, base: self.temporary(), key, id }
        } else if let Some(Ok(key)) = literal.map(u32::try_from) {
            self.registers.lend(dst);
            Op::IndexInt { dst, base: self.operand(index.base()), key, exit: 0 }
        } else {
            self.registers.lend(dst);
            let base = self.operand_before(index.base(), index.index().as_ref());
            Op::Index { dst, base, key: self.operand(index.index()), exit: 0 }
        };
        self.emit(op, index.range());
    }

    /// The global in `name[key]`, if the key runs no code that could change it.
    pub(super) fn global_base(&mut self, index: &ast::IndexExpr) -> Option<VarId> {
        let Some(Expr::Var(name)) = index.base() else { return None };
        let VarRef { id, home } = self.var(name.text().as_bytes());
        let is_plain = home == Home::Global && self.stand_ins.is_empty();
        (is_plain && !runs_code(index.syntax())).then_some(id)
    }

    /// Reads a variable. With `skips_locals`, only a global will do.
    pub(super) fn load(&mut self, var: VarRef, skips_locals: bool, dst: Reg, range: TextRange) {
        let op = match self.sure_slot(var.id) {
            _ if skips_locals || var.home == Home::Global => {
                Op::GetGlobal { dst, id: var.id, skips_locals }
            }
            Some(src) => return self.copy(dst, src),
            None if let Some(reg) = self.outer_slot(var) => Op::GetOuter { dst, reg, id: var.id },
            None => Op::GetVar { dst, var },
        };
        self.emit(op, range);
    }

    pub(super) fn binary_chain(
        &mut self,
        first: Option<Expr>,
        rest: Vec<(BinaryOp, TextRange, Expr)>,
        dst: Reg,
    ) {
        let Some((_, _, second)) = rest.first() else { return self.expr(first, dst) };
        if rest.len() == 1 {
            self.registers.lend(dst);
        }
        let mut left = self.operand_before(first, Some(second));
        let partial = if rest.len() > 1 { self.scratch(dst) } else { dst };
        let last = rest.len() - 1;
        for (index, (op, range, right)) in rest.into_iter().enumerate() {
            let target = if index == last { dst } else { partial };
            self.binary(op, left, Some(right), target, range);
            left = target;
        }
    }

    pub(super) fn binary(
        &mut self,
        op: BinaryOp,
        a: Reg,
        right: Option<Expr>,
        dst: Reg,
        at: TextRange,
    ) {
        let right = unwrapped(right);
        let op = match (op, right.as_ref().and_then(int_literal)) {
            (BinaryOp::Add, Some(b)) => Op::AddInt { dst, a, b },
            (BinaryOp::Sub, Some(b)) => Op::SubInt { dst, a, b },
            (BinaryOp::Mul, Some(b)) => Op::MulInt { dst, a, b },
            (BinaryOp::FloorDiv, Some(b @ 1..)) if b.count_ones() == 1 => {
                Op::FloorDivPower { dst, a, bits: b.ilog2() as u8 }
            }
            (BinaryOp::Rem, Some(b @ 1..)) if b.count_ones() == 1 => {
                Op::RemPower { dst, a, mask: b - 1 }
            }
            (BinaryOp::FloorDiv, Some(b @ 1..)) => Op::FloorDivInt { dst, a, b },
            (BinaryOp::Rem, Some(b @ 1..)) => Op::RemInt { dst, a, b },
            _ => binary_op(op, dst, a, self.with_temporaries(|lower| lower.operand(right))),
        };
        self.emit(op, at);
    }

    /// `and` and `or` give the operand that decided.
    fn logical(&mut self, logical: &ast::LogicalExpr, dst: Reg) {
        let (src, when) = (self.scratch(dst), logical.op() == Some(LogicalOp::Or));
        let mut decided = Vec::new();
        for (index, operand) in logical.operands().enumerate() {
            if index > 0 {
                decided.push(self.emit_plain(Op::JumpIf { src, when, jump: 0 }));
            }
            self.expr(Some(operand), src);
        }
        self.aim_here(decided);
        self.copy(dst, src);
    }
}

pub(super) fn binary_op(op: BinaryOp, dst: Reg, a: Reg, b: Reg) -> Op {
    match op {
        BinaryOp::Add => Op::Add { dst, a, b },
        BinaryOp::Sub => Op::Sub { dst, a, b },
        BinaryOp::Mul => Op::Mul { dst, a, b },
        BinaryOp::Div => Op::Div { dst, a, b },
        BinaryOp::FloorDiv => Op::FloorDiv { dst, a, b },
        BinaryOp::Rem => Op::Rem { dst, a, b },
        _ => Op::Binary { op, dst, a, b },
    }
}
