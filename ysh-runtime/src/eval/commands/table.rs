//! What the name of a command means.

use std::rc::Rc;

use ysh_value::{Str, Value};

use super::modules::ModuleInvoke;
use crate::base::error::{InBash, Result, Unwind};
use crate::base::options::Opt;
use crate::code::definition::FunctionDefinition;
use crate::code::{CommandId, CommandName, VarRef};
use crate::eval::Interp;
use crate::eval::callable::{Closure, ShellFunction};
use crate::eval::native::{Builtin, Library};
use crate::state::commands;
use crate::state::store::Attrs;

pub(crate) type Commands = commands::Commands<Rc<ShellFunction>, &'static Builtin>;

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
    pub(crate) fn of(library: &'static Library) -> Self {
        Self::new(Box::new(|name| {
            let builtin = library.builtin(name).filter(|builtin| !builtin.is_private)?;
            // Scripts for OSH do wrap these two, and bash lets a function hide any.
            let is_wrapped = library.only.is_some() || matches!(builtin.name, "exit" | "source");
            Some((builtin, builtin.is_special && !is_wrapped))
        }))
    }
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
    pub(in crate::eval) fn resolve_name(&mut self, name: CommandName) -> Target {
        self.resolve(Some(name.var), Some(name.id))
    }

    /// Looks up a command's name, with or without procs and shell functions.
    pub(crate) fn resolve_command(&mut self, name: &[u8], with_functions: bool) -> Target {
        let id = self.commands.find(name);
        if !with_functions {
            let builtin = id.and_then(|id| self.commands.builtin(id));
            return self.builtin_or_program(builtin);
        }
        self.resolve(self.store.find(self.module(), name).map(VarRef::from), id)
    }

    #[inline(always)]
    fn resolve(&self, var: Option<VarRef>, id: Option<CommandId>) -> Target {
        let commands = &self.commands;
        let builtin = id.and_then(|id| commands.builtin(id));
        if let Some(builtin) = builtin
            && id.is_some_and(|id| commands.is_reserved(id))
        {
            return Target::Builtin(builtin);
        }
        if let Some(target) = var.and_then(|var| self.proc_in(var)) {
            return target;
        }
        match id.and_then(|id| commands.function(id)) {
            Some(function)
                if !(self.language().is_posix()
                    && builtin.is_some_and(|it| it.is_special && self.language().is_bash())) =>
            {
                Target::Function(function.clone())
            }
            _ => self.builtin_or_program(builtin),
        }
    }

    #[inline(always)]
    fn builtin_or_program(&self, builtin: Option<&'static Builtin>) -> Target {
        let builtin = builtin.filter(|it| !it.is_ysh_only || self.language().is_ysh());
        builtin.map_or(Target::External, Target::Builtin)
    }

    /// A local that is not a command does not hide a global that is.
    #[inline(always)]
    fn proc_in(&self, var: VarRef) -> Option<Target> {
        if let Some(target) = self.local_value(var).and_then(|it| Target::of_value(&it)) {
            return Some(target);
        }
        let global = self.store.value(var.id);
        if global.is_unset() { None } else { Target::of_value(global) }
    }

    /// What the parser substitutes for a command word.
    #[inline]
    pub(crate) fn alias(&self, name: &[u8]) -> Option<Vec<u8>> {
        if !self.options.has(Opt::ExpandAliases) {
            return None;
        }
        self.aliases.get(name).map(|text| text.to_vec())
    }

    /// The proc or invokable object of this name.
    pub(crate) fn proc_named(&self, name: &[u8]) -> Option<Target> {
        self.proc_in(self.store.find(self.module(), name)?.into())
    }

    /// `enable` and `enable -n`.
    pub(crate) fn set_builtin_enabled(&mut self, builtin: &'static Builtin, is_enabled: bool) {
        self.commands.set_builtin(builtin.name.as_bytes(), is_enabled.then_some(builtin));
    }

    /// Makes `name` run an embedder's builtin.
    pub(crate) fn install_builtin(&mut self, name: &[u8], builtin: &'static Builtin) {
        self.commands.set_builtin(name, Some(builtin));
    }

    /// The shell function with this name.
    pub(crate) fn shell_function(&self, name: &[u8]) -> Option<Rc<ShellFunction>> {
        self.commands.function_named(name).cloned()
    }

    /// In order of name.
    pub(crate) fn shell_functions(&self) -> Vec<Rc<ShellFunction>> {
        let mut all: Vec<_> = self.commands.functions().cloned().collect();
        all.sort_by(|a, b| a.definition.name.cmp(&b.definition.name));
        all
    }

    /// Returns whether there was such a function.
    pub(crate) fn remove_shell_function(&mut self, name: &[u8]) -> bool {
        self.commands.remove_function(name).is_some()
    }

    fn check_function_name(&self, function: &FunctionDefinition) -> Result<()> {
        let (name, is_posix) = (&function.name, self.language().is_posix());
        let message = if name.is_empty() || is_posix && !crate::code::names::is_name(name) {
            let word = function.syntax.name().map(|word| word.range().into()).unwrap_or_default();
            format!("`{}': not a valid identifier", Str::from(function.location.source.slice(word)))
        } else if is_posix && self.library.builtin(name).is_some_and(|it| it.is_special) {
            format!("`{name}': is a special builtin")
        } else {
            return Ok(());
        };
        let error = Unwind::failure(message);
        Err(if is_posix {
            error.with_status(2).into_fatal().in_bash(InBash::SpecialBuiltin)
        } else {
            error
        })
    }

    pub(super) fn define_function(&mut self, definition: &Rc<FunctionDefinition>) -> Result<i32> {
        let name: &Str = &definition.name;
        if self.language().is_bash() {
            self.check_function_name(definition)?;
        }
        if name.is_empty() {
            return Err(Unwind::failure("a function's name cannot have quotes or expansions"));
        }
        let attrs = self.shell_function(name).map_or(Attrs::empty(), |old| old.attrs.get());
        if attrs.contains(Attrs::READONLY) {
            return Err(Unwind::failure(format!("{name}: readonly function")));
        }
        let function = ShellFunction { definition: definition.clone(), attrs: attrs.into() };
        if self.options.has(Opt::AllExport) {
            function.attrs.set(attrs | Attrs::EXPORTED);
            self.note_exported_function();
        }
        self.commands.define(name, Rc::new(function));
        Ok(0)
    }
}
