//! Finds the binding that a name means to the running code, and reads and replaces it.

use ysh_value::{Str, Value};

use super::{Binding, Local, VarRef};
use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::code::VarId;
use crate::eval::Interp;
use crate::state::frame;
use crate::state::store::Attrs;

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

    /// Identifies the running proc or func. It is zero in shell code.
    pub(super) fn lexical_owner(&self) -> usize {
        frame::owner(&self.frame)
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
        if self.store.attrs(id).contains(Attrs::SHADOWED) {
            return None;
        }
        self.calls().rev().find_map(|call| frame::search(&call.caller, id))
    }

    /// The binding that reading `var` finds.
    pub(crate) fn binding(&mut self, var: VarRef) -> Binding {
        if let Some(local) = self.local(var) {
            return local.into();
        }
        if self.is_made_dynamic()
            && let Some(local) = self.local_of_caller(var.id)
        {
            return local.into();
        }
        self.shell_binding(var.id)
    }

    pub(in crate::eval) fn global_binding(&mut self, id: VarId) -> Binding {
        let binding = self.store.outermost(id);
        self.settle_lazy(&binding);
        binding
    }

    /// The binding that `binding` hides.
    pub(super) fn outer_binding(&mut self, binding: &Binding) -> Option<Binding> {
        if binding.is_in_frame() {
            return Some(self.shell_binding(binding.id));
        }
        self.store.hidden_by(binding)
    }

    /// The visible binding of `id` outside frames.
    #[inline]
    pub(super) fn shell_binding(&mut self, id: VarId) -> Binding {
        let attrs = self.store.attrs(id);
        let binding = if attrs.contains(Attrs::SHADOWED) && !self.has_dynamic_scope() {
            self.store.lexically_visible(id, self.lexical_owner())
        } else {
            Binding::cell(id)
        };
        self.settle_lazy(&binding);
        binding
    }

    /// The binding that assigning to `var` changes. Without dynamic scope it is always a local.
    pub(in crate::eval) fn binding_to_assign(&mut self, var: VarRef) -> Binding {
        let binding = self.binding(var);
        let is_global = !binding.is_in_frame()
            && !self.attrs_of(&binding).intersects(Attrs::SHADOWED | Attrs::SPECIAL);
        if is_global && !self.has_dynamic_scope() {
            self.local_binding(var.id, true)
        } else {
            binding
        }
    }

    /// The binding of `id` in the innermost scope that holds variables, made if need be.
    pub(in crate::eval) fn local_binding(&mut self, id: VarId, gets_value: bool) -> Binding {
        if let Some(local) = self.declare_local(id) {
            return local.into();
        }
        if self.in_shell_function() {
            self.make_local(id, gets_value);
        }
        self.shell_binding(id)
    }

    /// Makes a variable exist but stay unset, as `declare x` does.
    pub(crate) fn declare_without_value(&mut self, var: VarRef) {
        let binding = self.binding(var);
        self.store.set_attrs(&binding, self.attrs_of(&binding) | Attrs::DECLARED);
    }

    /// Whether `local` has a scope to declare in.
    pub(in crate::eval) fn can_have_locals(&self) -> bool {
        self.in_shell_function() || frame::declaring_frame(&self.frame).is_some()
    }

    /// The name of a bound variable.
    #[inline]
    pub(crate) fn name_of(&self, binding: &Binding) -> &Str {
        self.store.name(binding.id)
    }

    /// The attributes of a bound variable.
    #[inline]
    pub(crate) fn attrs_of(&self, binding: &Binding) -> Attrs {
        self.store.attrs_of(binding)
    }

    /// The value, computed if the variable is special, without following a nameref.
    pub(crate) fn value_of(&mut self, binding: &Binding) -> Value {
        if self.attrs_of(binding).contains(Attrs::SPECIAL)
            && let Some(value) = self.compute_special(binding.id)
        {
            return value;
        }
        self.store.get(binding)
    }

    /// The attributes, unless they forbid assignment.
    #[inline]
    pub(in crate::eval) fn check_writable(&self, binding: &Binding) -> Result<Attrs> {
        let attrs = self.attrs_of(binding);
        if attrs.contains(Attrs::READONLY) {
            return Err(self.read_only(binding));
        }
        Ok(attrs)
    }

    #[cold]
    fn read_only(&self, binding: &Binding) -> Unwind {
        Unwind::failure(format!("{}: readonly variable", self.name_of(binding))).bare()
    }

    /// Replaces the whole value as it is.
    pub(in crate::eval) fn replace_value(&mut self, binding: &Binding, value: Value) -> Result<()> {
        let attrs = self.check_writable(binding)?;
        self.store.set(binding, value);
        self.assigned(binding, attrs)
    }

    /// Does what follows from a new value.
    pub(super) fn assigned(&mut self, binding: &Binding, attrs: Attrs) -> Result<()> {
        if attrs.contains(Attrs::EXPORTED) {
            self.exported_value_changed(binding);
        }
        if attrs.intersects(Attrs::UNTIL_ASSIGNED) {
            self.store.set_attrs(binding, attrs - Attrs::UNTIL_ASSIGNED);
        }
        if attrs.contains(Attrs::WATCHED) {
            self.watched_changed(binding.id);
        }
        if attrs.contains(Attrs::SPECIAL) { self.special_assigned(binding) } else { Ok(()) }
    }
}
