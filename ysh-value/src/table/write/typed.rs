//! Writes the formats whose cells keep their types: JSON and TSV8.

use bstr::ByteSlice;

use super::super::cell::is_number;
use super::{Cell, Columns, Row};
use crate::error::excerpt;
use crate::json::{self, Dialect};
use crate::{ErrorKind, ValueError, j8};

/// The keys of the last row, as JSON with their punctuation.
#[derive(Default)]
pub(super) struct Keys {
    columns: Columns,
    text: Vec<u8>,
    ends: Vec<usize>,
}

impl Keys {
    pub(super) fn json_row(&mut self, row: &Row, out: &mut Vec<u8>) -> Result<(), ValueError> {
        if !self.columns.ptr_eq(&row.columns) {
            *self = Self::of(&row.columns)?;
        }
        out.push(b'{');
        let mut start = 0;
        for (index, &end) in self.ends.iter().enumerate() {
            out.extend_from_slice(&self.text[start..end]);
            start = end;
            match row.get(index) {
                Cell::Null | Cell::Number([.., b'f' | b'n']) => out.extend_from_slice(b"null"),
                Cell::Str(text) => json_string(text, out)?,
                Cell::Nested(text)
                    if text.contains_str("b'") && json::decode(text, Dialect::Json).is_err() =>
                {
                    return Err(not_utf8(text));
                }
                cell => out.extend_from_slice(cell.text()),
            }
        }
        out.push(b'}');
        Ok(())
    }

    fn of(columns: &Columns) -> Result<Self, ValueError> {
        let (mut text, mut ends) = (Vec::new(), Vec::new());
        for name in columns.names() {
            if !ends.is_empty() {
                text.push(b',');
            }
            json_string(name, &mut text)?;
            text.push(b':');
            ends.push(text.len());
        }
        Ok(Self { columns: columns.clone(), text, ends })
    }
}

#[inline]
fn json_string(text: &[u8], out: &mut Vec<u8>) -> Result<(), ValueError> {
    if !text.is_ascii() && !fits_json(text) {
        return Err(not_utf8(text));
    }
    j8::encode_json_string(text, out);
    Ok(())
}

/// Whether it is UTF-8, but for the lone surrogates that JSON allows.
fn fits_json(mut text: &[u8]) -> bool {
    while let Err(error) = str::from_utf8(text) {
        let [0xed, 0xa0..=0xbf, 0x80..=0xbf, rest @ ..] = &text[error.valid_up_to()..] else {
            return false;
        };
        text = rest;
    }
    true
}

#[cold]
fn not_utf8(text: &[u8]) -> ValueError {
    let message = format!("{} is not UTF-8, so JSON cannot hold it", excerpt(text));
    ValueError::new(ErrorKind::Encode, message).with_hint(
        "convert the text with iconv, as from CP1252, or write tsv8, which holds any bytes",
    )
}

/// There is no `!type` line, as a column may mix types: a string that looks like another is quoted.
pub(super) fn tsv8_row(gutter: &[u8], row: &Row, out: &mut Vec<u8>) {
    out.extend_from_slice(gutter);
    for index in 0..row.columns.names().len() {
        out.push(b'\t');
        match row.get(index) {
            Cell::Null => out.extend_from_slice(b"null"),
            Cell::Str(text @ (b"null" | b"true" | b"false" | [b'[' | b'{', ..])) => {
                j8::encode_string(text, out)
            }
            Cell::Str(text) if is_number(text) => j8::encode_string(text, out),
            Cell::Str(text) => j8::encode_line(text, out),
            cell => out.extend_from_slice(cell.text()),
        }
    }
    out.push(b'\n');
}
