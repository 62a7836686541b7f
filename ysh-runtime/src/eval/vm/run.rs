//! The dispatch loop. It holds the common cases of the common instructions, and nothing else.

#![allow(unsafe_code)]

use std::hint::cold_path;

use ysh_value::{Value, ops};

use super::enter::{CallSite, Called};
use super::operators::{self, apply};
use super::registers::{Cursor, Registers};
use super::{iterate, member};
use crate::base::error::{Cause, Result, Unwind};
use crate::code::{Chunk, Op};
use crate::eval::Interp;

impl Interp {
    /// Runs a chunk of the running code. An expression gives its value; commands set `status`.
    ///
    /// A func that the chunk calls runs in this same loop, with no recursion.
    pub(crate) fn run_chunk(&mut self, chunk: &Chunk) -> Result<Value> {
        if chunk.ops.is_empty() {
            return Ok(Value::Null);
        }
        let floor = self.machine.calls.len();
        assert!(usize::from(chunk.register_count) <= self.frame.register_count());
        // SAFETY: the chunk is not empty, the frame has its registers, and both outlive this call.
        let (mut at, mut regs) = unsafe { (Cursor::start(chunk), Registers::of(&self.frame)) };
        loop {
            let unwind: Unwind = 'run: loop {
                macro_rules! attempt {
                    ($result:expr) => {
                        match $result {
                            Ok(value) => value,
                            Err(fault) => {
                                cold_path();
                                break 'run fault.into();
                            }
                        }
                    };
                }
                // The general way, where an instruction has a quicker one for the usual values.
                macro_rules! otherwise {
                    ($result:expr) => {{
                        cold_path();
                        attempt!($result)
                    }};
                }
                macro_rules! arithmetic {
                    ($dst:ident, $a:ident, $b:ident, $checked:ident, $float:tt, $general:path) => {
                        match (regs.get($a), regs.get($b)) {
                            (&Value::Int(x), &Value::Int(y)) if let Some(z) = x.$checked(y) => {
                                regs.set($dst, Value::Int(z))
                            }
                            (&Value::Float(x), &Value::Float(y)) => {
                                regs.set($dst, Value::Float(x $float y))
                            }
                            (&Value::Float(x), &Value::Int(y)) => {
                                cold_path();
                                regs.set($dst, Value::Float(x $float y as f64))
                            }
                            (&Value::Int(x), &Value::Float(y)) => {
                                cold_path();
                                regs.set($dst, Value::Float(x as f64 $float y))
                            }
                            (x, y) => otherwise!(apply($general, regs, $dst, x, y)),
                        }
                    };
                }
                macro_rules! with_int {
                    ($dst:ident, $a:ident, $b:ident, $checked:ident, $float:tt, $general:path) => {
                        match regs.get($a) {
                            &Value::Int(x) if let Some(z) = x.$checked($b) => {
                                regs.set($dst, Value::Int(z))
                            }
                            &Value::Float(x) => regs.set($dst, Value::Float(x $float $b as f64)),
                            _ => otherwise!(operators::apply_int($general, regs, $dst, $a, $b)),
                        }
                    };
                }
                macro_rules! jump_if {
                    ($condition:expr, $jump:ident) => {
                        if $condition {
                            if $jump < 0 {
                                attempt!(self.step());
                            }
                            at.jump($jump);
                        } else {
                            // Keeps this a branch: a conditional move would make the next dispatch
                            // wait for the comparison.
                            std::hint::black_box(());
                        }
                    };
                }
                macro_rules! called {
                    ($outcome:expr) => {
                        if let Called::Entered(start, own) = attempt!($outcome) {
                            (at, regs) = (start, own);
                        }
                    };
                }

                match *at.fetch() {
                    Op::Null { dst } => regs.set(dst, Value::Null),
                    Op::Bool { dst, value } => regs.set(dst, Value::Bool(value)),
                    Op::Int { dst, value } => regs.set(dst, Value::Int(value)),
                    Op::Float { dst, value } => regs.set(dst, Value::Float(value)),
                    Op::Constant { dst, index } => {
                        regs.set(dst, at.chunk().constants[index as usize].clone());
                    }
                    Op::Copy { dst, src } => regs.set(dst, regs.get(src).clone()),
                    Op::Clear { first, count } => regs.clear(first, count),

                    Op::GetGlobal { dst, id, skips_locals } => match self.store.plain(id) {
                        Some(value) => regs.set(dst, value.clone()),
                        None => regs.set(dst, otherwise!(self.get_global(id, skips_locals))),
                    },
                    Op::SetGlobal { src, id, skips_locals } => match self.store.plain_mut(id) {
                        Some(slot) => slot.set(regs.get(src).clone()),
                        None => {
                            otherwise!(self.set_global(id, regs.get(src).clone(), skips_locals))
                        }
                    },
                    Op::GetVar { dst, var } => match self.slot_frame(var) {
                        Some((frame, reg)) => regs.set(dst, frame.get(reg)),
                        None => regs.set(dst, otherwise!(self.get_defined(var))),
                    },
                    Op::SetVar { src, var } => match self.slot_frame(var) {
                        Some((frame, reg)) if frame.is_writable(reg) => {
                            frame.set(reg, regs.get(src).clone());
                        }
                        _ => otherwise!(self.assign(var, regs.get(src).clone())),
                    },
                    Op::Declare { src, id, is_const } => {
                        let is_plain = !is_const && self.declares_globals();
                        if is_plain && let Some(slot) = self.store.plain_mut(id) {
                            slot.set(regs.get(src).clone());
                        } else {
                            otherwise!(self.declare(id, regs.get(src).clone(), is_const));
                        }
                    }
                    Op::Append { var, left, right, skips_locals } => {
                        attempt!(self.append(regs, var, left, right, skips_locals));
                    }

                    Op::Add { dst, a, b } => arithmetic!(dst, a, b, checked_add, +, ops::add),
                    Op::Sub { dst, a, b } => arithmetic!(dst, a, b, checked_sub, -, ops::sub),
                    Op::Mul { dst, a, b } => arithmetic!(dst, a, b, checked_mul, *, ops::mul),
                    Op::AddInt { dst, a, b } => with_int!(dst, a, b, checked_add, +, ops::add),
                    Op::SubInt { dst, a, b } => with_int!(dst, a, b, checked_sub, -, ops::sub),
                    Op::MulInt { dst, a, b } => with_int!(dst, a, b, checked_mul, *, ops::mul),
                    Op::Div { dst, a, b } => {
                        let (x, y) = (regs.get(a), regs.get(b));
                        match (operators::exact_float(x), operators::exact_float(y)) {
                            (Some(x), Some(y)) if y != 0.0 => regs.set(dst, Value::Float(x / y)),
                            _ => otherwise!(apply(ops::div, regs, dst, x, y)),
                        }
                    }
                    Op::FloorDiv { dst, a, b } => match (regs.get(a), regs.get(b)) {
                        (&Value::Int(x), &Value::Int(y @ 1..)) => regs.set(dst, Value::Int(x / y)),
                        (x, y) => otherwise!(apply(ops::floor_div, regs, dst, x, y)),
                    },
                    Op::Rem { dst, a, b } => match (regs.get(a), regs.get(b)) {
                        (&Value::Int(x), &Value::Int(y @ 1..)) => regs.set(dst, Value::Int(x % y)),
                        (x, y) => otherwise!(apply(ops::rem, regs, dst, x, y)),
                    },
                    Op::FloorDivInt { dst, a, b } => match *regs.get(a) {
                        Value::Int(x) if b > 0 => {
                            regs.set(dst, Value::Int(operators::quotient(x, b)))
                        }
                        _ => otherwise!(operators::apply_int(ops::floor_div, regs, dst, a, b)),
                    },
                    Op::RemInt { dst, a, b } => match *regs.get(a) {
                        Value::Int(x) if b > 0 => {
                            regs.set(dst, Value::Int(operators::remainder(x, b)))
                        }
                        _ => otherwise!(operators::apply_int(ops::rem, regs, dst, a, b)),
                    },
                    Op::Binary { op, dst, a, b } => {
                        attempt!(operators::binary(op, regs, dst, a, b))
                    }
                    Op::Unary { op, dst, a } => attempt!(operators::unary(op, regs, dst, a)),
                    Op::Test { op, dst, a, b } => {
                        let holds = attempt!(self.test(op, regs.get(a), regs.get(b)));
                        regs.set(dst, Value::Bool(holds));
                    }

                    Op::Jump { jump } => at.jump(jump),
                    Op::Loop { jump } => {
                        attempt!(self.step());
                        at.jump(jump);
                    }
                    Op::JumpIf { src, when, jump } => {
                        jump_if!(regs.get(src).is_truthy() == when, jump)
                    }
                    Op::JumpOrder { a, b, when, jump } => {
                        let holds = match (regs.get(a), regs.get(b)) {
                            (&Value::Int(x), &Value::Int(y)) => when.holds_for(x, y),
                            (&Value::Float(x), &Value::Float(y)) => when.holds_for(x, y),
                            (x, y) => when.holds(otherwise!(ops::compare(x, y))),
                        };
                        jump_if!(holds, jump);
                    }
                    Op::JumpOrderInt { a, b, when, jump } => {
                        let holds = match *regs.get(a) {
                            Value::Int(x) => when.holds_for(x, b.into()),
                            Value::Float(x) => when.holds_for(x, b.into()),
                            ref x => when.holds(otherwise!(operators::compare_int(x, b))),
                        };
                        jump_if!(holds, jump);
                    }
                    Op::JumpEqual { a, b, when, jump } => {
                        let is_equal = match (regs.get(a), regs.get(b)) {
                            (Value::Int(x), Value::Int(y)) => x == y,
                            (Value::Str(x), Value::Str(y)) => x == y,
                            (x, y) => otherwise!(ops::equals(x, y)),
                        };
                        jump_if!(is_equal == when, jump);
                    }
                    Op::JumpEqualInt { a, b, when, jump } => {
                        let is_equal = matches!(*regs.get(a), Value::Int(x) if x == b.into());
                        jump_if!(is_equal == when, jump);
                    }
                    Op::JumpNull { src, when, jump } => {
                        jump_if!(matches!(regs.get(src), Value::Null) == when, jump)
                    }
                    Op::JumpPattern { src, part, jump } => {
                        jump_if!(attempt!(self.case_matches(regs.get(src), at, part)), jump)
                    }
                    Op::JumpStr { src, jump } => {
                        jump_if!(matches!(regs.get(src), Value::Str(_)), jump)
                    }
                    Op::JumpStatus { when_ok, jump } => {
                        jump_if!((self.status == 0) == when_ok, jump)
                    }

                    Op::Index { dst, base, key } => {
                        match member::quick_index(regs.get(base), regs.get(key)) {
                            Value::Unset => otherwise!(self.index(regs, dst, base, regs.get(key))),
                            item => regs.set(dst, item),
                        }
                    }
                    Op::SetIndex { base, key, src } => {
                        let value = regs.get(src).clone();
                        attempt!(member::set_index(regs.get(base), regs.get(key), value));
                    }
                    Op::IndexInt { dst, base, key } => {
                        let key = Value::Int(key.into());
                        match member::quick_index(regs.get(base), &key) {
                            Value::Unset => otherwise!(self.index(regs, dst, base, &key)),
                            item => regs.set(dst, item),
                        }
                        key.discard();
                    }
                    Op::IndexGlobal { dst, base, key, id } => {
                        let quick = |base| member::quick_index(base, regs.get(key));
                        match self.store.plain(id).map_or(Value::Unset, quick) {
                            Value::Unset => {
                                regs.set(base, otherwise!(self.container_named(id, at)));
                                attempt!(self.index(regs, dst, base, regs.get(key)));
                            }
                            item => regs.set(dst, item),
                        }
                    }
                    Op::SetIndexGlobal { key, src, id } => {
                        let (key, value) = (regs.get(key), regs.get(src).clone());
                        match self.store.plain(id) {
                            Some(base) => attempt!(member::set_index(base, key, value)),
                            None => otherwise!(self.set_index_of_named(id, at, key, value)),
                        }
                    }
                    Op::AddToGlobal { src, id, jump } => {
                        match (self.store.plain_mut(id), regs.get(src)) {
                            (Some(Value::Int(x)), &Value::Int(y))
                                if let Some(z) = x.checked_add(y) =>
                            {
                                *x = z
                            }
                            (Some(Value::Float(x)), &Value::Float(y)) => *x += y,
                            _ => continue,
                        }
                        at.jump(jump);
                    }
                    Op::Member { dst, base, member } => {
                        let member = &at.chunk().members[member as usize];
                        match member::own(regs.get(base), member) {
                            Value::Unset => otherwise!(self.member(regs, dst, base, member)),
                            found => regs.set(dst, found),
                        }
                    }
                    Op::SetMember { base, src, member } => {
                        let member = &at.chunk().members[member as usize];
                        attempt!(member::set(regs.get(base), member, regs.get(src).clone()));
                    }

                    Op::Call { dst, first, count, site } => {
                        let call = CallSite { at, regs, dst, first: first + 1, count, site };
                        attempt!(self.spend());
                        called!(self.call_registers(regs.get(first), call));
                    }
                    Op::CallGlobal { count, dst, first, id, site } => {
                        let call = CallSite { at, regs, dst, first, count: count.into(), site };
                        attempt!(self.spend());
                        called!(self.call_global(id, call));
                    }
                    Op::CallMethod { dst, first, count, member } => {
                        let member = &at.chunk().members[member as usize];
                        let (first, count, site) = (first + 1, count + 1, member.site.start);
                        attempt!(self.spend());
                        called!(
                            self.call_method(
                                member,
                                CallSite { at, regs, dst, first, count, site }
                            )
                        );
                    }
                    Op::Len { dst, src, id, site } => match self.quick_len(id, regs.get(src)) {
                        Some(len) => regs.set(dst, Value::Int(len as i64)),
                        None => {
                            regs.set(dst, otherwise!(self.call_len(id, regs.get(src), at, site)))
                        }
                    },
                    Op::AppendItem { dst, base, src, member } => {
                        let item = regs.get(src).clone();
                        if let Value::List(list) = regs.get(base) {
                            attempt!(list.try_push(item));
                            regs.set(dst, Value::Null);
                        } else {
                            let member = &at.chunk().members[member as usize];
                            regs.set(
                                dst,
                                otherwise!(self.call_append(regs.get(base), item, member)),
                            );
                        }
                    }
                    Op::Return { src } => {
                        let value = regs.get(src).clone();
                        if self.machine.calls.len() <= floor {
                            return Ok(value);
                        }
                        (at, regs) = self.leave_func(value);
                    }
                    Op::End => return Ok(Value::Null),

                    Op::NextInt { state, dst, jump } => {
                        if let (&Value::Int(next), &Value::Int(last)) =
                            (regs.get(state), regs.get(state + 1))
                        {
                            let after =
                                if next < last { Value::Int(next + 1) } else { Value::Null };
                            regs.initialise(state, after);
                            regs.set(dst, Value::Int(next));
                            attempt!(self.step());
                            at.jump(jump);
                        }
                    }
                    Op::Next { state, dst, count, jump } => {
                        if iterate::next_item(regs, state, dst, count)
                            || attempt!(self.next(regs, state, dst, count))
                        {
                            attempt!(self.step());
                            at.jump(jump);
                        }
                    }

                    Op::Word { dst, part, is_strict: false } => {
                        regs.set(dst, Value::Str(attempt!(self.word_value(at, part))));
                    }
                    Op::Run { index } => {
                        attempt!(self.run_command(&at.chunk().commands[index as usize]));
                    }
                    Op::FindProc { dst, index, jump } => {
                        let command = &at.chunk().commands[index as usize];
                        if let Some(proc) = self.find_proc(command) {
                            regs.set(dst, proc.clone());
                        } else {
                            attempt!(self.run_command(command));
                            at.jump(jump);
                        }
                    }
                    Op::CallProc { first, words, count, index } => {
                        let command = &at.chunk().commands[index as usize];
                        attempt!(self.call_proc(command, regs, first, words, count));
                    }
                    Op::Stringify { dst, src, is_list: false }
                        if let Value::Str(_) = regs.get(src) =>
                    {
                        regs.set(dst, regs.get(src).clone());
                    }
                    Op::Succeed => self.status = 0,
                    Op::SaveStatus { dst } => regs.set(dst, Value::Int(self.status.into())),
                    Op::RestoreStatus { src } => {
                        self.status = regs.get(src).as_int().unwrap_or(0) as i32;
                    }
                    Op::Announce { span } => attempt!(self.announce(span)),
                    Op::AnnounceJump { span, is_break, levels } => {
                        attempt!(self.announce_jump(span, is_break, levels));
                    }
                    // Naming them all spares the dispatch a range check.
                    ref op @ (Op::List { .. }
                    | Op::Dict { .. }
                    | Op::Range { .. }
                    | Op::Slice { .. }
                    | Op::Closure { .. }
                    | Op::Quote { .. }
                    | Op::Place { .. }
                    | Op::Eggex { .. }
                    | Op::Word { .. }
                    | Op::Words { .. }
                    | Op::Arguments { .. }
                    | Op::Stringify { .. }) => {
                        attempt!(self.make_value(op, at, regs));
                    }
                    ref op @ (Op::Push { .. }
                    | Op::AppendEntry { .. }
                    | Op::Unpack { .. }
                    | Op::SetShellVar { .. }
                    | Op::CallShaped { .. }
                    | Op::RaiseReturn { .. }
                    | Op::Fail { .. }
                    | Op::Iterate { .. }
                    | Op::Count { .. }
                    | Op::Choose { .. }
                    | Op::RunBody { .. }
                    | Op::Filter { .. }
                    | Op::Print { .. }
                    | Op::ArithClause { .. }
                    | Op::Negate) => {
                        at.jump(attempt!(self.run_for_effect(op, at, regs)));
                    }
                }
            };
            at = self.unwind(at, floor, unwind)?;
            // SAFETY: `at` is in the code of the frame that is now running.
            regs = unsafe { Registers::of(&self.frame) };
        }
    }

    /// Finds where control goes on after `unwind`, leaving the funcs that this loop entered.
    #[cold]
    fn unwind(&mut self, mut at: Cursor, floor: usize, mut unwind: Unwind) -> Result<Cursor> {
        loop {
            let index = at.index();
            for region in at.chunk().loops.iter().filter(|region| region.ops.contains(&index)) {
                let target = match &mut *unwind.0 {
                    Cause::Break(..=1) => region.break_at,
                    Cause::Continue(..=1) => region.continue_at,
                    cause => {
                        if let Cause::Break(levels) | Cause::Continue(levels) = cause {
                            *levels -= 1;
                        }
                        region.slots.clone().for_each(|reg| self.frame.set(reg, Value::Unset));
                        continue;
                    }
                };
                self.status = 0;
                at.go_to(target);
                return Ok(at);
            }
            unwind = unwind.at(at.span());
            if self.machine.calls.len() == floor {
                return Err(unwind);
            }
            match self.func_result(unwind) {
                Ok(value) => return Ok(self.leave_func(value).0),
                Err(fault) => (at, unwind) = self.abandon_func(fault),
            }
        }
    }
}
