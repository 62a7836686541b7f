//! Writes rows to standard output, many at a time.

use std::sync::atomic::Ordering;
use std::time::Duration;

use ysh_value::table::{Columns, Format, Row, Writer};

use super::failure;
use super::flags::Settings;
use super::source::Source;
use crate::base::error::Result;
use crate::base::shortcuts::Shortcut;
use crate::eval::Interp;
use crate::host::STDOUT;

const MOST_BYTES: usize = 64 << 10;
const LONGEST_DELAY: Duration = Duration::from_millis(40);
const STEPS_BETWEEN_CLOCK_READS: u32 = 32;

pub(super) struct Sink {
    writer: Writer,
    text: Vec<u8>,
    /// How much text may wait to be written.
    most_bytes: usize,
    steps: u32,
    flushed_at: Duration,
}

impl Sink {
    /// Runs `body`, and writes what it leaves on every way out. `input` is the format that was read.
    pub(super) fn with(
        interp: &mut Interp,
        settings: &Settings,
        input: Option<Format>,
        body: impl FnOnce(&mut Interp, &mut Self) -> Result<()>,
    ) -> Result<()> {
        let is_terminal = interp.host.isatty(STDOUT);
        let mut writer = Writer::new(match (settings.to, input) {
            (Some(format), _) => format,
            _ if is_terminal => Format::Text,
            (_, Some(Format::Columns)) => Format::Tsv8,
            (_, format) => format.unwrap_or(Format::Csv),
        });
        if is_terminal && let Ok((width @ 1.., _)) = interp.host.terminal_size(STDOUT) {
            writer = writer.window(width.into());
        }
        let most_bytes = if interp.shortcuts.has(Shortcut::TableOutput) { MOST_BYTES } else { 0 };
        let mut sink =
            Self { writer, text: Vec::new(), most_bytes, steps: 0, flushed_at: Duration::ZERO };
        let outcome = body(interp, &mut sink);
        let Self { mut writer, mut text, .. } = sink;
        // After an error the table is left unfinished, so that a reader of JSON sees that too.
        let ended =
            if outcome.is_ok() { writer.finish(&mut text) } else { writer.release(&mut text) };
        let printed = interp.print(&text);
        outcome.and(ended.map_err(failure)).and(printed)
    }

    /// Calls `each` for the rows of `source`, at most `limit` of them.
    #[inline]
    pub(super) fn for_each(
        &mut self,
        interp: &mut Interp,
        source: &mut Source,
        mut limit: u64,
        mut each: impl FnMut(&mut Interp, &mut Self, &Source) -> Result<()>,
    ) -> Result<()> {
        while limit > 0 && source.next(interp, Some(self))? {
            each(interp, self, source)?;
            self.step(interp)?;
            limit -= 1;
        }
        Ok(())
    }

    /// Writes each row at once: for when script code runs between rows, and might write too.
    pub(super) fn stop_buffering(&mut self) {
        self.most_bytes = 0;
    }

    pub(super) fn set_header(&mut self, columns: Option<&Columns>) {
        if let Some(columns) = columns {
            self.writer.set_header(columns);
        }
    }

    #[inline]
    pub(super) fn write(&mut self, interp: &mut Interp, row: &Row) -> Result<()> {
        self.writer.write(row, &mut self.text).map_err(failure)?;
        if self.text.len() > self.most_bytes { self.flush(interp) } else { Ok(()) }
    }

    /// Counts a row as a step of a loop. Text is written before a trap runs, or once it has waited.
    #[inline]
    pub(super) fn step(&mut self, interp: &mut Interp) -> Result<()> {
        self.steps = self.steps.wrapping_add(1);
        if interp.signal_pending.load(Ordering::Relaxed)
            || self.steps.is_multiple_of(STEPS_BETWEEN_CLOCK_READS) && self.is_overdue(interp)
        {
            self.flush(interp)?;
        }
        interp.step()
    }

    fn is_overdue(&mut self, interp: &mut Interp) -> bool {
        let now = interp.host.monotonic().unwrap_or_default();
        let is_overdue = now.saturating_sub(self.flushed_at) > LONGEST_DELAY;
        if is_overdue {
            self.flushed_at = now;
        }
        is_overdue
    }

    #[inline(never)]
    pub(super) fn flush(&mut self, interp: &mut Interp) -> Result<()> {
        let printed = interp.print(&self.text);
        self.text.clear();
        printed
    }

    /// Whether the writer holds rows back, to learn their columns or widths.
    pub(super) fn is_holding(&self) -> bool {
        self.writer.is_holding()
    }

    pub(super) fn release(&mut self) -> Result<()> {
        self.writer.release(&mut self.text).map_err(failure)
    }
}
