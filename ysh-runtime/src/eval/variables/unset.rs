//! Removes variables.

use bstr::ByteSlice;
use ysh_value::Value;

use super::{Binding, is_name, not_a_name};
use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::eval::words::{Element, Reference};
use crate::state::store::Attrs;

impl Interp {
    /// `unset -v name` or `unset -v 'name[subscript]'`. It returns whether there was such a variable.
    pub(crate) fn unset_named(&mut self, reference: &[u8]) -> Result<bool> {
        let Reference { var, element } = match self.literal_element(reference)? {
            Some(found) => found,
            None => self.parse_reference(reference)?.ok_or_else(|| not_a_name(reference))?,
        };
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

    /// bash does not expand the key of `unset map["$key"]` a second time. The words are gone by now,
    /// so this takes a key as it stands if the array has it.
    fn literal_element(&mut self, reference: &[u8]) -> Result<Option<Reference>> {
        let pieces = reference.strip_suffix(b"]").and_then(|it| it.split_once_str("["));
        let Some((name, key)) =
            pieces.filter(|(name, _)| self.language().is_bash() && is_name(name))
        else {
            return Ok(None);
        };
        let var = self.var(name);
        let has_key = !self.is_compat(51)
            && self.is_assoc(var)?
            && matches!(self.get_var(var)?, Value::BashAssoc(assoc) if assoc.borrow().get_bytes(key).is_some());
        Ok(has_key.then(|| Reference { var, element: Some(Element::Key(key.into())) }))
    }

    /// Whether the variable has a value or has been declared.
    pub(in crate::eval) fn exists(&mut self, binding: &Binding) -> bool {
        !(Attrs::PLACEMENT | Attrs::OF_NAME | Attrs::PROVIDED).contains(self.attrs_of(binding))
            || !self.value_of(binding).is_unset()
    }

    /// Unsets one binding of a variable.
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
