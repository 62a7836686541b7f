#![doc = include_str!("../README.md")]
#![warn(missing_docs)]

mod base;
mod code;
mod embed;
mod eval;
pub mod host;
mod interactive;
mod library;
mod lower;
mod state;

pub use base::diagnostic::{Caller, Diagnostic, DiagnosticKind, Excerpt, Severity};
pub use base::language::Dialect;
pub use embed::catalogue;
pub use embed::{Budget, Call, Interpreter, StopHandle};
pub use ysh_value as value;

/// What the `ysh` and `osh` binaries need beyond the public interface. It may change at any time.
#[doc(hidden)]
pub mod internal {
    pub use crate::base::shortcuts::shortcut_list;
    pub use crate::eval::variables::process_facts::BASH_MARK;
    pub use crate::interactive::*;
}

/// Runs the examples of the manual's page as tests.
#[cfg(doctest)]
#[doc = include_str!("../../docs/embedding.md")]
struct EmbeddingManual;
