//! `Writer`: it is given rows, and appends their text to a buffer.

mod delimited;
mod display;
mod typed;

use self::display::Alignment;
use super::row::Kind;
use super::{Cell, Columns, Format, Row, Rows};
use crate::error::{excerpt, reserve};
use crate::{ErrorKind, Map, ValueError};

/// How many rows, or bytes of them, are held back to learn the columns or their widths.
const HELD_ROWS: usize = 10_000;
const HELD_BYTES: usize = 2 << 20;

/// Writes a table in constant memory.
///
/// Every format but JSON has a header. Unless [`set_header`](Self::set_header) gives it, the writer
/// holds back the first 10,000 rows and names all of their columns. [`Format::Text`] always holds
/// them back, to measure them.
pub struct Writer {
    format: Format,
    window: Option<usize>,
    header: Option<Columns>,
    /// Present until the header has been written.
    held: Option<Held>,
    /// A row whose columns are not the header's, rearranged.
    conformed: Row,
    keys: typed::Keys,
    alignment: Alignment,
    has_rows: bool,
}

#[derive(Default)]
struct Held {
    rows: Rows,
    names: Map<()>,
}

impl Writer {
    /// A writer of one of [`Format::WRITABLE`]. [`Format::Columns`] is written as `Text`.
    pub fn new(format: Format) -> Self {
        let has_header = !matches!(format, Format::Json | Format::JsonLines);
        Self {
            format: if format == Format::Columns { Format::Text } else { format },
            window: None,
            header: None,
            held: has_header.then(Held::default),
            conformed: Row::new(),
            keys: typed::Keys::default(),
            alignment: Alignment::default(),
            has_rows: false,
        }
    }

    /// Cuts the long cells of [`Format::Text`], so that a row fits in this many terminal columns.
    #[must_use]
    pub fn window(self, width: usize) -> Self {
        Self { window: Some(width), ..self }
    }

    /// Names the columns before the first row, so that a table with no rows has its header too.
    pub fn set_header(&mut self, columns: &Columns) {
        self.header.get_or_insert_with(|| columns.clone());
    }

    /// Writes a row, or holds it back. A cell that the row lacks is null. One that the header lacks
    /// is an error, and so are bytes that are not UTF-8 in JSON. No part of that row is written.
    #[inline]
    pub fn write(&mut self, row: &Row, out: &mut Vec<u8>) -> Result<(), ValueError> {
        if let Some(held) = &mut self.held {
            if self.header.is_none() || self.format == Format::Text {
                held.rows.push(row)?;
                held.names.extend(row.columns.names().iter().map(|name| (name, ())));
                let is_full = held.rows.len() >= HELD_ROWS || held.rows.size() >= HELD_BYTES;
                return if is_full { self.release(out) } else { Ok(()) };
            }
            self.start(out)?;
        }
        let start = out.len();
        self.write_now(row, out).map_err(|error| {
            out.truncate(start);
            error.on_line(row.line)
        })
    }

    /// Whether rows are being held back.
    pub fn is_holding(&self) -> bool {
        self.held.as_ref().is_some_and(|held| !held.rows.is_empty())
    }

    /// Writes the rows that are held back, and holds no more: for when the next may be long in coming.
    pub fn release(&mut self, out: &mut Vec<u8>) -> Result<(), ValueError> {
        if self.is_holding() { self.start(out) } else { Ok(()) }
    }

    /// Ends the table.
    pub fn finish(mut self, out: &mut Vec<u8>) -> Result<(), ValueError> {
        if self.format == Format::Json {
            out.extend_from_slice(if self.has_rows { b"\n]\n" } else { b"[]\n" });
        }
        self.start(out)
    }

    /// Writes the header and the rows that were held back.
    #[cold]
    fn start(&mut self, out: &mut Vec<u8>) -> Result<(), ValueError> {
        let Some(held) = self.held.take() else { return Ok(()) };
        let header = match &self.header {
            Some(header) => header.clone(),
            None => self.header.insert(Columns::new(held.names.keys())?).clone(),
        };
        let mut row = Row::new();
        if self.format == Format::Text {
            self.alignment = Alignment::new(&header);
            for index in 0..held.rows.len() {
                held.rows.load(index, &mut row);
                self.alignment.measure(&header, &row);
            }
            self.alignment.fit(self.window);
        }
        row.reset(&header, 0);
        header.names().iter().for_each(|name| row.push_text(Kind::Str, name));
        match self.format {
            Format::Tsv8 => typed::tsv8_row(b"!tsv8", &row, out),
            _ if header.names().is_empty() => {}
            Format::Markdown => display::markdown_header(&row, out),
            Format::Text => self.alignment.write(&row, true, out),
            _ => delimited::header(self.format, &row, out),
        }
        for index in 0..held.rows.len() {
            held.rows.load(index, &mut row);
            self.write(&row, out)?;
        }
        Ok(())
    }

    #[inline]
    fn write_now(&mut self, row: &Row, out: &mut Vec<u8>) -> Result<(), ValueError> {
        reserve(out, row.bytes.len())?;
        let is_json = matches!(self.format, Format::Json | Format::JsonLines);
        let mut conformed = None;
        if let Some(header) = self.header.as_ref().filter(|it| !is_json && !it.ptr_eq(&row.columns))
        {
            conform(row, header, &mut self.conformed)?;
            conformed = Some(&self.conformed);
        }
        let row = conformed.unwrap_or(row);
        match self.format {
            Format::Csv | Format::Tsv | Format::Excel => delimited::row(self.format, row, out),
            Format::Tsv8 => typed::tsv8_row(b"", row, out),
            Format::Json => {
                out.extend_from_slice(if self.has_rows { b",\n" } else { b"[\n" });
                self.keys.json_row(row, out)?;
            }
            Format::JsonLines => {
                self.keys.json_row(row, out)?;
                out.push(b'\n');
            }
            Format::Markdown => display::markdown_row(row, out),
            Format::Text | Format::Columns => self.alignment.write(row, false, out),
        }
        self.has_rows = true;
        Ok(())
    }
}

/// Copies the cells of `row` to `conformed`, in the order of the header.
fn conform(row: &Row, header: &Columns, conformed: &mut Row) -> Result<(), ValueError> {
    conformed.reset(header, row.line);
    let (own, mut copied) = (row.columns.names(), 0);
    for (index, name) in header.names().iter().enumerate() {
        let at =
            if own.get(index) == Some(name) { Some(index) } else { row.columns.position(name) };
        conformed.push_from(row, at);
        copied += usize::from(at.is_some());
    }
    if copied == own.len() {
        return Ok(());
    }
    let is_lost = |&at: &usize| header.position(&own[at]).is_none() && row.get(at) != Cell::Null;
    let Some(lost) = (0..own.len()).find(is_lost) else { return Ok(()) };
    let message =
        format!("the column {} is new, and the header has been written", excerpt(&own[lost]));
    Err(ValueError::new(ErrorKind::Encode, message)
        .with_hint("pick the columns first, or write JSON Lines"))
}
