//! Globs with no extended operator: runs of single characters, with a `*` between each two.
//!
//! A `*` takes up any slack, so placing each run as early as it fits is never wrong, and nothing
//! is tried twice.

use std::collections::HashMap;
use std::ops::Range;

use super::Atom;
use crate::Options;
use crate::chars::Char;
use crate::class::Class;
use crate::engine::Extent;
use crate::tree::Node;

/// A run that is longer than this is not tried at each place in turn.
const BITS: usize = u64::BITS as usize;

#[derive(Clone)]
pub(super) struct Segments {
    /// One more run than there are stars. The first and the last may be empty.
    runs: Vec<Vec<Atom>>,
    options: Options,
}

impl Segments {
    pub(super) fn new(nodes: Vec<Node>, options: Options) -> Self {
        let (mut runs, mut run) = (Vec::new(), Vec::new());
        for node in nodes {
            match node {
                Node::Literal(text) => {
                    run.extend(Char::iter(&text, options.bytes).map(|c| Atom::char(c, options)));
                }
                Node::Dot => run.push(Atom::class(Class::ANY, options)),
                Node::Class(class) => run.push(Atom::class(class, options)),
                _star => runs.push(std::mem::take(&mut run)),
            }
        }
        runs.push(run);
        Self { runs, options }
    }

    pub(super) fn is_match(&self, subject: &[u8]) -> bool {
        let matched = || match self.runs.as_slice() {
            [first, middle @ .., last] => {
                let rest = self.strip_end(last, self.strip_start(first, subject)?)?;
                middle.iter().try_fold(rest, |rest, run| Some(&rest[self.first(run, rest)?.end..]))
            }
            runs => self.strip_start(runs.first()?, subject).filter(|rest| rest.is_empty()),
        };
        matched().is_some()
    }

    pub(super) fn matches_hidden(&self, name: &[u8]) -> bool {
        self.runs[0].first().is_some_and(Atom::is_period) && self.is_match(name)
    }

    pub(super) fn prefix(&self, subject: &[u8], extent: Extent) -> Option<usize> {
        let (first, others) = self.runs.split_first()?;
        let mut rest = self.strip_start(first, subject)?;
        for (index, run) in others.iter().enumerate() {
            let stretch = extent == Extent::Longest && index + 1 == others.len();
            rest = &rest[if stretch { self.last(run, rest) } else { self.first(run, rest) }?.end..];
        }
        Some(subject.len() - rest.len())
    }

    pub(super) fn suffix(&self, subject: &[u8], extent: Extent) -> Option<usize> {
        let (last, others) = self.runs.split_last()?;
        let mut rest = self.strip_end(last, subject)?;
        for (index, run) in others.iter().enumerate().rev() {
            let stretch = extent == Extent::Longest && index == 0;
            rest =
                &rest[..if stretch { self.first(run, rest) } else { self.last(run, rest) }?.start];
        }
        Some(rest.len())
    }

    /// If the rest does not fit after the first place of the first run, it fits after no other.
    pub(super) fn find(&self, subject: &[u8]) -> Option<Range<usize>> {
        let first = self.first(&self.runs[0], subject)?;
        if self.runs.len() == 1 {
            return Some(first);
        }
        Some(first.start..first.start + self.prefix(&subject[first.start..], Extent::Longest)?)
    }

    #[inline]
    fn strip_start<'a>(&self, run: &[Atom], text: &'a [u8]) -> Option<&'a [u8]> {
        run.iter().try_fold(text, |text, atom| {
            let (c, len) = Char::first(text, self.options.bytes)?;
            atom.matches(c, self.options).then(|| &text[len..])
        })
    }

    #[inline]
    fn strip_end<'a>(&self, run: &[Atom], text: &'a [u8]) -> Option<&'a [u8]> {
        run.iter().try_rfold(text, |text, atom| {
            let (c, len) = Char::last(text, self.options.bytes)?;
            atom.matches(c, self.options).then(|| &text[..text.len() - len])
        })
    }

    fn first(&self, run: &[Atom], text: &[u8]) -> Option<Range<usize>> {
        if run.len() > BITS {
            let next = |read| Char::first(&text[read..], self.options.bytes);
            let end = self.read_until_match(&Vec::from_iter(run), next)?;
            return Some(self.strip_end(run, &text[..end])?.len()..end);
        }
        let mut start = 0;
        loop {
            if let Some(rest) = self.strip_start(run, &text[start..]) {
                return Some(start..text.len() - rest.len());
            }
            start += Char::first(&text[start..], self.options.bytes)?.1;
        }
    }

    fn last(&self, run: &[Atom], mut text: &[u8]) -> Option<Range<usize>> {
        if run.len() > BITS {
            let next = |read| Char::last(&text[..text.len() - read], self.options.bytes);
            let start =
                text.len() - self.read_until_match(&Vec::from_iter(run.iter().rev()), next)?;
            return Some(start..text.len() - self.strip_start(run, &text[start..])?.len());
        }
        loop {
            if let Some(rest) = self.strip_end(run, text) {
                return Some(rest.len()..text.len());
            }
            text = &text[..text.len() - Char::last(text, self.options.bytes)?.1];
        }
    }

    /// How many bytes are read by the end of the first match. It follows every attempt at once, one
    /// bit each (the Shift-And method). `next` gives the character after so many bytes.
    fn read_until_match(
        &self,
        run: &[&Atom],
        next: impl Fn(usize) -> Option<(Char, usize)>,
    ) -> Option<usize> {
        let (mut attempts, mut masks, mut read) = (Vec::<u64>::new(), HashMap::new(), 0);
        let (last_word, last_bit) = ((run.len() - 1) / BITS, 1 << ((run.len() - 1) % BITS));
        while attempts.get(last_word).is_none_or(|word| word & last_bit == 0) {
            let (c, len) = next(read)?;
            read += len;
            let used = attempts.iter().rposition(|&word| word != 0).map_or(0, |at| at + 1);
            attempts.resize(used.min(last_word) + 1, 0);
            // The atoms that take this character, worked out only as far as an attempt has got.
            let mask: &mut Vec<u64> = masks.entry(c).or_default();
            let add = |bits, atom: &&Atom| bits << 1 | u64::from(atom.matches(c, self.options));
            let missing = run.chunks(BITS).take(attempts.len()).skip(mask.len());
            mask.extend(missing.map(|atoms| atoms.iter().rfold(0, add)));
            let mut carry = 1;
            for (word, mask) in attempts.iter_mut().zip(mask) {
                (*word, carry) = ((*word << 1 | carry) & *mask, *word >> (BITS - 1));
            }
        }
        Some(read)
    }
}
