//! `Reader`: it is given bytes as they come, finds the format, and gives rows.
//!
//! Each format scans one row from the start of the unread text. If the text ends too soon, nothing
//! is consumed and the scan starts again when there is more.

mod aligned;
mod decimal;
mod delimited;
mod input;
mod json;
mod layout;
mod split;
mod tsv8;

use std::io::{self, BufRead};

use self::input::Input;
use super::row::{Kind, too_long};
use super::{Columns, Format, Row};
use crate::{ErrorKind, ValueError, limits};

/// What stands between the whole part of a number and its fraction, in CSV or TSV.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalMark {
    /// `1.5` is a number, and `1,5` is text.
    Point,
    /// `1,5` is a number, and `1.234` is over a thousand.
    Comma,
}

/// How a [`Reader`] reads.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    format: Option<Format>,
    text: bool,
    decimal_mark: Option<DecimalMark>,
}

impl ReadOptions {
    /// The first bytes say which format it is, and the cells have types.
    pub fn new() -> Self {
        Self::default()
    }

    /// Expects one of [`Format::READABLE`].
    #[must_use]
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// With `true`, numbers and booleans are strings, and so are the empty cells of CSV and TSV.
    #[must_use]
    pub fn text(self, text: bool) -> Self {
        Self { text, ..self }
    }

    /// Says how numbers are written. Without this, a comma is a decimal mark between semicolons,
    /// and a file that could be read both ways is refused.
    #[must_use]
    pub fn decimal_mark(self, mark: DecimalMark) -> Self {
        Self { decimal_mark: Some(mark), ..self }
    }
}

/// What [`Reader::advance`] came to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// [`Reader::row`] is the next row.
    Row,
    /// It waits for [`Reader::feed`] or [`Reader::end_input`].
    NeedsInput,
    /// There are no more rows.
    End,
}

/// Reads a table in constant memory. An error's message starts with its line.
///
/// [`read_row`](Self::read_row) pulls from a file. A caller that does its own reading uses
/// [`advance`](Self::advance) and [`feed`](Self::feed).
pub struct Reader {
    options: ReadOptions,
    input: Input,
    body: Option<Body>,
    row: Row,
    /// No scan is tried with less unread text than this.
    wanted: usize,
}

/// The reader of what follows the header.
enum Body {
    Delimited(delimited::Body),
    Tsv8(tsv8::Body),
    Json(json::Body),
    Aligned(aligned::Body),
}

/// Why a scan gave no row.
enum Stop {
    /// More text is needed.
    Short,
    /// The text has ended.
    End,
    Bad(ValueError),
}

type Scan<T> = Result<T, Stop>;

#[cold]
fn bad(line: u64, problem: impl std::fmt::Display) -> ValueError {
    ValueError::new(ErrorKind::Decode, format!("line {line}: {problem}"))
}

impl From<ValueError> for Stop {
    fn from(error: ValueError) -> Self {
        Self::Bad(error)
    }
}

#[cold]
fn ragged(line: u64, cells: usize, columns: usize) -> ValueError {
    let count = |count, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let (cells, columns) = (count(cells, "cell"), count(columns, "column"));
    bad(line, format_args!("the row has {cells}, but the header names {columns}"))
}

impl Reader {
    /// A reader that has been given no input.
    pub fn new(options: ReadOptions) -> Self {
        Self { options, input: Input::new(), body: None, row: Row::new(), wanted: 0 }
    }

    /// The next row, read from `input` as need be. A bad table is [`io::ErrorKind::InvalidData`],
    /// around a [`ValueError`].
    pub fn read_row(&mut self, input: &mut impl BufRead) -> io::Result<Option<&Row>> {
        loop {
            match self.advance().map_err(|it| io::Error::new(io::ErrorKind::InvalidData, it))? {
                Step::Row => return Ok(Some(&self.row)),
                Step::End => return Ok(None),
                Step::NeedsInput => match input.fill_buf() {
                    Ok([]) => self.end_input(),
                    Ok(bytes) => {
                        let len = bytes.len().min(1 << 16);
                        self.feed(&bytes[..len]);
                        input.consume(len);
                    }
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                    Err(error) => return Err(error),
                },
            }
        }
    }

    /// Takes the next bytes of the input, which may end anywhere.
    pub fn feed(&mut self, bytes: &[u8]) {
        self.input.feed(bytes);
    }

    /// Says that there are no more bytes.
    pub fn end_input(&mut self) {
        self.input.end();
    }

    /// Moves to the next row, if the bytes so far hold it.
    #[inline]
    pub fn advance(&mut self) -> Result<Step, ValueError> {
        if self.input.rest().len() < self.wanted && !self.input.is_ended {
            return Ok(Step::NeedsInput);
        }
        self.wanted = 0;
        match self.scan() {
            Ok(()) => Ok(Step::Row),
            Err(Stop::End) => Ok(Step::End),
            Err(Stop::Short) => self.wait(),
            Err(Stop::Bad(error)) => Err(error),
        }
    }

