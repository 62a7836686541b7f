//! The dispatch loop. It holds the usual cases of the common instructions, and nothing else.
//!
//! Its shape is for the compiler: no arm keeps a value of its own across a call, so the loop's state
//! stays in the processor's registers. An arm that does not `break` has changed nothing, and
//! leaves its instruction to [`run_generally`](Interp::run_generally).

#![allow(unsafe_code)]

use std::hint::cold_path;
use std::ops::{Add, Mul, Sub};

use ysh_value::Value;

use super::enter::CallSite;
use super::registers::{Cursor, Registers};
use super::{fused, iterate, member, numbers, operators, rare};
use crate::base::error::Result;
use crate::code::{Chunk, Op};
use crate::eval::Interp;

impl Interp {
    /// Runs a chunk of the running code. An expression gives its value; commands set `status`.
    ///
    /// A func that the chunk calls runs in this same loop, with no recursion.
    pub(in crate::eval) fn run_chunk(&mut self, chunk: &Chunk) -> Result<Value> {
        if chunk.ops.is_empty() {
            return Ok(Value::Null);
        }
        let floor = self.machine.calls.height();
        assert!(usize::from(chunk.register_count) <= self.frame.register_count());
        // SAFETY: the chunk is not empty, the frame has its registers, and both outlive this call.
        let (mut at, mut regs) = unsafe { (Cursor::start(chunk), Registers::of(&self.frame)) };
        at.advance();
        loop {
            'op: {
                macro_rules! attempt {
                    ($result:expr) => {
                        match $result {
                            Ok(value) => value,
                            Err(fault) => {
                                cold_path();
                                // SAFETY: the calls above the floor are this loop's, and `at` is
                                // then in the code of the frame that is running.
                                unsafe {
                                    at = self.unwind(at, floor, fault)?;
                                    regs = Registers::of(&self.frame);
                                }
                                break 'op;
                            }
                        }
                    };
                }
                // Finishes the instruction by an expression that gives no value.
                macro_rules! done {
                    ($effect:expr) => {{
                        let () = $effect;
                        break 'op;
                    }};
                }
                // Finishes the instruction if an expression gives `Some`.
                macro_rules! done_if {
                    ($effect:expr) => {
                        if let Some(()) = $effect {
                            break 'op;
                        }
                    };
                }
                macro_rules! jump_if {
                    ($condition:expr, $jump:ident) => {{
                        if $condition {
                            if *$jump < 0 {
                                attempt!(self.step());
                            }
                            done!(at.jump(*$jump))
                        }
                        // Keeps this a branch: a conditional move would make the next dispatch wait
                        // for the comparison.
                        done!(std::hint::black_box(()))
                    }};
                }
                // Finishes a fused instruction. With `None`, the two that it stands for run next.
                macro_rules! fuse {
                    ($effect:expr) => {{
                        if let Some(()) = $effect {
                            done!(at.jump(2))
                        }
                        done!(std::hint::black_box(()))
                    }};
                    ($condition:expr, $jump:ident) => {{
                        match $condition {
                            Some(true) => jump_if!(true, $jump),
                            other => fuse!(other.map(drop)),
                        }
                    }};
                }
                macro_rules! enter {
                    ($callee:expr, $dst:expr, $first:expr, $count:expr, $site:expr) => {
                        let call = CallSite {
                            at,
                            regs,
                            dst: $dst,
                            first: $first,
                            count: $count,
                            site: $site,
                        };
                        if let Some(entered) =
                            self.machine.enter_quickly(&mut self.frame, $callee, call)
                        {
                            done!((at, regs) = entered)
                        }
                    };
                }

                match at.op() {
                    Op::Null { dst } => done!(regs.set_flag(*dst, None)),
                    Op::Bool { dst, value } => done!(regs.set_flag(*dst, Some(*value))),
                    Op::Int { dst, value } => done!(regs.set(*dst, Value::Int(*value))),
                    Op::Float { dst, value } => done!(regs.set(*dst, Value::Float(*value))),
                    Op::Constant { dst, index } => {
                        done!(regs.set(*dst, at.chunk().constants[*index as usize].clone()))
                    }
                    Op::Copy { dst, src } => done!(regs.set(*dst, regs.get(*src).clone())),
                    Op::Clear { first, count } => done!(regs.clear(*first, *count)),

                    Op::GetGlobal { dst, id, .. } => {
                        if let Some(value) = self.store.plain(*id) {
                            done!(regs.set(*dst, value.clone()))
                        }
                    }
                    Op::SetGlobal { src, id, .. } => {
                        if let Some(slot) = self.store.plain_mut(*id) {
                            done!(slot.set(regs.get(*src).clone()))
                        }
                    }
                    Op::AddToGlobal { src, id, jump } => {
                        match (self.store.plain_mut(*id), regs.get(*src)) {
                            (Some(Value::Int(x)), &Value::Int(y))
                                if let Some(z) = x.checked_add(y) =>
                            {
                                *x = z
                            }
                            (Some(Value::Float(x)), &Value::Float(y)) => *x += y,
                            _ => break 'op,
                        }
                        done!(at.jump(*jump))
                    }
                    Op::GetVar { dst, var } => {
                        if let Some((frame, reg)) = self.slot_frame(*var) {
                            done!(regs.set(*dst, frame.get(reg)))
                        }
                    }
                    Op::SetVar { src, var } => {
                        if let Some((frame, reg)) = self.slot_frame(*var)
                            && frame.has_no_overflow()
                            && frame.code().const_slots.is_empty()
                        {
                            done!(frame.set(reg, regs.get(*src).clone()))
                        }
                    }
                    Op::GetOuter { dst, reg, .. } => {
                        if let Some(frame) = self.outer_frame(*reg) {
                            done!(regs.set(*dst, frame.get(*reg)))
                        }
                    }
                    Op::SetOuter { src, reg, .. } => {
                        if let Some(frame) = self.outer_frame(*reg)
                            && frame.has_no_overflow()
                            && frame.code().const_slots.is_empty()
                        {
                            done!(frame.set(*reg, regs.get(*src).clone()))
                        }
                    }
                    Op::Append { var, left, right, skips_locals } => {
                        done!(attempt!(self.append(regs, *var, *left, *right, *skips_locals)))
                    }

                    Op::Add { dst, a, b } => {
                        done_if!(numbers::of_two(regs, [dst, a, b], f64::add, i64::checked_add))
                    }
                    Op::Sub { dst, a, b } => {
                        done_if!(numbers::of_two(regs, [dst, a, b], f64::sub, i64::checked_sub))
                    }
                    Op::Mul { dst, a, b } => {
                        done_if!(numbers::of_two(regs, [dst, a, b], f64::mul, i64::checked_mul))
                    }
                    Op::AddInt { dst, a, b } => {
                        done_if!(numbers::with_int(regs, [dst, a], *b, f64::add, i64::checked_add))
                    }
                    Op::SubInt { dst, a, b } => {
                        done_if!(numbers::with_int(regs, [dst, a], *b, f64::sub, i64::checked_sub))
                    }
                    Op::MulInt { dst, a, b } => {
                        done_if!(numbers::with_int(regs, [dst, a], *b, f64::mul, i64::checked_mul))
                    }
                    Op::Div { dst, a, b } => {
                        if let Some(x) = operators::exact_float(regs.get(*a))
                            && let Some(y) = operators::exact_float(regs.get(*b))
                            && y != 0.0
                        {
                            done!(regs.set(*dst, Value::Float(x / y)))
                        }
                    }
                    Op::FloorDiv { dst, a, b } => {
                        if let (&Value::Int(x), &Value::Int(y @ 1..)) = (regs.get(*a), regs.get(*b))
                        {
                            done!(regs.set(*dst, Value::Int(x / y)))
                        }
                    }
                    Op::Rem { dst, a, b } => {
                        if let (&Value::Int(x), &Value::Int(y @ 1..)) = (regs.get(*a), regs.get(*b))
                        {
                            done!(regs.set(*dst, Value::Int(x % y)))
                        }
                    }
                    Op::FloorDivInt { dst, a, b } => {
                        if let (&Value::Int(x), 1..) = (regs.get(*a), *b) {
                            done!(regs.set(*dst, Value::Int(x / b)))
                        }
                    }
                    Op::RemInt { dst, a, b } => {
                        if let (&Value::Int(x), 1..) = (regs.get(*a), *b) {
                            done!(regs.set(*dst, Value::Int(x % b)))
                        }
                    }
                    Op::FloorDivPower { dst, a, bits } => {
                        if let Value::Int(x @ 0..) = *regs.get(*a) {
                            done!(regs.set(*dst, Value::Int(x.wrapping_shr((*bits).into()))))
                        }
                    }
                    Op::RemPower { dst, a, mask } => {
                        if let Value::Int(x @ 0..) = *regs.get(*a) {
                            done!(regs.set(*dst, Value::Int(x & mask)))
                        }
                    }
                    Op::Binary { op, dst, a, b } => {
                        done!(attempt!(operators::binary(*op, regs, *dst, *a, *b)))
                    }
                    Op::Unary { op, dst, a } => {
                        done!(attempt!(operators::unary(*op, regs, *dst, *a)))
                    }

                    Op::Jump { jump } => done!(at.jump(*jump)),
                    Op::Loop { jump } => {
                        attempt!(self.step());
                        done!(at.jump(*jump))
                    }
                    Op::JumpIf { src, when, jump } => {
                        if let Value::Bool(truth) = regs.get(*src) {
                            jump_if!(truth == when, jump)
                        }
                        jump_if!(regs.get(*src).is_truthy() == *when, jump)
                    }
                    Op::JumpOrder { a, b, if_less, jump, .. } => {
                        if let (&Value::Int(x), &Value::Int(y)) = (regs.get(*a), regs.get(*b)) {
                            jump_if!((x < y) == *if_less, jump)
                        }
                        if let (&Value::Float(x), &Value::Float(y)) = (regs.get(*a), regs.get(*b))
                            && x.partial_cmp(&y).is_some()
                        {
                            jump_if!((x < y) == *if_less, jump)
                        }
                    }
                    Op::JumpOrderInt { a, b, if_less, when, jump } => {
                        if let Value::Int(x) = *regs.get(*a) {
                            jump_if!((x < (*b).into()) == *if_less, jump)
                        }
                        cold_path();
                        if let Value::Float(x) = *regs.get(*a) {
                            jump_if!(
                                when.holds_for(x, (b - i32::from(when.is_closed())).into()),
                                jump
                            )
                        }
                    }
                    Op::JumpEqual { a, b, when, jump } => match (regs.get(*a), regs.get(*b)) {
                        (Value::Int(x), Value::Int(y)) => jump_if!((x == y) == *when, jump),
                        (Value::Str(x), Value::Str(y)) => jump_if!((x == y) == *when, jump),
                        _ => {}
                    },
                    Op::JumpEqualInt { a, b, when, jump } => {
                        if matches!(*regs.get(*a), Value::Int(x) if x == (*b).into()) {
                            jump_if!(*when, jump)
                        }
                        jump_if!(!*when, jump)
                    }
                    Op::JumpNull { src, when, jump } => {
                        jump_if!(matches!(regs.get(*src), Value::Null) == *when, jump)
                    }
                    Op::JumpPattern { src, part, jump } => {
                        if let Some(is_same) = self.is_case_text(regs.get(*src), at, *part) {
                            jump_if!(is_same, jump)
                        }
                        jump_if!(attempt!(self.case_matches(regs.get(*src), at, *part)), jump)
                    }
                    Op::JumpStr { src, jump } => {
                        jump_if!(matches!(regs.get(*src), Value::Str(_)), jump)
                    }
                    Op::JumpStatus { when_ok, jump } => {
                        jump_if!((self.status == 0) == *when_ok, jump)
                    }

                    Op::Index { dst, base, key, .. } => {
                        if member::get_item(regs, *dst, regs.get(*base), regs.get(*key)) {
                            break 'op;
                        }
                    }
                    Op::IndexInt { dst, base, key, .. } => {
                        if let Value::List(list) = regs.get(*base)
                            && let Some(item) = list.get(*key as usize)
                        {
                            done!(regs.set(*dst, item))
                        }
                    }
                    Op::IndexGlobal { dst, key, id, .. } => {
                        if let Some(base) = self.store.plain(*id)
                            && member::get_item(regs, *dst, base, regs.get(*key))
                        {
                            break 'op;
                        }
                    }
                    Op::SetIndex { base, key, src } => {
                        if member::set_item(regs.get(*base), regs.get(*key), regs.get(*src)) {
                            break 'op;
                        }
                    }
                    Op::SetIndexGlobal { key, src, id } => {
                        if let Some(base) = self.store.plain(*id)
                            && member::set_item(base, regs.get(*key), regs.get(*src))
                        {
                            break 'op;
                        }
                    }
                    Op::Member { dst, base, member } => {
                        let member = &at.chunk().members[*member as usize];
                        if let Some(found) = member::own_as_before(regs.get(*base), member) {
                            done!(regs.set(*dst, found))
                        }
                    }
                    Op::SetMember { base, src, member } => {
                        let member = &at.chunk().members[*member as usize];
                        if member::set_as_before(regs.get(*base), member, regs.get(*src)) {
                            break 'op;
                        }
                    }

                    Op::Call { dst, first, count, site } => {
                        attempt!(self.spend());
                        enter!(regs.get(*first), *dst, first + 1, *count, *site);
                    }
                    Op::CallGlobal { count, dst, first, id, site } => {
                        attempt!(self.spend());
                        let count = (*count).into();
                        if let Some(callee) = self.store.own_plain(*id) {
                            enter!(callee, *dst, *first, count, *site);
                            if let Some(&Value::Native(func)) = self.store.plain(*id) {
                                done!(attempt!(self.call_native(
                                    func,
                                    regs,
                                    [*dst, *first, count],
                                    *site
                                )))
                            }
                        }
                    }
                    Op::CallMethod { dst, first, count, member } => {
                        attempt!(self.spend());
                        let member = &at.chunk().members[*member as usize];
                        let (first, count, site) = (first + 1, count + 1, member.site.start);
                        if let Value::Obj(obj) = regs.get(first) {
                            let call = CallSite { at, regs, dst: *dst, first, count, site };
                            if let Some(entered) = self.enter_method_quickly(obj, member, call) {
                                done!((at, regs) = entered)
                            }
                        } else if let Some(func) = self.method_as_before(regs.get(first), member) {
                            done!(attempt!(self.call_native(
                                func,
                                regs,
                                [*dst, first, count],
                                site
                            )))
                        }
                    }
                    Op::Len { dst, src, id, .. } => {
                        if self.is_builtin(*id)
                            && let Some(len) = member::quick_len(regs.get(*src))
                        {
                            done!(regs.set(*dst, Value::Int(len as i64)))
                        }
                    }
                    Op::Get { dst, base, key, default, id, .. } => {
                        let [base, key, default] = [base, key, default].map(|reg| regs.get(*reg));
                        if self.is_builtin(*id) && member::get_or(regs, *dst, base, key, default) {
                            break 'op;
                        }
                    }
                    Op::AppendItem { dst, base, src, .. } => {
                        if let Value::List(list) = regs.get(*base)
                            && list.push_within_capacity(regs.get(*src))
                        {
                            done!(regs.set_flag(*dst, None))
                        }
                    }
                    Op::Return { src } => {
                        if self.machine.calls.height() <= floor {
                            return Ok(regs.get(*src).clone());
                        }
                        let callee = regs;
                        let deliver = |caller: Registers, dst, may_take| match may_take {
                            true => caller.set(dst, callee.take(*src)),
                            false => caller.set(dst, callee.get(*src).clone()),
                        };
                        // SAFETY: the calls above the floor are those that this loop has entered.
                        (at, regs) = unsafe { self.machine.calls.leave(&mut self.frame, deliver) };
                        break 'op;
                    }
                    Op::End => return Ok(Value::Null),

                    Op::Count { state, is_closed } => {
                        done!(attempt!(iterate::start_counting(regs, *state, *is_closed)))
                    }
                    Op::NextInt { state, dst, jump } => {
                        if let Some(number) = iterate::next_number(regs, *state) {
                            regs.set(*dst, Value::Int(number));
                            attempt!(self.step());
                            at.jump(*jump);
                        }
                        break 'op;
                    }
                    Op::Next { state, dst, count, jump } => {
                        if iterate::next_item(regs, *state, *dst, *count)
                            || attempt!(self.next(regs, *state, *dst, *count))
                        {
                            attempt!(self.step());
                            at.jump(*jump);
                        }
                        break 'op;
                    }

                    Op::Word { dst, part, is_strict: false } => {
                        done!(attempt!(self.put_word(regs, *dst, at, *part)))
                    }
                    Op::Run { index } => {
                        done!(attempt!(self.run_command(&at.chunk().commands[*index as usize])))
                    }
                    Op::FindProc { dst, shape, index, .. } => {
                        let command = &at.chunk().commands[*index as usize];
                        if let Some(proc) = self.find_proc(command, *shape) {
                            done!(regs.set(*dst, proc.clone()))
                        }
                    }
                    Op::CallProc { .. } => done!(attempt!(self.call_proc(at, regs))),
                    Op::Stringify { dst, src, is_list: false }
                        if let Value::Str(_) = regs.get(*src) =>
                    {
                        done!(regs.set(*dst, regs.get(*src).clone()))
                    }
                    Op::ArithClause { part, jump } => {
                        jump_if!(attempt!(self.run_clause(at, *part)), jump)
                    }
                    Op::Succeed => done!(self.status = 0),
                    Op::SaveStatus { dst } => done!(regs.set(*dst, Value::Int(self.status.into()))),
                    Op::RestoreStatus { src } => {
                        done!(self.status = regs.get(*src).as_int().unwrap_or(0) as i32)
                    }
                    Op::Announce { span } => done!(attempt!(self.announce(*span))),
                    Op::AnnounceJump { span, is_break, levels } => {
                        done!(attempt!(self.announce_jump(*span, *is_break, *levels)))
                    }

                    Op::Promote { index, jump } => {
                        jump_if!(self.promote(&at.chunk().promotions[*index as usize], regs), jump)
                    }
                    Op::Demote { index, jump } => {
                        self.demote(&at.chunk().promotions[*index as usize]);
                        done!(at.jump(*jump))
                    }
                    Op::CopyTwo { dst, src } => {
                        regs.set(dst[0], regs.get(src[0]).clone());
                        regs.set(dst[1], regs.get(src[1]).clone());
                        done!(at.jump(2))
                    }
                    Op::MulAdd { dst, a, b, c } => {
                        fuse!(numbers::with_product(
                            regs,
                            [dst, a, b, c],
                            f64::add,
                            i64::checked_add
                        ))
                    }
                    Op::MulSub { dst, a, b, c } => {
                        fuse!(numbers::with_product(
                            regs,
                            [dst, a, b, c],
                            f64::sub,
                            i64::checked_sub
                        ))
                    }
                    Op::SubMul { dst, a, b, c } => {
                        let (floats, ints) = (|it, z| z - it, |it, z| i64::checked_sub(z, it));
                        fuse!(numbers::with_product(regs, [dst, a, b, c], floats, ints))
                    }
                    Op::IntAdd { dst, a, b } => {
                        fuse!(numbers::with_int(regs, [dst, a], *b, f64::add, i64::checked_add))
                    }
                    Op::IntMul { dst, a, b } => {
                        fuse!(numbers::with_int(regs, [dst, a], *b, f64::mul, i64::checked_mul))
                    }
                    Op::AddFloat { dst, a, b } => {
                        fuse!(numbers::with_float(regs, dst, a, |x| Some(x + b)))
                    }
                    Op::MulFloat { dst, a, b } => {
                        fuse!(numbers::with_float(regs, dst, a, |x| Some(x * b)))
                    }
                    Op::DivFloat { dst, a, b } => {
                        fuse!(numbers::with_float(regs, dst, a, |x| Some(x / b)))
                    }
                    Op::FloatSub { dst, a, b } => {
                        fuse!(numbers::with_float(regs, dst, a, |x| Some(b - x)))
                    }
                    Op::FloatDiv { dst, a, b } => {
                        fuse!(numbers::with_float(regs, dst, a, |x| (x != 0.0).then(|| b / x)))
                    }
                    Op::JumpOrderFloat { a, b, when, jump } => {
                        fuse!(regs.get(*a).as_float().map(|x| when.holds_for(x, *b)), jump)
                    }
                    Op::JumpRem { a, divisor, b, when, jump } => {
                        let rest = numbers::natural(regs.get(*a))
                            .and_then(|x| x.checked_rem((*divisor).into()));
                        fuse!(rest.map(|rest| (rest == (*b).into()) == *when), jump)
                    }
                    Op::JumpMask { a, mask, b, when, jump } => {
                        let rest = numbers::natural(regs.get(*a)).map(|x| x as u32 & mask);
                        fuse!(rest.map(|rest| (rest == (*b).into()) == *when), jump)
                    }
                    Op::JumpEqualText { a, index, when, jump } => {
                        let texts = regs
                            .get(*a)
                            .as_str()
                            .zip(at.chunk().constants[*index as usize].as_str());
                        fuse!(texts.map(|(x, y)| (x == y) == *when), jump)
                    }
                    Op::JumpIn { key, base, when, jump } => {
                        fuse!(
                            fused::has_key(regs.get(*base), regs.get(*key)).map(|it| it == *when),
                            jump
                        )
                    }
                    Op::Join { dst, part } => {
                        let joined = self.join(regs, *dst, &at.chunk().parts[*part as usize]);
                        done!(at.jump(joined.is_some().into()))
                    }
                    Op::AddToMember { base, src, member } => {
                        fuse!(fused::add_to_member(
                            &mut at,
                            regs.get(*base),
                            *member,
                            regs.get(*src)
                        ))
                    }
                    Op::AddIntToMember { base, b, member } => {
                        let amount = std::mem::ManuallyDrop::new(Value::Int((*b).into()));
                        fuse!(fused::add_to_member(&mut at, regs.get(*base), *member, &amount))
                    }

                    // Naming them all spares the dispatch a range check.
                    op @ rare::makes_value!() => done!(attempt!(self.make_value(op, at, regs))),
                    op @ rare::has_effect!() => {
                        let distance = attempt!(self.run_for_effect(op, at, regs));
                        done!(at.jump(distance))
                    }
                }
                cold_path();
                (at, regs) = attempt!(self.run_generally(at, regs));
            }
            at.advance();
        }
    }
}
