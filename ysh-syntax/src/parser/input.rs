//! Getting text: reading lines on demand, and hiding Windows line ends.

use super::Parser;
use crate::{Aliases, LineSource, ParseOptions};

/// Offsets are 32 bits wide, and aliases need some room.
const MAX_TEXT: usize = 1 << 31;

/// A source of further lines.
pub(crate) struct Feed<'a> {
    pub(crate) lines: &'a mut dyn LineSource,
    pub(crate) strips_cr: bool,
}

/// Drops the CR of a CRLF at the end of `text`.
fn strip_cr(text: &mut Vec<u8>) {
    if text.ends_with(b"\r\n") {
        text.remove(text.len() - 2);
    }
}

impl<'a> Parser<'a> {
    /// A parser of the command that starts with `line` and goes on in `feed`.
    pub(crate) fn fed(
        mut line: Vec<u8>,
        feed: Feed<'a>,
        options: ParseOptions,
        aliases: &'a dyn Aliases,
    ) -> Self {
        if feed.strips_cr {
            strip_cr(&mut line);
        }
        let complete = line.ends_with(b"\n");
        let mut parser = Self::new(line, options);
        parser.feed = complete.then_some(feed);
        parser.aliases.table = (!aliases.is_empty()).then_some(aliases);
        parser.is_for_shell = true;
        parser
    }

    /// Reads another line if the cursor is at the end of the text.
    #[inline]
    pub(crate) fn fill(&mut self) {
        if self.pos == self.end {
            self.read_line();
        }
    }

    /// Adds a line to the text ahead, if there is one.
    pub(crate) fn read_line(&mut self) -> bool {
        if self.confined || self.failed() {
            return false;
        }
        let Some(feed) = &mut self.feed else { return false };
        let before = self.text.len();
        feed.lines.read_line(&mut self.text, true);
        if feed.strips_cr && self.text.len() > before + 1 {
            strip_cr(&mut self.text);
        }
        if self.text.len() == before || !self.text.ends_with(b"\n") {
            self.feed = None;
        }
        self.end = self.text.len();
        self.check_size();
        self.end > before
    }

    pub(crate) fn check_size(&mut self) {
        if self.text.len() > MAX_TEXT {
            self.text.truncate(MAX_TEXT);
            self.end = MAX_TEXT;
            self.fail(self.pos..self.pos, "the text is longer than the limit of 2 GiB", "");
            self.recovers = false;
        }
    }

    /// The distance to what `find` finds from the distance `from` on, reading lines as needed.
    pub(crate) fn seek(
        &mut self,
        mut from: usize,
        find: impl Fn(&[u8]) -> Option<usize>,
    ) -> Option<usize> {
        loop {
            if let Some(found) = find(self.after(from)) {
                return Some(from + found);
            }
            from = from.max(self.rest().len());
            if !self.read_line() {
                return None;
            }
        }
    }
}

/// Where carriage returns were taken out of a YSH script with Windows line ends.
///
/// The grammar only sees the clean text, so such a script parses exactly as the clean one does.
#[derive(Default)]
pub(crate) struct Crlf {
    /// The offset in the clean text of each newline that lost a CR.
    newlines: Vec<usize>,
}

impl Crlf {
    /// Whether a script that starts with `text` is treated so. bash keeps its carriage returns.
    pub(crate) fn applies(text: &[u8], options: ParseOptions) -> bool {
        options.contains(ParseOptions::UPGRADE) && text[..crate::lexer::line(text)].ends_with(b"\r")
    }

    pub(crate) fn strip(text: &[u8]) -> (Vec<u8>, Self) {
        let mut clean = Vec::with_capacity(text.len());
        let mut newlines = Vec::new();
        for line in text.split_inclusive(|&byte| byte == b'\n') {
            clean.extend_from_slice(line);
            if line.ends_with(b"\r\n") {
                strip_cr(&mut clean);
                newlines.push(clean.len() - 1);
            }
        }
        (clean, Self { newlines })
    }

    /// The original place of an offset. A CR goes with its newline.
    pub(crate) fn restore(&self, offset: usize) -> usize {
        offset + self.newlines.partition_point(|&newline| newline < offset)
    }
}
