//! Resolves names to slots and cells.

use std::rc::Rc;

use super::Lower;
use crate::base::shortcuts::Shortcut;
use crate::code::surroundings::{Enclosing, Name, Outer, Surroundings};
use crate::code::{Home, Reg, Slot, VarId, VarRef};

/// The variables of the frame that is being lowered.
#[derive(Default)]
pub(super) struct Names {
    pub(super) slots: Vec<Slot>,
    pub(super) const_slots: Vec<Reg>,
    /// In order of register.
    visible: Vec<Name>,
    /// The position in `visible` of each name's innermost variable.
    positions: foldhash::HashMap<VarId, usize>,
    /// Where the innermost scope starts in `visible`.
    innermost: usize,
    /// The names that became sure, in order, for a branch to take back.
    made_sure: Vec<usize>,
    /// How often a slot was used that may not be set.
    pub(super) unsure_uses: usize,
}

impl Names {
    fn find(&self, id: VarId) -> Option<&Name> {
        self.visible.get(*self.positions.get(&id)?)
    }

    fn position_of(&self, reg: Reg) -> Option<usize> {
        self.visible.binary_search_by_key(&reg, |name| name.reg).ok()
    }

    fn truncate(&mut self, len: usize) {
        for name in self.visible.drain(len..).rev() {
            match name.hides {
                Some(outer) => self.positions.insert(name.id, outer),
                None => self.positions.remove(&name.id),
            };
        }
    }
}

impl Lower<'_> {
    pub(super) fn id(&mut self, name: &[u8]) -> VarId {
        self.table.variable(self.surroundings.module, name)
    }

    /// Resolves a variable's name.
    pub(super) fn var(&mut self, name: &[u8]) -> VarRef {
        let id = self.id(name);
        let (home, name) = self.resolve(id);
        if matches!(home, Home::Slot { depth: 0, .. }) && name.is_some_and(|name| !name.is_sure) {
            self.names.unsure_uses += 1;
        }
        VarRef { id, home }
    }

    fn resolve(&self, id: VarId) -> (Home, Option<Name>) {
        let (mut found, mut outer) = (self.names.find(id), &self.surroundings.outer);
        for depth in 0..=u8::MAX {
            if let Some(&name) = found {
                return (Home::Slot { depth, reg: name.reg }, Some(name));
            }
            match outer {
                Outer::Globals => return (Home::Global, None),
                Outer::Unknown => break,
                Outer::Frame(enclosing) => {
                    (found, outer) =
                        (enclosing.names.iter().rfind(|it| it.id == id), &enclosing.outer);
                }
            }
        }
        (Home::Unknown, None)
    }

    /// The register of a variable of this frame that is certainly set.
    pub(super) fn sure_slot(&self, id: VarId) -> Option<Reg> {
        let name = self.names.find(id)?;
        (name.is_sure && !self.avoids_slots).then_some(name.reg)
    }

    /// The register of a variable in the frame just around this one.
    pub(super) fn outer_slot(&self, var: VarRef) -> Option<Reg> {
        let Home::Slot { depth: 1, reg } = var.home else { return None };
        self.table.has_shortcut(Shortcut::OuterSlots).then_some(reg)
    }

    pub(super) fn is_slot(&self, reg: Reg) -> bool {
        self.names.position_of(reg).is_some()
    }

    pub(super) fn is_const(&self, id: VarId) -> bool {
        self.resolve(id).1.is_some_and(|name| name.is_const)
    }

    /// The slot that a declaration here would set.
    pub(super) fn declared_slot(&self, id: VarId) -> Option<Reg> {
        let at = *self.names.positions.get(&id)?;
        (at >= self.names.innermost && !self.avoids_slots).then(|| self.names.visible[at].reg)
    }

    /// Notes that the slot in `reg` has been set.
    pub(super) fn note_set(&mut self, reg: Reg, is_const: bool) {
        if let Some(index) = self.names.position_of(reg) {
            let name = &mut self.names.visible[index];
            if is_const && !std::mem::replace(&mut name.is_const, true) {
                self.names.const_slots.push(reg);
            }
            if !std::mem::replace(&mut name.is_sure, true) {
                self.names.made_sure.push(index);
            }
        }
    }

    /// Lowers code that may not run, so what it sets is not sure after it.
    pub(super) fn perhaps<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.names.made_sure.len();
        let result = body(self);
        for index in self.names.made_sure.drain(mark..) {
            if let Some(name) = self.names.visible.get_mut(index) {
                name.is_sure = false;
            }
        }
        result
    }

    /// Gives slots to `bound`, which are set on entry, and then to the other names in `declared`.
    pub(super) fn add_slots(
        &mut self,
        bound: &[VarId],
        declared: &[VarId],
        is_loop_scoped: bool,
    ) -> std::ops::Range<Reg> {
        let others = declared.iter().filter(|id| !bound.contains(id));
        let all: Vec<_> =
            bound.iter().map(|&id| (id, true)).chain(others.map(|&id| (id, false))).collect();
        let first = self.registers.slots(all.len());
        if self.registers.has_overflowed() {
            return 0..0;
        }
        for (&(id, is_sure), reg) in all.iter().zip(first..) {
            self.names.slots.push(Slot { id, reg, is_loop_scoped });
            let hides = self.names.positions.insert(id, self.names.visible.len());
            self.names.visible.push(Name { id, reg, is_sure, is_const: false, hides });
        }
        first..first + all.len() as Reg
    }

    /// Lowers `body` in a scope of its own, whose slots it receives.
    pub(super) fn in_scope<T>(
        &mut self,
        bound: &[VarId],
        declared: &[VarId],
        body: impl FnOnce(&mut Self, std::ops::Range<Reg>) -> T,
    ) -> T {
        let start = self.names.visible.len();
        let outer = std::mem::replace(&mut self.names.innermost, start);
        let slots = self.add_slots(bound, declared, true);
        let result = self.perhaps(|lower| body(lower, slots));
        self.names.truncate(start);
        self.names.innermost = outer;
        result
    }

    /// The surroundings of code that is written here and runs in a frame of its own.
    pub(super) fn inner_surroundings(&self) -> Surroundings {
        let outer = match &self.surroundings.outer {
            outer @ (Outer::Globals | Outer::Unknown) if self.names.visible.is_empty() => {
                outer.clone()
            }
            outer => {
                let names = self.names.visible[..].into();
                Outer::Frame(Rc::new(Enclosing { names, outer: outer.clone() }))
            }
        };
        Surroundings { outer, ..self.surroundings.clone() }
    }
}
