//! Shell functions.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use ysh_syntax::ast;
use ysh_value::Str;

use crate::base::source::Location;
use crate::code::Code;
use crate::eval::Interp;
use crate::lower::{Confined, Lower, Surroundings};
use crate::state::store::Attrs;

pub(crate) struct ShellFunction {
    /// Empty if the definition's name has quotes or expansions.
    pub(crate) name: Str,
    /// The whole definition.
    pub(crate) location: Location,
    pub(crate) syntax: ast::Function,
    /// `READONLY` and `EXPORTED`.
    pub(crate) attrs: Cell<Attrs>,
    surroundings: Surroundings,
    code: OnceCell<Rc<Code>>,
    confinement: OnceCell<Option<Confined>>,
}

impl ShellFunction {
    pub(crate) fn new(name: Str, syntax: ast::Function, surroundings: Surroundings) -> Rc<Self> {
        let location =
            Location { source: surroundings.source.clone(), span: syntax.range().into() };
        let (attrs, code) = Default::default();
        Rc::new(Self {
            name,
            location,
            syntax,
            attrs,
            surroundings,
            code,
            confinement: OnceCell::new(),
        })
    }

    pub(crate) fn doc_comment(&self) -> Option<Str> {
        self.syntax.doc_comment().map(Str::from)
    }

    /// The commands of the body, if nothing else in it needs a real subshell.
    pub(crate) fn confinement(&self) -> Option<&Confined> {
        let survey = || {
            Confined::of(self.syntax.body()?.element().as_node()?, &self.location.source.text, true)
        };
        self.confinement.get_or_init(survey).as_ref()
    }

    /// The body, which is lowered on first use.
    #[inline]
    pub(crate) fn code(&self, interp: &mut Interp) -> &Rc<Code> {
        self.code.get_or_init(|| {
            Lower::code(interp, &self.surroundings, |lower| lower.function_body(self.syntax.body()))
        })
    }
}
