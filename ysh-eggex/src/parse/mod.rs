//! Readers for the patterns that are given as strings: EREs and globs.

mod bracket;
pub(crate) mod ere;
pub(crate) mod glob;
mod symbols;

use crate::chars::Char;

/// A position in the text of a pattern.
#[derive(Clone, Copy)]
struct Cursor<'a> {
    text: &'a [u8],
    at: usize,
    bytes: bool,
}

impl<'a> Cursor<'a> {
    fn rest(&self) -> &'a [u8] {
        &self.text[self.at..]
    }

    fn peek(&self) -> Option<u8> {
        self.text.get(self.at).copied()
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    fn next_char(&mut self) -> Option<Char> {
        let (c, len) = Char::first(self.rest(), self.bytes)?;
        self.at += len;
        Some(c)
    }
}
