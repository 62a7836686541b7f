//! Dynamic scope: the stack of bindings that locals and temporary bindings hide.

use ysh_value::Value;

use super::binding::Place;
use super::{Attrs, Binding, ModuleId, Store, VarId};
use crate::base::options::Options;

#[derive(Clone, Default)]
pub(super) struct Scopes {
    pub(super) open: Vec<Scope>,
    /// In order of `depth`.
    pub(super) hidden: Vec<Hidden>,
    /// The depth of the innermost shell function, or zero.
    pub(super) function_depth: usize,
    /// How many of the open scopes are not functions.
    temporaries: usize,
    /// What `local -` saved, with the depth of its function.
    saved_options: Vec<(usize, Options)>,
    /// The watched variables whose bindings have ended since anyone asked.
    uncovered: Vec<VarId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scope {
    /// With the place of its arguments among the positional parameters.
    Function { module: ModuleId, arguments: usize },
    /// The bindings before a command. `owner` is the proc or func that made them, or zero.
    Temporary { owner: usize, wraps_code: bool },
    /// `shvar` at the top level, which stands in for the global.
    Shared,
}

/// A binding that is out of sight until a scope ends.
#[derive(Clone)]
pub(super) struct Hidden {
    pub(super) id: VarId,
    pub(super) value: Value,
    pub(super) attrs: Attrs,
    /// The scope that hides it, from 1.
    pub(super) depth: usize,
}

/// The function that was running before another was entered.
#[must_use]
pub(crate) struct Caller(usize);

impl Scopes {
    pub(super) fn at(&self, depth: usize) -> Option<Scope> {
        self.open.get(depth.wrapping_sub(1)).copied()
    }

    /// The scope that hides the entry `at`.
    pub(super) fn hider(&self, at: usize) -> Option<Scope> {
        self.at(self.hidden[at].depth)
    }

    /// The entry that the binding kept in `place` hides.
    pub(super) fn beneath(&self, id: VarId, place: &Place) -> Option<usize> {
        let end = match *place {
            Place::Hidden(at) => at,
            _ => self.hidden.len(),
        };
        self.hidden.get(..end)?.iter().rposition(|entry| entry.id == id)
    }

    /// The innermost entry for `id`, if a scope at `depth` or deeper made it.
    #[inline]
    fn made_since(&self, id: VarId, depth: usize) -> Option<usize> {
        let mut recent =
            self.hidden.iter().enumerate().rev().take_while(|(_, it)| it.depth >= depth);
        recent.find(|(_, entry)| entry.id == id).map(|(at, _)| at)
    }

    /// The entry beneath `place`, if `id=value f` made it for the running function.
    fn binding_of_call(&self, id: VarId, place: &Place) -> Option<usize> {
        self.beneath(id, place).filter(|&at| {
            matches!(self.hider(at), Some(Scope::Temporary { wraps_code: false, .. }))
                && self.hidden[at].depth + 1 == self.function_depth
        })
    }
}

/// Opening and closing scopes.
impl Store {
    /// Opens a scope for [`bind_temporarily`](Self::bind_temporarily).
    pub(crate) fn open_scope(&mut self, scope: Scope) {
        self.scopes.temporaries += 1;
        self.scopes.open.push(scope);
    }

    pub(crate) fn close_scope(&mut self) {
        let depth = self.scopes.open.len();
        while let Some(mut entry) = self.scopes.hidden.pop_if(|entry| entry.depth >= depth) {
            let (value, attrs) = (self.value(entry.id), self.attrs(entry.id));
            if attrs.contains(Attrs::PROPAGATES) {
                entry.value = value.clone();
                entry.attrs |= attrs & (Attrs::EXPORTED | Attrs::READONLY);
                let id = entry.id;
                self.uncover(entry);
                self.propagate(id, false);
            } else {
                self.uncover(entry);
            }
        }
        self.scopes.temporaries -= 1;
        self.scopes.open.pop();
    }

