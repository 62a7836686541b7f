//! Reading, without taking what a command did not ask for.
//!
//! The shell shares its input with other processes, so `read` takes exactly its line: from a pipe or
//! a terminal byte by byte, and from a file by a length that a preview has shown. Only `io.stdin` is
//! greedy. What it has left over stays with the shell, or goes back to a file that no one else has read.

use std::io::SeekFrom;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use ysh_value::Str;

use crate::base::error::{Result, Unwind};
use crate::host::{self, ErrorKind, Fd, Host, Ready, STDIN};

pub(crate) const FIRST_BLOCK: usize = 512;
const LARGEST_BLOCK: usize = 64 << 10;

/// The block that was last read. One serves all descriptors, since any two may share an offset.
#[derive(Default)]
pub(crate) struct Input {
    /// The descriptor, and what it was found to be.
    source: Option<(Fd, Medium)>,
    block: Vec<u8>,
    /// The bytes in `start..end` are not used yet.
    start: usize,
    end: usize,
    /// The file's offset at `end`, if that is known.
    offset: Option<u64>,
    /// What the file seemed to hold next, from `previewed` on. Only lengths are taken from it.
    preview: Vec<u8>,
    previewed: usize,
    /// The number of blocks read from this source.
    streak: u32,
    /// What `io.stdin` took from standard input and could not give back.
    kept: Vec<u8>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Medium {
    File,
    /// A regular file that claims to be empty, as those in `/proc` do. A preview could use it up.
    Generated,
    /// A pipe, a terminal or a socket: what has been read cannot be put back.
    Stream,
    /// The block is all there is, and no descriptor holds it.
    Text,
}

/// Where a read stops.
#[derive(Clone, Copy)]
pub(crate) struct Until {
    /// It is taken from the input, and left out of the result.
    pub(crate) delimiter: Option<u8>,
    pub(crate) most_bytes: usize,
    /// On the host's monotonic clock.
    pub(crate) deadline: Option<Duration>,
    /// Speed matters more than leaving the rest of a stream to other programs.
    pub(crate) is_greedy: bool,
}

impl Until {
    pub(crate) const END: Self =
        Self { delimiter: None, most_bytes: usize::MAX, deadline: None, is_greedy: false };
    pub(crate) const NEWLINE: Self = Self { delimiter: Some(b'\n'), ..Self::END };
}

/// Why a read stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum End {
    Delimiter,
    Count,
    Input,
    Timeout,
}

impl Input {
    /// An input that is `text` and nothing else, in place of standard input.
    pub(crate) fn of_text(text: &[u8]) -> Self {
        let source = Some((STDIN, Medium::Text));
        Self { source, block: text.to_vec(), end: text.len(), ..Self::default() }
    }

    #[inline]
    pub(crate) fn is_text(&self, fd: Fd) -> bool {
        self.source == Some((fd, Medium::Text))
    }

    /// Swaps what belongs to the present standard input, as that is redirected or restored.
    pub(crate) fn replace_kept(&mut self, kept: Vec<u8>) -> Vec<u8> {
        std::mem::replace(&mut self.kept, kept)
    }

    /// Appends to `out` what the block has before the stop. `None` means that it needs another.
    #[inline]
    pub(crate) fn take_until(
        &mut self,
        fd: Fd,
        until: &mut Until,
        out: &mut Vec<u8>,
    ) -> Result<Option<End>> {
        let unused = self.unused(fd);
        let wanted = &unused[..unused.len().min(until.most_bytes)];
        if let Some(at) = until.delimiter.and_then(|byte| memchr::memchr(byte, wanted)) {
            out.extend_from_slice(&wanted[..at]);
            self.start += at + 1;
            return Ok(Some(End::Delimiter));
        }
        append(out, wanted)?;
        until.most_bytes -= wanted.len();
        self.start += wanted.len();
        Ok((until.most_bytes == 0).then_some(End::Count))
    }

    /// The next line without its newline, if the block has all of it.
    #[inline]
    pub(crate) fn take_line(&mut self, fd: Fd) -> Option<Str> {
        let unused = self.unused(fd);
        let line = Str::from_bytes(&unused[..memchr::memchr(b'\n', unused)?]);
        self.start += line.len() + 1;
        Some(line)
    }

