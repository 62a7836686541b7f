//! The grid of candidates below the line.

use ysh_runtime::internal::Candidate;

use super::layout::{Layout, Style, width};
use super::text;
use crate::render::clean;

const GAP: usize = 2;
const CHOSEN: Style = "7";
const REMARK: Style = "2";

#[derive(Clone, Copy)]
pub(super) enum Direction {
    Next,
    Previous,
    Left,
    Right,
    PageUp,
    PageDown,
}

struct Item {
    text: String,
    label: String,
    description: String,
}

/// The items run down the columns.
pub(super) struct Menu {
    /// A choice replaces the line from here to the cursor.
    pub(super) start: usize,
    /// What was there before any choice.
    pub(super) typed: String,
    items: Vec<Item>,
    chosen: Option<usize>,
    /// Whether only the number of items is shown, until a key asks for them.
    is_folded: bool,
    /// The grid as it was last drawn: its rows, how many of them were shown, and the first of those.
    rows: usize,
    shown: usize,
    top: usize,
}

impl Menu {
    /// It starts folded if there are `limit` candidates or more, unless that is 0.
    pub(super) fn new(start: usize, typed: &str, candidates: &[Candidate], limit: usize) -> Self {
        let item = |candidate: &Candidate| Item {
            text: text::decode(&candidate.text),
            label: clean(&candidate.label),
            description: clean(&candidate.description),
        };
        Self {
            start,
            typed: typed.into(),
            items: candidates.iter().map(item).collect(),
            chosen: None,
            is_folded: (1..=candidates.len()).contains(&limit),
            rows: 1,
            shown: 1,
            top: 0,
        }
    }

    pub(super) fn has_choice(&self) -> bool {
        self.chosen.is_some()
    }

    /// Moves the choice, and gives its text for the line.
    pub(super) fn select(&mut self, direction: Direction) -> Option<&str> {
        if std::mem::take(&mut self.is_folded) {
            return None;
        }
        let last = self.items.len() - 1;
        let chosen = match (self.chosen, direction) {
            (None | Some(0), Direction::Previous) => last,
            (None, _) => 0,
            (Some(at), Direction::Next) => (at + 1) % (last + 1),
            (Some(at), Direction::Previous) => at - 1,
            (Some(at), Direction::Right) if at + self.rows <= last => at + self.rows,
            (Some(at), Direction::Right) => (at + 1) % self.rows,
            (Some(at), Direction::Left) if at >= self.rows => at - self.rows,
            (Some(at), Direction::Left) => {
                let row = (at + self.rows - 1) % self.rows;
                row + last.saturating_sub(row) / self.rows * self.rows
            }
            (Some(at), Direction::PageUp) => at.saturating_sub(self.shown),
            (Some(at), Direction::PageDown) => at + self.shown,
        };
        self.chosen = Some(chosen.min(last));
        Some(&self.items[chosen.min(last)].text)
    }

    /// Keeps the items that start with `typed`, in any case, and says whether there are any.
    pub(super) fn narrow(&mut self, typed: &str) -> bool {
        let wanted = typed.to_lowercase();
        let fits =
            |text: &str| text.trim_start_matches("[ENV.").to_lowercase().starts_with(&wanted);
        self.items.retain(|item| fits(&item.text) || item.text.starts_with(typed));
        self.typed = typed.into();
        !self.items.is_empty()
    }

    /// Adds at most `height` rows, which must be 2 or more.
    pub(super) fn lay_out(&mut self, layout: &mut Layout, columns: usize, height: usize) {
        // A row that reached the last column would wrap.
        let room = columns - 1;
        if self.is_folded {
            let remark = format!("{} possibilities; Tab shows them", self.items.len());
            layout.new_line();
            return layout.push(&fitted(&remark, room), REMARK);
        }
        let widest = |part: fn(&Item) -> &str| self.items.iter().map(|it| width(part(it))).max();
        let labels = widest(|item| &item.label).unwrap_or(0).min(room);
        let descriptions = match widest(|item| &item.description).unwrap_or(0) {
            0 => 0,
            widest => (GAP + widest).min(room - labels),
        };
        let across = ((room + GAP) / (labels + descriptions + GAP)).max(1);
        self.rows = self.items.len().div_ceil(across);
        self.shown = if self.rows > height { height - 1 } else { self.rows };
        let row = self.chosen.unwrap_or(0) % self.rows;
        self.top = self.top.clamp((row + 1).saturating_sub(self.shown), row);
        self.top = self.top.min(self.rows - self.shown);
        for row in self.top..self.top + self.shown {
            layout.new_line();
            for index in (row..self.items.len()).step_by(self.rows) {
                let (item, is_chosen) = (&self.items[index], self.chosen == Some(index));
                layout.push(&" ".repeat(if index == row { 0 } else { GAP }), "");
                layout.push(&fitted(&item.label, labels), if is_chosen { CHOSEN } else { "" });
                let description = fitted(&format!("  {}", item.description), descriptions);
                layout.push(&description, if is_chosen { CHOSEN } else { REMARK });
            }
        }
        if self.shown < self.rows {
            let (first, last) = (self.top + 1, self.top + self.shown);
            layout.new_line();
            layout.push(&fitted(&format!("rows {first} to {last} of {}", self.rows), room), REMARK);
        }
    }
}

/// The text padded or cut to exactly this width.
fn fitted(text: &str, room: usize) -> String {
    let mut text = text.trim_end().to_owned();
    if width(&text) > room {
        let mut used = 0;
        text.retain(|character| {
            used += width(character.encode_utf8(&mut [0; 4]));
            used < room
        });
        text.extend((room > 0).then_some('\u{2026}'));
    }
    let padding = room - width(&text);
    text + &" ".repeat(padding)
}

#[test]
fn a_text_is_padded_or_cut() {
    assert_eq!([fitted("ab", 3), fitted("\u{65e5}\u{672c}", 2)], ["ab ", "\u{2026} "]);
    assert_eq!([fitted("abcd", 3), fitted("abcd", 0)], ["ab\u{2026}", ""]);
}
