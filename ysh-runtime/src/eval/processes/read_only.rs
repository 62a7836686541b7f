//! What a trial may call when its variables were not saved: only code that reads and prints.

use crate::base::error::Result;
use crate::code::CommandKind;
use crate::code::definition::Definition;
use crate::code::process::Subprogram;
use crate::eval::Interp;
use crate::eval::commands::Target;
use crate::eval::native::{Builtin, Func};
use crate::lower;

#[rustfmt::skip]
const BUILTINS: &[&str] = &[
    "echo", "write", "printf", "true", "false", ":", "test", "[", "pwd", "return", "break", "continue",
    "exit",
];
#[rustfmt::skip]
const FUNCS: &[&str] = &[
    "len", "type", "bool", "int", "float", "str", "list", "dict", "get", "keys", "values", "join",
    "abs", "min", "max", "sum", "round", "sorted", "toJson", "toJson8", "fromJson", "fromJson8",
];

impl Interp {
    /// Whether a substitution in YSH is worth a trial.
    pub(super) fn may_only_read(&mut self, program: &Subprogram) -> bool {
        program.is_read_only
            && program.body.commands.iter().all(|command| match &command.kind {
                CommandKind::Simple(simple) => simple.name.is_some_and(|name| {
                    matches!(self.resolve_name(name), Target::Builtin(_) | Target::Proc(_))
                }),
                _ => true,
            })
    }

    /// Gives up a trial before a builtin that could change the shell.
    #[cold]
    pub(in crate::eval) fn admit_builtin(&mut self, builtin: &Builtin) -> Result<()> {
        if BUILTINS.contains(&builtin.name) { Ok(()) } else { self.refuse_unsaved_assignment() }
    }

    /// The same for a builtin func or method.
    #[cold]
    pub(in crate::eval) fn admit_func(&mut self, func: &Func) -> Result<()> {
        let only_reads = match func.receiver() {
            Some(receiver) => matches!(receiver, "Str" | "Match"),
            None => FUNCS.contains(&func.name()),
        };
        if only_reads { Ok(()) } else { self.refuse_on_trial() }
    }

    /// The same for a proc or func.
    #[cold]
    pub(in crate::eval) fn admit_callable(&mut self, definition: &Definition) -> Result<()> {
        let names = || definition.signature.ids.iter().map(|&id| self.store.name(id).clone());
        let only_reads = lower::only_reads(definition, || names().collect());
        if only_reads { Ok(()) } else { self.refuse_on_trial() }
    }
}
