//! Bindings that last for one command: `a=1 command` and `shvar`.

use bstr::ByteSlice;
use ysh_value::{Str, Value};

use super::{Binding, is_name, not_a_name};
use crate::base::error::{InBash, Reach, Result, Unwind};
use crate::base::options::Opt;
use crate::code::assign::{ArrayPart, Assignment, Assignments, Rhs};
use crate::code::word::{Field, Part, Words};
use crate::eval::Interp;
use crate::eval::commands::Target;
use crate::state::store::{Attrs, Scope};

impl Interp {
    /// Runs `body` with the bindings of `a=1 b=2 command`.
    pub(in crate::eval) fn with_temporary_bindings(
        &mut self,
        assignments: &Assignments,
        command: &[u8],
        body: &mut dyn FnMut(&mut Self) -> Result<i32>,
    ) -> Result<i32> {
        let uses_env_object = self.options.has(Opt::EnvObj);
        let is_bash = self.language().is_bash();
        if !uses_env_object && !is_bash && self.bindings_persist(assignments, command)? {
            self.run_assignments(assignments)?;
            return body(self);
        }
        let wraps_code = matches!(command, b"eval" | b"source" | b".");
        self.store.open_scope(Scope::Temporary { owner: self.lexical_owner(), wraps_code });
        let saved = uses_env_object.then(|| self.save_env_object());
        let result = assignments.0.iter().try_for_each(|assignment| {
            let bound = if is_bash {
                self.bind_as_bash(assignment, command)
            } else {
                self.bind_for_command(assignment, uses_env_object)
            };
            bound.map_err(|it| it.at(assignment.span))
        });
        let result = result.and_then(|()| body(self));
        if let Some(saved) = saved {
            self.restore_env_object(saved);
        }
        self.store.close_scope();
        self.note_uncovered();
        result
    }

    fn bind_as_bash(&mut self, assignment: &Assignment, command: &[u8]) -> Result<()> {
        let is_posix = self.language().is_posix();
        let persists = is_posix && self.library.builtin(command).is_some_and(|it| it.is_special);
        let in_bash = if persists { InBash::Fatal } else { InBash::Usage };
        if assignment.subscript.is_some() {
            let refusal = not_a_name(self.source().slice(assignment.target));
            if is_posix {
                return Err(refusal.into_fatal().with_status(1).in_bash(in_bash));
            }
            self.warn_of(refusal);
            return Ok(());
        }
        let mut text = match &assignment.value {
            Rhs::Word(word) => self.expand_word(word)?,
            Rhs::Array(parts) => self.array_as_text(parts)?,
        };
        let named = self.shell_binding(assignment.var.id);
        let target = self.follow(named)?;
        let id = if target.element.is_some() { assignment.var.id } else { target.binding.id };
        let attrs = match self.check_writable(&target.binding) {
            Ok(attrs) => attrs,
            Err(refusal) if is_posix => return Err(refusal.into_fatal().in_bash(in_bash)),
            Err(refusal) if self.options.has(Opt::ErrExit) => {
                return Err(refusal.into_fatal().in_bash(InBash::Expansion));
            }
            Err(refusal) => {
                self.report(refusal);
                return Ok(());
            }
        };
        if assignment.appends {
            let old = self.get_var(assignment.var)?;
            let old = self.scalar(assignment.var, old)?.unwrap_or_default();
            text = match attrs.intersects(Attrs::CONVERTING) {
                true => self.converted(attrs, Some(old), text)?,
                false => Str::concat(&[&old, &text])?,
            };
        }
        if self.options.has(Opt::XTrace) {
            self.trace_assignment(&self.store.name(id).clone(), false, &text);
        }
        self.store.bind_temporarily(id, text.into(), Attrs::EXPORTED);
        if persists {
            self.store.propagate(id, true);
        }
        // A binding that is meant for a program changes none of the shell's options.
        let mut attrs = self.store.attrs(id);
        if attrs.contains(Attrs::WATCHED)
            && matches!(self.resolve_command(command, true), Target::External)
        {
            attrs -= Attrs::WATCHED;
        }
        self.assigned(&Binding::cell(id), attrs)
    }

    /// bash takes `a=(x y)` before a command for a string.
    fn array_as_text(&mut self, parts: &[ArrayPart]) -> Result<Str> {
        let mut words = Vec::new();
        for item in self.expand_entries(parts)? {
            let Some(subscript) = item.subscript else {
                words.push(item.text);
                continue;
            };
            let operator: &[u8] = if item.appends { b"]+=" } else { b"]=" };
            words.push(Str::concat(&[
                b"[",
                &self.subscript_key(subscript)?,
                operator,
                &item.text,
            ])?);
        }
        Ok(Str::concat(&[b"(", &bstr::join(" ", words), b")"])?)
    }

