//! Shell functions.

use std::cell::Cell;
use std::rc::Rc;

use ysh_value::Str;

use crate::code::definition::FunctionDefinition;
use crate::state::store::Attrs;

/// A shell function that has been defined.
pub(crate) struct ShellFunction {
    pub(crate) definition: Rc<FunctionDefinition>,
    /// `READONLY` and `EXPORTED`.
    pub(crate) attrs: Cell<Attrs>,
}

impl ShellFunction {
    pub(crate) fn doc_comment(&self) -> Option<Str> {
        self.definition.syntax.doc_comment().map(Str::from)
    }
}
