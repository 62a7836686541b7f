//! The unread text, as UTF-8 with no byte-order mark, and the number of its first line.

use super::super::row::too_long;
use super::{Scan, Stop, bad};
use crate::j8::BYTE_ORDER_MARK;
use crate::{ValueError, limits};

pub(super) struct Input {
    text: Vec<u8>,
    at: usize,
    pub(super) line: u64,
    /// Whether the text is all that there is.
    pub(super) is_ended: bool,
    encoding: Encoding,
    /// Bytes that cannot be decoded until more follow.
    undecoded: Vec<u8>,
}

#[derive(Clone, Copy)]
enum Encoding {
    Unknown,
    /// Or any other encoding that agrees with ASCII: the bytes are passed on as they are.
    Utf8,
    Utf16(fn([u8; 2]) -> u16),
    /// The text stops where this went wrong.
    Broken(&'static str),
}

impl Input {
    pub(super) fn new() -> Self {
        let (text, undecoded) = (Vec::new(), Vec::new());
        Self { text, at: 0, line: 1, is_ended: false, encoding: Encoding::Unknown, undecoded }
    }

    #[inline]
    pub(super) fn rest(&self) -> &[u8] {
        &self.text[self.at..]
    }

    /// Moves past one row, or what lies between two.
    #[inline]
    pub(super) fn consume(&mut self, len: usize, lines: u64) -> Scan<()> {
        if len > limits::TABLE_ROW_BYTES {
            return Err(too_long().on_line(self.line).into());
        }
        self.at += len;
        self.line += lines;
        Ok(())
    }

    /// The next line, and its length with its line end.
    pub(super) fn peek_line(&self) -> Scan<(&[u8], usize)> {
        let text = self.rest();
        if text.is_empty() && self.is_ended {
            return Err(Stop::End);
        }
        let end = memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len());
        Ok((&text[..end], end + line_end(&text[end..], self.is_ended)?))
    }

    /// Stops at a whole line that is not blank, or at the start of some JSON.
    pub(super) fn skip_blank_lines(&mut self) -> Scan<()> {
        while !matches!(self.rest(), [b'[' | b'{', ..]) {
            let (line, len) = self.peek_line()?;
            if !line.trim_ascii().is_empty() {
                break;
            }
            self.consume(len, 1)?;
        }
        Ok(())
    }

    pub(super) fn feed(&mut self, bytes: &[u8]) {
        self.text.drain(..self.at);
        self.at = 0;
        match self.encoding {
            Encoding::Utf8 => self.text.extend_from_slice(bytes),
            Encoding::Broken(_) => {}
            Encoding::Unknown | Encoding::Utf16(_) => {
                self.undecoded.extend_from_slice(bytes);
                if self.undecoded.len() >= 4 || !matches!(self.encoding, Encoding::Unknown) {
                    self.decode();
                }
            }
        }
    }

    pub(super) fn end(&mut self) {
        self.decode();
        if !self.undecoded.is_empty() && !matches!(self.encoding, Encoding::Broken(_)) {
            self.encoding = Encoding::Broken("the UTF-16 text ends inside a character");
        }
        self.is_ended = !matches!(self.encoding, Encoding::Broken(_));
    }

    /// Fails if no more text can come, because the bytes could not be decoded.
    pub(super) fn check_encoding(&self) -> Result<(), ValueError> {
        let Encoding::Broken(problem) = self.encoding else { return Ok(()) };
        Err(bad(self.line + count_lines(self.rest()), problem).with_hint("save the file as UTF-8"))
    }

    fn decode(&mut self) {
        if let Encoding::Unknown = self.encoding {
            let (encoding, mark) = match self.undecoded[..] {
                [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
                    (Encoding::Broken("the text is UTF-32"), 0)
                }
                [0xff, 0xfe, ..] => (Encoding::Utf16(u16::from_le_bytes), 2),
                [0xfe, 0xff, ..] => (Encoding::Utf16(u16::from_be_bytes), 2),
                [1..=0xff, 0, 1..=0xff, 0, ..] => (Encoding::Utf16(u16::from_le_bytes), 0),
                [0, 1..=0xff, 0, 1..=0xff, ..] => (Encoding::Utf16(u16::from_be_bytes), 0),
                _ if self.undecoded.starts_with(BYTE_ORDER_MARK) => (Encoding::Utf8, 3),
                _ => (Encoding::Utf8, 0),
            };
            self.encoding = encoding;
            self.undecoded.drain(..mark);
        }
        match self.encoding {
            Encoding::Utf8 => self.text.append(&mut self.undecoded),
            Encoding::Utf16(unit) => self.decode_utf16(unit),
            Encoding::Unknown | Encoding::Broken(_) => {}
        }
    }

    fn decode_utf16(&mut self, unit: fn([u8; 2]) -> u16) {
        let mut pairs = self.undecoded.as_chunks().0;
        if let [whole @ .., last] = pairs
            && (0xd800..0xdc00).contains(&unit(*last))
        {
            pairs = whole;
        }
        for letter in char::decode_utf16(pairs.iter().copied().map(unit)) {
            let Ok(letter) = letter else {
                self.encoding = Encoding::Broken("the text is not valid UTF-16");
                return;
            };
            self.text.extend_from_slice(letter.encode_utf8(&mut [0; 4]).as_bytes());
        }
        self.undecoded.drain(..2 * pairs.len());
    }
}

/// The length of the line end that `text` starts with. The end of the input is one too.
#[inline]
pub(super) fn line_end(text: &[u8], is_ended: bool) -> Scan<usize> {
    match text {
        [b'\r', b'\n', ..] => Ok(2),
        [] | [b'\r'] if !is_ended => Err(Stop::Short),
        [] => Ok(0),
        _ => Ok(1),
    }
}

/// The number of line ends, of all three kinds.
pub(super) fn count_lines(text: &[u8]) -> u64 {
    let ends = memchr::memchr2_iter(b'\n', b'\r', text);
    ends.filter(|&at| !text[at..].starts_with(b"\r\n")).count() as u64
}
