//! Finds the binding that a name means to the running code, and reads and replaces it.

use ysh_value::{Str, Value};

use super::{Local, VarRef};
use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::state::store::{Attrs, VarId};

/// One variable, of the several that may share a name.
pub(crate) struct Binding {
    pub(crate) id: VarId,
    pub(super) place: Storage,
}

pub(super) enum Storage {
    Cell,
    /// This entry of the stack of hidden bindings.
    Hidden(usize),
    Frame(Local),
}

impl Binding {
    pub(super) fn cell(id: VarId) -> Self {
        Self { id, place: Storage::Cell }
    }

    fn in_frame(id: VarId, local: Local) -> Self {
        Self { id, place: Storage::Frame(local) }
    }
}

impl Interp {
    /// Whether shell code reaches the locals of its callers. A proc or func does only if it asks to.
    #[inline(always)]
    pub(super) fn has_dynamic_scope(&self) -> bool {
        self.options.has(Opt::DynamicScope) && (!self.frame.is_lexical() || self.is_made_dynamic())
    }

    #[inline(always)]
    fn is_made_dynamic(&self) -> bool {
        self.vars.dynamic_owner != 0 && self.vars.dynamic_owner == self.lexical_owner()
    }

    /// Runs `body` with the locals of callers within reach of the running proc.
    pub(crate) fn with_dynamic_scope<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        let owner = self.lexical_owner();
        let outer = std::mem::replace(&mut self.vars.dynamic_owner, owner);
        let result = body(self);
        self.vars.dynamic_owner = outer;
        result
    }

    /// The innermost local of a calling proc or func.
    pub(super) fn local_of_caller(&self, id: VarId) -> Option<Local> {
        let is_shadowed = self.store[id].attrs.contains(Attrs::SHADOWED);
        self.calls()
            .rev()
            .find_map(|call| super::lexical::search(&call.caller, id))
            .filter(|_| !is_shadowed)
    }

    /// The binding that reading `var` finds.
    pub(crate) fn binding(&mut self, var: VarRef) -> Binding {
        match self
            .local(var)
            .or_else(|| self.is_made_dynamic().then(|| self.local_of_caller(var.id))?)
        {
            Some(local) => Binding::in_frame(var.id, local),
            None => self.shell_binding(var.id),
        }
    }

    /// The visible binding of `id` outside frames.
    #[inline]
    pub(super) fn shell_binding(&mut self, id: VarId) -> Binding {
        let attrs = self.store[id].attrs;
        let binding = if attrs.contains(Attrs::SHADOWED) && !self.has_dynamic_scope() {
            self.lexically_visible(id)
        } else {
            Binding::cell(id)
        };
        self.settle_lazy(&binding);
        binding
    }

    /// The binding that assigning to `var` changes. Without dynamic scope it is always a local.
    pub(crate) fn binding_to_assign(&mut self, var: VarRef) -> Binding {
        let binding = self.binding(var);
        let is_global = !matches!(binding.place, Storage::Frame(_))
            && !self.attrs_of(&binding).intersects(Attrs::SHADOWED | Attrs::SPECIAL);
        if is_global && !self.has_dynamic_scope() {
            self.local_binding(var.id, true)
        } else {
            binding
        }
    }

    /// The binding of `id` in the innermost scope that holds variables, made if need be.
    pub(crate) fn local_binding(&mut self, id: VarId, gets_value: bool) -> Binding {
        if let Some(local) = self.declare_local(id) {
            return Binding::in_frame(id, local);
        }
        if self.in_shell_function() {
            self.make_local(id, gets_value);
        }
        self.shell_binding(id)
    }

    /// Whether `local` has a scope to declare in.
    pub(crate) fn can_have_locals(&self) -> bool {
        self.in_shell_function() || super::lexical::declaring_frame(&self.frame).is_some()
    }

    #[inline]
    pub(crate) fn name_of(&self, binding: &Binding) -> &Str {
        &self.store[binding.id].name
    }

    #[inline]
    pub(crate) fn attrs_of(&self, binding: &Binding) -> Attrs {
        match &binding.place {
            Storage::Cell => self.store[binding.id].attrs,
            Storage::Hidden(at) => {
                self.vars.scopes.hidden.get(*at).map_or(Attrs::empty(), |it| it.attrs)
            }
            Storage::Frame(local) => local.attrs(),
        }
    }

    pub(crate) fn set_attrs(&mut self, binding: &Binding, attrs: Attrs) {
        let old = self.attrs_of(binding);
        let attrs = attrs.difference(Attrs::PLACEMENT) | (old & Attrs::PLACEMENT);
        if (old ^ attrs).contains(Attrs::EXPORTED) {
            self.vars.environment.invalidate();
            self.vars.environment.includes_frames |= matches!(binding.place, Storage::Frame(_));
        }
        match &binding.place {
            Storage::Cell => self.store[binding.id].attrs = attrs,
            Storage::Hidden(at) => {
                self.vars.scopes.hidden.get_mut(*at).into_iter().for_each(|it| it.attrs = attrs)
            }
            Storage::Frame(local) => local.set_attrs(attrs),
        }
    }

    /// The value, computed if the variable is special, without following a nameref.
    pub(crate) fn value_of(&mut self, binding: &Binding) -> Value {
        if self.attrs_of(binding).contains(Attrs::SPECIAL)
            && let Some(value) = self.compute_special(binding.id)
        {
            return value;
        }
        match &binding.place {
            Storage::Frame(local) => local.get(),
            _ => self.change(binding, |value| value.clone()),
        }
    }

    /// Changes the stored value in place, with no checks.
    #[inline]
    pub(super) fn change<T>(&mut self, binding: &Binding, edit: impl FnOnce(&mut Value) -> T) -> T {
        match &binding.place {
            Storage::Cell => edit(&mut self.store[binding.id].value),
            Storage::Hidden(at) => match self.vars.scopes.hidden.get_mut(*at) {
                Some(hidden) => edit(&mut hidden.value),
                None => edit(&mut Value::Unset),
            },
            Storage::Frame(local) => {
                let mut value = local.take();
                let result = edit(&mut value);
                local.set(value);
                result
            }
        }
    }

    /// The attributes, unless they forbid assignment.
    #[inline]
    pub(crate) fn check_writable(&self, binding: &Binding) -> Result<Attrs> {
        let attrs = self.attrs_of(binding);
        if attrs.contains(Attrs::READONLY) {
            return Err(self.read_only(binding));
        }
        Ok(attrs)
    }

    #[cold]
    fn read_only(&self, binding: &Binding) -> Unwind {
        Unwind::failure(format!("{}: readonly variable", self.name_of(binding)))
    }

    /// Replaces the whole value as it is.
    pub(crate) fn replace_value(&mut self, binding: &Binding, value: Value) -> Result<()> {
        let attrs = self.check_writable(binding)?;
        self.change(binding, |slot| slot.set(value));
        self.assigned(binding, attrs)
    }

    /// Does what follows from a new value.
    pub(super) fn assigned(&mut self, binding: &Binding, attrs: Attrs) -> Result<()> {
        if attrs.contains(Attrs::EXPORTED) {
            self.exported_value_changed(binding);
        }
        if attrs.contains(Attrs::MID_WORD) {
            self.set_attrs(binding, attrs - Attrs::MID_WORD);
        }
        if attrs.contains(Attrs::SPECIAL) { self.special_assigned(binding) } else { Ok(()) }
    }
}
