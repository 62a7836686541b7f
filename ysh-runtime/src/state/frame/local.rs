//! The variables in frames: the locals of procs, funcs, evaluated blocks and YSH loops.

use ysh_value::{Gc, Value};

use super::{Frame, Overflow, Scope};
use crate::code::{Reg, Slot, VarId};
use crate::state::store::Attrs;

/// A variable in a frame.
pub(crate) struct Local {
    frame: Gc<Frame>,
    id: VarId,
    slot: Option<Reg>,
}

impl Local {
    #[inline]
    pub(crate) fn in_slot(frame: &Gc<Frame>, id: VarId, reg: Reg) -> Self {
        Self { frame: frame.clone(), id, slot: Some(reg) }
    }

    /// The variable `id` of `frame` itself, made if need be. The caller then sets it.
    pub(crate) fn declare(frame: Gc<Frame>, id: VarId) -> Self {
        let is_usable = |slot: &&Slot| !slot.is_loop_scoped || frame.is_set(slot.reg);
        let slots = frame.code().slots.iter().filter(|slot| slot.id == id);
        let slot = slots.rev().find(is_usable).map(|slot| slot.reg);
        let local = Self { frame, id, slot };
        if slot.is_none() {
            local.entry(|_| ());
        }
        local
    }

    pub(crate) fn id(&self) -> VarId {
        self.id
    }

    /// Whether lowering foresaw it.
    pub(crate) fn has_slot(&self) -> bool {
        self.slot.is_some()
    }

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
pub(crate) fn chain(frame: &Gc<Frame>) -> impl Iterator<Item = &Gc<Frame>> {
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

/// Identifies the proc or func that `frame` belongs to. It is zero in shell code.
pub(crate) fn owner(frame: &Gc<Frame>) -> usize {
    let mut frames = std::iter::successors(Some(frame), |frame| frame.parent());
    frames.find(|it| it.scope() == Scope::Callable).map_or(0, |it| it.as_ptr().addr())
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use super::*;
    use crate::code::{Code, ModuleId};
    use crate::state::frame::SpareFrames;

    const X: VarId = VarId(0);
    const Y: VarId = VarId(1);

    /// A frame with a slot for `X`.
    fn frame(parent: Option<&Gc<Frame>>, scope: Scope) -> Gc<Frame> {
        let mut code = Code::empty(ModuleId::MAIN);
        let unshared = Rc::get_mut(&mut code).unwrap();
        unshared.register_count = 1;
        unshared.slots = [Slot { id: X, reg: 0, is_loop_scoped: false }].into();
        SpareFrames::default().take(&code, parent.cloned(), scope)
    }

    fn number(frame: &Gc<Frame>, id: VarId) -> Option<i64> {
        search(frame, id)?.get().as_int()
    }

    #[test]
    fn an_inner_local_hides_an_outer_one_while_it_is_set() {
        let outer = frame(None, Scope::Callable);
        let inner = frame(Some(&outer), Scope::Block);
        for id in [X, Y] {
            Local::declare(outer.clone(), id).set(Value::Int(1));
            assert_eq!(number(&inner, id), Some(1));
            let local = Local::declare(inner.clone(), id);
            assert_eq!(local.has_slot(), id == X);
            local.set(Value::Int(2));
            assert_eq!(number(&inner, id), Some(2));
            local.remove();
            assert_eq!(number(&inner, id), Some(1));
        }
    }

    #[test]
    fn a_transparent_frame_declares_in_its_parent() {
        let outer = frame(None, Scope::Callable);
        let inner = frame(Some(&outer), Scope::Transparent);
        assert_eq!(declaring_frame(&inner).unwrap().as_ptr(), outer.as_ptr());
        assert_eq!(owner(&inner), owner(&outer));
        assert!(declaring_frame(&frame(None, Scope::Transparent)).is_none());
    }
}
