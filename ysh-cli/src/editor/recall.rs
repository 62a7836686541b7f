//! Goes through the history, and takes words from it.

use std::collections::HashMap;

use bstr::ByteSlice;
use ysh_runtime::internal::{EditFunction as F, KeymapName};

use super::functions::Last;
use super::line::Line;
use super::{Editing, Step, Stop, motion, text};

#[derive(Default)]
pub(super) struct Recall {
    /// The entry on the line, or `None` for the new command.
    entry: Option<usize>,
    /// The lines that were left for another, with their changes. The history itself has none.
    left: HashMap<Option<usize>, Line>,
    /// What `history-search-backward` and its kin are looking for.
    wanted: Vec<u8>,
}

impl Recall {
    pub(super) fn is_browsing(&self) -> bool {
        self.entry.is_some()
    }
}

impl Editing<'_, '_> {
    /// The index of the entry on the line. The new command comes after the last.
    pub(super) fn entry(&self) -> usize {
        self.recall.entry.unwrap_or(self.shell.history_length())
    }

    pub(super) fn go_to_entry(&mut self, index: usize) {
        let recorded = self.shell.history_entry(index);
        let entry = recorded.map(|_| index);
        if entry != self.recall.entry {
            let fresh = || Line::new(text::decode(recorded.unwrap_or_default()));
            let line = self.recall.left.remove(&entry).unwrap_or_else(fresh);
            let old = std::mem::replace(&mut self.recall.entry, entry);
            self.recall.left.insert(old, std::mem::replace(&mut self.line, line));
            self.insertion = None;
        }
    }

    /// Goes to an entry that a search has found, and so to its text as it was recorded.
    pub(super) fn go_to_match(&mut self, index: usize) {
        self.go_to_entry(index);
        if let Some(recorded) = self.shell.history_entry(index) {
            self.line.replace_all(&text::decode(recorded));
        }
    }

    /// The nearest entry before or after the one on the line that fits and has another text.
    pub(super) fn find_entry(&self, is_back: bool, fits: impl Fn(&[u8]) -> bool) -> Option<usize> {
        let shown = text::encode(self.line.text());
        let is_wanted = |index: &usize| {
            self.shell.history_entry(*index).is_some_and(|it| it != shown && fits(it))
        };
        if is_back {
            (0..self.entry()).rfind(is_wanted)
        } else {
            (self.entry() + 1..self.shell.history_length()).find(is_wanted)
        }
    }

    pub(super) fn call_on_history(
        &mut self,
        function: F,
        key: char,
        count: usize,
        last: Last,
    ) -> Step {
        match function {
            F::PreviousHistory | F::NextHistory => {
                for _ in 0..count {
                    self.move_vertically(function == F::PreviousHistory);
                }
            }
            F::UpLineOrSearch | F::DownLineOrSearch => {
                self.move_or_search(function == F::UpLineOrSearch, last);
            }
            F::BeginningOfHistory => self.go_to_entry(0),
            F::EndOfHistory => self.go_to_entry(usize::MAX),
            F::HistorySearchBackward | F::HistorySearchForward => {
                let is_back = function == F::HistorySearchBackward;
                if self.search_for_typed(is_back, last, |entry, it| entry.starts_with(it)) {
                    let length = text::decode(&self.recall.wanted).len();
                    self.line.move_to(if length == 0 { usize::MAX } else { length });
                }
            }
            F::HistorySubstringSearchBackward | F::HistorySubstringSearchForward => {
                let is_back = function == F::HistorySubstringSearchBackward;
                self.search_for_typed(is_back, last, |entry, it| entry.contains_str(it));
            }
            F::ReverseSearchHistory => self.search_as_typed(true)?,
            F::ForwardSearchHistory => self.search_as_typed(false)?,
            F::ViSearch => self.search_when_entered(key != '?')?,
            F::ViSearchAgain => self.search_again(self.editor.vi.searches_back != (key == 'N')),
            F::OperateAndGetNext => {
                self.editor.offered_entry = self.recall.entry.map(|index| index + 1);
                return Err(Stop::Accepted);
            }
            F::YankLastArg => self.insert_last_word(last),
            F::HistoryExpandLine => self.expand_references(self.line.text().len()),
            F::MagicSpace => {
                self.expand_references(self.line.point());
                self.line.insert(" ");
            }
            _ => self.ring_bell(),
        }
        Ok(())
    }

    /// Goes to another line of the text or, from its first or last, to another entry.
    fn move_vertically(&mut self, is_up: bool) {
        if let Some(point) = motion::vertical(self.line.text(), self.line.point(), is_up) {
            return self.line.move_to(point);
        }
        let from = self.entry();
        self.go_to_entry(if is_up { from.saturating_sub(1) } else { from + 1 });
        if self.entry() != from {
            self.line.move_to(if self.keymap == KeymapName::ViCommand { 0 } else { usize::MAX });
        }
    }

    /// From a new command of one line, goes through the entries that start with it, if any does.
    fn move_or_search(&mut self, is_up: bool, last: Last) {
        let typed = text::encode(self.line.text());
        let is_new = !self.recall.is_browsing() && !typed.is_empty() && !typed.contains(&b'\n');
        if is_new && is_up && self.find_entry(true, |entry| entry.starts_with(&typed)).is_some() {
            self.recall.wanted = typed;
        } else if last != Last::SearchedHistory || !self.recall.is_browsing() {
            return self.move_vertically(is_up);
        }
        self.search_for_typed(is_up, Last::SearchedHistory, |entry, it| entry.starts_with(it));
        self.line.move_to(usize::MAX);
    }

    /// Looks for the text that was before the cursor when this run of searches began.
    fn search_for_typed(
        &mut self,
        is_back: bool,
        last: Last,
        fits: fn(&[u8], &[u8]) -> bool,
    ) -> bool {
        if last != Last::SearchedHistory {
            self.recall.wanted = text::encode(self.line.before());
        }
        self.last = Last::SearchedHistory;
        let found = self.find_entry(is_back, |entry| fits(entry, &self.recall.wanted));
        match found {
            Some(index) => self.go_to_match(index),
            None if is_back => self.ring_bell(),
            None => self.go_to_entry(usize::MAX),
        }
        found.is_some()
    }

    pub(super) fn insert_last_word(&mut self, last: Last) {
        let (start, before) = match last {
            Last::Argument { start, entry } => (start, entry),
            _ => (self.line.point(), self.entry()),
        };
        let found = (0..before).rev().find_map(|at| Some((at, self.shell.last_word_of(at)?)));
        if let Some((_, word)) = found {
            self.line.replace_from(start, &text::decode(word));
        }
        self.last = Last::Argument { start, entry: found.map_or(0, |(entry, _)| entry) };
    }

    /// Replaces `!!` and its kin in the text up to `end`.
    fn expand_references(&mut self, end: usize) {
        match self.shell.expand_history(self.earlier, &text::encode(&self.line.text()[..end])) {
            Ok(expansion) => _ = self.line.replace(0..end, &text::decode(&expansion.text)),
            Err(_) => self.ring_bell(),
        }
    }
}
