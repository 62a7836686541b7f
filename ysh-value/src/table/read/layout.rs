//! Finds the separator of a CSV or TSV file, and the header below any titles.
//!
//! Each separator is tried on the first rows. The choice depends on those rows alone, never on how
//! much of the input happens to be in hand.

use std::cmp::Reverse;

use super::super::HEADER_SEARCH_ROWS;
use super::super::cell::is_number;
use super::input::Input;
use super::split::{Splitter, is_blank};
use super::{Row, Scan, Stop};

pub(super) struct Layout {
    pub(super) separator: u8,
    /// The length of what lies above the header.
    pub(super) offset: usize,
}

/// A row of several cells that can be the header.
struct Header {
    offset: usize,
    width: usize,
    /// Whether the next row, if there is one, has as many cells.
    fits: bool,
    /// The wrong separator leaves quotes in the names.
    quotes: usize,
}

/// Looks from `start` on. With no header of several cells, the table has one column, and the last separator applies.
pub(super) fn find(input: &Input, start: usize, separators: &[u8]) -> Scan<Layout> {
    let (mut found, mut undecided_from) = (Vec::new(), usize::MAX);
    for &separator in separators {
        let mut offset = start;
        match try_separator(input, separator, &mut offset) {
            Ok(Some(header)) => found.push((header, separator)),
            Err(Stop::Short) => undecided_from = undecided_from.min(offset),
            Ok(None) | Err(Stop::End | Stop::Bad(_)) => {}
        }
    }
    let rank = |(it, separator): &(Header, u8)| {
        (!it.fits, it.offset, it.quotes, *separator != b'\t', Reverse(it.width))
    };
    match found.into_iter().min_by_key(rank) {
        Some((header, separator))
            if undecided_from == usize::MAX || header.fits && header.offset < undecided_from =>
        {
            Ok(Layout { separator, offset: header.offset })
        }
        _ if undecided_from < usize::MAX => Err(Stop::Short),
        _ => Ok(Layout { separator: lone_separator(input, separators), offset: start }),
    }
}

/// A lone column may have empty ones after it, as in `name;;`.
fn lone_separator(input: &Input, separators: &[u8]) -> u8 {
    let last = input.peek_line().ok().and_then(|(line, _)| line.last());
    last.filter(|last| separators.contains(last)).or(separators.last()).copied().unwrap_or(b',')
}

/// Leaves in `offset` the first place where a header can still be.
fn try_separator(input: &Input, separator: u8, offset: &mut usize) -> Scan<Option<Header>> {
    let (mut splitter, mut row) = (Splitter::new(separator, true), Row::new());
    // Finds the next row that is not blank, and gives its start and end.
    let mut next = |mut at: usize, row: &mut Row| loop {
        let record = splitter.split(&input.rest()[at..], input.is_ended, 0, row)?;
        if !record.is_blank(row) {
            return Scan::Ok((at, at + record.len));
        }
        at += record.len;
    };
    for titles in 0..HEADER_SEARCH_ROWS {
        let (start, end) = next(*offset, &mut row)?;
        let follows_a_gap = std::mem::replace(offset, start) < start;
        if row.texts().skip(1).all(is_blank) {
            if titles > 0 && is_number(row.text(0)) {
                break;
            }
            *offset = end;
            continue;
        }
        // What looked like titles may be the top of a lone column, with a stray separator in it.
        let is_doubtful = titles > 0 && !follows_a_gap;
        if is_doubtful && row.texts().all(is_number) {
            break;
        }
        let (width, quotes) = (row.slots.len(), memchr::memchr_iter(b'"', &row.bytes).count());
        let named = width - row.slots.iter().rev().take_while(|it| it.start == it.end).count();
        let fits = match next(end, &mut row) {
            Ok(_) if is_doubtful && row.slots.len() == 1 => break,
            Ok(_) => (named..=width).contains(&row.slots.len()),
            Err(Stop::End) if is_doubtful => break,
            Err(Stop::End) => true,
            Err(Stop::Bad(_)) => false,
            Err(Stop::Short) => return Err(Stop::Short),
        };
        return Ok(Some(Header { offset: start, width, fits, quotes }));
    }
    Ok(None)
}
