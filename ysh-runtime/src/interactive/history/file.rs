//! Reads and writes history files.

use bstr::ByteSlice;
use ysh_value::Str;

use super::{Entry, format};
use crate::base::error::{Result, Unwind};
use crate::base::language::Dialect;
use crate::eval::Interp;
use crate::host::OpenMode;

impl Interp {
    /// Each language has a file of its own, as one's commands rarely run in the other.
    pub(crate) fn history_variable(&self) -> &'static str {
        if self.dialect == Dialect::Ysh { "YSH_HISTFILE" } else { "HISTFILE" }
    }

    pub(crate) fn history_file(&mut self) -> Option<Str> {
        self.setting(self.history_variable()).filter(|path| !path.is_empty())
    }

    /// Adds a file's commands to the list: all of them, or only those that this shell has not seen.
    pub(crate) fn read_history(&mut self, path: &[u8], only_new: bool) -> Result<()> {
        let mut entries = self.entries_in(path)?;
        let history = &mut self.front.history;
        let seen = std::mem::replace(&mut history.seen_in_file, entries.len());
        let mut own = std::mem::take(&mut history.appended).into_iter().peekable();
        if only_new {
            entries.drain(..seen.min(entries.len()));
            entries.retain(|entry| own.next_if_eq(&entry.text).is_none());
        }
        history.entries.extend(entries);
        Ok(())
    }

    /// Appends the commands that no file has yet. One write keeps two shells' lines apart.
    pub(crate) fn append_history(&mut self, path: &[u8]) -> Result<()> {
        let with_times = self.setting("HISTTIMEFORMAT").is_some();
        let unsaved = self.front.history.entries.iter().filter(|entry| !entry.is_saved);
        let bytes = format::encode(unsaved, with_times);
        if !bytes.is_empty() {
            let separator: &[u8] = if self.ends_mid_line(path) { b"\n" } else { b"" };
            self.write_private(path, OpenMode::Append, &[separator, &bytes].concat())?;
        }
        let history = &mut self.front.history;
        for entry in history.entries.iter_mut().filter(|entry| !entry.is_saved) {
            entry.is_saved = true;
            history.appended.push(entry.text.clone());
        }
        Ok(())
    }

    /// Replaces a file with the list.
    pub(crate) fn write_history(&mut self, path: &[u8]) -> Result<()> {
        let with_times = self.setting("HISTTIMEFORMAT").is_some();
        let bytes = format::encode(&self.history().entries, with_times);
        self.write_private(path, OpenMode::Write, &bytes)?;
        let history = &mut self.front.history;
        history.entries.iter_mut().for_each(|entry| entry.is_saved = true);
        history.seen_in_file = history.entries.len();
        history.appended.clear();
        Ok(())
    }

    /// Cuts the history file down to its last `HISTFILESIZE` commands.
    pub(crate) fn truncate_history_file(&mut self) {
        if let Some(limit) = self.numeric_setting("HISTFILESIZE")
            && let Some(path) = self.history_file()
            && let Ok(entries) = self.entries_in(&path)
            && let Some(excess @ 1..) = entries.len().checked_sub(limit)
        {
            let seen = &mut self.front.history.seen_in_file;
            *seen = seen.saturating_sub(excess);
            let bytes = format::encode(&entries[excess..], true);
            if let Err(unwind) = self.write_private(&path, OpenMode::Write, &bytes) {
                self.report(unwind);
            }
        }
    }

    fn entries_in(&mut self, path: &[u8]) -> Result<Vec<Entry>> {
        let file = self.read_file(path).map_err(|error| Unwind::host(path.as_bstr(), &error))?;
        Ok(format::decode(&file))
    }

    fn ends_mid_line(&mut self, path: &[u8]) -> bool {
        if !self.host.stat(path).is_ok_and(|file| file.is_file() && file.size > 0) {
            return false;
        }
        let Ok(fd) = self.host.open(path, OpenMode::Read) else { return false };
        let mut last = [b'\n'];
        self.host
            .seek(fd, std::io::SeekFrom::End(-1))
            .and_then(|_| self.host.read(fd, &mut last))
            .ok();
        self.host.close(fd).ok();
        last != *b"\n"
    }

    /// Writes to a file that, if it is new, only its owner can read: commands may hold secrets.
    pub(crate) fn write_private(
        &mut self,
        path: &[u8],
        mode: OpenMode,
        bytes: &[u8],
    ) -> Result<()> {
        let mask = self.host.umask(0o077);
        let opened = self.host.open(path, mode);
        mask.and_then(|mask| self.host.umask(mask)).ok();
        let fd = opened.map_err(|error| Unwind::host(path.as_bstr(), &error))?;
        let result = self.write_to(fd, bytes);
        self.host.close(fd).ok();
        result
    }
}
