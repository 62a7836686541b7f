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
use crate::base::shortcuts::Shortcut;
use crate::eval::Interp;
use crate::host::{self, ErrorKind, Fd, Host, OpenMode, Ready, STDIN};

const FIRST_BLOCK: usize = 512;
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
    pub(super) kept: Vec<u8>,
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

impl Interp {
    /// Swaps what has been read ahead and could not be given back.
    pub(crate) fn replace_input(&mut self, input: Input) -> Input {
        self.sync_input();
        std::mem::replace(&mut self.process.input, input)
    }

    /// Appends to `out` what comes before the stop.
    pub(crate) fn read_until(
        &mut self,
        fd: Fd,
        mut until: Until,
        out: &mut Vec<u8>,
    ) -> Result<End> {
        let end = loop {
            let input = &mut self.process.input;
            let unused = input.unused(fd);
            let wanted = &unused[..unused.len().min(until.most_bytes)];
            if let Some(at) = until.delimiter.and_then(|byte| memchr::memchr(byte, wanted)) {
                out.extend_from_slice(&wanted[..at]);
                input.start += at + 1;
                break End::Delimiter;
            }
            append(out, wanted)?;
            until.most_bytes -= wanted.len();
            input.start += wanted.len();
            if until.most_bytes == 0 {
                break End::Count;
            }
            match self.next_block(fd, until) {
                Ok(None) => {}
                Ok(Some(end)) => break end,
                Err(error) => self.retry_read(fd, &error)?,
            }
        };
        Ok(end)
    }

    /// Returns if the read that failed may be tried again.
    #[cold]
    fn retry_read(&mut self, fd: Fd, error: &host::Error) -> Result<()> {
        match error.kind() {
            ErrorKind::Interrupted => {}
            ErrorKind::WouldBlock => drop(self.host.poll(fd, Ready::ToRead, None)),
            _ => return Err(Unwind::host("read error", error)),
        }
        self.run_pending_traps()
    }

