//! Reads and changes one variable, wherever it is kept.

use ysh_value::Value;

use super::{Attrs, Store, VarId};
use crate::state::frame::Local;

/// One variable, of the several that may share a name.
pub(crate) struct Binding {
    pub(crate) id: VarId,
    pub(super) place: Place,
}

pub(super) enum Place {
    Cell,
    /// This entry of the stack of hidden bindings.
    Hidden(usize),
    Frame(Local),
}

impl Binding {
    /// The innermost binding outside frames.
    pub(crate) fn cell(id: VarId) -> Self {
        Self { id, place: Place::Cell }
    }

    pub(crate) fn is_in_cell(&self) -> bool {
        matches!(self.place, Place::Cell)
    }

    pub(crate) fn is_in_frame(&self) -> bool {
        matches!(self.place, Place::Frame(_))
    }
}

impl From<Local> for Binding {
    fn from(local: Local) -> Self {
        Self { id: local.id(), place: Place::Frame(local) }
    }
}

impl Store {
    #[inline]
    pub(crate) fn attrs_of(&self, binding: &Binding) -> Attrs {
        match &binding.place {
            Place::Cell => self.attrs(binding.id),
            Place::Hidden(at) => self.scopes.hidden.get(*at).map_or(Attrs::empty(), |it| it.attrs),
            Place::Frame(local) => local.attrs(),
        }
    }

    /// Replaces the attributes, but for those that say where the binding is kept.
    pub(crate) fn set_attrs(&mut self, binding: &Binding, attrs: Attrs) {
        let old = self.attrs_of(binding);
        let kept = Attrs::PLACEMENT | Attrs::OF_NAME;
        let attrs = (attrs - kept) | (old & kept);
        if (old ^ attrs).contains(Attrs::EXPORTED) {
            self.exports_changed();
            self.exports.includes_frames |= binding.is_in_frame();
        }
        match &binding.place {
            Place::Cell => self.cell_mut(binding.id).attrs = attrs,
            Place::Hidden(at) => {
                if let Some(hidden) = self.scopes.hidden.get_mut(*at) {
                    hidden.attrs = attrs;
                }
            }
            Place::Frame(local) => local.set_attrs(attrs),
        }
    }

    /// The stored value, which for a special variable is not the one that scripts see.
    #[inline]
    pub(crate) fn get(&self, binding: &Binding) -> Value {
        match &binding.place {
            Place::Cell => self.value(binding.id).clone(),
            Place::Hidden(at) => {
                self.scopes.hidden.get(*at).map_or(Value::Unset, |it| it.value.clone())
            }
            Place::Frame(local) => local.get(),
        }
    }

    /// Changes the stored value in place, with no checks.
    #[inline]
    pub(crate) fn change<T>(&mut self, binding: &Binding, edit: impl FnOnce(&mut Value) -> T) -> T {
        match &binding.place {
            Place::Cell => edit(&mut self.cell_mut(binding.id).value),
            Place::Hidden(at) => match self.scopes.hidden.get_mut(*at) {
                Some(hidden) => edit(&mut hidden.value),
                None => edit(&mut Value::Unset),
            },
            Place::Frame(local) => {
                let mut value = local.take();
                let result = edit(&mut value);
                local.set(value);
                result
            }
        }
    }

    #[inline]
    pub(crate) fn set(&mut self, binding: &Binding, value: Value) {
        self.change(binding, |slot| slot.set(value));
    }
}
