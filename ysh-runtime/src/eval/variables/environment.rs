//! What programs inherit: exported variables and functions, and YSH's `ENV`.

use std::rc::Rc;

use ysh_value::{Dict, Map, Obj, Str, Value};

use super::Binding;
use crate::base::hash_order::in_hash_order;
use crate::base::options::Opt;
use crate::base::shortcuts::Shortcut;
use crate::eval::Interp;
use crate::state::store::{Attrs, ModuleId, Withheld};

#[derive(Default)]
pub(super) struct Environment {
    has_functions: bool,
    pub(super) object: Option<Obj>,
    defaults: Option<Dict>,
}

/// `ENV` as it was before the bindings of a command.
pub(super) struct SavedEnv {
    entries: Map,
    variable: Value,
}

/// `ENV` and the exported variables, while pure code runs.
pub(crate) struct HiddenEnvironment {
    entries: Map,
    exported: Withheld,
}

impl Environment {
    /// `__defaults__`
    pub(super) fn defaults(&mut self) -> &Dict {
        self.defaults.get_or_insert_with(|| Dict::from_iter([("PATH", "/bin:/usr/bin".into())]))
    }
}

impl Interp {
    /// `NAME=value` for each variable that a program receives.
    pub(crate) fn exported_environment(&mut self) -> Rc<[Str]> {
        let has_object = self.options.has(Opt::EnvObj);
        if !has_object
            && self.shortcuts.has(Shortcut::EnvironmentCache)
            && let Some(cached) = self.store.cached_exports()
        {
            return cached.clone();
        }
        let (mut entries, is_stable) = match self.options.has(Opt::NoExported) {
            true => (Map::new(), false),
            false => self.exported_variables(),
        };
        if has_object {
            for (name, value) in self.env_object().props().borrow().iter() {
                if let Value::Str(text) = value {
                    entries.insert(name.clone(), text.clone());
                }
            }
        }
        if self.vars.environment.has_functions {
            entries.extend(self.exported_functions());
        }
        let entry = |(name, text): (&Str, &Str)| Str::concat(&[name, b"=", text]).ok();
        let entries: Rc<[Str]> = if self.language().is_bash() {
            // Each program gets a `_` of its own.
            let entries = entries.iter().filter(|(name, _)| *name != "_");
            in_hash_order(entries, |(name, _)| name).filter_map(entry).collect()
        } else {
            entries.iter().filter_map(entry).collect()
        };
        if is_stable && !has_object && !self.vars.environment.has_functions {
            self.store.cache_exports(&entries);
        }
        entries
    }

    /// The exported strings, and whether they change only by assignment.
    fn exported_variables(&mut self) -> (Map<Str>, bool) {
        let module = self.module();
        let mut bindings: Vec<_> =
            self.store.may_export(ModuleId::MAIN).map(Binding::cell).collect();
        if module != ModuleId::MAIN {
            bindings.extend(self.store.may_export(module).map(Binding::cell));
        }
        if self.store.frames_may_export() {
            let locals = self.visible_locals().into_iter().rev().map(|(_, local)| local);
            let exported = locals.filter(|local| local.attrs().contains(Attrs::EXPORTED));
            bindings.extend(exported.map(Binding::from));
        }
        let (mut entries, mut is_stable) =
            (Map::with_capacity(bindings.len()), module == ModuleId::MAIN);
        for binding in bindings {
            let Some(binding) = self.innermost_exported(binding) else { continue };
            is_stable &= !self.attrs_of(&binding).contains(Attrs::SPECIAL);
            let text = match self.value_of(&binding) {
                Value::Str(text) => text,
                Value::Int(number) => Str::from_int(number),
                _ => continue,
            };
            entries.insert(self.name_of(&binding).clone(), text);
        }
        (entries, is_stable)
    }

    /// A local that is unset or not exported leaves the variable that it hides in the environment.
    fn innermost_exported(&mut self, mut binding: Binding) -> Option<Binding> {
        while !self.attrs_of(&binding).contains(Attrs::EXPORTED)
            || self.value_of(&binding).is_unset()
        {
            binding = self.outer_binding(&binding)?;
        }
        Some(binding)
    }

    fn exported_functions(&self) -> Vec<(Str, Str)> {
        let functions = self.shell_functions().into_iter();
        let exported = functions.filter(|function| function.attrs.get().contains(Attrs::EXPORTED));
        let entries = exported.filter_map(|function| {
            let source = &function.definition.location.source.text;
            let text = crate::base::function_text::for_environment(
                &function.definition.syntax.body()?,
                source,
                self.language(),
            );
            Some((
                Str::concat(&[b"BASH_FUNC_", &function.definition.name, b"%%"]).ok()?,
                text.into(),
            ))
        });
        entries.collect()
    }

    /// From now on, functions marked as exported are looked for.
    pub(in crate::eval) fn note_exported_function(&mut self) {
        self.vars.environment.has_functions = true;
        self.store.exports_changed();
    }

    /// Under `ysh:upgrade` both ways to export work, and the later change wins.
    pub(super) fn exported_value_changed(&mut self, binding: &Binding) {
        self.store.exports_changed();
        if self.name_of(binding) == "PATH" {
            self.paths.clear();
        }
        let is_global = binding.is_in_cell() && !self.attrs_of(binding).contains(Attrs::SHADOWED);
        if is_global && self.vars.environment.object.is_some() {
            let (name, value) = (self.name_of(binding).clone(), self.value_of(binding));
            self.mirror_in_env_object(&name, &value);
        }
    }

