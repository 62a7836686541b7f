//! The instructions that call, and how the dispatch loop enters and leaves a func.

#![allow(unsafe_code)]

use std::hint::cold_path;

use ysh_syntax::ast::AttrOp;
use ysh_value::{Gc, Value};

use super::call::gather_arguments;
use super::member::{self, Found};
use super::registers::{Cursor, Registers};
use super::stack::Call;
use super::{CallKind, Machine};
use crate::base::error::{Result, Unwind};
use crate::base::shortcuts::Shortcut;
use crate::base::source::Span;
use crate::code::{ArgShape, Member, Reg};
use crate::eval::Interp;
use crate::eval::callable::Closure;
use crate::eval::native::{Func, TypedArgs};
use crate::state::frame::{Frame, Scope};
use crate::state::store::VarId;

pub(super) enum Called {
    /// The result is in its register.
    Done,
    /// The callee's frame is now the running one.
    Entered(Cursor, Registers),
}

/// The operands of a call, whose `count` arguments are in the registers from `first` on.
#[derive(Clone, Copy)]
pub(super) struct CallSite {
    pub(super) at: Cursor,
    pub(super) regs: Registers,
    pub(super) dst: Reg,
    pub(super) first: Reg,
    pub(super) count: Reg,
    pub(super) site: u32,
}

impl Machine {
    /// Makes a func's frame the `running` one, if its arguments need no binding. A call that is too
    /// deep is left to the general way, which refuses it.
    #[inline(always)]
    fn enter(&mut self, running: &mut Gc<Frame>, callee: &Value, call: CallSite) -> Option<Called> {
        let closure =
            callee.downcast_ref::<Closure>().filter(|_| self.calls.len() < self.most_entered)?;
        let definition = &*closure.definition;
        let frame = match definition.exact_code(call.count) {
            Some(code) => self.spare.take(code, closure.parent.clone(), Scope::Callable),
            None => self.frame_with_defaults(closure, call.count)?,
        };
        // SAFETY: the frame runs from here on, and keeps alive its code, which ends in a return.
        let (start, parameters) =
            unsafe { (Cursor::start(&frame.code().main), Registers::of(&frame)) };
        self.calls.push(Call {
            kind: CallKind::Func,
            name: definition.name.clone(),
            caller: std::mem::replace(running, frame),
            site: Span::byte(call.site),
            resume: Some((call.at, call.dst)),
        });
        call.regs.move_to(parameters, call.first, call.count);
        Some(Called::Entered(start, parameters))
    }

    #[cold]
    fn frame_with_defaults(&mut self, closure: &Closure, count: Reg) -> Option<Gc<Frame>> {
        let (code, missing) = closure.definition.direct_code(count)?;
        let frame = self.spare.take(code, closure.parent.clone(), Scope::Callable);
        closure.pass_defaults(&frame, count, missing);
        Some(frame)
    }
}

impl Interp {
    #[inline(always)]
    pub(super) fn call_registers(&mut self, callee: &Value, call: CallSite) -> Result<Called> {
        if let Some(entered) = self.machine.enter(&mut self.frame, callee, call) {
            return Ok(entered);
        }
        cold_path();
        let CallSite { regs, dst, first, count, site, .. } = call;
        self.call_outside(callee, regs, dst, first, count, site).map(|()| Called::Done)
    }

    #[inline(always)]
    pub(super) fn call_global(&mut self, id: VarId, call: CallSite) -> Result<Called> {
        let CallSite { at, regs, dst, first, count, site } = call;
        match self.store.plain(id) {
            Some(callee)
                if let Some(entered) = self.machine.enter(&mut self.frame, callee, call) =>
            {
                return Ok(entered);
            }
            Some(&Value::Native(native)) => self.call_native(Func::of(native), call)?,
            _ => {
                cold_path();
                let callee = self.callee_named(id, at, site)?;
                self.call_outside(&callee, regs, dst, first, count, site)?;
            }
        }
        Ok(Called::Done)
    }

    #[inline(never)]
    fn callee_named(&mut self, id: VarId, at: Cursor, site: u32) -> Result<Value> {
        self.get_global(id, false).map_err(|error| error.at(Span { end: site, ..at.span() }))
    }

    /// The receiver is the first argument, and the register before it is free.
    #[inline(always)]
    pub(super) fn call_method(&mut self, member: &Member, call: CallSite) -> Result<Called> {
        let receiver = call.regs.get(call.first);
        match receiver {
            _ if member.shape.is_some() => {}
            Value::Obj(obj) => {
                // Entering moves the receiver to the new frame, so hold what is needed of it.
                let method = member::with_inherited(obj, member, |it| Some(it.clone()));
                let method = method.unwrap_or_default();
                let entered = self.machine.enter(&mut self.frame, &method, call);
                method.discard();
                if let Some(entered) = entered {
                    return Ok(entered);
                }
            }
            Value::Dict(_) if member.arrow == AttrOp::Dot => {}
            _ if let Some(func) = self.builtin_method(receiver, member) => {
                return self.call_native(func, call).map(|()| Called::Done);
            }
            _ => {}
        }
        cold_path();
        let CallSite { regs, first, count, .. } = call;
        let receivers = self.fetch_method(regs, first, member)?;
        let (callee, first) = (first - 1, first + 1 - receivers);
        match &member.shape {
            None => self.call_registers(
                regs.get(callee),
                CallSite { first, count: count + receivers - 1, ..call },
            ),
            Some(shape) => {
                self.span = member.site;
                self.call_shaped(regs, call.dst, callee, first, receivers, shape)
                    .map(|()| Called::Done)
            }
        }
    }

