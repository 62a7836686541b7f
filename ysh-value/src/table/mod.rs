//! Tables as text: CSV, TSV, TSV8, JSON and more, read and written a row at a time.
//!
//! A [`Row`] keeps its cells as text. No [`Value`](crate::Value) is made for a cell until one is
//! asked for, and a cell that is only copied keeps its digits.
//!
//! ```
//! use ysh_value::table::{Cell, Format, ReadOptions, Reader, Writer};
//!
//! let mut file = "Prices\r\n\r\nitem;price\r\npen;1,10\r\nink;\r\n".as_bytes();
//! let mut reader = Reader::new(ReadOptions::new());
//! let (mut writer, mut out) = (Writer::new(Format::JsonLines), Vec::new());
//! while let Some(row) = reader.read_row(&mut file)? {
//!     if row.get(1) != Cell::Null {
//!         writer.write(row, &mut out)?;
//!     }
//! }
//! writer.finish(&mut out)?;
//! assert_eq!(out, b"{\"item\":\"pen\",\"price\":1.10}\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cell;
mod read;
mod row;
mod store;
mod write;

pub use cell::Cell;
pub use read::{DecimalMark, ReadOptions, Reader, Step};
pub use row::{Columns, Row};
pub use store::Rows;
pub use write::Writer;

/// A way to write a table down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Cells between commas. The reader takes semicolons too.
    Csv,
    /// Cells between tabs, quoted as in CSV where they have to be.
    Tsv,
    /// TSV with J8 strings, which keeps any bytes and the type of every cell.
    Tsv8,
    /// An array of objects.
    Json,
    /// An object on each line.
    JsonLines,
    /// What `ps` and `df` print: cells between spaces, and the last takes the rest. Only read.
    Columns,
    /// A table of GitHub's Markdown. Only written.
    Markdown,
    /// Aligned for people to read. Only written.
    Text,
    /// CSV for a spreadsheet, in which no text becomes a formula. It is read as `Csv`.
    Excel,
}

impl Format {
    /// The formats that a [`Reader`] can be told to expect.
    pub const READABLE: &[Self] =
        &[Self::Csv, Self::Tsv, Self::Tsv8, Self::Json, Self::JsonLines, Self::Columns];

    /// The formats that a [`Writer`] can write.
    pub const WRITABLE: &[Self] = &[
        Self::Csv,
        Self::Tsv,
        Self::Tsv8,
        Self::Json,
        Self::JsonLines,
        Self::Markdown,
        Self::Text,
        Self::Excel,
    ];

    /// Its name on a command line, such as `csv` or `jsonl`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Csv => "csv",
            Self::Tsv => "tsv",
            Self::Tsv8 => "tsv8",
            Self::Json => "json",
            Self::JsonLines => "jsonl",
            Self::Columns => "columns",
            Self::Markdown => "markdown",
            Self::Text => "text",
            Self::Excel => "excel",
        }
    }
}

/// A header is looked for among this many rows. Those above it are titles.
const HEADER_SEARCH_ROWS: usize = 10;
