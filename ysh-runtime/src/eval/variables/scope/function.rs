//! The scope of a shell function: its locals, and the options of `local -`.

use ysh_value::Str;

use super::Scope;
use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::eval::variables::Binding;
use crate::eval::variables::binding::Storage;
use crate::eval::variables::provided::integer;
use crate::state::store::{Attrs, VarId};

impl Interp {
    /// Runs the body of a shell function: new positional parameters, and a scope for `local`.
    #[inline]
    pub(crate) fn in_function_scope<T>(
        &mut self,
        arguments: &[Str],
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if self.vars.funcnest.is_some_and(|id| !self.store[id].value.is_unset()) {
            self.check_funcnest()?;
        }
        let scope =
            Scope::Function { module: self.module(), arguments: self.vars.positional.end() };
        self.open_scope(scope);
        let scopes = &mut self.vars.scopes;
        let outer = std::mem::replace(&mut scopes.function_depth, scopes.open.len());
        let result = self.with_positional(arguments, body);
        if !self.vars.scopes.saved_options.is_empty() {
            self.restore_local_options();
        }
        self.vars.scopes.function_depth = outer;
        self.close_scope();
        result
    }

    #[cold]
    fn check_funcnest(&self) -> Result<()> {
        let limit = self.vars.funcnest.map_or(0, |id| integer(&self.store[id].value));
        if limit > 0 && i64::from(self.exec.function_depth) > limit {
            return Err(Unwind::limit(format!(
                "functions nest too deeply: FUNCNEST sets the limit at {limit}"
            )));
        }
        Ok(())
    }

    /// `local -`
    pub(crate) fn make_options_local(&mut self) {
        let scopes = &mut self.vars.scopes;
        let depth = scopes.function_depth;
        if depth > 0 && scopes.saved_options.last().is_none_or(|&(owner, _)| owner != depth) {
            scopes.saved_options.push((depth, self.options));
        }
    }

    #[cold]
    fn restore_local_options(&mut self) {
        let depth = self.vars.scopes.function_depth;
        if let Some((_, saved)) =
            self.vars.scopes.saved_options.pop_if(|(owner, _)| *owner == depth)
        {
            Opt::listed(true).into_iter().for_each(|it| self.set_option(it, saved.has(it)));
        }
    }

    /// The top level of a module that a function loads is outside that function.
    #[inline]
    pub(crate) fn in_shell_function(&self) -> bool {
        let scopes = &self.vars.scopes;
        match scopes.at(scopes.function_depth) {
            Some(Scope::Function { module, .. }) => {
                module == self.module() || self.is_called_function()
            }
            _ => false,
        }
    }

    #[cold]
    fn is_called_function(&self) -> bool {
        use crate::eval::vm::CallKind::{ShellFunction, Use};
        let innermost = self.calls().rev().find(|call| matches!(call.kind, ShellFunction | Use));
        innermost.is_some_and(|call| call.kind == ShellFunction)
    }

    /// Makes `id` a local of the running shell function, unless it is one.
    #[inline]
    pub(crate) fn make_local(&mut self, id: VarId, gets_value: bool) {
        let depth = self.vars.scopes.function_depth;
        let inherits = self.options.has(Opt::LocalVarInherit);
        let is_shadowed = self.store[id].attrs.contains(Attrs::SHADOWED);
        let scopes = &self.vars.scopes;
        let meets_no_temporary =
            scopes.temporaries == 0 || gets_value && scopes.open.len() == depth;
        if inherits || is_shadowed && !meets_no_temporary {
            self.make_local_slowly(id, gets_value);
        } else if !is_shadowed || self.vars.scopes.made_since(id, depth).is_none() {
            self.hide(id, depth);
        }
    }

    /// A local starts with the value of a temporary binding that it meets.
    fn make_local_slowly(&mut self, id: VarId, gets_value: bool) {
        let depth = self.vars.scopes.function_depth;
        let (value, attrs) = (self.store[id].value.clone(), self.store[id].attrs);
        let scopes = &self.vars.scopes;
        let maker = scopes.beneath(id, &Storage::Cell).filter(|_| attrs.contains(Attrs::SHADOWED));
        let maker = maker.and_then(|at| scopes.at(scopes.hidden[at].depth));
        let inherits = matches!(maker, Some(Scope::Temporary { .. }))
            || self.options.has(Opt::LocalVarInherit);
        while let Some(at) = self.vars.scopes.made_since(id, depth + 1) {
            self.drop_binding(at);
        }
        if self.vars.scopes.made_since(id, depth).is_none() {
            if let Some(at) =
                self.binding_of_call(id, self.vars.scopes.hidden.len()).filter(|_| !gets_value)
            {
                self.drop_binding(at);
            }
            self.hide(id, depth);
        }
        if inherits {
            self.store[id].value = value;
            let dropped = Attrs::READONLY | Attrs::NAMEREF | Attrs::SPECIAL;
            self.set_attrs(&Binding::cell(id), attrs.difference(dropped) | Attrs::DECLARED);
        }
    }
}
