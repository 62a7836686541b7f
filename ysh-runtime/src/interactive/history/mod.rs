//! The list of commands entered.

pub(crate) mod expand;
pub(crate) mod file;
pub(crate) mod format;

use std::collections::VecDeque;

use bstr::ByteSlice;
pub use expand::Expansion;

use super::{Session, Shell};
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::interactive::history::file::{
    append_history, history_file, read_history, truncate_history_file,
};
use crate::interactive::setting_matches;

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
    /// In bash without `histexpand`, expansion takes `$'` for a plain single quote.
    pub(crate) ignores_dollar_quotes: bool,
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
    /// The same commands under the same numbers, with none that is still to be saved.
    pub(super) fn copy(&self) -> Self {
        let entries = self.entries.iter().map(|entry| Entry { is_saved: true, ..entry.clone() });
        Self { entries: entries.collect(), dropped: self.dropped, ..Self::default() }
    }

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

/// The list, cut to `HISTSIZE`.
pub(crate) fn history(interp: &mut Interp) -> &mut History {
    let limit = interp.numeric_setting("HISTSIZE").unwrap_or(usize::MAX);
    let history = interp.state_of::<History>();
    let excess = history.entries.len().saturating_sub(limit);
    history.entries.drain(..excess);
    history.dropped += excess;
    history
}

/// The number of the running command or, at a prompt, of the next one: `\!`.
pub(crate) fn history_number(interp: &mut Interp) -> usize {
    let history = interp.state_of::<History>();
    history.number(history.entries.len()).saturating_sub(history.holds_current.into()).max(1)
}

/// Adds a command, unless `HISTCONTROL` or `HISTIGNORE` leaves it out.
pub(crate) fn record_command(interp: &mut Interp, text: &[u8]) {
    let text = text.trim_end_with(|character| character == '\n');
    let control = interp.setting("HISTCONTROL").unwrap_or_default();
    let asks = |name: &str| control.split_str(":").any(|word| word == name.as_bytes());
    let repeats = interp.state_of::<History>().entries.back().is_some_and(|last| last.text == text);
    let patterns = interp.setting("HISTIGNORE").unwrap_or_default();
    let is_ignored = text.trim_ascii().is_empty()
        || text.starts_with(b" ") && (asks("ignorespace") || asks("ignoreboth"))
        || repeats && (asks("ignoredups") || asks("ignoreboth"))
        || patterns.split_str(":").any(|pattern| match pattern {
            b"&" => repeats,
            _ => setting_matches(interp, pattern, text),
        });
    interp.state_of::<History>().holds_current = !is_ignored;
    if is_ignored {
        return;
    }
    if asks("erasedups") {
        interp.state_of::<History>().entries.retain(|entry| entry.text != text);
    }
    let time = interp.host.now().ok().map(|now| now.seconds);
    interp.state_of::<History>().entries.push_back(Entry {
        text: text.into(),
        time,
        is_saved: false,
    });
    if interp.state_of::<History>().saves_at_once {
        save_history(interp);
    }
    history(interp);
}

/// The line of a script to run after history expansion. It is blank if nothing is to run.
pub(crate) fn expand_script_line(interp: &mut Interp, earlier: &[u8], line: Vec<u8>) -> Vec<u8> {
    match history(interp).expand(earlier, &line) {
        Ok(expansion) if expansion.text == line => return line,
        Ok(expansion) => {
            interp.notify(&expansion.text);
            if !expansion.print_only {
                return expansion.text;
            }
            record_command(interp, &expansion.text);
        }
        Err(message) => interp.warn(message),
    }
    b"\n".to_vec()
}

/// Appends to the history file. A fault is reported once, not at every prompt.
fn save_history(interp: &mut Interp) {
    if let Some(path) = history_file(interp)
        && let Err(unwind) = append_history(interp, &path)
        && interp.state_of::<History>().saves_at_once
        && !std::mem::replace(&mut interp.state_of::<History>().has_reported_fault, true)
    {
        let reason = unwind.error().map(|error| error.message.clone()).unwrap_or_default();
        interp.warn(format!("history is not being saved: {reason}"));
    }
}

impl Shell {
    /// The path of the history file.
    pub fn history_file(&mut self) -> Option<Vec<u8>> {
        history_file(&mut self.interp).map(|path| path.to_vec())
    }

    /// Reads the history file, if there is one, and says when to write to it.
    pub fn open_history(&mut self, saves_at_once: bool) {
        if let Some(path) = history_file(&mut self.interp) {
            // A file that is missing is made by the first command; other faults show then too.
            read_history(&mut self.interp, &path, false).ok();
        }
        history(&mut self.interp).saves_at_once = saves_at_once;
    }

    /// Saves what is left to save, as the shell ends.
    pub fn close_history(&mut self) {
        save_history(&mut self.interp);
        truncate_history_file(&mut self.interp);
    }

    /// Adds a command that is about to run.
    pub fn record(&mut self, text: &[u8]) {
        if self.interp.options.has(Opt::History) {
            record_command(&mut self.interp, text);
        }
    }

    /// Notes that the recorded command has ended.
    pub fn end_command(&mut self) {
        history(&mut self.interp).holds_current = false;
    }
}

impl Session<'_> {
    /// How many commands the list holds.
    pub fn history_length(&self) -> usize {
        self.interp.existing_state::<History>().map_or(0, |history| history.entries.len())
    }

    /// A command from the list, counted from the oldest.
    pub fn history_entry(&self, index: usize) -> Option<&[u8]> {
        self.interp.existing_state::<History>()?.entries.get(index).map(|entry| &entry.text[..])
    }

    /// The last word of a command from the list.
    pub fn last_word_of(&self, index: usize) -> Option<&[u8]> {
        let text = self.history_entry(index)?;
        Some(&text[super::words::cut(text).tokens.pop()?.range])
    }

    /// Replaces `!!` and its kin in a line that follows `earlier` lines of the same command.
    pub fn expand_history(&mut self, earlier: &[u8], line: &[u8]) -> Result<Expansion, String> {
        history(self.interp).expand(earlier, line)
    }
}
