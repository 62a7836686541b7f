//! The kill ring: text that was cut, to be put back.

use std::collections::VecDeque;

const LENGTH: usize = 10;

/// The text to yank is at the front.
#[derive(Default)]
pub(super) struct Ring(VecDeque<String>);

impl Ring {
    pub(super) fn push(&mut self, text: String) {
        self.0.truncate(LENGTH - 1);
        self.0.push_front(text);
    }

    /// Joins a text to the last one, as kills in a row are yanked together.
    pub(super) fn join(&mut self, text: &str, in_front: bool) {
        if let Some(last) = self.0.front_mut() {
            last.insert_str(if in_front { 0 } else { last.len() }, text);
        }
    }

    pub(super) fn rotate(&mut self) {
        self.0.rotate_left(self.0.len().min(1));
    }

    pub(super) fn current(&self) -> &str {
        self.0.front().map_or("", String::as_str)
    }
}
