//! Variables that live in frames: the locals of procs, funcs, evaluated blocks and YSH loops.
//!
//! Every lookup tries these first, and goes on to the name's cell if there is none.

use ysh_value::{Gc, Value};

use crate::code::{Reg, Slot};
use crate::eval::Interp;
use crate::state::frame::{Frame, Overflow, Scope};
use crate::state::store::{Attrs, ModuleId, VarId};

/// A variable's name, with what lowering knew of its whereabouts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct VarRef {
    pub(crate) id: VarId,
    pub(crate) home: Home,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Home {
    /// No enclosing code declares it.
    Global,
    /// A slot, this many frames out, once it is set.
    Slot { depth: u8, reg: Reg },
    /// The enclosing frames were not known.
    Unknown,
}

impl From<VarId> for VarRef {
    fn from(id: VarId) -> Self {
        Self { id, home: Home::Unknown }
    }
}

/// A variable in a frame.
pub(crate) struct Local {
    frame: Gc<Frame>,
    id: VarId,
    slot: Option<Reg>,
}

impl Local {
    pub(crate) fn get(&self) -> Value {
        match self.slot {
            Some(reg) => self.frame.get(reg),
            None => self.entry(|entry| entry.value.clone()),
        }
    }

    pub(crate) fn set(&self, value: Value) {
        match self.slot {
            Some(reg) => self.frame.set(reg, value),
            None => drop(self.entry(|entry| std::mem::replace(&mut entry.value, value))),
        }
    }

    /// Moves the value out, so that it can be changed in place and then `set` again.
    pub(crate) fn take(&self) -> Value {
        match self.slot {
            Some(reg) => self.frame.take(reg),
            None => self.entry(|entry| entry.value.take()),
        }
    }

    pub(crate) fn attrs(&self) -> Attrs {
        let overflow = self.frame.overflow.borrow();
        let entry = overflow.iter().find(|entry| entry.id == self.id);
        let attrs = entry.map_or(Attrs::empty(), |it| it.attrs);
        match self.slot {
            Some(reg) if self.frame.is_const(reg) && self.frame.is_set(reg) => {
                attrs | Attrs::READONLY
            }
            _ => attrs,
        }
    }

    pub(crate) fn set_attrs(&self, attrs: Attrs) {
        if attrs != self.attrs() {
            self.entry(|entry| entry.attrs = attrs);
        }
    }

    /// Removes the variable, uncovering any outer one of its name.
    pub(crate) fn remove(&self) {
        self.take();
        self.frame.overflow.borrow_mut().retain(|entry| entry.id != self.id);
    }

    fn entry<T>(&self, visit: impl FnOnce(&mut Overflow) -> T) -> T {
        let mut overflow = self.frame.overflow.borrow_mut();
        let index = overflow.iter().position(|entry| entry.id == self.id).unwrap_or_else(|| {
            let (id, has_slot) = (self.id, self.slot.is_some());
            overflow.push(Overflow { id, value: Value::Unset, attrs: Attrs::empty(), has_slot });
            overflow.len() - 1
        });
        visit(&mut overflow[index])
    }
}

/// A frame and those that enclose it, the innermost first.
fn chain(frame: &Gc<Frame>) -> impl Iterator<Item = &Gc<Frame>> {
    std::iter::successors(Some(frame), |frame| frame.parent()).take_while(|it| it.sees_locals())
}

/// The variable of this name in `frame` or an enclosing one.
pub(crate) fn search(frame: &Gc<Frame>, id: VarId) -> Option<Local> {
    chain(frame).find_map(|frame| {
        let mut slots = frame.code().slots.iter().rev();
        let slot = slots.find(|slot| slot.id == id && frame.is_set(slot.reg)).map(|slot| slot.reg);
        let overflows = || frame.overflow.borrow().iter().any(|it| it.id == id && !it.has_slot);
        (slot.is_some() || overflows()).then(|| Local { frame: frame.clone(), id, slot })
    })
}

/// The variables of one frame, in order of declaration.
pub(crate) fn locals_of(frame: &Gc<Frame>) -> Vec<(VarId, Local)> {
    let slots = frame.code().slots.iter().filter(|slot| frame.is_set(slot.reg));
    let overflow = frame.overflow.borrow();
    let unforeseen = overflow.iter().filter(|it| !it.has_slot).map(|it| (it.id, None));
    let all = slots.map(|slot| (slot.id, Some(slot.reg))).chain(unforeseen);
    all.map(|(id, slot)| (id, Local { frame: frame.clone(), id, slot })).collect()
}

/// The frame that receives what code running in `frame` declares.
pub(crate) fn declaring_frame(frame: &Gc<Frame>) -> Option<&Gc<Frame>> {
    chain(frame).find(|frame| frame.scope() != Scope::Transparent)
}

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
    pub(crate) fn local(&self, var: VarRef) -> Option<Local> {
        if self.frame.sees_locals() { self.find_local(var) } else { None }
    }

    fn find_local(&self, var: VarRef) -> Option<Local> {
        if let Some((frame, reg)) = self.slot_frame(var) {
            return Some(Local { frame: frame.clone(), id: var.id, slot: Some(reg) });
        }
        let is_global = var.home == Home::Global && !self.may_overflow(var.id);
        if is_global { None } else { search(&self.frame, var.id) }
    }

    #[inline(always)]
    fn may_overflow(&self, id: VarId) -> bool {
        self.store[id].attrs.contains(Attrs::MAYBE_LOCAL)
    }

    /// The slot that lowering found for `var`, if it is set and nothing can be hiding it.
    #[inline(always)]
    pub(crate) fn slot_frame(&self, var: VarRef) -> Option<(&Gc<Frame>, Reg)> {
        let Home::Slot { depth, reg } = var.home else { return None };
        let mut frame = &self.frame;
        if depth > 0 {
            if self.may_overflow(var.id) {
                return None;
            }
            for _ in 0..depth {
                frame = frame.parent()?;
            }
        }
        frame.is_set(reg).then_some((frame, reg))
    }

    /// The value of [`local`](Self::local), by a shorter way.
    #[inline(always)]
    pub(crate) fn local_value(&self, var: VarRef) -> Option<Value> {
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
    pub(crate) fn declare_local(&mut self, id: VarId) -> Option<Local> {
        let frame = declaring_frame(&self.frame)?.clone();
        Some(self.declare_in(frame, id))
    }

    pub(crate) fn declare_in(&mut self, frame: Gc<Frame>, id: VarId) -> Local {
        let is_usable = |slot: &&Slot| !slot.is_loop_scoped || frame.is_set(slot.reg);
        let slots = frame.code().slots.iter().filter(|slot| slot.id == id);
        let slot = slots.rev().find(is_usable).map(|slot| slot.reg);
        let local = Local { frame, id, slot };
        if slot.is_none() {
            self.store[id].attrs |= Attrs::MAYBE_LOCAL;
            local.entry(|_| ());
        }
        local
    }

    /// Every variable in a frame that the running code can see, the innermost first. A name may
    /// come more than once.
    pub(crate) fn visible_locals(&self) -> Vec<(VarId, Local)> {
        chain(&self.frame).flat_map(|frame| locals_of(frame).into_iter().rev()).collect()
    }
}
