//! Lists variables, and prints them as commands that read back.

use ysh_value::{Str, Value};

use super::{Binding, VarRef, is_name};
use crate::base::error::Result;
use crate::base::quote;
use crate::eval::Interp;
use crate::eval::words::Element;
use crate::state::store::{Attrs, array_letter};

impl Interp {
    /// The variables that the running code can see, set or only declared, in order of name.
    pub(crate) fn visible_variables(&mut self, prefix: &[u8], globals_only: bool) -> Vec<Binding> {
        let is_wanted = |name: &Str| name.starts_with(prefix) && is_name(name);
        let mut ids: Vec<_> =
            self.store.ids(self.module()).filter(|&id| is_wanted(self.store.name(id))).collect();
        ids.sort_by(|&a, &b| self.store.name(a).cmp(self.store.name(b)));
        let bindings = ids.into_iter().filter_map(|id| {
            let binding =
                if globals_only { self.global_binding(id) } else { self.binding(id.into()) };
            (if self.is_unlisted(&binding) {
                self.language().is_bash() && !self.is_notifying(id)
            } else {
                self.exists(&binding)
            })
            .then_some(binding)
        });
        bindings.collect()
    }

    /// The names of the variables that are set, in order.
    pub(crate) fn variable_names(&mut self, prefix: &[u8]) -> Vec<Str> {
        let mut bindings = self.visible_variables(prefix, false);
        // Computing a variable such as `RANDOM` would change it.
        bindings.retain(|it| self.is_unlisted(it) || self.has_value(it));
        bindings.iter().map(|it| self.name_of(it).clone()).collect()
    }

    /// The attributes of the variable with this name.
    pub(crate) fn variable_attrs(&mut self, name: &[u8]) -> Attrs {
        let var = self.var(name);
        let binding = self.binding(var);
        self.attrs_of(&binding)
    }

    /// `${name@a}`
    pub(in crate::eval) fn attribute_letters(&mut self, var: VarRef) -> Result<Str> {
        let binding = self.binding(var);
        let binding = self.follow(binding)?.binding;
        let kind = array_letter(&self.value_of(&binding));
        Ok(kind.into_iter().chain(self.attrs_of(&binding).letters()).collect::<String>().into())
    }

    /// `${name@A}`, or the same of an element or of all.
    pub(in crate::eval) fn assignment_text(
        &mut self,
        var: VarRef,
        element: Option<&Element>,
    ) -> Result<Str> {
        let whole_array = matches!(element, Some(Element::All(_)));
        let binding = self.binding(var);
        let binding = self.follow(binding)?.binding;
        let (letters, value) = (self.attribute_letters(var)?, self.value_of(&binding));
        let mut text = Vec::new();
        if whole_array && array_letter(&value).is_some() {
            self.write_declaration(&binding, &mut text);
            text.pop();
            return Ok(text.into());
        }
        let first = super::array::element(
            &value,
            element.filter(|_| !whole_array).unwrap_or(&Element::Index(0)),
        );
        if !letters.is_empty() {
            text.extend([b"declare -", &letters[..], b" "].concat());
        }
        if !letters.is_empty() || first.is_some() {
            text.extend_from_slice(self.name_of(&binding));
        }
        if let Some(first) = first {
            text.push(b'=');
            if self.language().is_bash() {
                self.quoter().single(&first, &mut text);
            } else {
                quote::quoted(&first, &mut text);
            }
        }
        Ok(text.into())
    }

    /// Appends the line of `declare -p`, unless the value is one that only YSH has.
    pub(in crate::eval) fn write_declaration(&mut self, binding: &Binding, out: &mut Vec<u8>) {
        if self.language().is_bash() {
            return out.extend(self.bash_declaration(binding, None));
        }
        let (attrs, value) = (self.attrs_of(binding), self.value_of(binding));
        let (first, last): (String, String) = attrs.letters().partition(|it| "nrx".contains(*it));
        let mut letters = first;
        letters.extend(array_letter(&value).into_iter().chain(last.chars()));
        let start = out.len();
        out.extend(
            format!("declare -{} ", if letters.is_empty() { "-" } else { &letters }).bytes(),
        );
        if value.is_unset() {
            out.extend([self.name_of(binding).as_bytes(), b"\n"].concat());
        } else if !write_assignment(self.name_of(binding), &value, out) {
            out.truncate(start);
        }
    }

    /// Appends the line of `set`, if the variable has a shell value.
    pub(crate) fn write_variable(&mut self, binding: &Binding, out: &mut Vec<u8>) {
        if self.language().is_bash() {
            return self.write_bash_variable(binding, out);
        }
        let value = self.value_of(binding);
        write_assignment(self.name_of(binding), &value, out);
    }
}

fn write_assignment(name: &[u8], value: &Value, out: &mut Vec<u8>) -> bool {
    let mut text = Vec::new();
    match value {
        Value::Str(string) => quote::word(string, &mut text),
        Value::BashArray(array) => {
            let array = array.borrow();
            let is_dense = array.last_index().is_none_or(|last| last == array.len() as i64 - 1);
            write_items(array.iter(), &mut text, |index, out| {
                if !is_dense {
                    out.extend(format!("[{index}]=").bytes());
                }
            });
        }
        Value::BashAssoc(assoc) => {
            let assoc = assoc.borrow();
            let mut entries: Vec<_> = assoc.iter().collect();
            entries.sort();
            write_items(entries.into_iter(), &mut text, |key, out| {
                out.push(b'[');
                quote::quoted(key, out);
                out.extend(b"]=");
            });
        }
        _ => return false,
    }
    out.extend([name, b"=", &text, b"\n"].concat());
    true
}

fn write_items<'a, K>(
    items: impl Iterator<Item = (K, &'a Str)>,
    out: &mut Vec<u8>,
    write_key: impl Fn(K, &mut Vec<u8>),
) {
    out.push(b'(');
    for (position, (key, text)) in items.enumerate() {
        out.extend((position > 0).then_some(b' '));
        write_key(key, out);
        quote::word(text, out);
    }
    out.push(b')');
}