    /// Replaces the block, or says why there is no other. `interruption` is set while a signal waits.
    pub(crate) fn next_block(
        &mut self,
        host: &mut dyn Host,
        fd: Fd,
        until: Until,
        interruption: &AtomicBool,
        may_preview: bool,
    ) -> host::Result<Option<End>> {
        let medium = self.select(host, fd);
        if medium == Medium::Text {
            return Ok(Some(End::Input));
        }
        self.give_back(host, fd);
        if interruption.load(Ordering::Relaxed) {
            return Err(ErrorKind::Interrupted.into());
        }
        if fd == STDIN && !self.kept.is_empty() {
            self.block = std::mem::take(&mut self.kept);
            self.end = self.block.len();
            return Ok(None);
        }
        if let Some(deadline) = until.deadline {
            let left = deadline.saturating_sub(host.monotonic()?);
            if left.is_zero() || !host.poll(fd, Ready::ToRead, Some(left))? {
                return Ok(Some(End::Timeout));
            }
        }
        match (medium, until.delimiter.filter(|_| !until.is_greedy)) {
            (Medium::Stream, Some(delimiter)) => {
                // Each byte must come before the deadline.
                let room = if until.deadline.is_some() { 1 } else { FIRST_BLOCK };
                let stop = (delimiter, room.min(until.most_bytes));
                self.fill_bytewise(host, fd, stop, interruption)?;
            }
            (_, Some(delimiter)) => {
                let may_preview = may_preview && medium == Medium::File;
                self.fill_exactly(host, fd, (delimiter, until.most_bytes), may_preview)?;
            }
            (_, None) => {
                let count = self.next_size().min(until.most_bytes);
                self.previewed = self.preview.len();
                if until.is_greedy && medium != Medium::Stream {
                    self.fill_greedily(host, fd, count)?;
                } else {
                    self.fill(host, fd, count)?;
                }
            }
        }
        Ok((self.end == 0).then_some(End::Input))
    }

    fn select(&mut self, host: &mut dyn Host, fd: Fd) -> Medium {
        if let Some((held, medium)) = self.source
            && held == fd
        {
            return medium;
        }
        self.sync(host);
        let medium = match host.fstat(fd) {
            Ok(info) if info.is_file() && info.size > 0 => Medium::File,
            Ok(info) if info.is_file() => Medium::Generated,
            _ => Medium::Stream,
        };
        self.source = Some((fd, medium));
        medium
    }

    /// Whether [`Self::sync`] has anything to do.
    #[inline]
    pub(crate) fn is_reading(&self) -> bool {
        self.source.is_some_and(|(_, medium)| medium != Medium::Text)
    }

    /// Gives back what was read ahead.
    pub(crate) fn sync(&mut self, host: &mut dyn Host) {
        if let Some((fd, _)) = self.source.take_if(|(_, medium)| *medium != Medium::Text) {
            self.give_back(host, fd);
            (self.previewed, self.streak) = (self.preview.len(), 0);
        }
    }

    /// Gives back what was read ahead, if it came from `fd`.
    pub(super) fn sync_of(&mut self, host: &mut dyn Host, fd: Fd) {
        if self.source.is_some_and(|(held, _)| held == fd) {
            self.sync(host);
        }
    }

    /// Whether a read would not block.
    pub(crate) fn is_ready(&mut self, host: &mut dyn Host, fd: Fd) -> bool {
        self.sync(host);
        (fd == STDIN && !self.kept.is_empty())
            || host.poll(fd, Ready::ToRead, Some(Duration::ZERO)) == Ok(true)
    }

    pub(crate) fn is_terminal(&mut self, host: &mut dyn Host, fd: Fd) -> bool {
        self.select(host, fd) == Medium::Stream && host.isatty(fd)
    }

    #[inline]
    fn unused(&self, fd: Fd) -> &[u8] {
        match self.source {
            Some((held, _)) if held == fd => &self.block[self.start..self.end],
            _ => &[],
        }
    }

    /// Blocks grow, so that a single line costs little and a long file takes few calls.
    fn next_size(&mut self) -> usize {
        let size = (FIRST_BLOCK << self.streak.min(8)).min(LARGEST_BLOCK);
        self.streak = self.streak.saturating_add(1);
        size
    }

    fn fill(&mut self, host: &mut dyn Host, fd: Fd, count: usize) -> host::Result<()> {
        if self.block.len() < count {
            self.block.resize(count, 0);
        }
        self.end = host.read(fd, &mut self.block[..count])?;
        Ok(())
    }

    /// Reads a whole block of a file, and notes where it ends unless another reader came between.
    fn fill_greedily(&mut self, host: &mut dyn Host, fd: Fd, count: usize) -> host::Result<()> {
        let before = host.seek(fd, SeekFrom::Current(0)).ok();
        self.fill(host, fd, count)?;
        let expected = before.map(|offset| offset + self.end as u64);
        self.offset = expected.filter(|&offset| host.seek(fd, SeekFrom::Current(0)) == Ok(offset));
        Ok(())
    }

    /// Reads a stream up to the delimiter, or for as long as the block has room.
    fn fill_bytewise(
        &mut self,
        host: &mut dyn Host,
        fd: Fd,
        (delimiter, most): (u8, usize),
        interruption: &AtomicBool,
    ) -> host::Result<()> {
        self.block.resize(self.block.len().max(most), 0);
        while self.end < most {
            let byte = &mut self.block[self.end..=self.end];
            if host.read(fd, byte)? == 0 {
                break;
            }
            self.end += 1;
            if byte[0] == delimiter || interruption.load(Ordering::Relaxed) {
                break;
            }
        }
        Ok(())
    }

