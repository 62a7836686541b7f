//! The text of a word once its quotes are gone, with a hole for each expansion.
//!
//! A hole is spelt as an identifier, so text with holes can still be parsed as code.

use std::ops::Range;

use bstr::ByteSlice;
use ysh_syntax::{TextRange, TextSize};

use super::facts::Space;

const HOLE: &str = "__ysh_hole_";
const HOLE_END: &str = "__";

#[derive(Clone, Debug, Default)]
pub(super) struct Spelling {
    pub bytes: Vec<u8>,
    /// For each byte, where the file has it.
    offsets: Vec<TextSize>,
    /// The word in the file.
    pub range: TextRange,
}

impl Spelling {
    pub fn new(range: TextRange) -> Self {
        Self { range, ..Self::default() }
    }

    pub fn push(&mut self, byte: u8, offset: TextSize) {
        self.bytes.push(byte);
        self.offsets.push(offset);
    }

    /// Adds text that the file does not have.
    pub fn push_made_up(&mut self, text: &str) {
        text.bytes().for_each(|byte| self.push(byte, self.range.start()));
    }

    pub fn push_hole(&mut self, number: usize) {
        self.push_made_up(&format!("{HOLE}{number}{HOLE_END}"));
    }

    pub fn append(&mut self, other: &Self) {
        self.bytes.extend(&other.bytes);
        self.offsets.extend(&other.offsets);
    }

    pub fn slice(&self, part: Range<usize>) -> Self {
        let (bytes, offsets) = (self.bytes[part.clone()].into(), self.offsets[part].into());
        Self { bytes, offsets, range: self.range }
    }

    pub fn after(&self, start: usize) -> Self {
        self.slice(start..self.bytes.len())
    }

    /// The text, or nothing if it is not UTF-8.
    pub fn str(&self) -> &str {
        self.bytes.to_str().unwrap_or_default()
    }

    pub fn offset(&self, index: usize) -> TextSize {
        self.offsets.get(index).copied().unwrap_or(self.range.end())
    }

    /// Where the file has a part of the text.
    pub fn place(&self, part: Range<usize>) -> TextRange {
        let start = self.offset(part.start);
        let last = part.last().map(|last| self.offset(last) + TextSize::from(1));
        TextRange::new(start, last.unwrap_or(start).max(start))
    }

    pub fn whole(&self) -> TextRange {
        self.place(0..self.bytes.len())
    }

    /// The runs of bytes that could be one name.
    pub fn pieces(&self, space: Space) -> impl Iterator<Item = Range<usize>> {
        let mut start = 0;
        self.bytes.split(move |&byte| !is_in_name(byte, space)).filter_map(move |piece| {
            let range = start..start + piece.len();
            start = range.end + 1;
            (!piece.is_empty()).then_some(range)
        })
    }
}

pub(super) fn is_in_name(byte: u8, space: Space) -> bool {
    match space {
        Space::Variable => byte.is_ascii_alphanumeric() || byte == b'_',
        Space::Command => !byte.is_ascii_whitespace() && !b";&|()<>{}[]`'\"$=,\\".contains(&byte),
    }
}

pub(super) fn has_hole(text: &[u8]) -> bool {
    text.contains_str(HOLE)
}

/// Text with holes, taken apart.
pub(super) struct Pattern<'a> {
    /// The text before, between and after the holes.
    texts: Vec<&'a [u8]>,
    pub holes: Vec<usize>,
}

impl<'a> Pattern<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        let mut parts = text.split_str(HOLE);
        let mut pattern = Self { texts: parts.next().into_iter().collect(), holes: Vec::new() };
        for part in parts {
            let (number, rest) = part.split_once_str(HOLE_END).unwrap_or((b"", part));
            pattern.holes.extend(number.to_str().ok().and_then(|it| it.parse::<usize>().ok()));
            pattern.texts.push(rest);
        }
        pattern
    }

    pub fn is_only_holes(&self) -> bool {
        self.texts.iter().all(|text| text.is_empty())
    }

    /// Whether some values of the holes would make it `name`.
    pub fn may_be(&self, name: &str) -> bool {
        let [first, middle @ .., last] = &self.texts[..] else {
            return self.texts.first() == Some(&name.as_bytes());
        };
        let inner = name.as_bytes().strip_prefix(*first).and_then(|rest| rest.strip_suffix(*last));
        let after = |rest: &'_ [u8], text: &&[u8]| rest.find(text).map(|at| at + text.len());
        inner.is_some_and(|inner| {
            middle.iter().try_fold(0, |at, text| Some(at + after(&inner[at..], text)?)).is_some()
        })
    }
}
