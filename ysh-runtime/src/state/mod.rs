//! The shell's state: small owners that know nothing of the interpreter.

pub(crate) mod aliases;
pub(crate) mod commands;
pub(crate) mod descriptors;
pub(crate) mod directories;
pub(crate) mod frame;
pub(crate) mod hay;
pub(crate) mod input;
pub(crate) mod jobs;
pub(crate) mod paths;
pub(crate) mod positional;
pub(crate) mod signals;
pub(crate) mod spool;
pub(crate) mod store;
pub(crate) mod traps;
