//! Reads and writes history files.

use bstr::ByteSlice;
use ysh_value::Str;

use super::{Entry, format};
use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::host::OpenMode;
use crate::interactive::history::{History, history};

/// Each language has a file of its own, as one's commands rarely run in the other.
pub(crate) fn history_variable(interp: &Interp) -> &'static str {
    if interp.language().started_as_ysh() { "YSH_HISTFILE" } else { "HISTFILE" }
}

pub(crate) fn history_file(interp: &mut Interp) -> Option<Str> {
    interp.setting(history_variable(interp)).filter(|path| !path.is_empty())
}

/// Adds a file's commands to the list: all of them, or only those that this shell has not seen.
pub(crate) fn read_history(interp: &mut Interp, path: &[u8], only_new: bool) -> Result<()> {
    let mut entries = entries_in(interp, path)?;
    let history = interp.state_of::<History>();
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
pub(crate) fn append_history(interp: &mut Interp, path: &[u8]) -> Result<()> {
    let with_times = interp.setting("HISTTIMEFORMAT").is_some();
    let unsaved = interp.state_of::<History>().entries.iter().filter(|entry| !entry.is_saved);
    let bytes = format::encode(unsaved, with_times);
    if !bytes.is_empty() {
        let separator: &[u8] = if ends_mid_line(interp, path) { b"\n" } else { b"" };
        write_private(interp, path, OpenMode::Append, &[separator, &bytes].concat())?;
    }
    let history = interp.state_of::<History>();
    for entry in history.entries.iter_mut().filter(|entry| !entry.is_saved) {
        entry.is_saved = true;
        history.appended.push(entry.text.clone());
    }
    Ok(())
}

/// Replaces a file with the list.
pub(crate) fn write_history(interp: &mut Interp, path: &[u8]) -> Result<()> {
    let with_times = interp.setting("HISTTIMEFORMAT").is_some();
    let bytes = format::encode(&history(interp).entries, with_times);
    write_private(interp, path, OpenMode::Write, &bytes)?;
    let history = interp.state_of::<History>();
    history.entries.iter_mut().for_each(|entry| entry.is_saved = true);
    history.seen_in_file = history.entries.len();
    history.appended.clear();
    Ok(())
}

/// Cuts the history file down to its last `HISTFILESIZE` commands.
pub(crate) fn truncate_history_file(interp: &mut Interp) {
    if let Some(limit) = interp.numeric_setting("HISTFILESIZE")
        && let Some(path) = history_file(interp)
        && let Ok(entries) = entries_in(interp, &path)
        && let Some(excess @ 1..) = entries.len().checked_sub(limit)
    {
        let seen = &mut interp.state_of::<History>().seen_in_file;
        *seen = seen.saturating_sub(excess);
        let bytes = format::encode(&entries[excess..], true);
        if let Err(unwind) = write_private(interp, &path, OpenMode::Write, &bytes) {
            interp.report(unwind);
        }
    }
}

fn entries_in(interp: &mut Interp, path: &[u8]) -> Result<Vec<Entry>> {
    let file = interp.read_file(path).map_err(|error| Unwind::host(path.as_bstr(), &error))?;
    Ok(format::decode(&file))
}

fn ends_mid_line(interp: &mut Interp, path: &[u8]) -> bool {
    if !interp.host.stat(path).is_ok_and(|file| file.is_file() && file.size > 0) {
        return false;
    }
    let Ok(fd) = interp.host.open(path, OpenMode::Read) else { return false };
    let mut last = [b'\n'];
    interp
        .host
        .seek(fd, std::io::SeekFrom::End(-1))
        .and_then(|_| interp.host.read(fd, &mut last))
        .ok();
    interp.host.close(fd).ok();
    last != *b"\n"
}

/// Writes to a file that, if it is new, only its owner can read: commands may hold secrets.
pub(crate) fn write_private(
    interp: &mut Interp,
    path: &[u8],
    mode: OpenMode,
    bytes: &[u8],
) -> Result<()> {
    let mask = interp.host.umask(0o077);
    let opened = interp.host.open(path, mode);
    mask.and_then(|mask| interp.host.umask(mask)).ok();
    let fd = opened.map_err(|error| Unwind::host(path.as_bstr(), &error))?;
    let result = interp.write_to(fd, bytes);
    interp.host.close(fd).ok();
    result
}
