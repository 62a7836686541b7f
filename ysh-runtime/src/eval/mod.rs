//! Running code. This is the only layer that adds methods to [`Interp`].

pub(crate) mod arith;
pub(crate) mod callable;
pub(crate) mod commands;
pub(crate) mod conditions;
pub(crate) mod declarations;
pub(crate) mod hints;
pub(crate) mod interp;
mod lowering;
pub(crate) mod native;
pub(crate) mod patterns;
pub(crate) mod print;
pub(crate) mod processes;
pub(crate) mod trace;
pub(crate) mod variables;
pub(crate) mod vm;
pub(crate) mod words;

pub(crate) use interp::Interp;
