//! Finds mistakes in a script without running any of it.
//!
//! ```
//! use ysh_syntax::{ParseOptions, lint};
//!
//! let findings = lint::lint(b"echo $['a b'.split(' ')[0].uper()]\n", ParseOptions::YSH);
//! assert_eq!(findings[0].rule.code(), "unknown-method");
//! assert_eq!(findings[0].help.as_deref(), Some("did you mean 'upper'?"));
//! ```
//!
//! An [`Analysis`] also follows `use` and `source`, and answers an editor's questions.

mod analysis;
mod checker;
mod dialect;
mod directives;
mod finding;
mod model;
mod rule;
mod rules;
mod selection;
mod support;
mod symbol;
#[cfg(test)]
mod tests;
mod types;
mod walk;

pub use analysis::{Analysis, Defaults, Files, Load};
pub use dialect::dialect_of;
use finding::Trust;
pub use finding::{Edit, Finding, Fix, Severity, apply_fixes, apply_fixes_if};
pub use rule::Rule;
pub use selection::{Code, Selection, UnknownCode};
pub use symbol::{Symbol, SymbolKind};
pub use types::Type;

/// The findings in a script, in order. Other files that it loads may define anything.
pub fn lint(text: &[u8], options: crate::ParseOptions) -> Vec<Finding> {
    Analysis::new(text, options).findings()
}
