//! Leftmost-longest matching on the automata of `regex-automata`.
//!
//! Nothing is built until a search needs it. A pattern is first compiled for ASCII text, where
//! every class is one byte and needs no Unicode table. That automaton stops at the first byte
//! above 127, and only then is the full one built.

mod automaton;
mod backref;
mod counted;
mod groups;
mod hir;
mod program;
mod starts;
mod table;
mod threads;
mod unicode;

pub(crate) use backref::BackReferences;
pub(crate) use groups::Slots;
pub(crate) use hir::Alphabet;
pub(crate) use program::{Extent, Program, Stop};
pub(crate) use threads::Work;
