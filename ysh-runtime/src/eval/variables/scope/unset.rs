//! Removes variables.

use ysh_value::Value;

use super::Scope;
use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::eval::variables::binding::Storage;
use crate::eval::variables::{Binding, not_a_name};
use crate::eval::words::Reference;
use crate::state::store::Attrs;

impl Interp {
    /// `unset -v name` or `unset -v 'name[subscript]'`. It returns whether there was such a variable.
    pub(crate) fn unset_named(&mut self, reference: &[u8]) -> Result<bool> {
        let Reference { var, element } =
            self.parse_reference(reference)?.ok_or_else(|| not_a_name(reference))?;
        let binding = self.binding(var);
        let target = self.follow(binding)?;
        let existed = self.exists(&target.binding);
        match element.as_ref().or(target.element.as_ref()) {
            Some(element) => self.unset_element(&target.binding, element)?,
            None => self.unset_binding(&target.binding)?,
        }
        Ok(existed)
    }

    /// Whether the variable has a value or has been declared.
    pub(crate) fn exists(&mut self, binding: &Binding) -> bool {
        !self.attrs_of(binding).difference(Attrs::PLACEMENT | Attrs::SPECIAL).is_empty()
            || !self.value_of(binding).is_unset()
    }

    /// A function's own local stays local. Any other binding gives way to the one that it hides.
    pub(crate) fn unset_binding(&mut self, binding: &Binding) -> Result<()> {
        let attrs = self.attrs_of(binding);
        if attrs.contains(Attrs::READONLY) {
            let name = self.name_of(binding);
            return Err(Unwind::failure(format!("{name}: cannot unset: readonly variable")));
        }
        if let Storage::Frame(local) = &binding.place {
            local.remove();
            return Ok(());
        }
        let scopes = &self.vars.scopes;
        let beneath =
            attrs.contains(Attrs::SHADOWED).then(|| scopes.beneath(binding.id, &binding.place));
        let mut remaining = self.lasting_attrs(binding.id, attrs);
        if let Some(at) = beneath.flatten() {
            let scopes = &self.vars.scopes;
            let depth = scopes.hidden[at].depth;
            let stays = if depth == scopes.function_depth {
                self.binding_of_call(binding.id, at).is_none()
            } else {
                self.options.has(Opt::LocalVarUnset)
                    && matches!(scopes.at(depth), Some(Scope::Function { .. }))
            };
            if !stays {
                self.drop_binding(at);
                return Ok(());
            }
            remaining |= Attrs::DECLARED;
        }
        self.change(binding, Value::take);
        if attrs.contains(Attrs::EXPORTED) {
            self.exported_value_changed(binding);
        }
        self.set_attrs(binding, remaining);
        Ok(())
    }
}
