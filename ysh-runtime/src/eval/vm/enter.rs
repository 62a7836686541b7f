//! The instructions that call, and how the dispatch loop enters and leaves a func.

#![allow(unsafe_code)]

use std::hint::cold_path;
use std::rc::Rc;

use ysh_syntax::ast::AttrOp;
use ysh_value::{Gc, NativeHeader, Obj, Value};

use super::Machine;
use super::call::gather_arguments;
use super::calls::Entry;
use super::member::Found;
use super::registers::{Cursor, Registers};
use crate::base::error::{Result, Unwind};
use crate::base::source::Span;
use crate::code::{ArgShape, Code, Member, Reg};
use crate::eval::Interp;
use crate::eval::callable::Closure;
use crate::eval::native::{Func, TypedArgs};
use crate::state::frame::Frame;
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
        if !self.calls.may_enter_quickly() {
            cold_path();
            return None;
        }
        // SAFETY: there is a level for each depth that may be entered quickly.
        Some(unsafe { self.enter(running, code, closure, call) })
    }

    /// # Safety
    /// There is a level for one more call.
    #[inline(always)]
    pub(super) unsafe fn enter(
        &mut self,
        running: &mut Gc<Frame>,
        code: &Rc<Code>,
        closure: &Closure,
        call: CallSite,
    ) -> Position {
        let (parent, entry) =
            (closure.parent.as_ref(), Entry { at: call.at, regs: call.regs, dst: call.dst });
        // SAFETY: the caller has made sure of the level.
        let (start, parameters) = unsafe { self.calls.enter(running, code, parent, entry) };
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
            // SAFETY: the room has just been made.
            let entered = unsafe { self.machine.enter(&mut self.frame, code, closure, call) };
            closure.pass_defaults(&self.frame, count, missing);
            return Ok(entered);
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
        receiver: &Obj,
        member: &Member,
        call: CallSite,
    ) -> Option<Position> {
        let is_hidden =
            || member.arrow == AttrOp::Dot && receiver.props().borrow().contains_key(&member.name);
        if member.shape.is_some() || is_hidden() {
            return None;
        }
        // SAFETY: entering changes no dict. It moves the receiver, which keeps its prototype alive.
        let methods = unsafe { receiver.prototype()?.props().peek() }?;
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

    /// Whether the global `id` still means its builtin. An embedder may have replaced that.
    #[inline(always)]
    pub(super) fn is_builtin(&self, id: VarId) -> bool {
        self.store.value(id).is_unset()
            && self.store.attrs(id).is_empty()
            && matches!(self.store.builtin(id), Value::Native(_))
    }

    /// Calls a global that has an instruction of its own, when the usual case of that does not apply.
    #[inline(never)]
    pub(super) fn call_named(
        &mut self,
        id: VarId,
        arguments: &[Value],
        at: Cursor,
        site: u32,
    ) -> Result<Value> {
        let callee = self.callee_named(id, at, site)?;
        self.span = Span::byte(site);
        self.call(&callee, arguments)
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

    /// Returns from a call that an instruction entered.
    ///
    /// # Safety
    /// That call is the innermost, and its frame is running.
    #[inline(never)]
    pub(super) unsafe fn leave_with(&mut self, result: Value) -> Cursor {
        // SAFETY: the caller's promise.
        unsafe { self.machine.calls.leave(&mut self.frame, |regs, dst, _| regs.set(dst, result)).0 }
    }

    /// Notes that an error is leaving the running proc or func.
    #[cold]
    pub(super) fn blame_call(&self, unwind: Unwind) -> Unwind {
        self.machine.calls.record(self.locate(unwind))
    }

    /// Unwinds out of a func that the dispatch loop entered.
    ///
    /// # Safety
    /// As for [`leave_with`](Self::leave_with).
    pub(super) unsafe fn abandon_func(&mut self, unwind: Unwind) -> (Cursor, Unwind) {
        let unwind = self.blame_call(unwind);
        // SAFETY: the caller's promise.
        (unsafe { self.machine.calls.leave(&mut self.frame, |_, _, _| ()).0 }, unwind)
    }
}
