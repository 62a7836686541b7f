//! Lowers text that was parsed at run time, such as arithmetic in a variable.

use std::rc::Rc;

use ysh_syntax::{Parse, ast};

use super::{Lower, Outer, emit};
use crate::base::error::{Result, Unwind};
use crate::code::Code;
use crate::eval::Interp;
use crate::state::store::ModuleId;

/// It looks variables up by name, so it may be kept and run in any frame of its module.
pub(crate) struct Fragment<T> {
    code: Rc<Code>,
    lowered: T,
}

impl<T> Fragment<T> {
    pub(crate) fn module(&self) -> ModuleId {
        self.code.module
    }
}

impl Interp {
    /// Lowers a parse, or raises its first error as a failure. `what` names it in messages.
    pub(crate) fn lower_fragment<T>(
        &mut self,
        what: &'static str,
        parse: &Parse,
        fill: impl FnOnce(&mut Lower<'_>, ast::Root) -> T,
    ) -> Result<Fragment<T>> {
        if let Some(fault) = parse.diagnostics().first() {
            let text = parse.source().bytes();
            let shown = String::from_utf8_lossy(&text[..text.len().min(80)]);
            return Err(Unwind::failure(format!("in {what} '{shown}': {}", fault.message)));
        }
        let surroundings = self.surroundings(&self.evaluated(what), parse, Outer::Unknown);
        let mut lower = Lower::new(self, &surroundings);
        let lowered = fill(&mut lower, parse.root());
        if lower.registers.has_overflowed() {
            return Err(Unwind::limit(emit::TOO_LARGE));
        }
        Ok(Fragment { code: lower.finish(), lowered })
    }

    /// Evaluates a fragment in the scope of the running code. Errors blame the running command.
    pub(crate) fn with_fragment<T, R>(
        &mut self,
        fragment: &Fragment<T>,
        body: impl FnOnce(&mut Self, &T) -> Result<R>,
    ) -> Result<R> {
        let frame = self.transparent_frame(&fragment.code);
        let result = self.nested(|it| it.in_frame(frame, |it| body(it, &fragment.lowered)));
        result.map_err(|unwind| {
            unwind.edit(|error| {
                let is_here = |at: &crate::base::source::Location| {
                    Rc::ptr_eq(&at.source, &fragment.code.source)
                };
                if error.location.as_ref().is_some_and(is_here) {
                    (error.span, error.location) = (None, None);
                }
            })
        })
    }
}