    /// Replaces the block, or says why there is no other.
    fn next_block(&mut self, fd: Fd, until: Until) -> host::Result<Option<End>> {
        let medium = self.select_input(fd);
        if medium == Medium::Text {
            return Ok(Some(End::Input));
        }
        self.process.input.give_back(&mut *self.host, fd);
        if self.signal_pending.load(Ordering::Relaxed) {
            return Err(ErrorKind::Interrupted.into());
        }
        let (input, host) = (&mut self.process.input, &mut *self.host);
        if fd == STDIN && !input.kept.is_empty() {
            input.block = std::mem::take(&mut input.kept);
            input.end = input.block.len();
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
                input.fill_bytewise(host, fd, stop, self.signal_pending)?;
            }
            (_, Some(delimiter)) => {
                let may_preview =
                    medium == Medium::File && self.shortcuts.has(Shortcut::LinePreview);
                input.fill_exactly(host, fd, (delimiter, until.most_bytes), may_preview)?;
            }
            (_, None) => {
                let count = input.next_size().min(until.most_bytes);
                input.previewed = input.preview.len();
                if until.is_greedy && medium != Medium::Stream {
                    input.fill_greedily(host, fd, count)?;
                } else {
                    input.fill(host, fd, count)?;
                }
            }
        }
        Ok((input.end == 0).then_some(End::Input))
    }

    fn select_input(&mut self, fd: Fd) -> Medium {
        if let Some((held, medium)) = self.process.input.source
            && held == fd
        {
            return medium;
        }
        self.sync_input();
        let medium = match self.host.fstat(fd) {
            Ok(info) if info.is_file() && info.size > 0 => Medium::File,
            Ok(info) if info.is_file() => Medium::Generated,
            _ => Medium::Stream,
        };
        self.process.input.source = Some((fd, medium));
        medium
    }

    /// Gives back what was read ahead.
    #[inline]
    pub(crate) fn sync_input(&mut self) {
        let input = &mut self.process.input;
        if let Some((fd, _)) = input.source.take_if(|(_, medium)| *medium != Medium::Text) {
            input.give_back(&mut *self.host, fd);
            (input.previewed, input.streak) = (input.preview.len(), 0);
        }
    }

    /// Gives back what was read ahead, if it came from `fd`.
    pub(super) fn sync_input_of(&mut self, fd: Fd) {
        if self.process.input.source.is_some_and(|(held, _)| held == fd) {
            self.sync_input();
        }
    }

    /// Runs `body`, which must read no other descriptor, with `text` as its standard input.
    pub(super) fn with_text_as_input<T>(
        &mut self,
        text: &[u8],
        body: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let source = Some((STDIN, Medium::Text));
        let input = Input { source, block: text.to_vec(), end: text.len(), ..Input::default() };
        let outer = std::mem::replace(&mut self.process.input, input);
        let result = body(self);
        self.process.input = outer;
        result
    }

    /// Whether a read would not block.
    pub(crate) fn has_input(&mut self, fd: Fd) -> bool {
        self.sync_input();
        (fd == STDIN && !self.process.input.kept.is_empty())
            || self.host.poll(fd, Ready::ToRead, Some(Duration::ZERO)) == Ok(true)
    }

    pub(crate) fn is_terminal_input(&mut self, fd: Fd) -> bool {
        self.select_input(fd) == Medium::Stream && self.host.isatty(fd)
    }

    /// Appends whatever is there, or comes next. `false` means the end of the input.
    pub(crate) fn read_some(&mut self, fd: Fd, out: &mut Vec<u8>) -> Result<bool> {
        while self.process.input.unused(fd).is_empty() {
            match self.next_block(fd, Until::END) {
                Ok(None) => {}
                Ok(Some(_)) => return Ok(false),
                Err(error) => self.retry_read(fd, &error)?,
            }
        }
        let input = &mut self.process.input;
        append(out, input.unused(fd))?;
        input.start = input.end;
        Ok(true)
    }

    /// Reads to the end.
    pub(crate) fn read_all(&mut self, fd: Fd) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.read_until(fd, Until::END, &mut bytes)?;
        Ok(bytes)
    }

    pub(crate) fn read_file(&mut self, path: &[u8]) -> host::Result<Vec<u8>> {
        let fd = self.open(path, OpenMode::Read)?;
        let size = self.host.fstat(fd).map_or(0, |info| info.size);
        let bytes = self.drain(fd, usize::try_from(size).unwrap_or(usize::MAX));
        self.close(fd);
        bytes
    }

    /// Reads a descriptor of the shell's own to its end. Traps wait meanwhile.
    pub(super) fn drain(&mut self, fd: Fd, expected: usize) -> host::Result<Vec<u8>> {
        let (mut bytes, mut filled) = (Vec::new(), 0);
        loop {
            if filled == bytes.len() {
                let more = if filled == 0 {
                    expected.max(FIRST_BLOCK).saturating_add(1)
                } else {
                    filled.min(1 << 24)
                };
                if Str::check_len(filled.saturating_add(more)).is_err()
                    || bytes.try_reserve(more).is_err()
                {
                    return Err(host::Error::new(ErrorKind::Other, "Too large to hold in memory"));
                }
                bytes.resize(filled + more, 0);
            }
            match self.host.read(fd, &mut bytes[filled..]) {
                Ok(0) => break,
                Ok(count) => filled += count,
                Err(error) if error.kind() == ErrorKind::Interrupted => self.defer_signals(),
                Err(error) => return Err(error),
            }
        }
        bytes.truncate(filled);
        Ok(bytes)
    }

    /// Appends one line of a script, with its newline, and reads no further.
    pub(crate) fn read_script_line(&mut self, fd: Fd, line: &mut Vec<u8>) -> Result<()> {
        if self.read_until(fd, Until::NEWLINE, line)? == End::Delimiter {
            line.push(b'\n');
        }
        Ok(())
    }

    /// The next line of `io.stdin`, without its newline.
    pub(crate) fn next_stdin_line(&mut self) -> Result<Option<Str>> {
        let input = &mut self.process.input;
        let unused = input.unused(STDIN);
        if let Some(at) = memchr::memchr(b'\n', unused) {
            let line = Str::from_bytes(&unused[..at]);
            input.start += at + 1;
            return Ok(Some(line));
        }
        let mut line = Vec::new();
        let end = self.read_until(STDIN, Until { is_greedy: true, ..Until::NEWLINE }, &mut line)?;
        Ok((end == End::Delimiter || !line.is_empty()).then(|| line.into()))
    }
}

/// Input has no bound, so running out of room is an error and not an abort.
pub(super) fn append(out: &mut Vec<u8>, bytes: &[u8]) -> Result<()> {
    Str::check_len(out.len() + bytes.len())?;
    out.try_reserve(bytes.len())
        .map_err(|_| Unwind::limit("the input is too large to hold in memory"))?;
    out.extend_from_slice(bytes);
    Ok(())
}
