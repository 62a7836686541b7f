//! Brings the terminal from what was drawn last to what should be there now.
//!
//! The cursor's place is never asked for, and long lines wrap by themselves, so that a terminal can
//! copy and reflow them.

use std::fmt::Write;

use super::layout::{Place, Prompt, Row};
use super::terminal;

/// All that can change while a line is edited.
pub(super) struct Frame {
    pub(super) columns: usize,
    /// The last line of the prompt. The first row starts where it ends.
    pub(super) lead: Prompt,
    pub(super) rows: Vec<Row>,
    pub(super) cursor: Place,
}

impl Frame {
    /// How many rows the cursor is below the start of the lead. If the width has changed, the
    /// terminal is taken to have wrapped its lines again, as nearly all do.
    fn depth(&self, columns: usize) -> usize {
        let lead_rows = self.lead.end(self.columns).row;
        if columns == self.columns {
            return lead_rows + self.cursor.row;
        }
        let (mut depth, mut length) = (0, lead_rows * self.columns);
        for row in &self.rows[..self.cursor.row] {
            length += row.end;
            if !row.wraps {
                depth += std::mem::take(&mut length).div_ceil(columns).max(1);
            }
        }
        depth + (length + self.cursor.column) / columns
    }
}

pub(super) struct Screen {
    /// The lines of the prompt before its last, which are drawn once.
    head: Prompt,
    drawn: Option<Frame>,
    /// Whether something else may have written over the frame.
    is_damaged: bool,
}

impl Screen {
    pub(super) fn new(head: Prompt) -> Self {
        Self { head, drawn: None, is_damaged: false }
    }

    pub(super) fn damage(&mut self) {
        self.is_damaged = true;
    }

    pub(super) fn draw(&mut self, frame: Frame) {
        let mut out = String::new();
        let start = frame.lead.end(frame.columns);
        let is_damaged = std::mem::take(&mut self.is_damaged);
        let (first, skipped) = match &self.drawn {
            Some(old) if !is_damaged && old.lead == frame.lead && old.columns == frame.columns => {
                if old.rows == frame.rows {
                    travel(&mut out, old.cursor, frame.cursor);
                    return self.show(&out, frame);
                }
                let same = old.rows.iter().zip(&frame.rows).take_while(|(a, b)| a == b).count();
                let row = same.min(old.rows.len() - 1).min(frame.rows.len() - 1);
                let (was, is) = (&old.rows[row], &frame.rows[row]);
                let (column, skipped) = match row {
                    _ if !was.wraps && is.text.starts_with(&was.text) => (was.end, was.text.len()),
                    0 => (start.column, 0),
                    _ => (0, 0),
                };
                travel(&mut out, old.cursor, Place { row, column });
                (row, skipped)
            }
            old => {
                match old {
                    Some(old) => go_up(&mut out, old.depth(frame.columns)),
                    None => out += &self.head.drawn,
                }
                out += &frame.lead.drawn;
                if start.row > 0 && start.column == 0 {
                    out += FORCED_WRAP;
                }
                (0, 0)
            }
        };
        for (index, row) in frame.rows.iter().enumerate().skip(first) {
            out += &row.text[if index == first { skipped } else { 0 }..];
            out += match frame.rows.get(index + 1) {
                None => "\x1b[J",
                Some(next) if row.wraps && next.end == 0 => FORCED_WRAP,
                Some(_) if row.wraps => "",
                Some(_) => "\x1b[K\r\n",
            };
        }
        let row = frame.rows.len() - 1;
        let column = frame.rows[row].end;
        travel(&mut out, Place { row, column }, frame.cursor);
        self.show(&out, frame);
    }

    fn show(&mut self, out: &str, frame: Frame) {
        terminal::write(out);
        self.drawn = Some(frame);
    }

    /// Leaves the frame, whose cursor must be at its end, for the start of a new line.
    pub(super) fn leave(&mut self) {
        let has_wrapped = |frame: Frame| {
            frame.cursor.column == 0 && frame.rows.iter().nth_back(1).is_some_and(|row| row.wraps)
        };
        if !self.drawn.take().is_some_and(has_wrapped) {
            terminal::write("\r\n");
        }
    }

    /// Takes the prompt and the frame off the screen.
    pub(super) fn erase(&mut self, columns: usize) {
        if let Some(old) = self.drawn.take() {
            let mut out = String::new();
            go_up(&mut out, old.depth(columns) + self.head.end(columns).row);
            terminal::write(&(out + "\x1b[J"));
        }
    }

    pub(super) fn clear(&mut self) {
        self.drawn = None;
        terminal::write("\x1b[H\x1b[2J");
    }
}

/// After a full row the cursor stays in the last column until another character comes.
const FORCED_WRAP: &str = " \r";

fn go_up(out: &mut String, rows: usize) {
    travel(out, Place { row: rows, column: 0 }, Place::default());
    out.push('\r');
}

/// Every move is relative, as a script may have left the cursor anywhere before `read -e`.
fn travel(out: &mut String, from: Place, to: Place) {
    if from.row != to.row {
        let direction = if to.row < from.row { 'A' } else { 'B' };
        let _ = write!(out, "\x1b[{}{direction}", from.row.abs_diff(to.row));
    }
    if from.column != to.column {
        let direction = if to.column < from.column { 'D' } else { 'C' };
        let _ = write!(out, "\x1b[{}{direction}", from.column.abs_diff(to.column));
    }
}

/// Moves to a fresh line, marking any output that did not end its own, which the editor would
/// otherwise draw over. The spaces wrap only if the cursor was not at the margin.
pub(super) fn start_line(columns: usize) {
    let padding = columns.saturating_sub(1);
    terminal::write(&format!("\x1b[7m%\x1b[27m{:padding$}\r\x1b[K", ""));
}