    /// Updates the entry `name` of `ENV`, if there is one.
    pub(super) fn mirror_in_env_object(&mut self, name: &[u8], value: &Value) {
        let Some(object) = &self.vars.environment.object else { return };
        let (mut entries, name) = (object.props().borrow_mut(), Str::from(name));
        if value.is_unset() {
            entries.remove(&name);
        } else if let Some(entry) = entries.get_mut(&name) {
            *entry = value.clone();
        }
    }

    /// `ENV`. It is filled when it is first needed: under `ysh:upgrade`, with what is exported by then.
    pub(crate) fn env_object(&mut self) -> Obj {
        if let Some(object) = &self.vars.environment.object {
            return object.clone();
        }
        let variables = match self.options.has(Opt::NoExported) || self.language().started_as_ysh()
        {
            true => self.inherited_variables(),
            false => self.exported_variables().0,
        };
        let entries = variables.iter().map(|(name, text)| (name.clone(), Value::Str(text.clone())));
        self.vars.environment.object.insert(Obj::new(entries.collect(), None)).clone()
    }

    fn inherited_variables(&mut self) -> Map<Str> {
        let mut variables = Map::new();
        self.host.environment(&mut |name, text| drop(variables.insert(name.into(), text.into())));
        let folder = Some(self.working_directory()).filter(|folder| !folder.is_empty());
        variables.extend(folder.map(|folder| ("PWD", folder)));
        variables
    }

    /// Under `ysh:upgrade`, `export` adds to `ENV` too.
    pub(in crate::eval) fn note_export(&mut self, binding: &Binding) {
        let is_global =
            !self.attrs_of(binding).contains(Attrs::SHADOWED) && !self.store.is_own_local(binding);
        if let (Value::Str(text), Some(object)) =
            (self.value_of(binding), &self.vars.environment.object)
            && is_global
        {
            object.props().insert(self.name_of(binding).clone(), text);
        }
    }

    pub(super) fn save_env_object(&mut self) -> SavedEnv {
        let id = self.var(b"ENV").id;
        SavedEnv {
            entries: self.env_object().props().borrow().clone(),
            variable: self.store.value(id).clone(),
        }
    }

    pub(super) fn restore_env_object(&mut self, saved: SavedEnv) {
        let id = self.var(b"ENV").id;
        self.store.put(id, saved.variable, Attrs::empty());
        let replaced =
            std::mem::replace(&mut *self.env_object().props().borrow_mut(), saved.entries);
        drop(replaced);
    }

    /// Leaves `ENV` empty and no exported variable set.
    pub(in crate::eval) fn hide_environment(&mut self) -> HiddenEnvironment {
        let entries = std::mem::take(&mut *self.env_object().props().borrow_mut());
        HiddenEnvironment { entries, exported: self.store.withhold_exports() }
    }

    /// Brings back what was hidden. What has been exported since is no longer so.
    pub(in crate::eval) fn show_environment(&mut self, hidden: HiddenEnvironment) {
        self.store.release_exports(hidden.exported);
        *self.env_object().props().borrow_mut() = hidden.entries;
    }

    /// A setting such as `PATH` or `HOME`: from `ENV` in YSH, else from the variable.
    pub(crate) fn env_setting(&mut self, name: &str) -> Option<Str> {
        let text = |value: Value| value.as_str().cloned().or(value.as_int().map(Str::from_int));
        let has_object = self.options.has(Opt::EnvObj);
        if has_object
            && let Some(found) = self.env_object().props().borrow().get_bytes(name).cloned()
        {
            return text(found);
        }
        let is_program_setting =
            matches!(name, "HOME" | "PATH") && self.options.has(Opt::NoExported);
        let here = self.store.find(self.module(), name.as_bytes());
        let ids =
            [here, self.store.find(ModuleId::MAIN, name.as_bytes()).filter(|&id| Some(id) != here)];
        let mut ids = ids.into_iter().flatten().filter(|_| !is_program_setting);
        let variable = ids.find_map(|id| self.get_var(id.into()).ok().and_then(text));
        variable.or_else(|| {
            has_object.then(|| self.vars.environment.defaults().get(name)).flatten().and_then(text)
        })
    }

    /// Changes what [`env_setting`](Self::env_setting) finds.
    pub(crate) fn set_env_setting(&mut self, name: &str, text: Str) {
        if self.options.has(Opt::EnvObj) {
            self.env_object().props().insert(name, text);
        } else if let Err(refusal) = self.set_shell_variable(name, text.into()) {
            self.report(refusal);
        }
    }

    /// Gives a setting the value that it has unless the user says otherwise.
    pub(crate) fn set_default(&mut self, name: &str, value: Value) {
        if self.options.has(Opt::EnvObj) {
            return self.vars.environment.defaults().insert(name, value);
        }
        let id = self.store.global(name);
        if self.store.value(id).is_unset() {
            self.store.put(id, value, Attrs::empty());
        }
    }

    /// Exports a variable that the shell itself maintains, such as `OLDPWD`.
    pub(crate) fn export_shell_variable(&mut self, name: &str) {
        let binding = Binding::cell(self.store.global(name));
        self.store.set_attrs(&binding, self.attrs_of(&binding) | Attrs::EXPORTED);
        self.note_export(&binding);
    }
}
