//! Variables and settings by name, for the layers above.

use ysh_value::{Str, Value};

use crate::base::error::Result;
use crate::eval::Interp;

impl Interp {
    /// The value of a variable, or `Unset`.
    pub(crate) fn named_value(&mut self, name: &str) -> Value {
        let var = self.var(name.as_bytes());
        self.get_var(var).unwrap_or_default()
    }

    /// Assigns to a variable, as shell code does.
    pub(crate) fn set_named_value(&mut self, name: &str, value: impl Into<Value>) -> Result<()> {
        let var = self.var(name.as_bytes());
        self.set_var(var, value.into())
    }

    /// The elements of an array or list variable; a string counts as one element.
    pub(crate) fn strings_of(&mut self, name: &str) -> Vec<Str> {
        match &self.named_value(name) {
            Value::BashArray(array) => array.borrow().values().cloned().collect(),
            Value::List(list) => list.borrow().iter().filter_map(text_of).collect(),
            other => text_of(other).into_iter().collect(),
        }
    }

    /// A setting of the interactive shell: a variable or, in YSH, an entry of `ENV`.
    pub(crate) fn setting(&mut self, name: &str) -> Option<Str> {
        match self.named_value(name) {
            Value::Unset => self.env_setting(name),
            other => text_of(&other),
        }
    }

    /// A [setting](Self::setting) that is a count.
    pub(crate) fn numeric_setting(&mut self, name: &str) -> Option<usize> {
        str::from_utf8(&self.setting(name)?).ok()?.trim().parse().ok()
    }
}

fn text_of(value: &Value) -> Option<Str> {
    match value {
        Value::Str(text) => Some(text.clone()),
        Value::Int(number) => Some(Str::from_int(*number)),
        Value::BashArray(array) => array.borrow().get(0).cloned(),
        _ => None,
    }
}
