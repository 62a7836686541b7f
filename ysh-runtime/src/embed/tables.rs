//! Joins the layers: the tables that `eval` receives, and the shell that the programs start.

use crate::base::language::Dialect;
use crate::eval::Interp;
use crate::eval::native::Library;
use crate::host::Host;
use crate::interactive::{self, Shell, completion, history};
use crate::library::builtins::{control, data, process, state, table, text};
use crate::library::{bundled, funcs, globals, keywords, methods};

pub(crate) static LIBRARY: Library = Library {
    // The areas with the most used builtins come first, as a name is found by a search.
    builtins: &[
        text::BUILTINS,
        control::BUILTINS,
        state::BUILTINS,
        process::BUILTINS,
        data::BUILTINS,
        table::BUILTINS,
        interactive::builtins::BUILTINS,
    ],
    only: None,
    of_bash: || &LIBRARY_OF_BASH,
    print_help: data::help::print_help,
    funcs: &[funcs::FUNCS, methods::FUNCS, data::FUNCS],
    keywords: || keywords::entries().collect(),
    script: bundled::find,
    global: globals::global,
    global_names: globals::global_names,
    constructor: funcs::type_objects::type_constructor,
    type_part: funcs::type_objects::type_part,
    format: text::printf::format_value,
    suggest_command: completion::names::suggest_command,
    record_command: |interp, parse| history::record_command(interp, parse.source().bytes()),
    expand_history: history::expand_script_line,
    history_number: history::history_number,
    truncate_history_file: history::file::truncate_history_file,
};

#[rustfmt::skip]
const BUILTINS_OF_BASH: &[&str] = &[
    ".", ":", "[", "alias", "bg", "bind", "break", "builtin", "caller", "cd", "command", "compgen",
    "complete", "compopt", "continue", "declare", "dirs", "disown", "echo", "enable", "eval", "exec",
    "exit", "export", "false", "fc", "fg", "getopts", "hash", "help", "history", "jobs", "kill", "let",
    "local", "logout", "mapfile", "popd", "printf", "pushd", "pwd", "read", "readarray", "readonly",
    "return", "set", "shift", "shopt", "source", "suspend", "test", "times", "trap", "true", "type",
    "typeset", "ulimit", "umask", "unalias", "unset", "wait",
];

static LIBRARY_OF_BASH: Library =
    Library { only: Some(BUILTINS_OF_BASH), funcs: &[], script: |_| None, ..LIBRARY };

pub(super) fn library_for(dialect: Dialect) -> &'static Library {
    if dialect == Dialect::Bash { &LIBRARY_OF_BASH } else { &LIBRARY }
}

impl Shell {
    /// Starts a shell on `host`.
    pub fn new(dialect: Dialect, host: impl Host + 'static) -> Self {
        Self { interp: Interp::new(dialect, Box::new(host), library_for(dialect)) }
    }
}
