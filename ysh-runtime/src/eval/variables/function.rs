//! The scope of a shell function: its parameters, its locals, and the options of `local -`.

use ysh_value::Str;

use super::provided::integer;
use crate::base::error::{InBash, Result, Unwind};
use crate::base::options::{Opt, Options};
use crate::code::VarId;
use crate::eval::Interp;
use crate::eval::vm::CallKind::{ShellFunction, Use};

impl Interp {
    /// `$1`, `$2` and so on.
    #[inline]
    pub(crate) fn positional(&self) -> &[Str] {
        self.positional.get()
    }

    /// `$0`
    pub(crate) fn dollar0(&self) -> Str {
        self.positional.dollar0().clone()
    }

    /// Runs `body` with other positional parameters.
    #[inline]
    pub(crate) fn with_positional<T>(
        &mut self,
        arguments: &[Str],
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.positional.check_room(arguments.len())?;
        let caller = self.positional.enter(arguments);
        let result = body(self);
        self.positional.leave(caller);
        result
    }

    /// Runs the body of a shell function: new positional parameters, and a scope for `local`.
    #[inline]
    pub(in crate::eval) fn in_function_scope<T>(
        &mut self,
        arguments: &[Str],
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if let Some(id) = self.vars.funcnest
            && !self.store.value(id).is_unset()
        {
            self.check_funcnest(id)?;
        }
        let caller = self.store.enter_function(self.module(), self.positional.of_all_calls().len());
        let result = self.with_positional(arguments, body);
        if let Some(saved) = self.store.take_saved_options() {
            self.restore_local_options(saved);
        }
        self.store.leave_function(caller);
        self.note_uncovered();
        result
    }

    #[cold]
    fn check_funcnest(&self, id: VarId) -> Result<()> {
        let limit = integer(self.store.value(id));
        if limit > 0 && i64::from(self.exec.function_depth) > limit {
            if self.language().is_bash() {
                let name = self.calls().next_back().map(|call| call.name).unwrap_or_default();
                let message = format!("{name}: maximum function nesting level exceeded ({limit})");
                return Err(Unwind::limit(message).in_bash(InBash::Usage));
            }
            return Err(Unwind::limit(format!(
                "functions nest too deeply: FUNCNEST sets the limit at {limit}"
            )));
        }
        Ok(())
    }

    #[cold]
    fn restore_local_options(&mut self, saved: Options) {
        for option in Opt::listed(true) {
            self.set_option(option, saved.has(option));
        }
    }

    /// The top level of a module that a function loads is outside that function.
    #[inline]
    pub(in crate::eval) fn in_shell_function(&self) -> bool {
        let module = self.store.function_module();
        module.is_some_and(|module| module == self.module() || self.is_called_function())
    }

    #[cold]
    fn is_called_function(&self) -> bool {
        let innermost = self.calls().rev().find(|call| matches!(call.kind, ShellFunction | Use));
        innermost.is_some_and(|call| call.kind == ShellFunction)
    }

    /// Makes `id` a local of the running shell function, unless it is one.
    #[inline]
    pub(crate) fn make_local(&mut self, id: VarId, gets_value: bool) {
        let inherits = self.options.has(Opt::LocalVarInherit);
        if !self.language().is_bash() {
            self.store.make_local(id, gets_value, inherits);
        } else if !self.store.claim_temporary(id) {
            // In bash, a local always takes the place of a binding before its function's call.
            self.store.make_local(id, false, inherits);
        }
    }
}
