//! Reads objects of JSON as rows: one after another, or inside an array.
//!
//! It checks the text as strictly as [`crate::json::decode`] does, but builds no values.

use super::super::cell::after_number;
use super::super::row::{Kind, too_many_columns};
use super::input::Input;
use super::{Columns, Row, Scan, Stop, bad};
use crate::error::excerpt;
use crate::j8::{Quote, plain_run, read_string};
use crate::limits;

pub(super) struct Body {
    /// Whether the input started with an array.
    pub(super) is_array: bool,
    place: Place,
    /// The keys of the row being read, as cells.
    keys: Row,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Outside,
    AfterBracket,
    AfterRow,
    AfterComma,
}

impl Body {
    pub(super) fn open(input: &Input) -> Self {
        let is_array = input.rest().trim_ascii_start().starts_with(b"[");
        Self { is_array, place: Place::Outside, keys: Row::new() }
    }

    #[inline]
    pub(super) fn scan(&mut self, input: &mut Input, row: &mut Row) -> Scan<()> {
        loop {
            let mut scanner = Scanner::new(input.rest(), input.is_ended, input.line);
            let next = scanner.skip_space();
            if scanner.at > 0 {
                input.consume(scanner.at, scanner.line - input.line)?;
                continue;
            }
            let place = match (self.place, next) {
                (Place::Outside, None) if input.is_ended => return Err(Stop::End),
                (Place::Outside, Some(b'[')) => Place::AfterBracket,
                (Place::AfterRow, Some(b',')) => Place::AfterComma,
                (Place::AfterBracket | Place::AfterRow, Some(b']')) => Place::Outside,
                (Place::AfterRow, _) => return Err(scanner.expected("',' or ']'")),
                (_, Some(b'{')) => {
                    self.read_object(&mut scanner, row)?;
                    if self.place != Place::Outside {
                        self.place = Place::AfterRow;
                    }
                    return input.consume(scanner.at, scanner.line - input.line);
                }
                _ => return Err(scanner.expected("a row, which is an object")),
            };
            self.place = place;
            input.consume(1, 0)?;
        }
    }

    #[inline]
    fn read_object(&mut self, scanner: &mut Scanner<'_>, row: &mut Row) -> Scan<()> {
        row.clear();
        row.line = scanner.line;
        self.keys.clear();
        scanner.at += 1;
        let mut has_more = !scanner.eat(b'}');
        while has_more {
            if row.slots.len() == limits::TABLE_COLUMNS {
                return Err(too_many_columns().on_line(row.line).into());
            }
            let start = self.keys.bytes.len();
            scanner.key(&mut self.keys.bytes)?;
            self.keys.end_cell(Kind::Str, start);
            let start = row.bytes.len();
            let kind = scanner.cell(&mut row.bytes)?;
            row.end_cell(kind, start);
            has_more = scanner.eat(b',');
            if !has_more && !scanner.eat(b'}') {
                return Err(scanner.expected("',' or '}'"));
            }
        }
        if !self.keys.texts().eq(row.columns.names().iter().map(|name| name.as_bytes())) {
            row.columns = Columns::new(self.keys.texts()).map_err(|it| it.on_line(row.line))?;
        }
        Ok(())
    }
}

/// Adds `text` as a cell and returns true, if it is one list or dict of JSON.
pub(super) fn push_whole_nested(text: &[u8], row: &mut Row) -> bool {
    let (mut scanner, start) = (Scanner::new(text, true, 0), row.bytes.len());
    let is_whole = scanner.nested(&mut row.bytes).is_ok() && scanner.at == text.len();
    if is_whole {
        row.end_cell(Kind::Nested, start)
    } else {
        row.bytes.truncate(start)
    }
    is_whole
}

struct Scanner<'a> {
    text: &'a [u8],
    is_ended: bool,
    at: usize,
    line: u64,
}

impl<'a> Scanner<'a> {
    fn new(text: &'a [u8], is_ended: bool, line: u64) -> Self {
        Self { text, is_ended, at: 0, line }
    }

    /// Returns the byte after the space.
    #[inline]
    fn skip_space(&mut self) -> Option<u8> {
        loop {
            match *self.text.get(self.at)? {
                b'\n' => self.line += 1,
                b' ' | b'\t' | b'\r' => {}
                byte => return Some(byte),
            }
            self.at += 1;
        }
    }

