//! Reads TSV8: a `!tsv8` line of names, other `!` lines such as `!type`, then rows that start with
//! a tab.

use bstr::ByteSlice;

use super::super::cell::is_number;
use super::super::row::Kind;
use super::input::Input;
use super::{Columns, Row, Scan, ValueError, bad, json, ragged};
use crate::error::excerpt;
use crate::j8::{self, Quote};
use crate::json::{Dialect, decode};
use crate::limits;

pub(super) struct Body {
    pub(super) columns: Columns,
    /// Empty without a `!type` line.
    types: Vec<Type>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Type {
    Bool,
    Int,
    Float,
    Str,
}

/// The gutter, and the cells after it.
fn split(line: &[u8]) -> (&[u8], impl Iterator<Item = &[u8]> + Clone) {
    let mut cells = line.split(|&byte| byte == b'\t').map(<[u8]>::trim_ascii);
    (cells.next().unwrap_or_default(), cells)
}

impl Body {
    pub(super) fn open(input: &mut Input) -> Scan<Self> {
        let (header, len) = input.peek_line()?;
        let (gutter, names) = split(header.trim_ascii_end());
        if gutter != b"!tsv8" {
            return Err(bad(input.line, "expected !tsv8 and then names, with tabs between").into());
        }
        let names = names.take(limits::TABLE_COLUMNS + 1).map(j8::decode_line);
        let columns = names.collect::<Result<Vec<_>, _>>().and_then(Columns::new);
        let columns = columns.map_err(|error| error.on_line(input.line))?;
        input.consume(len, 1)?;
        Ok(Self { columns, types: Vec::new() })
    }

    pub(super) fn scan(&mut self, input: &mut Input, row: &mut Row) -> Scan<()> {
        loop {
            let (line, len) = input.peek_line()?;
            let is_row = self.read_line(line, input.line, row)?;
            input.consume(len, 1)?;
            if is_row {
                return Ok(());
            }
        }
    }

    fn read_line(&mut self, text: &[u8], line: u64, row: &mut Row) -> Result<bool, ValueError> {
        let (gutter, cells) = split(text);
        match gutter {
            _ if text.trim_ascii().is_empty() => return Ok(false),
            b"!tsv8" => return Err(bad(line, "a second table starts here")),
            b"" | b"!type" => {}
            [b'!', ..] => return Ok(false),
            _ => return Err(bad(line, "a row of TSV8 starts with a tab")),
        }
        let (count, width) = (cells.clone().count(), self.columns.names().len());
        if count != width {
            return Err(ragged(line, count, width));
        }
        if gutter == b"!type" {
            self.types = cells.map(|name| Type::named(name, line)).collect::<Result<_, _>>()?;
            return Ok(false);
        }
        row.reset(&self.columns, line);
        for (index, cell) in cells.enumerate() {
            let declared = self.types.get(index).copied();
            if !push_cell(cell, declared, row).map_err(|error| error.on_line(line))?
                && let Some(declared) = declared
            {
                let (cell, name) = (excerpt(cell), excerpt(&self.columns.names()[index]));
                let problem = format_args!("{cell} is not of type {declared:?}, as {name} must be");
                return Err(bad(line, problem));
            }
        }
        Ok(true)
    }
}

impl Type {
    fn named(name: &[u8], line: u64) -> Result<Self, ValueError> {
        match name {
            b"Bool" => Ok(Self::Bool),
            b"Int" => Ok(Self::Int),
            b"Float" => Ok(Self::Float),
            b"Str" => Ok(Self::Str),
            _ => Err(bad(line, format_args!("{} is not Bool, Int, Float or Str", excerpt(name)))),
        }
    }
}

/// Returns whether the cell has the declared type.
fn push_cell(text: &[u8], declared: Option<Type>, row: &mut Row) -> Result<bool, ValueError> {
    let found = match text {
        b"" | b"null" => {
            row.push_text(Kind::Null, b"");
            return Ok(true);
        }
        _ if declared == Some(Type::Str) => push_string(text, row)?,
        b"true" | b"false" => {
            row.push_text(Kind::Bool, text);
            Type::Bool
        }
        _ if is_number(text) => {
            let (start, is_int) = (row.bytes.len(), text.find_byteset(".eE").is_none());
            let widens = is_int && declared == Some(Type::Float);
            row.bytes.extend_from_slice(text);
            row.bytes.extend_from_slice(if widens { b".0" } else { b"" });
            row.end_cell(Kind::Number, start);
            if is_int && !widens { Type::Int } else { Type::Float }
        }
        [b'[' | b'{', ..] if declared.is_none() && push_nested(text, row) => return Ok(true),
        _ => push_string(text, row)?,
    };
    Ok(declared.is_none_or(|declared| declared == found))
}

fn push_string(text: &[u8], row: &mut Row) -> Result<Type, ValueError> {
    if Quote::opening(text).is_none() && text.iter().all(|byte| (b' '..0x7f).contains(byte)) {
        row.push_text(Kind::Str, text);
    } else {
        row.push_text(Kind::Str, &j8::decode_line(text)?);
    }
    Ok(Type::Str)
}

/// TSV8 has no lists or dicts of its own, so one is written as JSON8.
fn push_nested(text: &[u8], row: &mut Row) -> bool {
    json::push_whole_nested(text, row)
        || text.contains_str("b'")
            && decode(text, Dialect::Json8).is_ok_and(|it| row.push(&it).is_ok())
}
