//! Lowers YSH's keywords: `var`, `const`, `setvar`, `setglobal`, `call`, `=` and `return`.

use ysh_syntax::TextRange;
use ysh_syntax::ast::{self, BinaryOp, Expr};

use super::Lower;
use super::call::runs_code;
use super::expr::unwrapped;
use crate::base::error::Reach;
use crate::code::word::{PartKind, Word};
use crate::code::{Home, Op, Reg, VarRef};

/// What `setvar` assigns to, with its container and key already evaluated.
#[derive(Clone, Copy)]
enum Target {
    Var(VarRef),
    Index { base: Reg, key: Reg },
    Member { base: Reg, member: u32 },
}

impl Lower<'_> {
    pub(super) fn var_decl(&mut self, decl: &ast::VarDecl) {
        let names: Vec<_> = decl.bindings().flat_map(|binding| binding.name()).collect();
        match (&names[..], decl.value()) {
            ([_, _, ..], Some(value)) => {
                let first = self.unpacked(Some(value), names.len());
                for (name, src) in names.iter().zip(first..Reg::MAX) {
                    self.declare(name, decl.is_const(), |_, _| src);
                }
            }
            (_, value) => {
                for name in &names {
                    self.declare_expr(name, value.clone(), decl.is_const());
                }
            }
        }
    }

    pub(super) fn declare_expr(&mut self, name: &ast::Name, value: Option<Expr>, is_const: bool) {
        self.declare(name, is_const, |lower, slot| match slot {
            Some(slot) => {
                lower.expr(value, slot);
                slot
            }
            None => lower.operand(value),
        });
    }

    /// Declares a variable. `value` gives the register with its value, and may use its slot for that.
    pub(super) fn declare(
        &mut self,
        name: &ast::Name,
        is_const: bool,
        value: impl FnOnce(&mut Self, Option<Reg>) -> Reg,
    ) {
        let id = self.id(name.text().as_bytes());
        let slot = self.declared_slot(id);
        let src = self.with_temporaries(|lower| value(lower, slot));
        match slot {
            Some(slot) => {
                self.copy(slot, src);
                self.note_set(slot, is_const);
            }
            None => drop(self.emit(Op::Declare { src, id, is_const }, name.range())),
        }
    }

    /// Puts the `count` items of a value into new temporaries, and gives the first.
    fn unpacked(&mut self, value: Option<Expr>, count: usize) -> Reg {
        let value = unwrapped(value);
        if let Some(Expr::Tuple(tuple)) = &value
            && tuple.items().count() == count
        {
            return self.series(tuple.items().map(Some).collect());
        }
        let range = value.as_ref().map(Expr::range).unwrap_or_default();
        let (src, first) = (self.operand(value), self.registers.temporaries(count));
        self.emit(Op::Unpack { first, count: count as Reg, src }, range);
        first
    }

    pub(super) fn mutation(&mut self, mutation: &ast::Mutation) {
        let (targets, value): (Vec<_>, _) = (mutation.targets().collect(), mutation.value());
        let is_global = mutation.is_global();
        if let [target] = &targets[..] {
            return match mutation.operation() {
                Some(op) => self.augment(target, op, value, is_global, mutation.op_range()),
                None => self.assign_one(target, value, is_global),
            };
        }
        let first = self.unpacked(value, targets.len());
        let places: Vec<_> = targets.iter().map(|it| self.target(it, is_global, true)).collect();
        for ((place, target), src) in places.into_iter().zip(&targets).zip(first..Reg::MAX) {
            self.store(place, src, is_global, target.range());
        }
    }

    fn assign_one(&mut self, target: &Expr, value: Option<Expr>, is_global: bool) {
        let range = target.range();
        let Expr::Var(name) = target else {
            if !is_global && self.append_entry(target, value.as_ref()) {
                return;
            }
            let src = self.operand_before(value, Some(target));
            if let Expr::Index(index) = target
                && let Some(id) = self.global_base(index).filter(|_| !is_global)
            {
                let key = self.operand(index.index());
                self.emit(Op::SetIndexGlobal { key, src, id }, range);
                return;
            }
            let place = self.target(target, is_global, false);
            return self.store(place, src, is_global, range);
        };
        let var = self.var(name.text().as_bytes());
        if self.append(var, target, value.as_ref(), is_global) {
            return;
        }
        match self.writable_slot(var, is_global) {
            Some(slot) => self.expr(value, slot),
            None => {
                let src = self.operand(value);
                self.store(Target::Var(var), src, is_global, range);
            }
        }
    }

    /// Lowers `setvar s = s ++ a ++ b` or `setvar s = "$s$a"` to an append, if `value` has that form.
    fn append(
        &mut self,
        var: VarRef,
        target: &Expr,
        value: Option<&Expr>,
        skips_locals: bool,
    ) -> bool {
        if !skips_locals && self.is_const(var.id) {
            return false;
        }
        let operands = match value {
            Some(Expr::DoubleQuoted(string)) => self.string_after(var, target, string),
            _ => self.concat_after(target, value),
        };
        let Some((left, right, at)) = operands else { return false };
        self.emit(Op::Append { var, left, right, skips_locals }, at);
        true
    }

    /// The same for `setvar d.s = d.s ++ a` and `setvar xs[i] = xs[i] ++ a`.
    fn append_entry(&mut self, target: &Expr, value: Option<&Expr>) -> bool {
        let Some((left, right, at)) = self.concat_after(target, value) else { return false };
        let place = self.target(target, false, false);
        let Some((base, key)) = self.entry_of(place) else { return false };
        self.emit(Op::AppendEntry { base, key, left, right }, at);
        true
    }

    /// The registers of the container and the key, unless the target is a variable.
    fn entry_of(&mut self, target: Target) -> Option<(Reg, Reg)> {
        match target {
            Target::Index { base, key } => Some((base, key)),
            Target::Member { base, member } => {
                let key = self.temporary();
                self.constant(self.builder.chunk.members[member as usize].name.clone(), key);
                Some((base, key))
            }
            Target::Var(_) => None,
        }
    }

    /// If `value` is `target ++ ...`, evaluates the target and the rest into new temporaries.
    fn concat_after(
        &mut self,
        target: &Expr,
        value: Option<&Expr>,
    ) -> Option<(Reg, Reg, TextRange)> {
        let Expr::Binary(binary) = value? else { return None };
        let mut links: Vec<_> = binary.rest().collect();
        let is_self = self.text.slice(binary.first()?.range()) == self.text.slice(target.range());
        if !is_self || links.is_empty() || links.iter().any(|link| link.0 != BinaryOp::Concat) {
            return None;
        }
        let (left, (_, at, second)) = (self.fresh_operand(binary.first()), links.remove(0));
        let right = self.temporary();
        self.with_temporaries(|lower| lower.binary_chain(Some(second), links, right));
        Some((left, right, at))
    }

    /// The same for a string that starts with `$target`.
    fn string_after(
        &mut self,
        var: VarRef,
        target: &Expr,
        string: &ast::DoubleQuoted,
    ) -> Option<(Reg, Reg, TextRange)> {
        let range = string.range();
        let first = string.parts().next()?;
        let first = match &first {
            ast::WordPart::SimpleVar(first) => first.parameter(),
            ast::WordPart::BracedVar(first) => first.parameter()?,
            _ => return None,
        };
        let target = self.text.slice(target.range());
        if !matches!(first, ast::Parameter::Named(name) if name.as_bytes() == target) {
            return None;
        }
        // These come first, or the word's own expressions would use them too.
        let (left, right) = (self.temporary(), self.temporary());
        let mut word = self.word_in_expr(ast::WordPart::DoubleQuoted(string.clone()));
        if !matches!(word.parts.first()?.kind, PartKind::Var(first) if first.id == var.id) {
            return None;
        }
        let mut parts = std::mem::take(&mut word.parts).into_vec();
        let rest = Word { parts: parts.split_off(1).into(), ..word };
        self.lowered_word(Word { parts: parts.into(), ..word }, left, range);
        self.lowered_word(rest, right, range);
        Some((left, right, range))
    }

    fn augment(
        &mut self,
        target: &Expr,
        op: BinaryOp,
        value: Option<Expr>,
        is_global: bool,
        at: TextRange,
    ) {
        let (place, range) = (self.target(target, is_global, self.shares_frame), target.range());
        let is_const = matches!(place, Target::Var(var) if !is_global && self.is_const(var.id));
        if op == BinaryOp::Concat && !is_const {
            let entry = self.entry_of(place);
            let left = self.temporary();
            self.fetch(place, is_global, left, range);
            let right = self.fresh_operand(value);
            let op = match (place, entry) {
                (Target::Var(var), _) => Op::Append { var, left, right, skips_locals: is_global },
                (_, Some((base, key))) => Op::AppendEntry { base, key, left, right },
                (_, None) => return,
            };
            self.emit(op, at);
            return;
        }
        if let Target::Var(var) = place
            && let Some(slot) = self.writable_slot(var, is_global)
        {
            let old = self.operand_before(Some(target.clone()), value.as_ref());
            return self.binary(op, old, value, slot, at);
        }
        let dst = self.temporary();
        if let (Target::Var(VarRef { id, home: Home::Global }), BinaryOp::Add) = (place, op)
            && !value.as_ref().is_some_and(may_run_code)
        {
            let src = self.operand(value);
            let added = self.emit_plain(Op::AddToGlobal { src, id, jump: 0 });
            self.fetch(place, is_global, dst, range);
            self.emit(Op::Add { dst, a: dst, b: src }, at);
            self.store(place, dst, is_global, range);
            return self.aim_here([added]);
        }
        self.fetch(place, is_global, dst, range);
        self.binary(op, dst, value, dst, at);
        self.store(place, dst, is_global, range);
    }

    fn writable_slot(&self, var: VarRef, is_global: bool) -> Option<Reg> {
        self.sure_slot(var.id).filter(|_| !is_global && !self.is_const(var.id))
    }

    /// With `is_kept`, the container and key are copied, as variables may change before the store.
    fn target(&mut self, target: &Expr, is_global: bool, is_kept: bool) -> Target {
        match target {
            Expr::Index(index) => {
                let base = self.container(index.base(), is_global, is_kept);
                let key = if is_kept {
                    self.fresh_operand(index.index())
                } else {
                    self.operand(index.index())
                };
                Target::Index { base, key }
            }
            Expr::Attr(attr) => {
                let base = self.container(attr.base(), is_global, is_kept);
                Target::Member { base, member: self.member(attr, None) }
            }
            other => Target::Var(self.var(self.text.slice(other.range()))),
        }
    }

    /// For `setglobal`, the variable at the root of `a.b[i]` is the global one.
    fn container(&mut self, expr: Option<Expr>, is_global: bool, is_kept: bool) -> Reg {
        match &expr {
            Some(inner @ (Expr::Var(_) | Expr::Index(_) | Expr::Attr(_))) if is_global => {
                let (dst, range) = (self.temporary(), inner.range());
                let place = self.target(inner, true, false);
                self.fetch(place, true, dst, range);
                dst
            }
            _ if is_kept => self.fresh_operand(expr),
            _ => self.operand(expr),
        }
    }

    fn fetch(&mut self, target: Target, skips_locals: bool, dst: Reg, range: TextRange) {
        let op = match target {
            Target::Var(var) => return self.load(var, skips_locals, dst, range),
            Target::Index { base, key } => Op::Index { dst, base, key, exit: 0 },
            Target::Member { base, member } => Op::Member { dst, base, member },
        };
        self.emit(op, range);
    }

    fn store(&mut self, target: Target, src: Reg, skips_locals: bool, range: TextRange) {
        let op = match target {
            Target::Index { base, key } => Op::SetIndex { base, key, src },
            Target::Member { base, member } => Op::SetMember { base, src, member },
            Target::Var(var) if skips_locals || var.home == Home::Global => {
                Op::SetGlobal { src, id: var.id, skips_locals }
            }
            Target::Var(var) if self.is_const(var.id) => {
                let name = String::from_utf8_lossy(self.text.slice(range));
                let message = format!("cannot assign to the constant '{name}'");
                return self.fail(Reach::Mistake, &message, range);
            }
            Target::Var(var) => match self.sure_slot(var.id) {
                Some(dst) => return self.copy(dst, src),
                None if let Some(reg) = self.outer_slot(var) => {
                    Op::SetOuter { src, reg, id: var.id }
                }
                None => Op::SetVar { src, var },
            },
        };
        self.emit(op, range);
    }

    pub(super) fn expr_command(&mut self, command: &ast::ExprCommand) {
        let src = self.operand(command.expr());
        if command.prints() {
            self.emit(Op::Print { src }, command.range());
        }
    }

    pub(super) fn return_value(&mut self, command: &ast::Return) {
        let src = self.operand(command.value());
        self.succeed();
        let op =
            if self.builder.is_func_body { Op::Return { src } } else { Op::RaiseReturn { src } };
        self.emit(op, command.range());
    }
}

fn may_run_code(expr: &Expr) -> bool {
    expr.element().as_node().is_some_and(runs_code)
}
