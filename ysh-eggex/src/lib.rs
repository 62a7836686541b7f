//! Eggex, POSIX ERE and glob patterns with leftmost-longest matching.
//!
#![doc = include_str!("../README.md")]
#![warn(missing_docs)]

mod chars;
mod class;
mod eggex;
mod engine;
mod error;
mod glob;
mod options;
mod parse;
mod regex;
mod shared;
mod tree;

pub use eggex::{Dialect, Eggex, Reference, ReferenceKind, Splice, Template};
pub use error::{Error, ErrorKind};
pub use glob::Glob;
pub use options::Options;
pub use regex::{Captures, Regex};
pub use shared::Shared;
