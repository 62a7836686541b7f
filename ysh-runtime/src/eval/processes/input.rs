//! Reading, with traps run while it waits.

use ysh_value::Str;

use crate::base::error::{Result, Unwind};
use crate::base::shortcuts::Shortcut;
use crate::eval::Interp;
use crate::host::{self, ErrorKind, Fd, OpenMode, Ready, STDIN};
use crate::state::input::{End, FIRST_BLOCK, Input, Until};

impl Interp {
    /// Swaps what has been read ahead and could not be given back.
    pub(in crate::eval) fn replace_input(&mut self, input: Input) -> Input {
        self.sync_input();
        std::mem::replace(self.descriptors.input_mut(), input)
    }

    /// Gives back what was read ahead.
    #[inline]
    pub(crate) fn sync_input(&mut self) {
        let input = self.descriptors.input_mut();
        if input.is_reading() {
            input.sync(&mut *self.host);
        }
    }

    /// Appends to `out` what comes before the stop.
    pub(crate) fn read_until(
        &mut self,
        fd: Fd,
        mut until: Until,
        out: &mut Vec<u8>,
    ) -> Result<End> {
        loop {
            if let Some(end) = self.descriptors.input_mut().take_until(fd, &mut until, out)? {
                return Ok(end);
            }
            if let Some(end) = self.next_block(fd, until)? {
                return Ok(end);
            }
        }
    }

    /// Appends whatever is there, or comes next. `false` means the end of the input.
    pub(crate) fn read_some(&mut self, fd: Fd, out: &mut Vec<u8>) -> Result<bool> {
        let (before, mut until) = (out.len(), Until::END);
        loop {
            self.descriptors.input_mut().take_until(fd, &mut until, out)?;
            if out.len() > before || self.next_block(fd, until)?.is_some() {
                return Ok(out.len() > before);
            }
        }
    }

    /// Tries once for more input. `Some` says why there is none.
    fn next_block(&mut self, fd: Fd, until: Until) -> Result<Option<End>> {
        // A trial may read a text, and would be given up if it reached for the host.
        if self.descriptors.input_mut().is_text(fd) {
            return Ok(Some(End::Input));
        }
        self.check_cutoff()?;
        let slice = self.end_of_slice(fd).filter(|&end| until.deadline.is_none_or(|own| end < own));
        let until = Until { deadline: slice.or(until.deadline), ..until };
        let (input, may_preview) =
            (self.descriptors.input_mut(), self.shortcuts.has(Shortcut::LinePreview));
        let next = input.next_block(&mut *self.host, fd, until, self.signal_pending, may_preview);
        if slice.is_some() && matches!(next, Ok(Some(End::Timeout))) {
            return Ok(None);
        }
        next.or_else(|error| self.retry_read(fd, &error).map(|()| None))
    }

    /// Returns if the read that failed may be tried again.
    #[cold]
    fn retry_read(&mut self, fd: Fd, error: &host::Error) -> Result<()> {
        match error.kind() {
            ErrorKind::Interrupted => {}
            ErrorKind::WouldBlock => drop(self.host.poll(fd, Ready::ToRead, None)),
            _ => {
                return Err(
                    Unwind::host("read error", error).worded(format!("read error: {fd}: {error}"))
                );
            }
        }
        self.run_pending_traps()
    }

    /// Runs `body`, which must read no other descriptor, with `text` as its standard input.
    pub(super) fn with_text_as_input<T>(
        &mut self,
        text: &[u8],
        body: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = std::mem::replace(self.descriptors.input_mut(), Input::of_text(text));
        let result = body(self);
        *self.descriptors.input_mut() = outer;
        result
    }

    /// Whether a read from `fd` would come from a terminal.
    pub(crate) fn is_terminal_input(&mut self, fd: Fd) -> bool {
        let input = self.descriptors.input_mut();
        !input.is_text(fd) && input.is_terminal(&mut *self.host, fd)
    }

    /// Reads to the end.
    pub(crate) fn read_all(&mut self, fd: Fd) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.read_until(fd, Until::END, &mut bytes)?;
        Ok(bytes)
    }

    /// The whole of a file.
    pub(crate) fn read_file(&mut self, path: &[u8]) -> host::Result<Vec<u8>> {
        let fd = self.open(path, OpenMode::Read)?;
        let bytes = self.drain(fd, true);
        self.close(fd);
        bytes
    }

    /// Reads a descriptor of the shell's own to its end. Traps wait meanwhile.
    pub(super) fn drain(&mut self, fd: Fd, is_file: bool) -> host::Result<Vec<u8>> {
        let (mut bytes, mut filled) = (Vec::new(), 0);
        loop {
            if filled == bytes.len() {
                // Most files fit in the first block, and need not be asked for their size.
                let info = (is_file && filled == FIRST_BLOCK).then(|| self.host.fstat(fd).ok());
                let size =
                    info.flatten().map_or(0, |info| info.size.try_into().unwrap_or(usize::MAX));
                let more =
                    filled.clamp(FIRST_BLOCK, 1 << 24).max(size.saturating_sub(FIRST_BLOCK - 1));
                if Str::check_len(filled.saturating_add(more)).is_err()
                    || bytes.try_reserve(more).is_err()
                {
                    return Err(host::Error::new(ErrorKind::Other, "Too large to hold in memory"));
                }
                bytes.resize(filled + more, 0);
            }
            self.await_input(fd).or(Err(ErrorKind::Interrupted))?;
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
    pub(in crate::eval) fn next_stdin_line(&mut self) -> Result<Option<Str>> {
        if let Some(line) = self.descriptors.input_mut().take_line(STDIN) {
            return Ok(Some(line));
        }
        let mut line = Vec::new();
        let end = self.read_until(STDIN, Until { is_greedy: true, ..Until::NEWLINE }, &mut line)?;
        Ok((end == End::Delimiter || !line.is_empty()).then(|| line.into()))
    }
}
