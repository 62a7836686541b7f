//! The values of the YSH language: their operators, cycle collection, JSON and J8 Notation,
//! tables, and pretty printing.
//!
#![doc = include_str!("../README.md")]
#![warn(missing_docs)]

mod error;
mod heap;
pub mod j8;
pub mod json;
pub mod number;
pub mod ops;
pub mod pretty;
#[cfg(feature = "serde")]
pub mod serde;
pub mod table;
mod types;

#[doc(hidden)]
pub use error::hidden_bytes;
pub use error::{ErrorKind, ValueError};
#[doc(hidden)]
pub use heap::PoolVec;
pub use heap::{Gc, Opaque, OpaqueType, Trace, Tracer};
pub use types::{
    BashArray, BashAssoc, BigInt, Dict, List, ListMut, Map, MapIter, NativeHeader, Obj, Range,
    SparseArray, Str, Value,
};

/// The cycle collector and the memory gauge. Each thread has its own.
pub mod gc {
    pub use crate::heap::{check_room, collect, collect_if_due, live_bytes, replace_ceiling};
}

/// The sizes past which an operation is refused with [`ErrorKind::Limit`].
pub mod limits {
    /// The longest string that an operator builds: 2 GiB.
    pub const STR_BYTES: usize = (1 << 31) - 1;
    /// The longest list that an operator builds.
    pub const LIST_ITEMS: usize = 1 << 27;
    /// The most bits in an integer: about 1.26 million decimal digits.
    pub const INT_BITS: u64 = 1 << 22;
    /// The deepest nesting of lists and dicts that is read from or written as JSON.
    pub const JSON_DEPTH: usize = 10_000;
    /// The longest row of a table, and so the longest cell: 32 MiB.
    pub const TABLE_ROW_BYTES: usize = 1 << 25;
    /// The most columns in a table.
    pub const TABLE_COLUMNS: usize = 100_000;
}