    fn wait(&mut self) -> Result<Step, ValueError> {
        self.input.check_encoding()?;
        let pending = self.input.rest().len();
        if pending > limits::TABLE_ROW_BYTES {
            return Err(too_long().on_line(self.input.line).with_hint("is a quote left open?"));
        }
        // Scanning a long row again after every read would take quadratic time.
        if pending > 1 << 16 {
            self.wanted = (pending + pending / 4).min(limits::TABLE_ROW_BYTES + 1);
        }
        Ok(Step::NeedsInput)
    }

    #[inline]
    fn scan(&mut self) -> Scan<()> {
        let body = match &mut self.body {
            Some(body) => body,
            unopened => unopened.insert(open(&mut self.input, &self.options)?),
        };
        let (input, row) = (&mut self.input, &mut self.row);
        match body {
            Body::Delimited(body) => body.scan(input, row),
            Body::Tsv8(body) => body.scan(input, row),
            Body::Json(body) => body.scan(input, row),
            Body::Aligned(body) => body.scan(input, row),
        }?;
        if self.options.text {
            for slot in &mut row.slots {
                if matches!(slot.kind, Kind::Untyped | Kind::Number | Kind::Bool) {
                    slot.kind = Kind::Str;
                }
            }
        }
        Ok(())
    }

    /// The row that [`advance`](Self::advance) last moved to.
    #[inline]
    pub fn row(&self) -> &Row {
        &self.row
    }

    /// The names in the header, once it has been read. JSON has none: each row names its own cells.
    pub fn header(&self) -> Option<&Columns> {
        match self.body.as_ref()? {
            Body::Delimited(body) => Some(&body.columns),
            Body::Tsv8(body) => Some(&body.columns),
            Body::Aligned(body) => Some(&body.columns),
            Body::Json(_) => None,
        }
    }

    /// The format that was asked for or found. Empty input has none to find.
    pub fn format(&self) -> Option<Format> {
        self.options.format.or(self.body.as_ref().map(|body| match body {
            Body::Delimited(body) if body.is_tsv() => Format::Tsv,
            Body::Delimited(_) => Format::Csv,
            Body::Tsv8(_) => Format::Tsv8,
            Body::Json(body) if body.is_array => Format::Json,
            Body::Json(_) => Format::JsonLines,
            Body::Aligned(_) => Format::Columns,
        }))
    }
}

/// Finds the format, and reads the header.
#[cold]
fn open(input: &mut Input, options: &ReadOptions) -> Scan<Body> {
    input.skip_blank_lines()?;
    let format = match options.format {
        Some(format) => Some(format),
        None => sniff(input)?,
    };
    let separators: &[u8] = match format {
        None => b"\t;,",
        Some(Format::Csv | Format::Excel) => b";,",
        Some(Format::Tsv) => b"\t",
        Some(Format::Tsv8) => return tsv8::Body::open(input).map(Body::Tsv8),
        Some(Format::Json | Format::JsonLines) => return Ok(Body::Json(json::Body::open(input))),
        Some(Format::Columns) => return aligned::Body::open(input).map(Body::Aligned),
        Some(format @ (Format::Markdown | Format::Text)) => {
            let message = format!("the format {} cannot be read", format.name());
            return Err(ValueError::new(ErrorKind::Value, message).into());
        }
    };
    delimited::Body::open(input, separators, options).map(Body::Delimited)
}

/// The format that the first bytes announce. CSV and TSV do not announce themselves.
fn sniff(input: &Input) -> Scan<Option<Format>> {
    let text = input.rest().trim_ascii_start();
    let refuse = |what, hint| Err(bad(input.line, what).with_hint(hint).into());
    match text {
        [first @ (b'[' | b'{'), rest @ ..] => match (first, rest.trim_ascii_start().first()) {
            (_, None) if !input.is_ended => Err(Stop::Short),
            // SQL Server writes a header as `[id],[name]`.
            (b'[', Some(letter)) if letter.is_ascii_alphabetic() => Ok(None),
            _ => Ok(Some(Format::Json)),
        },
        [b'!', b't', b's', b'v', b'8', ..] => Ok(Some(Format::Tsv8)),
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            refuse("this is a workbook or an archive, not text", "save the sheet as CSV")
        }
        [0x1f, 0x8b, ..] => refuse("this is compressed, not text", "pipe it through gunzip"),
        [b'`', b'`', b'`', ..] => {
            refuse("the table is inside a Markdown code fence", "remove the lines with ```")
        }
        [b'/', b'/', b' ', ..] => refuse("a table has no // comments", "remove that line"),
        _ => Ok(None),
    }
}
