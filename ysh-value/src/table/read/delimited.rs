//! Reads CSV and TSV.

use super::decimal::Decimals;
use super::input::{Input, count_lines};
use super::layout::{self, Layout};
use super::split::{Splitter, is_blank};
use super::{Columns, DecimalMark, ReadOptions, Row, Scan, ValueError, bad, ragged};

pub(super) struct Body {
    pub(super) columns: Columns,
    /// The header's cells, with the empty ones at its end.
    width: usize,
    splitter: Splitter,
    decimals: Option<Decimals>,
}

impl Body {
    pub(super) fn open(input: &mut Input, separators: &[u8], options: &ReadOptions) -> Scan<Self> {
        // Nothing is consumed until the header is in hand, as this may be called again.
        let (first, len) = input.peek_line()?;
        let Layout { separator, offset: mut at } = match separator_hint(first) {
            Some(separator) => layout::find(input, len, &[separator])?,
            None => layout::find(input, 0, separators)?,
        };
        let (mut splitter, mut row) = (Splitter::new(separator, true), Row::new());
        let mut line = input.line + count_lines(&input.rest()[..at]);
        let header = loop {
            let record = splitter.split(&input.rest()[at..], input.is_ended, line, &mut row)?;
            (at, line) = (at + record.len, line + record.lines);
            if !record.is_blank(&row) {
                break record;
            }
        };
        let width = row.slots.len();
        let unnamed = row.slots[1..].iter().rev().take_while(|it| it.start == it.end).count();
        let columns = Columns::new(row.texts().take(width - unnamed));
        let columns = columns.map_err(|error| error.on_line(row.line))?;
        input.consume(at, line - input.line)?;

        // Someone who typed `a, b` for a header did not mean the spaces in the rows either.
        splitter.trims = header.padded > 0 && header.padded + 1 >= columns.names().len();
        let decimals = match options.decimal_mark {
            _ if options.text => None,
            Some(DecimalMark::Comma) => Some(Decimals::commas()),
            None if separator == b';' => Some(Decimals::guessed(columns.names().len())),
            None | Some(DecimalMark::Point) => None,
        };
        Ok(Self { columns, width, splitter, decimals })
    }

    pub(super) fn is_tsv(&self) -> bool {
        self.splitter.separator == b'\t'
    }

    #[inline]
    pub(super) fn scan(&mut self, input: &mut Input, row: &mut Row) -> Scan<()> {
        loop {
            let record = self.splitter.split(input.rest(), input.is_ended, input.line, row)?;
            input.consume(record.len, record.lines)?;
            if !record.is_blank(row) {
                break;
            }
        }
        row.set_columns(&self.columns);
        if row.slots.len() != self.columns.names().len() {
            self.drop_unnamed(row)?;
        }
        match &mut self.decimals {
            Some(decimals) => Ok(decimals.convert(row)?),
            None => Ok(()),
        }
    }

    fn drop_unnamed(&self, row: &mut Row) -> Result<(), ValueError> {
        let (cells, named) = (row.slots.len(), self.columns.names().len());
        if cells > self.width {
            let hint = "a cell that has the separator in it needs quotes";
            return Err(ragged(row.line, cells, named).with_hint(hint));
        }
        if cells < named {
            return Err(ragged(row.line, cells, named));
        }
        if let Some(at) = (named..cells).find(|&at| !is_blank(row.text(at))) {
            let problem = format_args!("cell {} is under no name in the header", at + 1);
            return Err(bad(row.line, problem));
        }
        row.slots.truncate(named);
        row.separator = None;
        Ok(())
    }
}

/// Excel's `sep=;`, to which it adds empty cells when it saves the file again.
fn separator_hint(line: &[u8]) -> Option<u8> {
    let ([b'"', line @ .., b'"'] | line) = line;
    let (name, [separator, rest @ ..]) = line.split_at_checked(4)? else { return None };
    let is_usable = *separator != b'"' && (separator.is_ascii_punctuation() || *separator == b'\t');
    let is_alone = rest.iter().all(|byte| byte == separator || *byte == b' ');
    (name.eq_ignore_ascii_case(b"sep=") && is_usable && is_alone).then_some(*separator)
}
