//! Splits one record of CSV or TSV into cells.
//!
//! `csv_core` reads the quoted cells. It accepts anything, so their quotes are checked here: one
//! that is left open would swallow the rows after it in silence.

use csv_core::ReadFieldResult;

use super::super::row::{Kind, too_many_columns};
use super::input::{count_lines, line_end};
use super::{Row, Scan, Stop, bad};
use crate::limits;

pub(super) struct Splitter {
    pub(super) separator: u8,
    /// Whether the spaces around a cell with no quotes are dropped.
    pub(super) trims: bool,
    quoted: Option<Box<csv_core::Reader>>,
}

/// What a record was like, apart from its cells.
#[derive(Default)]
pub(super) struct Record {
    pub(super) len: usize,
    pub(super) lines: u64,
    /// How many cells after the first started with a space, if the splitter trims.
    pub(super) padded: usize,
    /// Whether the first cell alone has quotes, which is how a writer keeps a row of nulls.
    is_marked: bool,
    /// Spaces inside quotes are meant.
    has_quoted_text: bool,
}

impl Record {
    #[inline]
    pub(super) fn is_blank(&self, row: &Row) -> bool {
        !self.is_marked && !self.has_quoted_text && row.texts().all(is_blank)
    }
}

#[inline]
pub(super) fn is_blank(text: &[u8]) -> bool {
    text.iter().all(|byte| matches!(byte, b' ' | b'\t'))
}

impl Splitter {
    pub(super) fn new(separator: u8, trims: bool) -> Self {
        Self { separator, trims, quoted: None }
    }

    /// Fills `row` from the start of `text`, which is on `line`.
    #[inline]
    pub(super) fn split(
        &mut self,
        text: &[u8],
        is_ended: bool,
        line: u64,
        row: &mut Row,
    ) -> Scan<Record> {
        row.clear();
        row.line = line;
        if let Some(end @ ..limits::TABLE_COLUMNS) = memchr::memchr3(b'\n', b'\r', b'"', text)
            && text[end] != b'"'
            && !self.trims
        {
            let len = end + line_end(&text[end..], is_ended)?;
            row.bytes.extend_from_slice(&text[..end]);
            row.split_at_each(self.separator);
            return Ok(Record { len, lines: 1, ..Record::default() });
        }
        if text.is_empty() && is_ended {
            return Err(Stop::End);
        }
        match self.split_cells(text, is_ended, true, row) {
            // Plain TSV has no quoting, so its quotes need not pair up.
            Err(Stop::Bad(_)) if self.separator == b'\t' => {
                self.split_cells(text, is_ended, false, row)
            }
            outcome => outcome,
        }
    }

    fn split_cells(
        &mut self,
        text: &[u8],
        is_ended: bool,
        has_quoting: bool,
        row: &mut Row,
    ) -> Scan<Record> {
        row.clear();
        let mut record = Record::default();
        loop {
            if row.slots.len() == limits::TABLE_COLUMNS {
                return Err(too_many_columns().on_line(row.line).into());
            }
            let rest = &text[record.len..];
            let spaces = rest.iter().take_while(|&&byte| byte == b' ').count();
            record.padded += usize::from(spaces > 0 && !row.slots.is_empty());
            if has_quoting && rest.get(spaces) == Some(&b'"') {
                record.is_marked = row.slots.is_empty();
                let len =
                    self.read_quoted(&rest[spaces..], is_ended, row.line + record.lines, row)?;
                record.has_quoted_text |= !row.text(row.slots.len() - 1).is_empty();
                record.lines += count_lines(&rest[..spaces + len]);
                record.len += spaces + len;
            } else {
                let len = memchr::memchr3(self.separator, b'\n', b'\r', rest).unwrap_or(rest.len());
                let cell = if self.trims { rest[..len].trim_ascii() } else { &rest[..len] };
                row.push_text(Kind::Untyped, cell);
                record.len += len;
            }
            if text.get(record.len) != Some(&self.separator) {
                record.len += line_end(&text[record.len..], is_ended)?;
                record.lines += 1;
                return Ok(record);
            }
            record.len += 1;
        }
    }

    /// Adds the cell that `text` opens, and returns its length up to the separator or line end.
    fn read_quoted(
        &mut self,
        text: &[u8],
        is_ended: bool,
        line: u64,
        row: &mut Row,
    ) -> Scan<usize> {
        let build = || Box::new(csv_core::ReaderBuilder::new().delimiter(self.separator).build());
        let reader = self.quoted.get_or_insert_with(build);
        reader.reset();
        let (start, mut len, mut piece) = (row.bytes.len(), 0, [0; 128]);
        loop {
            if len == text.len() {
                if is_ended { break } else { return Err(Stop::Short) }
            }
            let (result, read, written) = reader.read_field(&text[len..], &mut piece);
            row.bytes.extend_from_slice(&piece[..written]);
            len += read;
            if let ReadFieldResult::Field { .. } = result {
                len -= 1;
                break;
            }
        }
        let spaces = text[..len].iter().rev().take_while(|&&byte| byte == b' ').count();
        row.bytes.truncate(row.bytes.len() - spaces);
        let (raw, cell) = (&text[..len - spaces], &row.bytes[start..]);
        let expected = cell.len() + memchr::memchr_iter(b'"', cell).count() + 2;
        if raw.len() != expected || !raw.ends_with(b"\"") {
            let is_open = memchr::memchr_iter(b'"', raw).count() % 2 == 1 || count_lines(raw) > 0;
            let problem =
                if is_open { "a quote that is not closed" } else { "text after its closing quote" };
            let error = bad(line, format_args!("cell {} has {problem}", row.slots.len() + 1));
            return Err(error.with_hint("inside quotes, a quote is written twice").into());
        }
        row.end_cell(Kind::Untyped, start);
        Ok(len)
    }
}
