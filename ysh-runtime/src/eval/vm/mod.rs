//! The register machine.

pub(crate) mod call;
mod calls;
pub(crate) mod enter;
mod fused;
pub(crate) mod general;
mod iterate;
pub(crate) mod member;
mod numbers;
pub(crate) mod operators;
pub(crate) mod proc;
mod promotion;
pub(crate) mod rare;
pub(crate) mod registers;
pub(crate) mod run;
pub(crate) mod stack;
mod unwind;
pub(crate) mod variables;

pub(crate) use call::gather_arguments;
pub(crate) use calls::CallKind;
pub(crate) use iterate::{Stdin, Stream};
pub(crate) use stack::{CallInfo, Machine};
