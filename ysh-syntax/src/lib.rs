//! Lossless parser, linter and formatter for YSH and bash.
//!
#![doc = include_str!("../README.md")]
#![warn(missing_docs)]

pub mod ast;
mod diagnostic;
mod escape;
#[doc(hidden)]
pub mod foreign;
mod format;
mod grammar;
mod kind;
mod lexer;
pub mod lint;
mod options;
mod parse;
mod parser;
mod source;

pub use diagnostic::Diagnostic;
pub use format::{Indent, Style, format, format_with};
pub use kind::{Language, SyntaxElement, SyntaxKind, SyntaxNode, SyntaxToken};
pub use options::ParseOptions;
pub use parse::{
    Aliases, CommandReader, Fragment, LineSource, MAX_NESTING, NoAliases, Parse, TextLines, check,
    parse, parse_fragment,
};
pub use rowan::{TextRange, TextSize};
pub use source::Source;
