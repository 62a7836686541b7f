//! Compares glob patterns, and words that are only partly known.

use crate::lint::rules::prelude::*;

/// Longer patterns are not compared, which takes quadratic time.
const MAX_LENGTH: usize = 128;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Item {
    Letter(char),
    /// `?`
    Any,
    /// `[ab]`: some letter, but not just any.
    Class,
    /// `*`
    Many,
    /// An expansion or an extended glob: some text, but not just any.
    Unknown,
}

pub struct Glob(Vec<Item>);

impl Glob {
    pub fn pattern(word: &Spelt) -> Option<Self> {
        let mut items = Vec::new();
        let mut letters = word.text.chars().zip(word.bare.chars());
        if word.text.len() > MAX_LENGTH || word.bare.starts_with('~') {
            return None;
        }
        while let Some((letter, bare)) = letters.next() {
            items.push(match bare {
                _ if letter == HOLE => Item::Unknown,
                '*' => Item::Many,
                '?' => Item::Any,
                '[' if letters.clone().any(|it| it.1 == ']') => {
                    let mut inner = String::new();
                    for (_, bare) in letters.by_ref() {
                        let is_in_name = inner.matches("[:").count() > inner.matches(":]").count();
                        if bare == ']' && !is_in_name && !matches!(&*inner, "" | "!" | "^") {
                            break;
                        }
                        inner.push(bare);
                    }
                    Item::Class
                }
                _ => Item::Letter(letter),
            });
        }
        Some(Self(items))
    }

    /// A word in which `*` and `?` are only text.
    pub fn subject(word: &Spelt) -> Option<Self> {
        let item = |letter| if letter == HOLE { Item::Unknown } else { Item::Letter(letter) };
        (word.text.len() <= MAX_LENGTH && !word.bare.starts_with('~'))
            .then(|| Self(word.text.chars().map(item).collect()))
    }

    /// Whether some text may fit both.
    pub fn overlaps(&self, other: &Self) -> bool {
        let is_open = |item: &Item| matches!(item, Item::Many | Item::Unknown);
        self.aligns(
            other,
            is_open,
            is_open,
            |ours, theirs| !matches!((ours, theirs), (Item::Letter(a), Item::Letter(b)) if a != b),
        )
    }

    /// Whether it certainly matches all that `other` does.
    pub fn covers(&self, other: &Self) -> bool {
        self.aligns(
            other,
            |item| *item == Item::Many,
            |_| false,
            |ours, theirs| match ours {
                Item::Letter(_) => ours == theirs,
                Item::Any => !matches!(theirs, Item::Many | Item::Unknown),
                _ => false,
            },
        )
    }

    /// Whether the items can be paired off, when one that stretches takes any run of the other's.
    fn aligns(
        &self,
        other: &Self,
        we_stretch: impl Fn(&Item) -> bool,
        they_stretch: impl Fn(&Item) -> bool,
        fit: impl Fn(Item, Item) -> bool,
    ) -> bool {
        // Whether the rest of ours aligns with each suffix of theirs.
        let mut below = vec![false; other.0.len() + 1];
        let mut row = below.clone();
        for ours in (0..=self.0.len()).rev().map(|at| self.0.get(at)) {
            for at in (0..row.len()).rev() {
                let theirs = other.0.get(at);
                row[at] = match (ours, theirs) {
                    (None, None) => true,
                    _ if ours.is_some_and(&we_stretch) || theirs.is_some_and(&they_stretch) => {
                        below[at] || theirs.is_some() && row[at + 1]
                    }
                    (Some(&ours), Some(&theirs)) => fit(ours, theirs) && below[at + 1],
                    _ => false,
                };
            }
            std::mem::swap(&mut below, &mut row);
        }
        below[0]
    }
}
