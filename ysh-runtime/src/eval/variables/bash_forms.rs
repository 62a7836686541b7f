//! Prints variables exactly as bash does.

use ysh_value::{BashAssoc, Str, Value};

use super::Binding;
use crate::base::bash_quote::{self, Quoter};
use crate::base::hash_order::in_hash_order;
use crate::eval::Interp;
use crate::state::store::{Attrs, array_letter};

impl Interp {
    /// How listings quote values in the current language.
    pub(crate) fn quoter(&mut self) -> Quoter {
        Quoter { is_utf8: self.is_utf8() }
    }

    /// What `pick` makes of each key and its value, in the order that scripts see.
    pub(in crate::eval) fn assoc_entries<T>(
        &self,
        assoc: &BashAssoc,
        pick: impl Fn((&Str, &Str)) -> T,
    ) -> Vec<T> {
        let assoc = assoc.borrow();
        if self.language().is_bash() {
            in_hash_order(assoc.iter(), |(key, _)| key).map(pick).collect()
        } else {
            assoc.iter().map(pick).collect()
        }
    }

    /// Whether the variable has a value. An array that was only declared has none.
    pub(in crate::eval) fn has_value(&mut self, binding: &Binding) -> bool {
        !self.attrs_of(binding).contains(Attrs::UNFILLED) && !self.value_of(binding).is_unset()
    }

    /// `declare -x name="value"`. In POSIX mode, `export` and `readonly` name themselves as the
    /// `command`, and give no flags but those of arrays.
    pub(in crate::eval) fn bash_declaration(
        &mut self,
        binding: &Binding,
        command: Option<&str>,
    ) -> Vec<u8> {
        let value = self.value_of(binding);
        let mut letters = String::from_iter(array_letter(&value));
        if command.is_none() {
            letters.extend(self.attrs_of(binding).letters());
        }
        let mut line = match (command, letters.as_str()) {
            (None, "") => "declare -- ".into(),
            (Some(command), "") => format!("{command} "),
            _ => format!("{} -{letters} ", command.unwrap_or("declare")),
        }
        .into_bytes();
        line.extend_from_slice(self.name_of(binding));
        if !value.is_unset() && !self.attrs_of(binding).contains(Attrs::UNFILLED) {
            line.push(b'=');
            self.write_bash_value(&value, Quoter::double, &mut line);
        }
        line.push(b'\n');
        line
    }

    /// The line of `set`.
    pub(super) fn write_bash_variable(&mut self, binding: &Binding, out: &mut Vec<u8>) {
        if !self.has_value(binding) || self.is_unlisted(binding) {
            return;
        }
        let value = self.value_of(binding);
        out.extend([self.name_of(binding).as_bytes(), b"="].concat());
        if self.language().is_posix() {
            self.write_bash_value(&value, |_, text, out| bash_quote::portable(text, out), out);
        } else {
            self.write_bash_value(&value, Quoter::if_needed, out);
        }
        out.push(b'\n');
    }

    fn write_bash_value(
        &mut self,
        value: &Value,
        write_string: fn(Quoter, &[u8], &mut Vec<u8>),
        out: &mut Vec<u8>,
    ) {
        let quoter = self.quoter();
        match value {
            Value::BashArray(array) => {
                out.push(b'(');
                for (position, (index, text)) in array.borrow().iter().enumerate() {
                    let space = if position > 0 { " " } else { "" };
                    out.extend(format!("{space}[{index}]=").bytes());
                    quoter.double(text, out);
                }
                out.push(b')');
            }
            Value::BashAssoc(assoc) => {
                out.push(b'(');
                for (key, text) in in_hash_order(assoc.borrow().iter(), |(key, _)| key) {
                    out.push(b'[');
                    quoter.key(key, out);
                    out.extend(b"]=");
                    quoter.double(text, out);
                    out.push(b' ');
                }
                out.push(b')');
            }
            other => write_string(quoter, &self.text_of(other).unwrap_or_default(), out),
        }
    }
}
