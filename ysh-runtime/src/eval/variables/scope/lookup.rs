//! Finds the bindings that others hide.

use ysh_value::Dict;

use super::Scope;
use crate::eval::Interp;
use crate::eval::variables::Binding;
use crate::eval::variables::binding::Storage;
use crate::state::store::{Attrs, ModuleId, VarId};

impl Interp {
    /// The locals of one of the active shell functions, counted from the outermost.
    pub(crate) fn function_variables(&mut self, function: usize) -> Dict {
        let scopes = &self.vars.scopes;
        let depths = (1..).zip(&scopes.open).filter(|(_, it)| matches!(it, Scope::Function { .. }));
        let depth = depths.map(|(depth, _)| depth).nth(function);
        let own = scopes.hidden.iter().enumerate().filter(|(_, it)| Some(it.depth) == depth);
        let variables = own.map(|(at, entry)| {
            let above = scopes.hidden[at + 1..].iter().find(|above| above.id == entry.id);
            let cell = &self.store[entry.id];
            (cell.name.clone(), above.map_or(&cell.value, |above| &above.value).clone())
        });
        variables.filter(|(_, value)| !value.is_unset()).collect()
    }

    /// The globals that the code of a module has set, in order of first mention.
    pub(crate) fn global_variables(&mut self, module: ModuleId) -> Dict {
        let variables = self.store.ids(module).map(|id| {
            let cell = &self.store[id];
            let mut hidden = self.vars.scopes.hidden.iter();
            let outermost = hidden.find(|entry| entry.id == id).map_or(&cell.value, |it| &it.value);
            (cell.name.clone(), outermost.clone())
        });
        variables.filter(|(_, value)| !value.is_unset()).collect()
    }

    /// How many bindings of `id` are hidden.
    pub(crate) fn shadow_count(&self, id: VarId) -> usize {
        self.vars.scopes.hidden.iter().filter(|entry| entry.id == id).count()
    }

    /// Identifies the running proc or func. It is zero in shell code.
    pub(in crate::eval::variables) fn lexical_owner(&self) -> usize {
        let mut frames = std::iter::successors(Some(&self.frame), |frame| frame.parent());
        frames
            .find(|it| it.scope() == crate::state::frame::Scope::Callable)
            .map_or(0, |it| it.as_ptr().addr())
    }

    /// The innermost binding of `id` that is not a caller's.
    pub(in crate::eval::variables) fn lexically_visible(&self, id: VarId) -> Binding {
        let (scopes, owner) = (&self.vars.scopes, self.lexical_owner());
        let mut place = Storage::Cell;
        while let Some(at) = scopes.beneath(id, &place) {
            let depth = scopes.hidden[at].depth;
            let is_visible = match scopes.at(depth) {
                Some(Scope::Function { .. }) => owner == 0 && depth == scopes.function_depth,
                Some(Scope::Temporary { owner: maker, .. }) => maker == owner,
                _ => true,
            };
            if is_visible {
                break;
            }
            place = Storage::Hidden(at);
        }
        Binding { id, place }
    }

    /// The innermost binding of `id` that no `id=value command` made.
    pub(in crate::eval::variables) fn beneath_call_bindings(&self, id: VarId) -> Binding {
        let (scopes, mut place) = (&self.vars.scopes, Storage::Cell);
        while let Some(at) = scopes.beneath(id, &place)
            && matches!(
                scopes.at(scopes.hidden[at].depth),
                Some(Scope::Temporary { wraps_code: false, .. })
            )
        {
            place = Storage::Hidden(at);
        }
        Binding { id, place }
    }

    pub(crate) fn global_binding(&mut self, id: VarId) -> Binding {
        let is_shadowed = self.store[id].attrs.contains(Attrs::SHADOWED);
        let first = is_shadowed.then(|| self.vars.scopes.hidden.iter().position(|it| it.id == id));
        let binding = Binding { id, place: first.flatten().map_or(Storage::Cell, Storage::Hidden) };
        self.settle_lazy(&binding);
        binding
    }

    /// The binding that `binding` hides.
    pub(in crate::eval::variables) fn outer_binding(
        &mut self,
        binding: &Binding,
    ) -> Option<Binding> {
        if let Storage::Frame(_) = binding.place {
            return Some(self.shell_binding(binding.id));
        }
        let at = self.vars.scopes.beneath(binding.id, &binding.place)?;
        Some(Binding { id: binding.id, place: Storage::Hidden(at) })
    }

    /// Whether `binding` is a local of the running function or proc.
    pub(crate) fn is_own_local(&self, binding: &Binding) -> bool {
        let scopes = &self.vars.scopes;
        let is_own = |at: usize| scopes.hidden[at].depth == scopes.function_depth;
        matches!(binding.place, Storage::Frame(_))
            || self.attrs_of(binding).contains(Attrs::SHADOWED)
                && scopes.beneath(binding.id, &binding.place).is_some_and(is_own)
    }
}
