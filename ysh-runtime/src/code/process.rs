//! The commands and substitutions that make processes.

use ysh_value::Str;

use super::Chunk;
use super::word::{Word, Words};
use crate::base::source::Span;

pub(crate) enum ProcessCommand {
    Subshell(Box<Chunk>),
    Pipeline(Box<[Stage]>),
    /// The stages of a pipeline, or one for any other command.
    Background(Box<[Stage]>),
    Coprocess {
        name: Option<Word>,
        body: Box<Stage>,
    },
    Timed {
        body: Box<Chunk>,
        is_posix: bool,
    },
}

/// The code of a subshell, with what lowering found out about it.
pub(crate) struct Subprogram {
    pub(crate) body: Chunk,
    pub(crate) confinement: Option<Confined>,
    /// It is YSH that assigns to nothing.
    pub(crate) is_read_only: bool,
}

/// What one process of a job runs.
pub(crate) struct Stage {
    pub(crate) program: Subprogram,
    pub(crate) span: Span,
    /// `|&` follows it.
    pub(crate) pipes_stderr: bool,
    /// It is a simple command, which the DEBUG trap sees before the process starts.
    pub(crate) is_simple: bool,
    /// It was written in parentheses, so it never runs in the shell itself.
    pub(crate) is_subshell: bool,
    /// It is a builtin such as `read`, which would have no effect in a subshell.
    pub(crate) only_assigns: bool,
}

pub(crate) enum CommandSub {
    Commands(Box<Subprogram>),
    /// `$(< path)`
    File(Words),
    /// Backticks whose text is parsed when it runs.
    Text(Str),
}

pub(crate) struct ProcessSub {
    pub(crate) body: Chunk,
    /// The path, if bash would take the body for `cat`: `<(< path)`.
    pub(crate) file: Option<Words>,
    /// `>(body)`
    pub(crate) is_output: bool,
}

/// Code that can do nothing but print and set variables, if that is true of its commands. What their
/// names mean is known only when it runs.
pub(crate) struct Confined {
    /// Each name, and whether all its uses are confined if it means the builtin.
    pub(crate) commands: Vec<(Str, bool)>,
}
