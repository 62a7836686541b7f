//! The machinery of special variables, whose values the shell computes. `provided` lists them.

use ysh_value::{Str, Value};

use super::Binding;
use super::provided::TABLES;
use crate::base::entry::{Entry, Kind};
use crate::base::error::Result;
use crate::eval::Interp;
use crate::state::store::{Attrs, ModuleId, VarId};

pub(super) struct Special {
    name: &'static str,
    doc: &'static str,
    compute: fn(&mut Interp) -> Value,
    assignment: Assignment,
    /// Computed once, at its first use, so that starting the shell costs no system call.
    is_lazy: bool,
    /// What it has in OSH. In YSH a script may take any of these names for itself.
    attrs: Attrs,
    /// Only OSH has it.
    is_bash_only: bool,
    /// bash does not have it.
    is_oils_only: bool,
    /// `set` and `declare -p` leave it out.
    is_unlisted: bool,
}

/// What assigning to a special variable does.
#[derive(Clone, Copy)]
enum Assignment {
    Replaces,
    IsIgnored,
    /// Nor does `unset` or `local` end the variable.
    IsIgnoredForGood,
    Calls(fn(&mut Interp, Value) -> Result<()>),
    /// The variable keeps the value, as an ordinary one does.
    Notifies(fn(&mut Interp)),
}

impl Special {
    /// The first line of `doc` is the name. Assigning to the variable makes it an ordinary one.
    pub(super) const fn new(doc: &'static str, compute: fn(&mut Interp) -> Value) -> Self {
        Self {
            name: crate::base::entry::head(doc, b'\n'),
            doc,
            compute,
            assignment: Assignment::Replaces,
            is_lazy: false,
            attrs: Attrs::empty(),
            is_bash_only: false,
            is_oils_only: false,
            is_unlisted: false,
        }
    }

    /// An ordinary variable, but for what happens after each assignment.
    pub(super) const fn watched(doc: &'static str, act: fn(&mut Interp)) -> Self {
        Self { assignment: Assignment::Notifies(act), ..Self::new(doc, |_| Value::Unset) }
    }

    pub(super) const fn lazy(self) -> Self {
        Self { is_lazy: true, ..self }
    }

    pub(super) const fn ignoring_assignment(self) -> Self {
        Self { assignment: Assignment::IsIgnored, ..self }
    }

    pub(super) const fn permanent(self) -> Self {
        Self { assignment: Assignment::IsIgnoredForGood, ..self }
    }

    pub(super) const fn on_assignment(self, act: fn(&mut Interp, Value) -> Result<()>) -> Self {
        Self { assignment: Assignment::Calls(act), ..self }
    }

    pub(super) const fn with(self, attrs: Attrs) -> Self {
        Self { attrs, ..self }
    }

    pub(super) const fn bash_only(self) -> Self {
        Self { is_bash_only: true, ..self }
    }

    pub(super) const fn oils_only(self) -> Self {
        Self { is_oils_only: true, ..self.unlisted() }
    }

    pub(super) const fn unlisted(self) -> Self {
        Self { is_unlisted: true, ..self }
    }
}

fn all() -> impl Iterator<Item = &'static Special> {
    TABLES.iter().copied().flatten()
}

/// The documented variables.
pub(crate) fn entries() -> impl Iterator<Item = Entry> {
    let computed = all().map(|special| special.doc);
    let docs = computed.chain(super::provided::ORDINARY.iter().copied());
    docs.map(|doc| Entry::new(Kind::Variable, crate::base::entry::head(doc, b'\n'), doc))
}

impl Interp {
    /// Gives the running module, which is new, the special variables.
    pub(in crate::eval) fn initialise_module(&mut self) {
        let module = self.module();
        let is_osh = !self.language().started_as_ysh();
        let is_bash = self.language().is_bash();
        let exists = |it: &&Special| (is_osh || !it.is_bash_only) && !(is_bash && it.is_oils_only);
        for special in all().filter(exists) {
            let id = self.store.intern(module, special.name.as_bytes());
            let attrs =
                if is_osh && module == ModuleId::MAIN { special.attrs } else { Attrs::empty() };
            let is_permanent = matches!(special.assignment, Assignment::IsIgnoredForGood);
            let kind = if is_permanent { Attrs::PROVIDED } else { Attrs::SPECIAL };
            self.store.add_attrs(id, attrs | kind);
        }
    }

