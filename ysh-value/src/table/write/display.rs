//! Writes the formats that are for people: aligned text and Markdown.

use std::fmt::Write;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::{Cell, Columns, Row};

const GAP: usize = 2;
const ELLIPSIS: char = '…';
/// Columns are left out before any is cut to less than this.
const NARROWEST: usize = 6;

/// Appends `text` with escapes for whatever could move the cursor or reorder the line.
fn show(text: &[u8], out: &mut String) {
    for chunk in text.utf8_chunks() {
        for letter in chunk.valid().chars() {
            let is_layout = matches!(letter, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
            match letter {
                '\n' | '\r' | '\t' => out.extend(letter.escape_default()),
                _ if letter.is_control() || is_layout => out.extend(letter.escape_unicode()),
                _ => out.push(letter),
            }
        }
        for byte in chunk.invalid() {
            let _ = write!(out, "\\y{byte:02x}");
        }
    }
}

/// The widths of the columns of aligned text.
#[derive(Default)]
pub(super) struct Alignment {
    columns: Vec<Column>,
    /// Whether further columns did not fit in the window.
    hides_some: bool,
    /// How much of the window is unused. `None` if there is no window, and so nothing is cut.
    spare: Option<usize>,
    shown: String,
}

#[derive(Default)]
struct Column {
    width: usize,
    /// A number with digits cut off would be another number.
    widest_number: usize,
    has_text: bool,
}

impl Column {
    fn least(&self) -> usize {
        self.width.min(NARROWEST).max(self.widest_number)
    }
}

impl Alignment {
    pub(super) fn new(header: &Columns) -> Self {
        let mut alignment = Self::default();
        for name in header.names() {
            let width = alignment.show(name).max(1);
            alignment.columns.push(Column { width, ..Column::default() });
        }
        alignment
    }

    /// Leaves the text in `shown`, and returns its width.
    fn show(&mut self, text: &[u8]) -> usize {
        self.shown.clear();
        show(text, &mut self.shown);
        self.shown.width()
    }

    pub(super) fn measure(&mut self, header: &Columns, row: &Row) {
        for (index, name) in row.columns.names().iter().enumerate() {
            let (cell, Some(at)) = (row.get(index), header.position(name)) else { continue };
            let width = self.show(cell.text());
            let column = &mut self.columns[at];
            column.width = column.width.max(width);
            match cell {
                Cell::Null => {}
                Cell::Number(_) => column.widest_number = column.widest_number.max(width),
                _ => column.has_text = true,
            }
        }
    }

    /// Narrows the widest columns first, and leaves out the last ones if that is not enough.
    pub(super) fn fit(&mut self, window: Option<usize>) {
        let Some(mut window) = window else { return };
        let total = |columns: &[Column], cap: usize| {
            let widths = columns.iter().map(|it| it.width.min(cap).max(it.least()) + GAP);
            widths.sum::<usize>().saturating_sub(GAP)
        };
        if total(&self.columns, 0) > window && self.columns.len() > 1 {
            window = window.saturating_sub(GAP + 1);
            let counts = 1..self.columns.len();
            let kept =
                counts.take_while(|&count| total(&self.columns[..count], 0) <= window).count();
            self.columns.truncate(kept.max(1));
            self.hides_some = true;
        }
        let cap = (0..=window).take_while(|&cap| total(&self.columns, cap) <= window).last();
        for column in &mut self.columns {
            column.width = column.width.min(cap.unwrap_or(0)).max(column.least());
        }
        self.spare = Some(window.saturating_sub(total(&self.columns, usize::MAX)));
    }

    pub(super) fn write(&mut self, row: &Row, is_header: bool, out: &mut Vec<u8>) {
        // Spaces are written only when something follows them.
        let mut owed = 0;
        for index in 0..self.columns.len() {
            let cell = row.get(index);
            let mut width = self.show(cell.text());
            let column = &mut self.columns[index];
            let is_number = matches!(cell, Cell::Number(_));
            if let Some(spare) = &mut self.spare {
                // A row that was not measured may widen its column while there is room.
                if width > column.width && width - column.width <= *spare && !is_header {
                    *spare -= width - column.width;
                    column.width = width;
                }
                if width > column.width && !is_number {
                    width = cut(&mut self.shown, column.width);
                }
            }
            let padding = column.width.saturating_sub(width);
            let is_right = is_number || is_header && column.widest_number > 0 && !column.has_text;
            owed += if is_right { padding } else { 0 };
            if !self.shown.is_empty() {
                out.resize(out.len() + std::mem::take(&mut owed), b' ');
                out.extend_from_slice(self.shown.as_bytes());
            }
            owed += GAP + if is_right { 0 } else { padding };
        }
        if self.hides_some {
            out.resize(out.len() + owed, b' ');
            out.extend_from_slice(ELLIPSIS.encode_utf8(&mut [0; 4]).as_bytes());
        }
        out.push(b'\n');
    }
}

/// Shortens `text` to at most `width` with an ellipsis, and returns the width that it has then.
fn cut(text: &mut String, width: usize) -> usize {
    let mut used = 0;
    let end = text.char_indices().find(|(_, letter)| {
        used += letter.width().unwrap_or(0);
        used >= width
    });
    text.truncate(end.map_or(text.len(), |(at, _)| at));
    // A sequence, such as an emoji with a selector, can be wider than its letters.
    while text.width() >= width && text.pop().is_some() {}
    text.push(ELLIPSIS);
    text.width()
}

pub(super) fn markdown_header(names: &Row, out: &mut Vec<u8>) {
    markdown_row(names, out);
    out.extend_from_slice(&b"| --- ".repeat(names.slots.len()));
    out.extend_from_slice(b"|\n");
}

pub(super) fn markdown_row(row: &Row, out: &mut Vec<u8>) {
    let mut line = String::new();
    for index in 0..row.columns.names().len() {
        line.push_str("| ");
        let mut rest = row.text(index);
        while let Some(at) = rest.iter().position(|byte| b"|\\<>&\n\r".contains(byte)) {
            show(&rest[..at], &mut line);
            line.push_str(match rest[at..] {
                [b'|', ..] => "\\|",
                [b'\\', ..] => "\\\\",
                [b'<', ..] => "&lt;",
                [b'>', ..] => "&gt;",
                [b'&', ..] => "&amp;",
                [b'\r', b'\n', ..] => "",
                _ => "<br>",
            });
            rest = &rest[at + 1..];
        }
        show(rest, &mut line);
        line.push(' ');
    }
    out.extend_from_slice(line.as_bytes());
    out.extend_from_slice(b"|\n");
}
