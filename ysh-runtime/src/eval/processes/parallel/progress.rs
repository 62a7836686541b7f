//! The line on which a terminal shows how far `each` has come.

use std::time::Duration;

use crate::eval::Interp;
use crate::host::STDERR;

const INTERVAL: Duration = Duration::from_millis(100);
const CLEAR: &str = "\r\x1b[K";

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Counts {
    pub(super) done: u64,
    pub(super) total: Option<u64>,
    pub(super) running: usize,
    pub(super) failed: u64,
}

pub(super) struct Progress {
    is_on: bool,
    /// What the terminal shows now.
    shown: Option<Counts>,
    next_drawing: Duration,
    /// A job has left the cursor after some text, which drawing would wipe out.
    is_in_a_line: bool,
}

impl Counts {
    fn text(self) -> String {
        let Self { done, running, failed, .. } = self;
        let total = self.total.map_or_else(String::new, |total| format!("/{total}"));
        let failed = if failed > 0 { format!(", {failed} failed") } else { String::new() };
        format!("each: {done}{total} done, {running} running{failed}")
    }
}

impl Progress {
    pub(super) fn new(interp: &mut Interp) -> Self {
        let is_on = interp.host.isatty(STDERR)
            && !interp.signals.is_unattended()
            && interp.env_setting("TERM").is_none_or(|name| name != "dumb");
        Self { is_on, shown: None, next_drawing: Duration::ZERO, is_in_a_line: false }
    }

    pub(super) fn draw(&mut self, interp: &mut Interp, counts: Counts, now: Duration) {
        if !self.is_on || self.is_in_a_line || now < self.next_drawing || self.shown == Some(counts)
        {
            return;
        }
        self.next_drawing = now + INTERVAL;
        let host = &mut interp.host;
        if host.foreground_group(STDERR).is_ok_and(|group| host.process_group() != Ok(group)) {
            return;
        }
        // A line that wraps could not be taken back.
        let columns = host.terminal_size(STDERR).map_or(0, |(columns, _)| usize::from(columns));
        let mut text = counts.text();
        text.truncate(columns.wrapping_sub(1));
        // What other programs print then replaces the line, and does not follow it.
        interp.notify(format!("{CLEAR}{text}\r"));
        self.shown = Some(counts);
    }

    pub(super) fn clear(&mut self, interp: &mut Interp) {
        if self.shown.take().is_some() {
            interp.notify(CLEAR);
        }
    }

    /// Makes way for bytes that go to the terminal.
    pub(super) fn make_way(&mut self, interp: &mut Interp, bytes: &[u8]) {
        self.clear(interp);
        self.is_in_a_line = !bytes.ends_with(b"\n");
    }
}
