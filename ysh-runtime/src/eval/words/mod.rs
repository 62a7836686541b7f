//! Word expansion.
//!
//! A word is lowered to [`Part`]s. Most words are then joined straight into a string. The others
//! pass through [`Runs`], which remembers what was quoted, to become fields or a pattern.

pub(crate) mod braces;
pub(crate) mod cache;
pub(crate) mod fields;
pub(crate) mod formatters;
pub(crate) mod ifs;
pub(crate) mod param;
pub(crate) mod pathname;
pub(crate) mod pattern;
pub(crate) mod prompt;
pub(crate) mod reference;
pub(crate) mod runs;
pub(crate) mod settings;
pub(crate) mod text;
pub(crate) mod tilde;
pub(crate) mod time;

pub(crate) use cache::{Cached, FragmentCache};
pub(crate) use ifs::Ifs;
pub(crate) use param::change_case;
pub(crate) use reference::{Element, Reference};

use crate::code::word::Word;
use crate::eval::Interp;

#[derive(Default)]
pub(crate) struct State {
    pub(crate) arith: crate::eval::arith::State,
    settings: settings::Settings,
    references: FragmentCache<reference::Lowered>,
    prompts: FragmentCache<Word>,
    cursor: param::Cursor,
    zone: time::KnownZone,
    spare_runs: Vec<runs::Runs>,
    spare_bytes: Vec<u8>,
}

/// Buffers that have grown past this are freed, not kept for the next word.
const KEPT_CAPACITY: usize = 1 << 16;

impl Interp {
    /// Lends an empty buffer, which is usually allocated already.
    #[inline]
    pub(crate) fn with_bytes<T>(&mut self, body: impl FnOnce(&mut Self, &mut Vec<u8>) -> T) -> T {
        let mut bytes = std::mem::take(&mut self.expand.spare_bytes);
        let result = body(self, &mut bytes);
        if bytes.capacity() <= KEPT_CAPACITY {
            bytes.clear();
            self.expand.spare_bytes = bytes;
        }
        result
    }
}
