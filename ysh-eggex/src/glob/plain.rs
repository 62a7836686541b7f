//! The commonest globs: a literal, with or without a `*` on either side.

use std::ops::Range;

use memchr::memmem;
use smallvec::SmallVec;

use crate::Options;
use crate::engine::Extent;

#[derive(Clone)]
pub(super) struct Plain {
    star_before: bool,
    text: SmallVec<[u8; 24]>,
    star_after: bool,
}

impl Plain {
    /// Gives `None` if the pattern has another shape.
    #[inline]
    pub(super) fn new(pattern: &[u8], options: Options) -> Option<Self> {
        let mut plain = Self { star_before: false, text: SmallVec::new(), star_after: false };
        let mut bytes = pattern.iter().copied();
        while let Some(byte) = bytes.next() {
            let byte = match byte {
                b'*' if plain.text.is_empty() => {
                    plain.star_before = true;
                    continue;
                }
                b'*' => {
                    plain.star_after = true;
                    continue;
                }
                b'?' | b'[' => return None,
                b'(' if options.extglob => return None,
                b'\\' => bytes.next().unwrap_or(byte),
                _ => byte,
            };
            if plain.star_after || options.ignore_case {
                return None;
            }
            plain.text.push(byte);
        }
        Some(plain)
    }

    #[inline]
    pub(super) fn is_match(&self, subject: &[u8]) -> bool {
        match (self.star_before, self.star_after) {
            (false, false) => subject == self.text.as_slice(),
            (false, true) => subject.starts_with(&self.text),
            (true, false) => subject.ends_with(&self.text),
            (true, true) => self.first(subject).is_some(),
        }
    }

    pub(super) fn matches_hidden(&self, name: &[u8]) -> bool {
        !self.star_before && self.is_match(name)
    }

    #[inline]
    pub(super) fn prefix(&self, subject: &[u8], extent: Extent) -> Option<usize> {
        let longest = extent == Extent::Longest;
        let start = match self.star_before {
            false => subject.starts_with(&self.text).then_some(0),
            true if longest => self.last(subject),
            true => self.first(subject),
        }?;
        Some(if self.star_after && longest { subject.len() } else { start + self.text.len() })
    }

    #[inline]
    pub(super) fn suffix(&self, subject: &[u8], extent: Extent) -> Option<usize> {
        let longest = extent == Extent::Longest;
        let start = match self.star_after {
            false => subject.strip_suffix(self.text.as_slice()).map(<[u8]>::len),
            true if longest => self.first(subject),
            true => self.last(subject),
        }?;
        Some(if self.star_before && longest { 0 } else { start })
    }

    #[inline]
    pub(super) fn find(&self, subject: &[u8]) -> Option<Range<usize>> {
        if self.star_before {
            return self.prefix(subject, Extent::Longest).map(|end| 0..end);
        }
        let start = self.first(subject)?;
        Some(start..if self.star_after { subject.len() } else { start + self.text.len() })
    }

    fn first(&self, subject: &[u8]) -> Option<usize> {
        match *self.text {
            [byte] => memchr::memchr(byte, subject),
            _ => memmem::find(subject, &self.text),
        }
    }

    fn last(&self, subject: &[u8]) -> Option<usize> {
        match *self.text {
            [byte] => memchr::memrchr(byte, subject),
            _ => memmem::rfind(subject, &self.text),
        }
    }
}