    /// Makes the value in the cell outlast its binding, if that is a temporary one. A binding before
    /// `eval` or `source` counts only with `any_command`.
    pub(crate) fn propagate(&mut self, id: VarId, any_command: bool) {
        if let Some(Scope::Temporary { wraps_code, .. }) = self.maker(id)
            && (any_command || !wraps_code)
        {
            self.add_attrs(id, Attrs::PROPAGATES);
        }
    }

    /// The scope that made the binding in the cell.
    fn maker(&self, id: VarId) -> Option<Scope> {
        self.scopes.hider(self.scopes.beneath(id, &Place::Cell)?)
    }

    #[inline]
    pub(crate) fn next_uncovered(&mut self) -> Option<VarId> {
        self.scopes.uncovered.pop()
    }

    #[inline]
    pub(crate) fn enter_function(&mut self, module: ModuleId, arguments: usize) -> Caller {
        let scopes = &mut self.scopes;
        scopes.open.push(Scope::Function { module, arguments });
        Caller(std::mem::replace(&mut scopes.function_depth, scopes.open.len()))
    }

    #[inline]
    pub(crate) fn leave_function(&mut self, caller: Caller) {
        self.scopes.function_depth = caller.0;
        let depth = self.scopes.open.len();
        while let Some(entry) = self.scopes.hidden.pop_if(|entry| entry.depth >= depth) {
            self.uncover(entry);
        }
        self.scopes.open.pop();
    }

    /// The module of the innermost shell function.
    #[inline]
    pub(crate) fn function_module(&self) -> Option<ModuleId> {
        match self.scopes.at(self.scopes.function_depth)? {
            Scope::Function { module, .. } => Some(module),
            _ => None,
        }
    }

    /// Whether the running command has bindings before it.
    pub(crate) fn has_temporary_bindings(&self) -> bool {
        self.scopes.open.len() > self.scopes.function_depth
    }

    /// `local -`. Only the first in a function counts.
    pub(crate) fn save_options(&mut self, options: Options) {
        let (depth, saved) = (self.scopes.function_depth, &mut self.scopes.saved_options);
        if depth > 0 && saved.last().is_none_or(|&(owner, _)| owner != depth) {
            saved.push((depth, options));
        }
    }

    pub(crate) fn has_saved_options(&self) -> bool {
        let last = self.scopes.saved_options.last();
        last.is_some_and(|&(owner, _)| owner == self.scopes.function_depth)
    }

    /// What `local -` saved in the running function.
    #[inline]
    pub(crate) fn take_saved_options(&mut self) -> Option<Options> {
        let depth = self.scopes.function_depth;
        self.scopes.saved_options.pop_if(|(owner, _)| *owner == depth).map(|(_, saved)| saved)
    }
}

/// Making and ending bindings.
impl Store {
    /// Gives `id` a binding in the innermost scope, unless it has one, and sets it.
    pub(crate) fn bind_temporarily(&mut self, id: VarId, value: Value, attrs: Attrs) {
        let depth = self.scopes.open.len();
        if self.scopes.made_since(id, depth).is_none() {
            self.hide(id, depth);
        }
        self.put(id, value, attrs);
    }

    /// Makes `id` a local of the running shell function, unless it is one. With `inherits`, it starts
    /// with the value of the variable that it hides.
    #[inline]
    pub(crate) fn make_local(&mut self, id: VarId, gets_value: bool, inherits: bool) {
        let (scopes, depth) = (&self.scopes, self.scopes.function_depth);
        let is_shadowed = self.attrs(id).contains(Attrs::SHADOWED);
        let meets_no_temporary =
            scopes.temporaries == 0 || gets_value && scopes.open.len() == depth;
        if inherits || is_shadowed && !meets_no_temporary {
            self.make_local_slowly(id, gets_value, inherits);
        } else if !is_shadowed || scopes.made_since(id, depth).is_none() {
            self.hide(id, depth);
        }
    }

    /// Takes the binding of `id=value eval` in the running function for a local, if `id` has one.
    #[inline]
    pub(crate) fn claim_temporary(&mut self, id: VarId) -> bool {
        let scopes = &self.scopes;
        let binding = scopes.made_since(id, scopes.function_depth + 1);
        let wraps =
            |at| matches!(scopes.hider(at), Some(Scope::Temporary { wraps_code: true, .. }));
        let is_claimed = binding.is_some_and(wraps);
        if is_claimed {
            self.add_attrs(id, Attrs::CLAIMED);
        }
        is_claimed
    }

