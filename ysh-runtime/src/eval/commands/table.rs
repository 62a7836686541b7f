//! What the name of a command means.

use std::rc::Rc;

use ysh_value::{Map, Str, Value};

use super::modules::ModuleInvoke;
use crate::base::error::{Result, Unwind};
use crate::code::CommandName;
use crate::eval::Interp;
use crate::eval::callable::{Closure, ShellFunction};
use crate::eval::native::{Builtin, Library};
use crate::eval::variables::VarRef;
use crate::state::store::Attrs;

/// A name's place in the table of commands.
#[derive(Clone, Copy)]
pub(crate) struct CommandId(u32);

#[derive(Default)]
pub(crate) struct Commands {
    ids: Map<CommandId>,
    entries: Vec<Entry>,
}

struct Entry {
    function: Option<Rc<ShellFunction>>,
    /// `None` while `enable -n` has turned it off.
    builtin: Option<&'static Builtin>,
    /// Whether the builtin comes before procs and functions of its name.
    is_reserved: bool,
}

/// What a command's name means.
pub(crate) enum Target {
    /// A proc.
    Proc(Value),
    /// An object with `__invoke__`.
    Invokable(Value),
    Function(Rc<ShellFunction>),
    Builtin(&'static Builtin),
    External,
}

impl Commands {
    pub(crate) fn intern(&mut self, library: &Library, name: &[u8]) -> CommandId {
        if let Some(&id) = self.ids.get_bytes(name) {
            return id;
        }
        let builtin = public_builtin(library, name);
        // Scripts for bash do wrap these two.
        let is_reserved =
            builtin.is_some_and(|it| it.is_special && !matches!(it.name, "exit" | "source"));
        let id = CommandId(self.entries.len() as u32);
        self.entries.push(Entry { function: None, builtin, is_reserved });
        self.ids.insert(name.into(), id);
        id
    }

    #[inline(always)]
    pub(crate) fn is_reserved(&self, id: CommandId) -> bool {
        self.entries[id.0 as usize].is_reserved
    }

    /// A name that means nothing gets no entry, or a script that makes names up would fill the table.
    fn find(&mut self, library: &Library, name: &[u8]) -> Option<CommandId> {
        let known = self.ids.get_bytes(name).copied();
        known.or_else(|| public_builtin(library, name).map(|_| self.intern(library, name)))
    }

    fn entry(&mut self, library: &Library, name: &[u8]) -> &mut Entry {
        let id = self.intern(library, name);
        &mut self.entries[id.0 as usize]
    }
}

fn public_builtin(library: &Library, name: &[u8]) -> Option<&'static Builtin> {
    library.builtin(name).filter(|builtin| !builtin.is_private)
}

impl Target {
    /// The command that a variable's value stands for, if any.
    pub(crate) fn of_value(value: &Value) -> Option<Self> {
        if Closure::proc(value).is_some() {
            return Some(Self::Proc(value.clone()));
        }
        let method = value.as_obj()?.inherited(&"__invoke__".into())?;
        let is_invokable =
            Closure::proc(&method).is_some() || method.downcast_ref::<ModuleInvoke>().is_some();
        is_invokable.then(|| Self::Invokable(value.clone()))
    }
}

impl Interp {
    /// Looks up a name that lowering knew.
    #[inline]
    pub(super) fn resolve_name(&mut self, name: CommandName) -> Target {
        self.resolve(Some(name.var), Some(name.id))
    }

    /// Looks up a command's name, with or without procs and shell functions.
    pub(crate) fn resolve_command(&mut self, name: &[u8], with_functions: bool) -> Target {
        let id = self.exec.commands.find(self.library, name);
        if !with_functions {
            let builtin = id.and_then(|id| self.exec.commands.entries[id.0 as usize].builtin);
            return builtin.map_or(Target::External, Target::Builtin);
        }
        self.resolve(self.store.find(self.module(), name).map(VarRef::from), id)
    }

    #[inline(always)]
    fn resolve(&self, var: Option<VarRef>, id: Option<CommandId>) -> Target {
        let entry = id.map(|id| &self.exec.commands.entries[id.0 as usize]);
        if let Some(&Entry { is_reserved: true, builtin: Some(builtin), .. }) = entry {
            return Target::Builtin(builtin);
        }
        if let Some(target) = var.and_then(|var| self.proc_in(var)) {
            return target;
        }
        match entry {
            Some(Entry { function: Some(function), .. }) => Target::Function(function.clone()),
            Some(Entry { builtin: Some(builtin), .. }) => Target::Builtin(builtin),
            _ => Target::External,
        }
    }

    /// A local that is not a command does not hide a global that is.
    #[inline(always)]
    fn proc_in(&self, var: VarRef) -> Option<Target> {
        if let Some(target) = self.local_value(var).and_then(|it| Target::of_value(&it)) {
            return Some(target);
        }
        let global = &self.store[var.id].value;
        if global.is_unset() { None } else { Target::of_value(global) }
    }

    /// The proc or invokable object of this name.
    pub(crate) fn proc_named(&self, name: &[u8]) -> Option<Target> {
        self.proc_in(self.store.find(self.module(), name)?.into())
    }

    /// `enable` and `enable -n`.
    pub(crate) fn set_builtin_enabled(&mut self, builtin: &'static Builtin, is_enabled: bool) {
        self.exec.commands.entry(self.library, builtin.name.as_bytes()).builtin =
            is_enabled.then_some(builtin);
    }

    /// Makes `name` run an embedder's builtin.
    pub(crate) fn install_builtin(&mut self, name: &[u8], builtin: &'static Builtin) {
        self.exec.commands.entry(self.library, name).builtin = Some(builtin);
    }

    pub(crate) fn shell_function(&self, name: &[u8]) -> Option<Rc<ShellFunction>> {
        let commands = &self.exec.commands;
        commands.entries[commands.ids.get_bytes(name)?.0 as usize].function.clone()
    }

    /// In order of name.
    pub(crate) fn shell_functions(&self) -> Vec<Rc<ShellFunction>> {
        let entries = self.exec.commands.entries.iter();
        let mut all: Vec<_> = entries.filter_map(|entry| entry.function.clone()).collect();
        all.sort_by(|a, b| a.name.cmp(&b.name));
        all
    }

    /// Returns whether there was such a function.
    pub(crate) fn remove_shell_function(&mut self, name: &[u8]) -> bool {
        self.shell_function(name).is_some() && self.replace_function(name, None)
    }

    pub(super) fn define_function(&mut self, function: &Rc<ShellFunction>) -> Result<i32> {
        let name: &Str = &function.name;
        if name.is_empty() {
            return Err(Unwind::failure("a function's name cannot have quotes or expansions"));
        }
        let attrs = self.shell_function(name).map_or(Attrs::empty(), |old| old.attrs.get());
        if attrs.contains(Attrs::READONLY) {
            return Err(Unwind::failure(format!("{name}: readonly function")));
        }
        function.attrs.set(attrs);
        if self.options.has(crate::base::options::Opt::AllExport) {
            function.attrs.set(attrs | Attrs::EXPORTED);
            self.note_exported_function();
        }
        self.replace_function(name, Some(function.clone()));
        Ok(0)
    }

    fn replace_function(&mut self, name: &[u8], new: Option<Rc<ShellFunction>>) -> bool {
        std::mem::replace(&mut self.exec.commands.entry(self.library, name).function, new).is_some()
    }
}