    #[inline]
    fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.skip_space() == Some(byte);
        self.at += usize::from(is_next);
        is_next
    }

    /// A token may only be cut off, so the fault is certain once its line is whole or long.
    #[cold]
    fn expected(&self, what: &str) -> Stop {
        let rest = &self.text[self.at..];
        let end = memchr::memchr2(b'\n', b'\r', rest);
        match (rest, end) {
            (_, None) if !self.is_ended && rest.len() < 200 => Stop::Short,
            ([], _) => bad(self.line, format_args!("expected {what}, but the input ends")).into(),
            _ => {
                let found = excerpt(&rest[..end.unwrap_or(rest.len())]);
                bad(self.line, format_args!("expected {what}, at {found}")).into()
            }
        }
    }

    /// Appends a key's text, and moves past its colon.
    #[inline]
    fn key(&mut self, out: &mut Vec<u8>) -> Scan<()> {
        if !self.eat(b'"') {
            return Err(self.expected("a key in double quotes"));
        }
        self.string(out)?;
        if self.eat(b':') { Ok(()) } else { Err(self.expected("':'")) }
    }

    /// Appends the text of the string whose opening quote has been read.
    #[inline]
    fn string(&mut self, out: &mut Vec<u8>) -> Scan<()> {
        let rest = &self.text[self.at..];
        let mut len = plain_run(rest, b'"');
        if rest.get(len) == Some(&b'"') {
            out.extend_from_slice(&rest[..len]);
            self.at += len + 1;
            return Ok(());
        }
        loop {
            match rest.get(len..).and_then(|after| memchr::memchr3(b'"', b'\\', b'\n', after)) {
                Some(run) if rest[len + run] == b'\\' => len += run + 2,
                None if !self.is_ended => return Err(Stop::Short),
                Some(run) if rest[len + run] == b'"' => break,
                _ => return Err(bad(self.line, "a string has no closing quote").into()),
            }
        }
        let text = read_string(self.text, &mut self.at, Quote::Json);
        out.extend_from_slice(&text.map_err(|error| error.on_line(self.line))?);
        Ok(())
    }

    /// Appends the text of a value, and returns its kind.
    #[inline]
    fn cell(&mut self, out: &mut Vec<u8>) -> Scan<Kind> {
        self.skip_space();
        let rest = &self.text[self.at..];
        let (kind, len) = match rest {
            [b'"', ..] => {
                self.at += 1;
                return self.string(out).map(|()| Kind::Str);
            }
            [b'[' | b'{', ..] => return self.nested(out).map(|()| Kind::Nested),
            [b'n', b'u', b'l', b'l', ..] => {
                self.at += 4;
                return Ok(Kind::Null);
            }
            [b't', b'r', b'u', b'e', ..] => (Kind::Bool, 4),
            [b'f', b'a', b'l', b's', b'e', ..] => (Kind::Bool, 5),
            _ => match after_number(rest) {
                Some(after) => (Kind::Number, rest.len() - after.len()),
                None if !self.is_ended && rest.iter().all(|it| b"0123456789+-.eE".contains(it)) => {
                    return Err(Stop::Short);
                }
                None => return Err(self.expected("a value")),
            },
        };
        out.extend_from_slice(&rest[..len]);
        self.at += len;
        Ok(kind)
    }

    /// Appends a list or a dict as it was written, but for the space between its tokens.
    #[inline(never)]
    fn nested(&mut self, out: &mut Vec<u8>) -> Scan<()> {
        let mut closers = Vec::new();
        loop {
            if let Some(opening @ (b'[' | b'{')) = self.skip_space() {
                if closers.len() == limits::JSON_DEPTH {
                    let limit = limits::JSON_DEPTH;
                    let problem = format_args!("nesting is too deep: the limit is {limit} levels");
                    return Err(bad(self.line, problem).into());
                }
                let closer = if opening == b'[' { b']' } else { b'}' };
                self.at += 1;
                out.push(opening);
                closers.push(closer);
                if self.skip_space() != Some(closer) {
                    self.nested_key(closer, out)?;
                    continue;
                }
            } else {
                self.copy_scalar(out)?;
            }
            loop {
                let Some(&closer) = closers.last() else { return Ok(()) };
                if self.eat(b',') {
                    out.push(b',');
                    self.nested_key(closer, out)?;
                    break;
                }
                if !self.eat(closer) {
                    return Err(self.expected(&format!("',' or '{}'", char::from(closer))));
                }
                out.extend(closers.pop());
            }
        }
    }

    /// Copies a key and its colon, if the container is a dict.
    fn nested_key(&mut self, closer: u8, out: &mut Vec<u8>) -> Scan<()> {
        if closer == b']' {
            return Ok(());
        }
        if self.skip_space() != Some(b'"') {
            return Err(self.expected("a key in double quotes"));
        }
        self.copy_scalar(out)?;
        out.push(b':');
        if self.eat(b':') { Ok(()) } else { Err(self.expected("':'")) }
    }

    fn copy_scalar(&mut self, out: &mut Vec<u8>) -> Scan<()> {
        let (start, len) = (self.at, out.len());
        self.cell(out)?;
        out.truncate(len);
        out.extend_from_slice(&self.text[start..self.at]);
        Ok(())
    }
}
