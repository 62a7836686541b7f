#![doc = include_str!("../README.md")]
#![warn(missing_docs)]

mod arith;
mod builtins;
mod callable;
pub mod catalogue;
mod code;
mod cond;
mod diagnostic;
mod embed;
mod error;
mod exec;
mod expand;
mod front;
mod funcs;
pub mod host;
mod interp;
mod library;
mod lower;
mod methods;
mod options;
mod pattern;
mod process;
mod reflect;
mod shortcuts;
mod source;
mod trace;
mod vars;
mod vm;

pub use diagnostic::{Caller, Diagnostic, Excerpt, Severity};
pub use embed::{Budget, Call, Dialect, Interpreter};
pub use ysh_value as value;

/// What the `ysh` and `osh` binaries need beyond the public interface. It may change at any time.
#[doc(hidden)]
pub mod internal {
    pub use crate::front::*;
    pub use crate::shortcuts::shortcut_list;
}

/// Runs the examples of the manual's page as tests.
#[cfg(doctest)]
#[doc = include_str!("../../docs/embedding.md")]
struct EmbeddingManual;
