//! The instructions that call, and how the dispatch loop enters and leaves a func.

#![allow(unsafe_code)]

use std::hint::cold_path;

use ysh_syntax::ast::AttrOp;
use ysh_value::{Gc, NativeHeader, Obj, Value};

use super::call::gather_arguments;
use super::member::Found;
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

/// Where the dispatch loop is: in the caller, or at the start of a callee that is now running.
pub(super) type Position = (Cursor, Registers);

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
    /// Makes a func's frame the `running` one, if its arguments fill its parameters and nothing
    /// has to be allocated.
    #[inline(always)]
    pub(super) fn enter_quickly(
        &mut self,
        running: &mut Gc<Frame>,
        callee: &Value,
        call: CallSite,
    ) -> Option<Position> {
        let closure = callee.downcast_ref::<Closure>()?;
        let code = closure.definition.exact_code(call.count)?;
        if self.calls.len() >= self.quick_depth || self.spare.is_empty() {
            cold_path();
            return None;
        }
        let frame = self.spare.take(code, closure.parent.clone(), Scope::Callable);
        // SAFETY: `quick_depth` is at most the capacity.
        Some(unsafe { self.enter(running, frame, closure, call) })
    }

    /// # Safety
    /// `calls` has room for one more.
    #[inline(always)]
    unsafe fn enter(
        &mut self,
        running: &mut Gc<Frame>,
        frame: Gc<Frame>,
        closure: &Closure,
        call: CallSite,
    ) -> Position {
        // SAFETY: the frame runs from here on, and keeps alive its code, which ends in a return.
        let (start, parameters) =
            unsafe { (Cursor::start(&frame.code().main), Registers::of(&frame)) };
        let record = Call {
            kind: CallKind::Func,
            name: closure.definition.name.clone(),
            caller: std::mem::replace(running, frame),
            site: Span::byte(call.site),
            resume: Some((call.at, call.dst)),
        };
        // SAFETY: the caller has made sure of the room.
        unsafe { std::hint::assert_unchecked(self.calls.len() < self.calls.capacity()) };
        self.calls.push(record);
        call.regs.move_to(parameters, call.first, call.count);
        (start, parameters)
    }
}

impl Interp {
    /// Enters a func whose arguments need no binding, and runs any other callee to its end. A call
    /// that is too deep goes the second way, which refuses it.
    pub(super) fn call_registers(&mut self, callee: &Value, call: CallSite) -> Result<Position> {
        let CallSite { at, regs, dst, first, count, site } = call;
        if let Some(closure) = callee.downcast_ref::<Closure>()
            && let Some((code, missing)) = closure.definition.direct_code(count)
            && self.machine.make_room_to_enter()
        {
            let frame = self.machine.spare.take(code, closure.parent.clone(), Scope::Callable);
            closure.pass_defaults(&frame, count, missing);
            // SAFETY: the room has just been made.
            return Ok(unsafe { self.machine.enter(&mut self.frame, frame, closure, call) });
        }
        self.span = Span::byte(site);
        let result = match callee {
            Value::Native(native) => Func::of(native).call(self, regs.slice(first, count), &[]),
            _ => self.call(callee, regs.slice(first, count)),
        };
        regs.clear(first, count);
        regs.set(dst, result?);
        Ok((at, regs))
    }

    /// Enters the method of an object's nearest prototype that is where it was last time. The
    /// receiver is the first argument.
    #[inline(always)]
    pub(super) fn enter_method_quickly(
        &mut self,
        receiver: Obj,
        member: &Member,
        call: CallSite,
    ) -> Option<Position> {
        let is_hidden =
            || member.arrow == AttrOp::Dot && receiver.props().borrow().contains_key(&member.name);
        if member.shape.is_some() || is_hidden() {
            return None;
        }
        let methods = receiver.prototype()?.props().borrow();
        let method = methods.get_at(member.inherited_hint.get(), &member.key)?;
        self.machine.enter_quickly(&mut self.frame, method, call)
    }

    pub(super) fn callee_named(&mut self, id: VarId, at: Cursor, site: u32) -> Result<Value> {
        self.get_global(id, false).map_err(|error| error.at(Span { end: site, ..at.span() }))
    }

    /// The receiver is the first argument, and the register before it is free.
    pub(super) fn call_method(&mut self, member: &Member, call: CallSite) -> Result<Position> {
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
                self.call_shaped(regs, call.dst, callee, first, receivers, shape)?;
                Ok((call.at, regs))
            }
        }
    }

    /// Puts the callee in the register before `receiver`, and returns 1 if it takes the receiver.
    fn fetch_method(&mut self, regs: Registers, receiver: Reg, member: &Member) -> Result<Reg> {
        let (callee, receivers) = match self.find_member(regs.get(receiver), member)? {
            Found::Method(method) => (method, 1),
            Found::Plain(func) => (func, 0),
        };
        regs.set(receiver - 1, callee);
        Ok(receivers)
    }

    #[inline(never)]
    pub(super) fn call_native(
        &mut self,
        func: &'static NativeHeader,
        regs: Registers,
        [dst, first, count]: [Reg; 3],
        site: u32,
    ) -> Result<()> {
        self.span = Span::byte(site);
        let result = Func::of(func).call(self, regs.slice(first, count), &[]);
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
    pub(super) fn leave_func(&mut self, result: Value) -> Position {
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
