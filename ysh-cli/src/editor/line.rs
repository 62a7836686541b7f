//! The text being edited, with its cursor and what is needed to undo each change.

use std::ops::Range;

use super::motion;

/// It may hold several lines. Every offset in it is at the boundary of a character.
#[derive(Default)]
pub(super) struct Line {
    text: String,
    point: usize,
    pub(super) mark: usize,
    changes: Vec<Change>,
    /// Whether the next change is undone together with the last.
    is_in_group: bool,
}

struct Change {
    inserted: Range<usize>,
    removed: String,
    point: usize,
    starts_group: bool,
}

impl Line {
    /// The cursor is at the end.
    pub(super) fn new(text: String) -> Self {
        Self { point: text.len(), text, ..Self::default() }
    }

    pub(super) fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn point(&self) -> usize {
        self.point
    }

    pub(super) fn before(&self) -> &str {
        &self.text[..self.point]
    }

    pub(super) fn after(&self) -> &str {
        &self.text[self.point..]
    }

    /// The line that the cursor is on, without its newline.
    pub(super) fn row(&self) -> Range<usize> {
        motion::row(&self.text, self.point)
    }

    pub(super) fn move_to(&mut self, point: usize) {
        self.point = self.text.floor_char_boundary(point);
    }

    /// The text between the cursor and another place, in either order.
    pub(super) fn span_to(&self, other: usize) -> Range<usize> {
        let other = self.text.floor_char_boundary(other);
        self.point.min(other)..self.point.max(other)
    }

    /// Leaves the cursor after the new text, and returns the old.
    pub(super) fn replace(&mut self, range: Range<usize>, text: &str) -> String {
        let removed = self.text[range.clone()].to_owned();
        let inserted = range.start..range.start + text.len();
        let point = std::mem::replace(&mut self.point, inserted.end);
        if removed != text {
            self.text.replace_range(range, text);
            let starts_group = !std::mem::replace(&mut self.is_in_group, true);
            self.changes.push(Change { inserted, removed: removed.clone(), point, starts_group });
        }
        removed
    }

    pub(super) fn insert(&mut self, text: &str) {
        self.replace(self.point..self.point, text);
    }

    /// Replaces the text from `start` to the cursor.
    pub(super) fn replace_from(&mut self, start: usize, text: &str) {
        self.replace(self.span_to(start.min(self.point)), text);
    }

    pub(super) fn replace_all(&mut self, text: &str) {
        self.replace(0..self.text.len(), text);
    }

    /// Makes the changes from here on one step for `undo`.
    pub(super) fn start_group(&mut self) {
        self.is_in_group = false;
    }

    /// Takes back the last group of changes, if there is one.
    pub(super) fn undo(&mut self) -> bool {
        self.is_in_group = false;
        let had_changes = !self.changes.is_empty();
        while let Some(change) = self.changes.pop() {
            self.text.replace_range(change.inserted, &change.removed);
            self.point = change.point;
            if change.starts_group {
                break;
            }
        }
        had_changes
    }
}

#[test]
fn changes_are_undone_a_group_at_a_time() {
    let mut line = Line::new("\u{e9}cho one".into());
    line.replace(0..5, "");
    line.insert("ls");
    line.start_group();
    line.replace_all("gone");
    assert!(line.undo());
    assert_eq!((line.before(), line.after()), ("ls", " one"));
    assert!(line.undo());
    assert_eq!(line.before(), "\u{e9}cho one");
    assert!(!line.undo());
}
