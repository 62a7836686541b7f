//! How builtin commands are declared and called.

use ysh_value::{Str, Value};

use crate::base::error::{Result, Unwind};
use crate::base::source::Span;
use crate::eval::Interp;
use crate::eval::callable::Block;

/// A builtin command.
pub(crate) struct Builtin {
    pub(crate) name: &'static str,
    pub(crate) doc: &'static str,
    /// Returns the exit status.
    pub(crate) run: fn(&mut Interp, &Invocation<'_>) -> Result<i32>,
    pub(crate) takes_typed_args: bool,
    pub(crate) is_special: bool,
    pub(crate) is_private: bool,
    pub(crate) is_foreign: bool,
    pub(crate) is_ysh_only: bool,
}

impl Builtin {
    /// The first word of `doc` is the name.
    pub(crate) const fn new(
        doc: &'static str,
        run: fn(&mut Interp, &Invocation<'_>) -> Result<i32>,
    ) -> Self {
        let name = crate::base::entry::head(doc, b' ');
        Self {
            name,
            doc,
            run,
            takes_typed_args: false,
            is_special: false,
            is_private: false,
            is_foreign: false,
            is_ysh_only: false,
        }
    }

    /// It accepts typed arguments or a block; to other builtins they are a usage error.
    pub(crate) const fn typed(mut self) -> Self {
        self.takes_typed_args = true;
        self
    }

    /// It stands for commands that are defined elsewhere, and have no page in the catalogue.
    pub(crate) const fn foreign(mut self) -> Self {
        self.is_foreign = true;
        self
    }

    /// Whether it stands for a function that `source-bash` defined.
    pub(crate) fn is_from_bash(&self) -> bool {
        self.is_foreign && self.name == "source-bash"
    }

    /// Whether `--help` asks for its page. As in bash, to some that is a word like any other.
    pub(crate) fn has_help_flag(&self) -> bool {
        !self.is_foreign
            && !self.is_private
            && !matches!(self.name, ":" | "[" | "echo" | "false" | "test" | "true")
    }

    /// A special builtin of POSIX.
    pub(crate) const fn special(mut self) -> Self {
        self.is_special = true;
        self
    }

    /// Outside YSH its name is free for a program.
    pub(crate) const fn ysh_only(mut self) -> Self {
        self.is_ysh_only = true;
        self
    }

    /// It runs only through `builtin` and `invoke`, as a program has the same name.
    pub(crate) const fn private(mut self) -> Self {
        self.is_private = true;
        self
    }
}

/// What follows a command's words: `(1, 2; named=3) { block }`.
#[derive(Clone, Default)]
pub(crate) struct TypedArgs {
    pub(crate) positional: Vec<Value>,
    pub(crate) named: Vec<(Str, Value)>,
    pub(crate) block: Option<Value>,
    /// The brackets, with what they hold.
    pub(crate) span: Span,
}

/// The arguments of one command.
#[derive(Clone, Copy)]
pub(crate) struct Invocation<'a> {
    /// The name, then the other words.
    pub(crate) argv: &'a [Str],
    pub(crate) typed: Option<&'a TypedArgs>,
}

impl<'a> Invocation<'a> {
    /// The words after the name.
    pub(crate) fn words(&self) -> &'a [Str] {
        self.argv.get(1..).unwrap_or_default()
    }

    pub(crate) fn positional(&self) -> &'a [Value] {
        self.typed.map_or(&[], |typed| &typed.positional)
    }

    pub(crate) fn named(&self, name: &str) -> Option<&'a Value> {
        let pair = self.typed?.named.iter().rfind(|(key, _)| **key == *name.as_bytes());
        pair.map(|(_, value)| value)
    }

    /// Refuses more than `most` positional arguments, and named ones that are not in `names`.
    pub(crate) fn check_typed(&self, most: usize, names: &[&str]) -> Result<()> {
        let Some(typed) = self.typed else { return Ok(()) };
        let given = typed.positional.len();
        if given > most {
            let message = format!("expected at most {most} typed arguments, got {given}");
            return Err(Unwind::type_error(message).at(typed.span));
        }
        match typed.named.iter().find(|(key, _)| !names.iter().any(|it| *it.as_bytes() == **key)) {
            Some((key, _)) => Err(Unwind::type_error(format!("unexpected named argument '{key}'"))
                .with_near_miss(key, names)
                .at(typed.span)),
            None => Ok(()),
        }
    }

    /// The block, if one was passed.
    pub(crate) fn block(&self) -> Result<Option<&'a Block>> {
        self.typed.and_then(|typed| typed.block.as_ref()).map(Block::expect).transpose()
    }

    /// The block of a builtin that takes one and no other typed argument.
    pub(crate) fn required_block(&self) -> Result<&'a Block> {
        self.check_typed(0, &[])?;
        self.block()?.ok_or_else(|| Unwind::usage("expected a block"))
    }
}
