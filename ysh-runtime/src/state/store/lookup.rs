//! Finds the bindings that others hide.

use ysh_value::Dict;

use super::binding::Place;
use super::{Attrs, Binding, ModuleId, Scope, Store, VarId};

impl Store {
    /// The locals of one of the active shell functions, counted from the outermost.
    pub(crate) fn function_variables(&self, function: usize) -> Dict {
        let scopes = &self.scopes;
        let depths = (1..).zip(&scopes.open).filter(|(_, it)| matches!(it, Scope::Function { .. }));
        let depth = depths.map(|(depth, _)| depth).nth(function);
        let own = scopes.hidden.iter().enumerate().filter(|(_, it)| Some(it.depth) == depth);
        let variables = own.map(|(at, entry)| {
            let above = scopes.hidden[at + 1..].iter().find(|above| above.id == entry.id);
            let value = above.map_or(self.value(entry.id), |above| &above.value);
            (self.name(entry.id).clone(), value.clone())
        });
        variables.filter(|(_, value)| !value.is_unset()).collect()
    }

    /// The globals that the code of a module has set, in order of first mention.
    pub(crate) fn global_variables(&self, module: ModuleId) -> Dict {
        let variables =
            self.ids(module).map(|id| (self.name(id).clone(), self.get(&self.outermost(id))));
        variables.filter(|(_, value)| !value.is_unset()).collect()
    }

    /// Where the arguments of each active shell function start, the outermost first.
    pub(crate) fn argument_starts(&self) -> impl Iterator<Item = usize> {
        self.scopes.open.iter().filter_map(|scope| match scope {
            Scope::Function { arguments, .. } => Some(*arguments),
            _ => None,
        })
    }

    /// How many bindings of `id` are hidden.
    pub(crate) fn shadow_count(&self, id: VarId) -> usize {
        self.scopes.hidden.iter().filter(|entry| entry.id == id).count()
    }

    /// The innermost binding of `id` that is not a caller's, for the proc or func `owner`.
    pub(crate) fn lexically_visible(&self, id: VarId, owner: usize) -> Binding {
        self.innermost(id, |scope, depth| match scope {
            Scope::Function { .. } => owner == 0 && depth == self.scopes.function_depth,
            Scope::Temporary { owner: maker, .. } => maker == owner,
            Scope::Shared => true,
        })
    }

    /// The innermost binding of `id` that no `id=value command` made.
    pub(crate) fn beneath_call_bindings(&self, id: VarId) -> Binding {
        self.innermost(id, |scope, _| !matches!(scope, Scope::Temporary { wraps_code: false, .. }))
    }

    /// The innermost binding that an acceptable scope made, or else the global.
    fn innermost(&self, id: VarId, accepts: impl Fn(Scope, usize) -> bool) -> Binding {
        let (scopes, mut place) = (&self.scopes, Place::Cell);
        while let Some(at) = scopes.beneath(id, &place)
            && scopes.hider(at).is_some_and(|scope| !accepts(scope, scopes.hidden[at].depth))
        {
            place = Place::Hidden(at);
        }
        Binding { id, place }
    }

    /// The global.
    pub(crate) fn outermost(&self, id: VarId) -> Binding {
        if self.attrs(id).contains(Attrs::SHADOWED)
            && let Some(at) = self.scopes.hidden.iter().position(|it| it.id == id)
        {
            return Binding { id, place: Place::Hidden(at) };
        }
        Binding::cell(id)
    }

    /// The binding that one outside frames hides.
    pub(crate) fn hidden_by(&self, binding: &Binding) -> Option<Binding> {
        let at = self.scopes.beneath(binding.id, &binding.place)?;
        Some(Binding { id: binding.id, place: Place::Hidden(at) })
    }

    /// Whether `binding` is a local of the running function or proc.
    pub(crate) fn is_own_local(&self, binding: &Binding) -> bool {
        let scopes = &self.scopes;
        let is_own = |at: usize| scopes.hidden[at].depth == scopes.function_depth;
        binding.is_in_frame()
            || self.attrs_of(binding).contains(Attrs::SHADOWED)
                && scopes.beneath(binding.id, &binding.place).is_some_and(is_own)
    }
}
