//! The list of commands entered.

pub(crate) mod expand;
pub(crate) mod file;
pub(crate) mod format;

use std::collections::VecDeque;

use bstr::ByteSlice;
pub use expand::Expansion;
use ysh_syntax::Parse;

use super::shell::Shell;
use crate::base::options::Opt;
use crate::eval::Interp;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Entry {
    pub(crate) text: Vec<u8>,
    /// In seconds since 1970.
    pub(crate) time: Option<i64>,
    is_saved: bool,
}

#[derive(Default)]
pub(crate) struct History {
    pub(crate) entries: VecDeque<Entry>,
    /// How many entries `HISTSIZE` has pushed out. The rest keep their numbers.
    dropped: usize,
    /// Whether the running command was added, and is still in the list.
    pub(crate) holds_current: bool,
    /// Whether each command goes to the file as it is entered.
    saves_at_once: bool,
    has_reported_fault: bool,
    /// How many entries the file had when it was last read or replaced.
    seen_in_file: usize,
    /// What this shell has appended to the file since then.
    appended: Vec<Vec<u8>>,
    memory: expand::Memory,
}

impl History {
    /// The number that users know the entry at `index` by.
    pub(crate) fn number(&self, index: usize) -> usize {
        self.dropped + index + 1
    }

    /// The index of the entry with this number.
    pub(crate) fn index(&self, number: usize) -> Option<usize> {
        number.checked_sub(self.dropped + 1).filter(|&index| index < self.entries.len())
    }

    pub(crate) fn clear(&mut self) {
        self.entries.clear();
        (self.dropped, self.holds_current) = (0, false);
    }

    /// Removes the running command, for a builtin that puts something else in its place.
    pub(crate) fn forget_current(&mut self) {
        if std::mem::take(&mut self.holds_current) {
            self.entries.pop_back();
        }
    }
}

impl Interp {
    /// The list, cut to `HISTSIZE`.
    pub(crate) fn history(&mut self) -> &mut History {
        let limit = self.numeric_setting("HISTSIZE").unwrap_or(usize::MAX);
        let history = &mut self.front.history;
        let excess = history.entries.len().saturating_sub(limit);
        history.entries.drain(..excess);
        history.dropped += excess;
        history
    }

    /// The number of the running command or, at a prompt, of the next one: `\!`.
    pub(crate) fn history_number(&self) -> usize {
        let history = &self.front.history;
        history.number(history.entries.len()).saturating_sub(history.holds_current.into()).max(1)
    }

    /// Counts a command of a script, and records it under `set -o history`.
    pub(crate) fn note_main_command(&mut self, parse: &Parse) {
        self.front.commands += 1;
        if self.options.has(Opt::History) {
            self.record_command(parse.source().bytes());
        }
    }

    /// Adds a command, unless `HISTCONTROL` or `HISTIGNORE` leaves it out.
    pub(crate) fn record_command(&mut self, text: &[u8]) {
        let text = text.trim_end_with(|character| character == '\n');
        let control = self.setting("HISTCONTROL").unwrap_or_default();
        let asks = |name: &str| control.split_str(":").any(|word| word == name.as_bytes());
        let repeats = self.front.history.entries.back().is_some_and(|last| last.text == text);
        let patterns = self.setting("HISTIGNORE").unwrap_or_default();
        let is_ignored = text.trim_ascii().is_empty()
            || text.starts_with(b" ") && (asks("ignorespace") || asks("ignoreboth"))
            || repeats && (asks("ignoredups") || asks("ignoreboth"))
            || patterns.split_str(":").any(|pattern| match pattern {
                b"&" => repeats,
                _ => self.setting_matches(pattern, text),
            });
        self.front.history.holds_current = !is_ignored;
        if is_ignored {
            return;
        }
        if asks("erasedups") {
            self.front.history.entries.retain(|entry| entry.text != text);
        }
        let time = self.host.now().ok().map(|now| now.seconds);
        self.front.history.entries.push_back(Entry { text: text.into(), time, is_saved: false });
        if self.front.history.saves_at_once {
            self.save_history();
        }
        self.history();
    }

    /// Appends to the history file. A fault is reported once, not at every prompt.
    fn save_history(&mut self) {
        if let Some(path) = self.history_file()
            && let Err(unwind) = self.append_history(&path)
            && self.front.history.saves_at_once
            && !std::mem::replace(&mut self.front.history.has_reported_fault, true)
        {
            let reason = unwind.error().map(|error| error.message.clone()).unwrap_or_default();
            self.warn(format!("history is not being saved: {reason}"));
        }
    }
}

impl Shell {
    /// The path of the history file.
    pub fn history_file(&mut self) -> Option<Vec<u8>> {
        self.interp.history_file().map(|path| path.to_vec())
    }

    /// Reads the history file, if there is one, and says when to write to it.
    pub fn open_history(&mut self, saves_at_once: bool) {
        if let Some(path) = self.interp.history_file() {
            // A file that is missing is made by the first command; other faults show then too.
            self.interp.read_history(&path, false).ok();
        }
        self.interp.history().saves_at_once = saves_at_once;
    }

    /// Saves what is left to save, as the shell ends.
    pub fn close_history(&mut self) {
        self.interp.save_history();
        self.interp.truncate_history_file();
    }

    /// Adds a command that is about to run.
    pub fn record(&mut self, text: &[u8]) {
        if self.interp.options.has(Opt::History) {
            self.interp.record_command(text);
        }
    }

    /// Notes that the recorded command has ended.
    pub fn end_command(&mut self) {
        self.interp.history().holds_current = false;
    }

    /// How many commands the list holds.
    pub fn history_length(&self) -> usize {
        self.interp.front.history.entries.len()
    }

    /// A command from the list, counted from the oldest.
    pub fn history_entry(&self, index: usize) -> Option<&[u8]> {
        self.interp.front.history.entries.get(index).map(|entry| &entry.text[..])
    }

    /// The last word of a command from the list.
    pub fn last_word_of(&self, index: usize) -> Option<&[u8]> {
        let text = self.history_entry(index)?;
        Some(&text[super::words::cut(text).tokens.pop()?.range])
    }

    /// Replaces `!!` and its kin in a line that follows `earlier` lines of the same command.
    pub fn expand_history(&mut self, earlier: &[u8], line: &[u8]) -> Result<Expansion, String> {
        self.interp.history().expand(earlier, line)
    }
}
