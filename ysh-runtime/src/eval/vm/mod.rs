//! The register machine.

pub(crate) mod call;
pub(crate) mod enter;
pub(crate) mod general;
mod iterate;
pub(crate) mod member;
pub(crate) mod operators;
pub(crate) mod proc;
pub(crate) mod rare;
pub(crate) mod registers;
pub(crate) mod run;
pub(crate) mod stack;
pub(crate) mod variables;

pub(crate) use call::gather_arguments;
pub(crate) use iterate::{Stdin, Stream};
pub(crate) use stack::{CallInfo, CallKind, Machine};