    /// A local starts with the value of a temporary binding that it meets.
    fn make_local_slowly(&mut self, id: VarId, gets_value: bool, inherits: bool) {
        let depth = self.scopes.function_depth;
        let (value, attrs) = (self.value(id).clone(), self.attrs(id));
        let maker = self.maker(id);
        while let Some(at) = self.scopes.made_since(id, depth + 1) {
            self.drop_binding(at);
        }
        if self.scopes.made_since(id, depth).is_none() {
            if !gets_value && let Some(at) = self.scopes.binding_of_call(id, &Place::Cell) {
                self.drop_binding(at);
            }
            self.hide(id, depth);
        }
        if inherits || matches!(maker, Some(Scope::Temporary { .. })) {
            self.cell_mut(id).value = value;
            self.set_attrs(&Binding::cell(id), attrs.inherited());
        }
    }

    /// `unset`. A function's own local stays local, and with `keeps_locals` so does a caller's. Any
    /// other binding gives way to the one that it hides. Returns whether the binding is still there.
    pub(crate) fn unset(&mut self, binding: &Binding, keeps_locals: bool) -> bool {
        if let Place::Frame(local) = &binding.place {
            local.remove();
            return false;
        }
        let (scopes, attrs) = (&self.scopes, self.attrs_of(binding));
        let mut remaining = attrs.lasting();
        if attrs.contains(Attrs::SHADOWED)
            && let Some(at) = scopes.beneath(binding.id, &binding.place)
        {
            let stays = if scopes.hidden[at].depth == scopes.function_depth {
                scopes.binding_of_call(binding.id, &Place::Hidden(at)).is_none()
            } else if attrs.contains(Attrs::CLAIMED) {
                scopes.hidden[at].depth > scopes.function_depth
            } else {
                keeps_locals && matches!(scopes.hider(at), Some(Scope::Function { .. }))
            };
            if !stays {
                self.drop_binding(at);
                return false;
            }
            remaining |= Attrs::DECLARED | (attrs & Attrs::CLAIMED);
        }
        self.set(binding, Value::Unset);
        self.set_attrs(binding, remaining);
        true
    }

    /// Hides the binding in the cell behind a new, unset one that belongs to the scope at `depth`.
    #[inline]
    fn hide(&mut self, id: VarId, depth: usize) {
        let cell = self.cell_mut(id);
        let entry = Hidden { id, value: cell.value.take(), attrs: cell.attrs, depth };
        let kept = Attrs::EXPORTED | Attrs::OF_NAME | entry.attrs.lasting();
        cell.attrs = (entry.attrs & kept) | Attrs::SHADOWED | Attrs::DECLARED;
        if entry.attrs.contains(Attrs::EXPORTED) {
            self.exports_changed();
        }
        let hidden = &mut self.scopes.hidden;
        if hidden.last().is_none_or(|last| last.depth <= depth) {
            hidden.push(entry);
        } else {
            hidden.insert(hidden.partition_point(|it| it.depth <= depth), entry);
        }
    }

    #[inline]
    fn uncover(&mut self, entry: Hidden) {
        let cell = self.cell_mut(entry.id);
        let involved = cell.attrs | entry.attrs;
        cell.restore(entry.value, entry.attrs);
        if involved.contains(Attrs::EXPORTED) {
            self.exports_changed();
        }
        if involved.contains(Attrs::WATCHED) {
            self.scopes.uncovered.push(entry.id);
        }
    }

    /// Ends the binding that hides the entry `at`.
    fn drop_binding(&mut self, at: usize) {
        let hidden = &mut self.scopes.hidden;
        let entry = hidden.remove(at);
        match hidden[at..].iter_mut().find(|above| above.id == entry.id) {
            Some(above) => (above.value, above.attrs) = (entry.value, entry.attrs),
            None => self.uncover(entry),
        }
    }
}
