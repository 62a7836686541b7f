//! Decides what is shown: the prompt, the coloured text, a suggestion and the menu.

use std::ops::Range;

use bstr::ByteSlice;
use ysh_runtime::internal::Prompt as PromptKind;

use super::layout::{Layout, Place, Prompt, Row, Style};
use super::screen::Frame;
use super::{Editing, KeymapName, Step, highlight, text};

/// Longer commands are not coloured, as each key would parse them again.
const MAX_HIGHLIGHTED: usize = 20_000;
const SUGGESTED: Style = "90";
const MATCHED: Style = "4";

/// What a search shows in place of the prompt's last line.
pub(super) struct Overlay {
    pub(super) lead: String,
    pub(super) matched: Range<usize>,
}

impl Editing<'_, '_> {
    /// The terminal's columns and rows.
    pub(super) fn size(&mut self) -> (usize, usize) {
        let (columns, rows) = self.shell.note_window_size().unwrap_or((80, 24));
        (usize::from(columns).max(2), if rows == 0 { 24 } else { rows.into() })
    }

    pub(super) fn draw(&mut self) -> Step {
        let (columns, height) = self.size();
        let lead = match &self.overlay {
            Some(overlay) => Prompt::new(crate::render::clean(overlay.lead.as_bytes()).as_bytes()),
            None => self.lead_with_mode(),
        };
        let start = lead.end(columns);
        let height = height.saturating_sub(start.row).max(1);
        let mut layout = Layout::new(columns, start.column);
        self.lay_out_text(&mut layout, true)?;
        if let Some(suggestion) = self.suggestion() {
            layout.push(&suggestion, SUGGESTED);
        }
        if let Some(menu) = &mut self.menu {
            let room = height.saturating_sub(layout.place().row + 1);
            menu.lay_out(&mut layout, columns, room.min(height / 2).max(2));
        }
        let (rows, cursor) = layout.finish();
        let frame = self.cut_to_height(Frame { columns, lead, rows, cursor }, height);
        self.screen.draw(frame);
        Ok(())
    }

    /// Draws the whole text as it is to stay on the screen, and moves below it.
    pub(super) fn draw_for_good(&mut self, ending: &str) -> Step {
        (self.overlay, self.menu) = (None, None);
        let (columns, _) = self.size();
        let lead = self.lead_with_mode();
        let mut layout = Layout::new(columns, lead.end(columns).column);
        self.lay_out_text(&mut layout, false)?;
        layout.push(ending, "");
        let (rows, cursor) = layout.finish();
        self.screen.draw(Frame { columns, lead, rows, cursor });
        self.screen.leave();
        Ok(())
    }

    fn lead_with_mode(&mut self) -> Prompt {
        let mode = self.shell.keys().mode_string(self.keymap).filter(|_| self.is_command());
        self.lead.after(&mode.unwrap_or_default())
    }

    /// Rows that scroll off the screen cannot be drawn again, so only those near the cursor are.
    fn cut_to_height(&mut self, mut frame: Frame, height: usize) -> Frame {
        let row = frame.cursor.row;
        // A full row needs one below it to wrap into.
        let room = if frame.rows.len() > height { (height - 1).max(1) } else { height };
        self.top = self.top.min(frame.rows.len().saturating_sub(room));
        self.top = self.top.clamp((row + 1).saturating_sub(room), row);
        frame.rows.truncate(self.top + room);
        frame.rows.drain(..self.top);
        if frame.rows.last().is_some_and(|last| last.wraps) {
            frame.rows.push(Row::default());
        }
        if self.top > 0 {
            frame.lead = Prompt::default();
        }
        Frame { cursor: Place { row: row - self.top, ..frame.cursor }, ..frame }
    }

    fn lay_out_text(&mut self, layout: &mut Layout, has_cursor: bool) -> Step {
        if self.is_command() && self.continuation.is_none() && self.line.text().contains('\n') {
            let prompt = self.shell.prompt(PromptKind::Continuation)?;
            self.continuation = Some(Prompt::split(&prompt).1);
        }
        let spans = self.spans(has_cursor);
        let (text, mut start) = (self.line.text(), 0);
        let cursor = Some(self.line.point()).filter(|_| has_cursor);
        let push = |layout: &mut Layout, range: Range<usize>, style| {
            for (index, part) in text[range].split('\n').enumerate() {
                if index > 0 {
                    layout.new_line();
                    if let Some(prompt) = &self.continuation {
                        layout.push_prompt(prompt);
                    }
                }
                layout.push(part, style);
            }
        };
        for (end, style) in spans {
            if let Some(cursor) = cursor.filter(|cursor| (start..end).contains(cursor)) {
                push(layout, start..cursor, style);
                layout.put_cursor();
                start = cursor;
            }
            push(layout, start..end, style);
            start = end;
        }
        if cursor == Some(text.len()) {
            layout.put_cursor();
        }
        Ok(())
    }

    /// The end and the style of each part of the text.
    fn spans(&mut self, has_cursor: bool) -> Vec<(usize, Style)> {
        let length = self.line.text().len();
        if let Some(Overlay { matched, .. }) = &self.overlay {
            return vec![(matched.start, ""), (matched.end, MATCHED), (length, "")];
        } else if !self.has_colour("highlight-syntax") || length > MAX_HIGHLIGHTED {
            return vec![(length, "")];
        }
        let marks_brackets = has_cursor && self.shell.keys().is_on("blink-matching-paren");
        let cursor = marks_brackets.then_some(self.line.point());
        let options = self.shell.parse_options();
        let (shell, known) = (&mut self.shell, &mut self.known_commands);
        let mut is_command = |name: &str| {
            *known.entry(name.into()).or_insert_with(|| shell.is_command(&text::encode(name)))
        };
        highlight::spans(self.earlier, self.line.text(), options, cursor, &mut is_command)
    }

    fn has_colour(&mut self, variable: &str) -> bool {
        self.is_command()
            && self.shell.keys().is_on(variable)
            && self.shell.setting("NO_COLOR").is_none_or(|value| value.is_empty())
    }

    /// The rest of the latest command that starts with the text.
    pub(super) fn suggestion(&mut self) -> Option<String> {
        let is_typing = self.line.after().is_empty() && self.keymap != KeymapName::ViCommand;
        let is_busy = self.overlay.is_some() || self.menu.is_some() || self.recall.is_browsing();
        if !is_typing
            || is_busy
            || !self.earlier.is_empty()
            || self.line.text().trim().is_empty()
            || !self.has_colour("suggest-from-history")
        {
            return None;
        }
        let (shell, typed) = (&self.shell, text::encode(self.line.text()));
        let entries = (0..shell.history_length()).rev().filter_map(|at| shell.history_entry(at));
        let mut rests = entries.filter_map(|entry| entry.strip_prefix(&typed[..])?.to_str().ok());
        let rest = rests.find(|rest| !rest.contains(char::is_control))?;
        Some(rest.to_owned()).filter(|rest| !rest.is_empty())
    }
}