    /// Reads a file up to the delimiter or the count, and no further.
    fn fill_exactly(
        &mut self,
        host: &mut dyn Host,
        fd: Fd,
        (delimiter, most): (u8, usize),
        may_preview: bool,
    ) -> host::Result<()> {
        if may_preview && self.previewed == self.preview.len() {
            let size = self.next_size();
            self.preview.resize(size, 0);
            let seen = host.peek(fd, &mut self.preview).unwrap_or(0);
            self.preview.truncate(seen);
            self.previewed = 0;
        }
        let ahead = &self.preview[self.previewed..];
        let length = match memchr::memchr(delimiter, ahead) {
            Some(at) => at + 1,
            None if ahead.is_empty() => FIRST_BLOCK,
            None => ahead.len(),
        };
        self.fill(host, fd, length.min(most))?;
        let taken = &self.block[..self.end];
        if self.preview[self.previewed..].starts_with(taken) {
            self.previewed += taken.len();
        } else {
            self.previewed = self.preview.len();
        }
        // There was no preview, or the file or its offset has changed since.
        if let Some(at) = memchr::memchr(delimiter, taken).filter(|at| at + 1 < taken.len())
            && host.seek(fd, SeekFrom::Current(at as i64 + 1 - taken.len() as i64)).is_ok()
        {
            self.end = at + 1;
        }
        Ok(())
    }

    /// Empties the block. What is unused goes back to the file, unless that would give another
    /// reader's lines out again.
    fn give_back(&mut self, host: &mut dyn Host, fd: Fd) {
        let unused = std::mem::take(&mut self.start)..std::mem::take(&mut self.end);
        let (count, offset) = (unused.len() as i64, self.offset.take());
        if count == 0 {
            return;
        }
        if let Some(offset) = offset
            && host.seek(fd, SeekFrom::Current(0)) == Ok(offset)
            && let Ok(moved) = host.seek(fd, SeekFrom::Current(-count))
        {
            if moved + count as u64 == offset {
                return;
            }
            let _ = host.seek(fd, SeekFrom::Current(count));
        }
        if fd == STDIN {
            self.kept = self.block[unused].to_vec();
        }
    }
}

/// Input has no bound, so running out of room is an error and not an abort.
pub(crate) fn append(out: &mut Vec<u8>, bytes: &[u8]) -> Result<()> {
    Str::check_len(out.len() + bytes.len())?;
    out.try_reserve(bytes.len())
        .map_err(|_| Unwind::limit("the input is too large to hold in memory"))?;
    out.extend_from_slice(bytes);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::host::{MemoryHost, OpenMode};

    const GREEDY: Until = Until { is_greedy: true, ..Until::NEWLINE };

    fn read(input: &mut Input, host: &mut MemoryHost, fd: Fd, mut until: Until) -> String {
        let (mut out, calm) = (Vec::new(), AtomicBool::new(false));
        while input.take_until(fd, &mut until, &mut out).ok().unwrap().is_none()
            && input.next_block(host, fd, until, &calm, true).unwrap().is_none()
        {}
        String::from_utf8(out).unwrap()
    }

    fn rest(host: &mut MemoryHost, fd: Fd) -> String {
        read(&mut Input::default(), host, fd, Until::END)
    }

    fn file(text: &str) -> (MemoryHost, Fd) {
        let mut host = MemoryHost::new();
        host.write_file("/file", text).unwrap();
        let fd = host.open(b"/file", OpenMode::Read).unwrap();
        (host, fd)
    }

    #[test]
    fn a_line_of_a_file_or_a_pipe_leaves_the_rest_to_others() {
        let (mut host, fd) = file("one\ntwo\nthree\n");
        let (reader, writer) = host.pipe().unwrap();
        host.write(writer, b"one\ntwo\nthree\n").unwrap();
        for fd in [fd, reader] {
            let mut input = Input::default();
            assert_eq!(read(&mut input, &mut host, fd, Until::NEWLINE), "one");
            assert_eq!(
                read(&mut input, &mut host, fd, Until { most_bytes: 2, ..Until::NEWLINE }),
                "tw"
            );
            assert_eq!(rest(&mut host, fd), "o\nthree\n");
        }
    }

    #[test]
    fn a_greedy_read_gives_back_to_a_file() {
        let ((mut host, fd), mut input) = (file("one\ntwo\nthree\n"), Input::default());
        assert_eq!(read(&mut input, &mut host, fd, GREEDY), "one");
        assert_eq!(input.take_line(fd), Some("two".into()));
        input.sync(&mut host);
        assert_eq!(rest(&mut host, fd), "three\n");
    }

    #[test]
    fn what_a_pipe_cannot_take_back_is_kept() {
        let (mut host, mut input) = (MemoryHost::new(), Input::default());
        let (reader, writer) = host.pipe().unwrap();
        host.write(writer, b"one\ntwo\n").unwrap();
        host.dup2(reader, STDIN).unwrap();
        assert_eq!(read(&mut input, &mut host, STDIN, GREEDY), "one");
        input.sync(&mut host);
        assert_eq!(rest(&mut host, STDIN), "");
        assert_eq!(read(&mut input, &mut host, STDIN, Until::NEWLINE), "two");
    }
}
