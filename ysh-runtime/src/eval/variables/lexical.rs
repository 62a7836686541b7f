//! Finds the variables in frames that the running code can see.
//!
//! Every lookup tries these first, and goes on to the name's cell if there is none.

use ysh_value::{Gc, Value};

use crate::code::{Home, ModuleId, Reg, VarId, VarRef};
use crate::eval::Interp;
use crate::state::frame::{Frame, Local, chain, declaring_frame, locals_of, search};
use crate::state::store::Attrs;

impl Interp {
    /// The module of the running code.
    #[inline]
    pub(crate) fn module(&self) -> ModuleId {
        self.frame.code().module
    }

    /// A name that is known only at run time.
    pub(crate) fn var(&mut self, name: &[u8]) -> VarRef {
        self.store.intern(self.module(), name).into()
    }

    /// The variable in a frame that `var` names, if there is one. Shell code leaves at once.
    #[inline(always)]
    pub(in crate::eval) fn local(&self, var: VarRef) -> Option<Local> {
        if self.frame.sees_locals() { self.find_local(var) } else { None }
    }

    fn find_local(&self, var: VarRef) -> Option<Local> {
        if let Some((frame, reg)) = self.slot_frame(var) {
            return Some(Local::in_slot(frame, var.id, reg));
        }
        let is_global = var.home == Home::Global && !self.may_overflow(var.id);
        if is_global { None } else { search(&self.frame, var.id) }
    }

    #[inline(always)]
    fn may_overflow(&self, id: VarId) -> bool {
        self.store.attrs(id).contains(Attrs::MAYBE_LOCAL)
    }

    /// The slot that lowering found for `var`, if it is set and nothing can be hiding it.
    #[inline(always)]
    pub(in crate::eval) fn slot_frame(&self, var: VarRef) -> Option<(&Gc<Frame>, Reg)> {
        let Home::Slot { depth, reg } = var.home else { return None };
        let mut frame = &self.frame;
        for _ in 0..depth {
            if !frame.has_no_overflow() && self.may_overflow(var.id) {
                return None;
            }
            frame = frame.parent()?;
        }
        frame.is_set(reg).then_some((frame, reg))
    }

    /// The enclosing frame, if its slot `reg` is set and nothing can be hiding it.
    #[inline(always)]
    pub(in crate::eval) fn outer_frame(&self, reg: Reg) -> Option<&Gc<Frame>> {
        self.frame.parent().filter(|outer| self.frame.has_no_overflow() && outer.is_set(reg))
    }

    /// The value of [`local`](Self::local), by a shorter way.
    #[inline(always)]
    pub(in crate::eval) fn local_value(&self, var: VarRef) -> Option<Value> {
        if !self.frame.sees_locals() {
            return None;
        }
        match self.slot_frame(var) {
            Some((frame, reg)) => Some(frame.get(reg)),
            None if var.home == Home::Global && !self.may_overflow(var.id) => None,
            None => search(&self.frame, var.id).map(|local| local.get()),
        }
    }

    /// The variable `id` of the innermost proc, func or evaluated block, which the caller then sets.
    /// It is `None` at the top level and in shell functions, whose variables are in cells.
    #[inline]
    pub(in crate::eval) fn declare_local(&mut self, id: VarId) -> Option<Local> {
        let frame = declaring_frame(&self.frame)?.clone();
        Some(self.declare_in(frame, id))
    }

    pub(in crate::eval) fn declare_in(&mut self, frame: Gc<Frame>, id: VarId) -> Local {
        let local = Local::declare(frame, id);
        if !local.has_slot() {
            self.store.add_attrs(id, Attrs::MAYBE_LOCAL);
        }
        local
    }

    /// Every variable in a frame that the running code can see, the innermost first. A name may
    /// come more than once.
    pub(in crate::eval) fn visible_locals(&self) -> Vec<(VarId, Local)> {
        chain(&self.frame).flat_map(|frame| locals_of(frame).into_iter().rev()).collect()
    }
}
