//! Dynamic scope: the stack of bindings that locals and temporary bindings hide.

pub(crate) mod function;
pub(crate) mod lookup;
pub(crate) mod unset;

use ysh_value::Value;

use super::binding::Storage;
use crate::base::options::Options;
use crate::eval::Interp;
use crate::state::store::{Attrs, ModuleId, VarId};

#[derive(Clone, Default)]
pub(super) struct Scopes {
    open: Vec<Scope>,
    /// In order of `depth`.
    pub(super) hidden: Vec<Hidden>,
    /// The depth of the innermost shell function, or zero.
    function_depth: usize,
    /// How many of the open scopes are not functions.
    temporaries: usize,
    /// What `local -` saved, with the depth of its function.
    saved_options: Vec<(usize, Options)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    /// With the place of its arguments among the positional parameters.
    Function { module: ModuleId, arguments: usize },
    /// The bindings before a command. `owner` is the proc or func that made them, if any.
    Temporary { owner: usize, wraps_code: bool },
    /// `shvar` at the top level, which stands in for the global.
    Shared,
}

/// A binding that is out of sight until a scope ends.
#[derive(Clone)]
pub(super) struct Hidden {
    id: VarId,
    pub(super) value: Value,
    pub(super) attrs: Attrs,
    /// The scope that hides it, from 1.
    depth: usize,
}

impl Scopes {
    fn at(&self, depth: usize) -> Option<Scope> {
        self.open.get(depth.wrapping_sub(1)).copied()
    }

    /// The entry that the binding kept in `place` hides.
    fn beneath(&self, id: VarId, place: &Storage) -> Option<usize> {
        let end = match *place {
            Storage::Hidden(at) => at,
            _ => self.hidden.len(),
        };
        self.hidden.get(..end)?.iter().rposition(|entry| entry.id == id)
    }

    /// The innermost entry for `id`, if a scope at `depth` or deeper made it.
    #[inline]
    fn made_since(&self, id: VarId, depth: usize) -> Option<usize> {
        let recent = self.hidden.iter().enumerate().rev().take_while(|(_, it)| it.depth >= depth);
        recent.filter(|(_, entry)| entry.id == id).map(|(at, _)| at).next()
    }

    /// Where the arguments of each active shell function start, the outermost first.
    pub(super) fn argument_starts(&self) -> impl Iterator<Item = usize> {
        self.open.iter().filter_map(|scope| match scope {
            Scope::Function { arguments, .. } => Some(*arguments),
            _ => None,
        })
    }
}

impl Interp {
    /// Whether the running command has bindings before it.
    pub(crate) fn has_temporary_bindings(&self) -> bool {
        self.vars.scopes.open.len() > self.vars.scopes.function_depth
    }

    #[inline]
    pub(super) fn open_scope(&mut self, scope: Scope) {
        self.vars.scopes.temporaries += usize::from(!matches!(scope, Scope::Function { .. }));
        self.vars.scopes.open.push(scope);
    }

    #[inline]
    pub(super) fn close_scope(&mut self) {
        let depth = self.vars.scopes.open.len();
        while let Some(entry) = self.vars.scopes.hidden.pop_if(|entry| entry.depth >= depth) {
            self.uncover(entry);
        }
        if let Some(Scope::Temporary { .. } | Scope::Shared) = self.vars.scopes.open.pop() {
            self.vars.scopes.temporaries -= 1;
        }
    }

    #[inline]
    fn uncover(&mut self, entry: Hidden) {
        let cell = &mut self.store[entry.id];
        let involved = cell.attrs | entry.attrs;
        cell.value.set(entry.value);
        cell.attrs = entry.attrs | (cell.attrs & Attrs::MAYBE_LOCAL);
        if involved.contains(Attrs::EXPORTED) {
            self.vars.environment.invalidate();
        }
    }

    /// Hides the binding in the cell behind a new, unset one that belongs to the scope at `depth`.
    #[inline]
    fn hide(&mut self, id: VarId, depth: usize) {
        let kept =
            Attrs::EXPORTED | Attrs::MAYBE_LOCAL | self.lasting_attrs(id, self.store[id].attrs);
        let cell = &mut self.store[id];
        let entry = Hidden { id, value: cell.value.take(), attrs: cell.attrs, depth };
        cell.attrs = (entry.attrs & kept) | Attrs::SHADOWED | Attrs::DECLARED;
        if entry.attrs.contains(Attrs::EXPORTED) {
            self.vars.environment.invalidate();
        }
        let hidden = &mut self.vars.scopes.hidden;
        if hidden.last().is_none_or(|last| last.depth <= depth) {
            hidden.push(entry);
        } else {
            hidden.insert(hidden.partition_point(|it| it.depth <= depth), entry);
        }
    }

    /// A new binding of `id` in the innermost scope, unless it has one.
    pub(super) fn bind_temporarily(&mut self, id: VarId) {
        let depth = self.vars.scopes.open.len();
        if self.vars.scopes.made_since(id, depth).is_none() {
            self.hide(id, depth);
        }
    }

    /// The last entry for `id` before `end`, if `id=value f` made it for the running function.
    fn binding_of_call(&self, id: VarId, end: usize) -> Option<usize> {
        let scopes = &self.vars.scopes;
        let at = scopes.beneath(id, &Storage::Hidden(end))?;
        let depth = scopes.hidden[at].depth;
        let is_call = matches!(scopes.at(depth), Some(Scope::Temporary { wraps_code: false, .. }));
        (is_call && depth + 1 == scopes.function_depth).then_some(at)
    }

    /// Ends the binding that hides the entry `at`.
    fn drop_binding(&mut self, at: usize) {
        let hidden = &mut self.vars.scopes.hidden;
        let entry = hidden.remove(at);
        match hidden[at..].iter_mut().find(|above| above.id == entry.id) {
            Some(above) => (above.value, above.attrs) = (entry.value, entry.attrs),
            None => self.uncover(entry),
        }
    }
}
