//! What the layers above hand down, so that `eval` knows no builtin by its path.

use ysh_syntax::Parse;
use ysh_value::{Obj, Str, Value};

use super::{Builtin, Func};
use crate::base::entry::{Entry, Kind};
use crate::base::error::{Result, Unwind};
use crate::eval::{Interp, variables};

/// The keywords for which bash has help.
const SHELL_TOPICS: &[&str] =
    &["[[", "case", "coproc", "for", "function", "if", "select", "time", "until", "while", "{"];

/// Tables of tables, one for each area.
pub(crate) type Areas<T> = &'static [&'static [&'static [T]]];

/// The tables of builtins and funcs, and the few services that syntax needs from their code.
pub(crate) struct Library {
    pub(crate) builtins: Areas<Builtin>,
    /// If this is given, no other builtin exists.
    pub(crate) only: Option<&'static [&'static str]>,
    /// The library of a shell that behaves as bash.
    pub(crate) of_bash: fn() -> &'static Library,
    /// Answers `--help` for a builtin.
    pub(crate) print_help: fn(&mut Interp, &Builtin) -> Result<()>,
    /// Funcs and methods.
    pub(crate) funcs: Areas<Func>,
    pub(crate) keywords: fn() -> Vec<Entry>,
    /// The text of a bundled script, such as `///ysh/math.ysh`.
    pub(crate) script: fn(&[u8]) -> Option<&'static [u8]>,
    /// What a name means when no variable has it.
    pub(crate) global: fn(&mut Interp, &[u8]) -> Option<Value>,
    pub(crate) global_names: fn(&Interp) -> Vec<&'static str>,
    /// The func that calling a type object runs.
    pub(crate) constructor: fn(&mut Interp, &Obj) -> Option<&'static Func>,
    /// An attribute of a type object that is not among its properties.
    pub(crate) type_part: fn(&mut Interp, &Value, &Str) -> Option<Value>,
    /// `${x %.3f}`
    pub(crate) format: fn(&mut Interp, &[u8], &Value) -> Result<Str>,
    /// Adds a hint to the error for a command that was not found.
    pub(crate) suggest_command: fn(&mut Interp, Unwind, &[u8]) -> Unwind,
    /// Adds a command of the main program to the history.
    pub(crate) record_command: fn(&mut Interp, &Parse),
    /// Replaces `!!` and its kin in a line of a script, given the earlier lines of its command.
    pub(crate) expand_history: fn(&mut Interp, &[u8], Vec<u8>) -> Vec<u8>,
    /// `HISTCMD`
    pub(crate) history_number: fn(&mut Interp) -> usize,
    /// Acts on a new `HISTFILESIZE`.
    pub(crate) truncate_history_file: fn(&mut Interp),
}

impl Library {
    pub(crate) fn all_builtins(&self) -> impl Iterator<Item = &'static Builtin> + use<> {
        let only = self.only;
        self.declared_builtins().filter(move |it| only.is_none_or(|names| names.contains(&it.name)))
    }

    fn declared_builtins(&self) -> impl Iterator<Item = &'static Builtin> + use<> {
        self.builtins.iter().flat_map(|area| area.iter()).flat_map(|table| table.iter())
    }

    pub(crate) fn all_funcs(&self) -> impl Iterator<Item = &'static Func> + use<> {
        self.funcs.iter().flat_map(|area| area.iter()).flat_map(|table| table.iter())
    }

    pub(crate) fn builtin(&self, name: &[u8]) -> Option<&'static Builtin> {
        let builtin = self.declared_builtins().find(|builtin| builtin.name.as_bytes() == name)?;
        self.only.is_none_or(|names| names.contains(&builtin.name)).then_some(builtin)
    }

    /// A func or method by its whole name, such as `len` or `Str.split`.
    pub(crate) fn func(&self, name: &[u8]) -> Option<&'static Func> {
        self.all_funcs().find(|func| func.name().as_bytes() == name)
    }

    /// The methods of a type, or of `io` or `vm`.
    pub(crate) fn methods_of<'a>(
        &self,
        receiver: &'a str,
    ) -> impl Iterator<Item = &'static Func> + use<'a> {
        self.all_funcs().filter(move |func| func.receiver() == Some(receiver))
    }

    /// The whole catalogue.
    pub(crate) fn entries(&self) -> impl Iterator<Item = Entry> + use<> {
        let commands = self.all_builtins().map(|it| Entry::new(Kind::Builtin, it.name, it.doc));
        let callables = self.all_funcs().map(|func| {
            let kind = if func.receiver().is_some() { Kind::Method } else { Kind::Func };
            Entry::new(kind, func.name(), func.doc)
        });
        let is_whole = self.only.is_none();
        let others =
            crate::base::options::entries().chain((self.keywords)()).chain(variables::entries());
        let is_shell_keyword =
            |entry: &Entry| entry.kind() == Kind::Keyword && SHELL_TOPICS.contains(&entry.name());
        commands
            .chain(callables)
            .chain(others.filter(move |entry| is_whole || is_shell_keyword(entry)))
    }
}
