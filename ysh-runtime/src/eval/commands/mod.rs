//! Running commands and scripts.

mod bash_errors;
pub(crate) mod command;
pub(crate) mod evaluate;
pub(crate) mod inspect;
pub(crate) mod invoke;
pub(crate) mod modules;
pub(crate) mod prompted;
pub(crate) mod pure;
pub(crate) mod report;
pub(crate) mod script;
pub(crate) mod select;
pub(crate) mod simple;
pub(crate) mod table;
mod text_cache;

pub(crate) use script::check_syntax;
pub(crate) use table::{Commands, Target};
use ysh_value::{Dict, Map, Str};

use crate::base::source::Span;
use crate::eval::native::TypedArgs;

/// Code that `eval` makes up could otherwise fill memory with names.
const MOST_INTERNED: usize = 1 << 14;

#[derive(Default)]
pub(crate) struct State {
    /// Above zero inside a condition, where `errexit` and the ERR trap do not apply.
    pub(crate) condition_depth: u32,
    /// Whether a `try` of this process is around the running command.
    pub(crate) is_in_try: bool,
    /// The number of loops around the running command, which `break` can leave.
    pub(crate) loop_depth: u32,
    /// The number of active shell functions.
    pub(crate) function_depth: u32,
    /// The status of the running command's last command substitution.
    pub(crate) substitution_status: Option<i32>,
    /// The statuses of the last command if it was a pipeline, for `PIPESTATUS`. Any other command
    /// clears them, and sets `simple_status`.
    pub(crate) pipe_status: Vec<i32>,
    pub(crate) simple_status: Option<i32>,
    /// The statuses of the last pipeline, for `_pipeline_status`.
    pub(crate) last_pipeline: Vec<i32>,
    /// The whole of the running command, for `BASH_COMMAND`.
    pub(crate) command: Span,
    /// The main program's path, if it is a file.
    pub(crate) script: Option<Str>,
    /// How many commands the main program has read.
    pub(crate) command_number: usize,
    /// `c` or `s`, for `$-`, if the program is the code of `-c` or comes from standard input.
    pub(crate) source_letter: Option<u8>,
    /// `_error`, once a `try` has run.
    pub(crate) error: Option<Dict>,
    pub(crate) modules: modules::Modules,
    texts: text_cache::TextCache,
    /// The address of the command after which this process ends, and the depth of calls there.
    last_command: (usize, usize),
    /// The command that last showed an error of its own, so that `errexit` need not show another.
    pub(crate) last_reported: Option<(crate::base::source::Location, String)>,
    /// Whether `strict_errexit` is watching the words of `local` or the like.
    is_declaring: bool,
    /// What is put aside in pure mode.
    world: Option<pure::World>,
    names: Map<Str>,
    spare_words: Vec<Vec<Str>>,
    spare_typed: Vec<TypedArgs>,
}

impl State {
    /// One shared string for each name in the program, so that most comparisons are of addresses.
    pub(crate) fn intern(&mut self, name: &[u8]) -> Str {
        let name = Str::from(name);
        if self.names.len() >= MOST_INTERNED {
            return self.names.get(&name).cloned().unwrap_or(name);
        }
        self.names.get_or_insert_with(&name, || name.clone()).clone()
    }
}
