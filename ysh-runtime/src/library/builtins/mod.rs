//! Builtin commands, by area.

pub(crate) mod control;
pub(crate) mod data;
pub(crate) mod process;
pub(crate) mod state;
pub(crate) mod text;

use crate::eval::native::Builtin;

/// The areas with the most used builtins come first, as a name is found by a search.
pub(crate) static TABLES: &[&[&[Builtin]]] = &[
    text::BUILTINS,
    control::BUILTINS,
    state::BUILTINS,
    process::BUILTINS,
    data::BUILTINS,
    crate::interactive::builtins::BUILTINS,
];
