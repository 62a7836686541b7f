//! Removes variables.

use super::{Binding, not_a_name};
use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::eval::words::Reference;
use crate::state::store::Attrs;

impl Interp {
    /// `unset -v name` or `unset -v 'name[subscript]'`. It returns whether there was such a variable.
    pub(crate) fn unset_named(&mut self, reference: &[u8]) -> Result<bool> {
        let Reference { var, element } =
            self.parse_reference(reference)?.ok_or_else(|| not_a_name(reference))?;
        let binding = self.binding(var);
        let target = match self.follow(binding) {
            Err(fault) if self.is_mere_circle(&fault) => {
                self.warn_of(fault);
                self.binding(var).into()
            }
            target => target?,
        };
        let existed = self.exists(&target.binding);
        match element.as_ref().or(target.element.as_ref()) {
            Some(element) => self.unset_element(&target.binding, element)?,
            None => self.unset_binding(&target.binding)?,
        }
        Ok(existed)
    }

    /// Whether the variable has a value or has been declared.
    pub(crate) fn exists(&mut self, binding: &Binding) -> bool {
        !(Attrs::PLACEMENT | Attrs::OF_NAME | Attrs::PROVIDED).contains(self.attrs_of(binding))
            || !self.value_of(binding).is_unset()
    }

    pub(crate) fn unset_binding(&mut self, binding: &Binding) -> Result<()> {
        let attrs = self.attrs_of(binding);
        if attrs.contains(Attrs::READONLY) {
            let name = self.name_of(binding);
            return Err(Unwind::failure(format!("{name}: cannot unset: readonly variable")));
        }
        if attrs.contains(Attrs::SPECIAL) && self.language().is_bash() {
            let name = self.name_of(binding);
            if matches!(&**name, b"BASH_SOURCE" | b"BASH_LINENO" | b"BASH_ARGC" | b"BASH_ARGV") {
                return Err(Unwind::failure(format!("{name}: cannot unset")));
            }
        }
        let stays = self.store.unset(binding, self.options.has(Opt::LocalVarUnset));
        if stays && attrs.contains(Attrs::EXPORTED) {
            self.exported_value_changed(binding);
        }
        if attrs.contains(Attrs::WATCHED) {
            self.watched_changed(binding.id);
            self.note_uncovered();
        }
        Ok(())
    }
}
