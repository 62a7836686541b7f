//! Builtin commands, by area.

pub(crate) mod control;
pub(crate) mod data;
pub(crate) mod process;
pub(crate) mod state;
pub(crate) mod table;
pub(crate) mod text;
