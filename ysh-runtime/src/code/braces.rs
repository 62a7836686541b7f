//! Words with brace expansions: `{a,b}` and `{1..9}`.

use ysh_value::Str;

use super::word::Part;
use crate::base::source::Span;

/// A word with at least one brace expansion.
pub(crate) struct Braces {
    pub(crate) parts: Box<[Part]>,
    /// `None` if it nests past the limit.
    pub(crate) tree: Option<Sequence>,
    pub(crate) has_extglob: bool,
    pub(crate) span: Span,
}

/// Items that are joined, in every combination.
pub(crate) struct Sequence {
    pub(crate) items: Vec<Item>,
    pub(crate) count: u64,
}

pub(crate) enum Item {
    Literal(Str),
    /// One of the word's parts that is not unquoted text, by index.
    Part(usize),
    /// Alternatives, each with the number of words that come before its own.
    Choice(Vec<(u64, Sequence)>),
    Range(Range),
}

pub(crate) struct Range {
    pub(crate) first: i64,
    pub(crate) step: i128,
    pub(crate) count: u64,
    /// The least number of characters in a number, or `None` for letters.
    pub(crate) width: Option<usize>,
}

impl Item {
    pub(crate) fn count(&self) -> u64 {
        match self {
            Self::Literal(_) | Self::Part(_) => 1,
            Self::Choice(all) => {
                all.last().map_or(1, |(before, it)| before.saturating_add(it.count))
            }
            Self::Range(range) => range.count,
        }
    }
}

impl Sequence {
    pub(crate) fn new(items: Vec<Item>) -> Self {
        let count = items.iter().map(Item::count).fold(1, u64::saturating_mul);
        Self { items, count }
    }
}
