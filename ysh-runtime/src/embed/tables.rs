//! Joins the layers: the tables that `eval` receives, and the shell that the programs start.

use crate::base::language::Dialect;
use crate::eval::Interp;
use crate::eval::native::Library;
use crate::host::Host;
use crate::interactive::{self, Shell, completion, history};
use crate::library::builtins::{control, data, process, state, text};
use crate::library::{bundled, funcs, globals, keywords, methods};

pub(crate) static LIBRARY: Library = Library {
    // The areas with the most used builtins come first, as a name is found by a search.
    builtins: &[
        text::BUILTINS,
        control::BUILTINS,
        state::BUILTINS,
        process::BUILTINS,
        data::BUILTINS,
        interactive::builtins::BUILTINS,
    ],
    funcs: &[funcs::FUNCS, methods::FUNCS, data::FUNCS],
    keywords: || keywords::entries().collect(),
    script: bundled::find,
    global: globals::global,
    global_names: globals::global_names,
    constructor: funcs::type_objects::type_constructor,
    format: text::printf::format_value,
    suggest_command: completion::names::suggest_command,
    record_command: |interp, parse| history::record_command(interp, parse.source().bytes()),
    history_number: history::history_number,
    truncate_history_file: history::file::truncate_history_file,
};

impl Shell {
    /// Starts a shell on `host`.
    pub fn new(dialect: Dialect, host: impl Host + 'static) -> Self {
        Self { interp: Interp::new(dialect, Box::new(host), &LIBRARY) }
    }
}
