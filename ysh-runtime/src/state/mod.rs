//! The shell's state: small owners that know nothing of the interpreter.

pub(crate) mod aliases;
pub(crate) mod commands;
pub(crate) mod frame;
pub(crate) mod hay;
pub(crate) mod positional;
pub(crate) mod store;
