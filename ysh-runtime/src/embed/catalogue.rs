//! Every builtin, func, method, option and keyword, with its signature and help.
//!
//! Each is declared once, beside its code, by one piece of text:
//!
//! ```text
//! Str.split(sep: Str|Eggex; count: Int = -1) -> List[Str]
//! Cuts the string at each separator. More prose may follow.
//!
//!     echo @['a:b'.split(':')]  # => a b
//! ```
//!
//! The first line is the signature. The example is the indented part: it is YSH unless its first
//! line is `# osh`, and each `# =>` gives a line that it prints.

pub use crate::base::entry::{Entry, Kind};

/// The whole catalogue.
pub fn entries() -> impl Iterator<Item = Entry> {
    super::LIBRARY.entries()
}
