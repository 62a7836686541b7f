//! How the layers above declare builtins, funcs and methods, and what those receive.

pub(crate) mod builtin;
pub(crate) mod flags;
pub(crate) mod func;
pub(crate) mod host_func;
pub(crate) mod library;
pub(crate) mod tally;

pub(crate) use builtin::{Builtin, Invocation, TypedArgs};
pub(crate) use func::{Args, FromValue, Func};
pub(crate) use host_func::HostFunc;
pub(crate) use library::Library;
pub(crate) use tally::Tally;