    /// POSIX keeps the bindings before a special builtin. bash scripts count on the opposite, as in
    /// `IFS=, eval ...`, so only those that do nothing else keep them outside POSIX mode.
    fn bindings_persist(&mut self, assignments: &Assignments, command: &[u8]) -> Result<bool> {
        let runs_code = matches!(command, b"eval" | b"source" | b".");
        let is_special = runs_code
            || matches!(
                command,
                b":" | b"export" | b"readonly" | b"set" | b"shift" | b"times" | b"trap" | b"unset"
            );
        if is_special && self.options.has(Opt::StrictEnvBinding) {
            return Err(Unwind::fatal(
                "a special builtin cannot have bindings (strict_env_binding)",
            ));
        }
        if command == b"unset" {
            return Ok(assignments.0.iter().all(|assignment| {
                let binding = self.binding(assignment.var);
                self.store.is_own_local(&binding)
            }));
        }
        let always = matches!(command, b":" | b"export" | b"readonly");
        Ok(always || is_special && self.language().is_posix())
    }

    fn bind_for_command(&mut self, assignment: &Assignment, uses_env_object: bool) -> Result<()> {
        let name = self.store.name(assignment.var.id).clone();
        let (None, Rhs::Word(word)) = (&assignment.subscript, &assignment.value) else {
            if assignment.subscript.is_none() {
                return Err(Unwind::new(
                    Reach::Mistake,
                    2,
                    "a command's environment cannot hold an array",
                ));
            }
            self.warn(format!("{name}: an element cannot be bound for a command"));
            return Ok(());
        };
        let mut text = self.expand_word(word)?;
        if self.options.has(Opt::XTrace) {
            self.trace_assignment(&name, assignment.appends, &text);
        }
        if assignment.appends {
            let old = self.get_var(assignment.var)?;
            let old = if uses_env_object {
                self.env_object().props().get(&name).unwrap_or(old)
            } else {
                old
            };
            text = Str::concat(&[old.as_str().map_or(b"", |old| old.as_bytes()), &text])?;
        }
        if uses_env_object {
            self.env_object().props().insert(name.clone(), text.clone());
            // `IFS=: read` is meant for the shell, not for a program.
            if name != "IFS" {
                return Ok(());
            }
        }
        let named = self.shell_binding(assignment.var.id);
        let target = self.follow(named)?;
        let id = if target.element.is_some() { assignment.var.id } else { target.binding.id };
        if let Err(refusal) = self.check_writable(&target.binding) {
            self.report(refusal);
            return Ok(());
        }
        self.store.bind_temporarily(id, text.into(), Attrs::EXPORTED);
        self.assigned(&Binding::cell(id), self.store.attrs(id))
    }

    /// `set -k`: runs `body` with the words that are not written as `name=value`, and binds those that
    /// are. If no word is left they are assigned for good.
    #[cold]
    pub(in crate::eval) fn with_keyword_bindings(
        &mut self,
        words: &Words,
        body: &mut dyn FnMut(&mut Self, &[Str]) -> Result<i32>,
    ) -> Result<i32> {
        let (mut argv, mut bindings) = (Vec::new(), Vec::new());
        let starts_binding =
            |text: &Str| text.split_once_str("=").is_some_and(|(name, _)| is_name(name));
        for field in &words.0 {
            match field {
                Field::Constant(text) if starts_binding(text) => bindings.push(text.clone()),
                Field::Single(word) | Field::General(word)
                    if word
                        .parts
                        .first()
                        .and_then(Part::unquoted_text)
                        .is_some_and(starts_binding) =>
                {
                    bindings.push(self.expand_word(word)?);
                }
                _ => self.expand_field(field, &mut argv)?,
            }
        }
        let mut pairs = bindings.iter().filter_map(|binding| binding.split_once_str("="));
        if argv.is_empty() {
            pairs.try_for_each(|(name, text)| self.set_named(name, text.into()))?;
            return body(self, &argv);
        }
        self.store.open_scope(Scope::Temporary { owner: self.lexical_owner(), wraps_code: false });
        for (name, text) in pairs {
            let id = self.var(name).id;
            self.store.bind_temporarily(id, text.into(), Attrs::EXPORTED);
        }
        let result = body(self, &argv);
        self.store.close_scope();
        result
    }

    /// Runs `body` with some variables replaced, as `shvar` does.
    pub(crate) fn with_variables<T>(
        &mut self,
        variables: &[(Str, Value)],
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.store.open_scope(match self.can_have_locals() {
            true => Scope::Temporary { owner: self.lexical_owner(), wraps_code: true },
            false => Scope::Shared,
        });
        let mut locals = Vec::new();
        for (name, value) in variables {
            let var = self.var(name);
            if let Some(local) = self.local(var) {
                let old = local.get();
                local.set(value.clone());
                locals.push((local, old));
            }
            self.store.bind_temporarily(var.id, value.clone(), Attrs::empty());
        }
        let result = body(self);
        for (local, old) in locals.into_iter().rev() {
            local.set(old);
        }
        self.store.close_scope();
        result
    }
}
