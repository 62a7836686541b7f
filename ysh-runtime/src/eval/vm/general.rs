//! The general case of each instruction whose usual case is in the dispatch loop.

use ysh_value::{Value, ops};

use super::enter::{CallSite, Position};
use super::member;
use super::operators::{self, apply, apply_int};
use super::registers::{Cursor, Registers};
use crate::base::error::Result;
use crate::code::{Home, Op, VarRef};
use crate::eval::Interp;

impl Interp {
    /// Runs the instruction `at`, and says where to go on.
    #[inline(never)]
    pub(super) fn run_generally(&mut self, mut at: Cursor, regs: Registers) -> Result<Position> {
        let get = |reg| regs.get(reg);
        let member = |index: u32| &at.chunk().members[index as usize];
        let outer = |id, reg| VarRef { id, home: Home::Slot { depth: 1, reg } };
        let mut jump_by = None;
        match *at.op() {
            Op::Index { base, exit: exit @ 1.., .. }
            | Op::IndexInt { base, exit: exit @ 1.., .. }
                if get(base).as_obj().is_some() =>
            {
                jump_by = Some(exit);
            }
            Op::AppendItem { base, exit: exit @ 1.., .. } if get(base).as_list().is_none() => {
                jump_by = Some(exit);
            }

            Op::GetGlobal { dst, id, skips_locals } => {
                regs.set(dst, self.get_global(id, skips_locals)?);
            }
            Op::SetGlobal { src, id, skips_locals } => {
                self.set_global(id, get(src).clone(), skips_locals)?;
            }
            Op::GetVar { dst, var } => regs.set(dst, self.get_defined(var)?),
            Op::SetVar { src, var } => self.assign_slot(var, get(src).clone())?,
            Op::GetOuter { dst, reg, id } => regs.set(dst, self.get_defined(outer(id, reg))?),
            Op::SetOuter { src, reg, id } => self.assign_slot(outer(id, reg), get(src).clone())?,

            Op::Add { dst, a, b } => apply(ops::add, regs, dst, get(a), get(b))?,
            Op::Sub { dst, a, b } => apply(ops::sub, regs, dst, get(a), get(b))?,
            Op::Mul { dst, a, b } => apply(ops::mul, regs, dst, get(a), get(b))?,
            Op::Div { dst, a, b } => apply(ops::div, regs, dst, get(a), get(b))?,
            Op::FloorDiv { dst, a, b } => apply(ops::floor_div, regs, dst, get(a), get(b))?,
            Op::Rem { dst, a, b } => apply(ops::rem, regs, dst, get(a), get(b))?,
            Op::AddInt { dst, a, b } => apply_int(ops::add, regs, dst, a, b)?,
            Op::SubInt { dst, a, b } => apply_int(ops::sub, regs, dst, a, b)?,
            Op::MulInt { dst, a, b } => apply_int(ops::mul, regs, dst, a, b)?,
            Op::FloorDivInt { dst, a, b } => apply_int(ops::floor_div, regs, dst, a, b)?,
            Op::RemInt { dst, a, b } => apply_int(ops::rem, regs, dst, a, b)?,
            Op::FloorDivPower { dst, a, bits } => {
                apply_int(ops::floor_div, regs, dst, a, 1 << bits)?
            }
            Op::RemPower { dst, a, mask } => apply_int(ops::rem, regs, dst, a, mask + 1)?,

            Op::JumpOrder { a, b, when, jump, .. } => {
                let (a, b) = if when.is_closed() { (b, a) } else { (a, b) };
                jump_by = when.holds(ops::compare(get(a), get(b))?).then_some(jump);
            }
            Op::JumpOrderInt { a, b, when, jump, .. } => {
                let b = b - i32::from(when.is_closed());
                jump_by = when.holds(operators::compare_int(get(a), b)?).then_some(jump);
            }
            Op::JumpEqual { a, b, when, jump } => {
                jump_by = (ops::equals(get(a), get(b))? == when).then_some(jump);
            }

            Op::Index { dst, base, key, .. } => self.index(regs, dst, base, get(key))?,
            Op::IndexInt { dst, base, key, .. } => {
                self.index(regs, dst, base, &Value::Int(key.into()))?
            }
            Op::IndexGlobal { dst, base, key, id } => {
                regs.set(base, self.container_named(id, at)?);
                self.index(regs, dst, base, get(key))?;
            }
            Op::SetIndex { base, key, src } => {
                ops::set_index(get(base), get(key), get(src).clone())?
            }
            Op::SetIndexGlobal { key, src, id } => {
                ops::set_index(&self.container_named(id, at)?, get(key), get(src).clone())?;
            }
            Op::Member { dst, base, member: index } => {
                self.member(regs, dst, base, member(index))?
            }
            Op::SetMember { base, src, member: index } => {
                member::set(get(base), member(index), get(src).clone())?;
            }

            Op::Call { dst, first, count, site } => {
                let call = CallSite { at, regs, dst, first: first + 1, count, site };
                return self.call_registers(get(first), call);
            }
            Op::CallGlobal { count, dst, first, id, site } => {
                let callee = self.callee_named(id, at, site)?;
                let call = CallSite { at, regs, dst, first, count: count.into(), site };
                return self.call_registers(&callee, call);
            }
            Op::CallMethod { dst, first, count, member: index } => {
                let (first, count, site) = (first + 1, count + 1, member(index).site.start);
                return self
                    .call_method(member(index), CallSite { at, regs, dst, first, count, site });
            }
            Op::Len { dst, src, id, site } => {
                regs.set(dst, self.call_named(id, &[get(src).clone()], at, site)?)
            }
            Op::Get { count, dst, base, key, default, id } => {
                let arguments = [base, key, default].map(|reg| get(reg).clone());
                let site = at.span().start + "get".len() as u32;
                regs.set(dst, self.call_named(id, &arguments[..count.into()], at, site)?);
            }
            Op::FindProc { index, jump, .. } => {
                self.run_command(&at.chunk().commands[index as usize])?;
                jump_by = Some(jump);
            }
            Op::AppendItem { dst, base, src, member: index, .. } => {
                let result = match get(base) {
                    Value::List(list) => list.try_push(get(src).clone()).map(|()| Value::Null)?,
                    other => self.call_append(other, get(src).clone(), member(index))?,
                };
                regs.set(dst, result);
            }
            op => unreachable!("the dispatch loop finishes {op:?}"),
        }
        if let Some(distance) = jump_by {
            if distance < 0 {
                self.step()?;
            }
            at.jump(distance);
        }
        Ok((at, regs))
    }
}