    fn special(&self, id: VarId) -> Option<&'static Special> {
        let name = self.store.name(id).as_bytes();
        all().find(|special| special.name.as_bytes() == name)
    }

    pub(super) fn compute_special(&mut self, id: VarId) -> Option<Value> {
        let special = self.special(id)?;
        match special.assignment {
            Assignment::Notifies(_) => None,
            _ if self.gives_up_trial() => Some(Value::Unset),
            _ => Some((special.compute)(self)),
        }
    }

    /// Turns a lazy variable into an ordinary one.
    #[inline]
    pub(super) fn settle_lazy(&mut self, binding: &Binding) {
        if self.attrs_of(binding).contains(Attrs::SPECIAL) {
            self.settle_special(binding);
        }
    }

    #[inline(never)]
    fn settle_special(&mut self, binding: &Binding) {
        if let Some(special) = self
            .special(binding.id)
            .filter(|it| it.is_lazy && !self.is_pure() && !self.gives_up_trial())
        {
            let attrs = self.attrs_of(binding);
            let value = (special.compute)(self);
            self.store.set(binding, value);
            self.store.set_attrs(binding, attrs - Attrs::SPECIAL);
        }
    }

    /// Takes the value that has just been stored in a special variable.
    pub(super) fn special_assigned(&mut self, binding: &Binding) -> Result<()> {
        self.refuse_on_trial()?;
        match self.special(binding.id).map_or(Assignment::Replaces, |it| it.assignment) {
            Assignment::Replaces => {
                self.store.set_attrs(binding, self.attrs_of(binding) - Attrs::SPECIAL);
                Ok(())
            }
            Assignment::IsIgnored | Assignment::IsIgnoredForGood => {
                self.store.change(binding, Value::take);
                Ok(())
            }
            Assignment::Calls(act) => {
                let value = self.store.change(binding, Value::take);
                act(self, value)
            }
            Assignment::Notifies(act) => {
                act(self);
                Ok(())
            }
        }
    }

    /// Takes a special variable's value from the environment that the shell started with.
    pub(super) fn import_special(&mut self, id: VarId, text: Str) {
        let Some(special) = self.special(id) else { return };
        let is_bash = self.language().is_bash();
        match special.assignment {
            _ if is_bash && matches!(special.name, "BASH" | "BASH_VERSION") => {
                self.store.add_attrs(id, Attrs::EXPORTED)
            }
            Assignment::Calls(act) if is_bash && special.name == "SECONDS" => {
                self.store.add_attrs(id, Attrs::EXPORTED);
                act(self, text.into()).ok();
            }
            Assignment::Replaces if !special.attrs.contains(Attrs::READONLY) => {
                self.store.set(&Binding::cell(id), text.into());
                self.store.set_attrs(&Binding::cell(id), Attrs::EXPORTED);
            }
            Assignment::Notifies(_) => self.store.put(id, text.into(), Attrs::EXPORTED),
            _ if special.name == "_" => self.set_last_argument(&text),
            _ => self.store.add_attrs(id, Attrs::EXPORTED),
        }
    }

    /// Whether the shell provides a variable of this name.
    pub(in crate::eval) fn is_provided(&self, id: VarId) -> bool {
        self.special(id).is_some()
    }

    /// Whether it is an ordinary variable, but for what happens after an assignment.
    pub(super) fn is_notifying(&self, id: VarId) -> bool {
        self.special(id).is_some_and(|it| matches!(it.assignment, Assignment::Notifies(_)))
    }

    pub(super) fn is_unlisted(&self, binding: &Binding) -> bool {
        self.attrs_of(binding).contains(Attrs::SPECIAL)
            && self.special(binding.id).is_some_and(|it| match it.assignment {
                Assignment::Notifies(_) => self.store.value(binding.id).is_unset(),
                _ => it.is_unlisted || self.language().started_as_ysh(),
            })
    }
}