    /// Puts the callee in the register before `receiver`, and returns 1 if it takes the receiver.
    #[inline(never)]
    fn fetch_method(&mut self, regs: Registers, receiver: Reg, member: &Member) -> Result<Reg> {
        let (callee, receivers) = match self.find_member(regs.get(receiver), member)? {
            Found::Method(method) => (method, 1),
            Found::Plain(func) => (func, 0),
        };
        regs.set(receiver - 1, callee);
        Ok(receivers)
    }

    #[inline(always)]
    fn call_native(&mut self, func: &'static Func, call: CallSite) -> Result<()> {
        let CallSite { regs, dst, first, count, site, .. } = call;
        self.span = Span::byte(site);
        let result = func.call(self, regs.slice(first, count), &[]);
        regs.clear(first, count);
        regs.set(dst, result?);
        Ok(())
    }

    /// A call that the dispatch loop does not enter.
    #[inline(never)]
    fn call_outside(
        &mut self,
        callee: &Value,
        regs: Registers,
        dst: Reg,
        first: Reg,
        count: Reg,
        site: u32,
    ) -> Result<()> {
        self.span = Span::byte(site);
        let result = match callee {
            Value::Native(native) => Func::of(native).call(self, regs.slice(first, count), &[]),
            _ => self.call(callee, regs.slice(first, count)),
        };
        regs.clear(first, count);
        regs.set(dst, result?);
        Ok(())
    }

    /// The length of the usual values, while the global `id` is still the builtin.
    #[inline(always)]
    pub(super) fn quick_len(&self, id: VarId, value: &Value) -> Option<usize> {
        match value {
            _ if !self.store.value(id).is_unset() || !self.store.attrs(id).is_empty() => None,
            _ if !self.shortcuts.has(Shortcut::DirectLen) => None,
            // An embedder may have replaced it.
            _ if !matches!(self.store.builtin(id), Value::Native(_)) => None,
            Value::Str(text) => Some(text.len()),
            Value::List(list) => Some(list.len()),
            Value::Dict(dict) => Some(dict.len()),
            _ => None,
        }
    }

    #[inline(never)]
    pub(super) fn call_len(
        &mut self,
        id: VarId,
        value: &Value,
        at: Cursor,
        site: u32,
    ) -> Result<Value> {
        let (argument, callee) = (value.clone(), self.callee_named(id, at, site)?);
        self.span = Span::byte(site);
        self.call(&callee, &[argument])
    }

    #[inline(never)]
    pub(super) fn call_append(
        &mut self,
        base: &Value,
        item: Value,
        member: &Member,
    ) -> Result<Value> {
        let base = base.clone();
        self.span = member.site;
        match self.find_member(&base, member)? {
            Found::Method(method) => self.call(&method, &[base, item]),
            Found::Plain(func) => self.call(&func, &[item]),
        }
    }

    /// A call with named or spread arguments, which follow `plain` positional ones from `first` on.
    #[inline(never)]
    pub(super) fn call_shaped(
        &mut self,
        regs: Registers,
        dst: Reg,
        callee: Reg,
        first: Reg,
        mut plain: Reg,
        mut shape: &[ArgShape],
    ) -> Result<()> {
        while let [ArgShape::Positional, rest @ ..] = shape {
            (plain, shape) = (plain + 1, rest);
        }
        let named = std::mem::take(&mut self.machine.named);
        let mut rest = TypedArgs { named, ..TypedArgs::default() };
        gather_arguments(&self.frame, first + plain, shape, &mut rest)?;
        let (callee, leading) = (regs.take(callee), regs.slice(first, plain));
        let result = if rest.positional.is_empty() {
            self.call_with(&callee, leading, &rest.named)
        } else {
            self.call_with(&callee, &[leading, &rest.positional].concat(), &rest.named)
        };
        rest.named.clear();
        self.machine.named = rest.named;
        regs.clear(first, plain);
        regs.set(dst, result?);
        Ok(())
    }

    /// Returns from a func that the dispatch loop entered.
    #[inline(always)]
    pub(super) fn leave_func(&mut self, result: Value) -> (Cursor, Registers) {
        let Some(Call { caller, resume: Some((at, dst)), .. }) = self.machine.calls.pop() else {
            unreachable!("the calls above a dispatch loop's floor are its own");
        };
        // SAFETY: the caller's frame is running again, and `at` and `dst` belong to its code.
        let regs = unsafe { Registers::of(&caller) };
        let frame = std::mem::replace(&mut self.frame, caller);
        regs.set(dst, result);
        self.machine.spare.give_back(frame);
        (at, regs)
    }

    /// Unwinds out of a func that the dispatch loop entered.
    pub(super) fn abandon_func(&mut self, unwind: Unwind) -> (Cursor, Unwind) {
        let unwind = self.locate(unwind);
        let Some(call @ Call { resume: Some((at, _)), .. }) = self.machine.calls.pop() else {
            unreachable!("the calls above a dispatch loop's floor are its own");
        };
        let frame = std::mem::replace(&mut self.frame, call.caller.clone());
        self.machine.spare.give_back(frame);
        (at, call.record(unwind))
    }
}
