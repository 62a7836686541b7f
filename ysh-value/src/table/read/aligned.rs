//! Reads the aligned output of programs such as `ps` and `df`.

use std::ops::Range;

use super::super::row::Kind;
use super::input::Input;
use super::{Columns, Row, Scan, bad, ragged};
use crate::limits;

pub(super) struct Body {
    pub(super) columns: Columns,
    /// Where in the header the first name starts, and the last.
    first_start: usize,
    last_start: usize,
}

impl Body {
    pub(super) fn open(input: &mut Input) -> Scan<Self> {
        let (header, len) = input.peek_line()?;
        let mut names: Vec<_> = words(header).take(limits::TABLE_COLUMNS + 1).collect();
        // The last name may be a phrase, such as `Mounted on`.
        if let [.., before, last] = &mut names[..]
            && before.end + 1 == last.start
            && matches!(header[before.clone()], [b'A'..=b'Z', b'a'..=b'z', ..])
            && header[last.clone()].iter().all(u8::is_ascii_lowercase)
        {
            before.end = last.end;
            names.pop();
        }
        let [first_start, last_start] =
            [names.first(), names.last()].map(|it| it.map_or(0, |name| name.start));
        let columns = Columns::new(names.into_iter().map(|name| &header[name]));
        let columns = columns.map_err(|error| error.on_line(input.line))?;
        input.consume(len, 1)?;
        Ok(Self { columns, first_start, last_start })
    }

    pub(super) fn scan(&mut self, input: &mut Input, row: &mut Row) -> Scan<()> {
        input.skip_blank_lines()?;
        let (line, len) = input.peek_line()?;
        let (line, width) = (line.trim_ascii_end(), self.columns.names().len());
        // `free` has no name above its labels. A small indent is only a number set to the right.
        if words(line).next().is_some_and(|word| word.end + 4 < self.first_start) {
            return Err(bad(input.line, "cell 1 is under no name in the header").into());
        }
        row.reset(&self.columns, input.line);
        for word in words(line).take(width) {
            let end = if row.slots.len() + 1 == width { line.len() } else { word.end };
            row.push_text(Kind::Untyped, &line[word.start..end]);
        }
        // A missing cell is known to be the last only if the line stops short of that column.
        if row.slots.len() + 1 == width && line.len() <= self.last_start {
            row.push_text(Kind::Untyped, b"");
        }
        if row.slots.len() < width {
            let hint = "cells are told apart by spaces, so only the last can be empty or have one";
            return Err(ragged(row.line, row.slots.len(), width).with_hint(hint).into());
        }
        input.consume(len, 1)
    }
}

fn words(line: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = at + line[at..].iter().position(|byte| !byte.is_ascii_whitespace())?;
        at = start + line[start..].iter().take_while(|byte| !byte.is_ascii_whitespace()).count();
        Some(start..at)
    })
}
