//! What the interpreter gives to lowering, and the text that it lowers at run time.

use std::rc::Rc;

use ysh_syntax::{Parse, ast};
use ysh_value::Str;

use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::base::shortcuts::Shortcut;
use crate::base::source::{Origin, Source};
use crate::code::signature::ProcShape;
use crate::code::surroundings::{Outer, Surroundings};
use crate::code::{CommandId, Fragment, ModuleId, VarId};
use crate::eval::Interp;
use crate::eval::callable::Closure;
use crate::lower::{self, Lower, NameTable};

impl NameTable for Interp {
    fn variable(&mut self, module: ModuleId, name: &[u8]) -> VarId {
        self.store.intern(module, name)
    }

    fn command(&mut self, name: &[u8]) -> CommandId {
        self.commands.intern(name)
    }

    fn text(&mut self, text: &[u8]) -> Str {
        self.exec.intern(text)
    }

    fn is_proc_taking(&self, id: VarId, shape: ProcShape) -> bool {
        Closure::proc(self.store.value(id)).is_some_and(|it| it.definition.takes_directly(shape))
    }

    fn has_shortcut(&self, shortcut: Shortcut) -> bool {
        self.shortcuts.has(shortcut)
    }
}

impl Interp {
    /// The surroundings of a parse that runs in the current module.
    pub(crate) fn surroundings(
        &self,
        origin: &Origin,
        parse: &Parse,
        outer: Outer,
    ) -> Surroundings {
        Surroundings {
            source: Source::new(origin.clone(), parse.source().clone()),
            module: self.module(),
            outer,
            is_bash: self.language().is_bash(),
            is_posix: self.language().is_posix(),
            encodes_escapes: self.encodes_escapes(),
            scopes_loops: self.options.has(Opt::ForLoopFrames),
        }
    }

    /// Lowers a parse, or raises its first error as a failure. `what` names it in messages.
    pub(super) fn lower_fragment<T>(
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
        lower::fragment(self, &surroundings, |lower| fill(lower, parse.root()))
    }

    /// Evaluates a fragment in the scope of the running code. Errors blame the running command.
    pub(super) fn with_fragment<T, R>(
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
