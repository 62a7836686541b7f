//! Opening and closing descriptors, and the fate of a command's own redirects.

use crate::base::error::Result;
use crate::eval::Interp;
use crate::host::{self, ErrorKind, Fd, OpenMode};

impl Interp {
    /// Opens a descriptor for the shell's own use.
    pub(crate) fn open(&mut self, path: &[u8], mode: OpenMode) -> host::Result<Fd> {
        // It may be the very file that is being read.
        if mode != OpenMode::Append && path != b"/dev/null" {
            self.sync_input();
        }
        loop {
            match self.host.open(path, mode) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {
                    self.defer_signals();
                    if self.signals.ending_a_wait(&mut *self.host).is_some() {
                        return Err(error);
                    }
                }
                result => return result,
            }
        }
    }

    /// Closes a descriptor, after giving back what was read ahead.
    pub(crate) fn close(&mut self, fd: Fd) {
        self.descriptors.close(&mut *self.host, fd);
    }

    /// The reading and the writing end.
    pub(super) fn pipe(&mut self) -> Result<(Fd, Fd)> {
        self.descriptors.pipe(&mut *self.host)
    }

    /// Makes the redirects of the running command final, for `exec`.
    pub(crate) fn keep_redirects(&mut self) {
        if let Some(mark) = self.descriptors.take_mark_of(&self.location()) {
            self.descriptors.keep(&mut *self.host, mark);
            self.detach_process_subs();
        }
    }

    /// A program's redirects are its own. Once it has started, the shell must not hold its pipes
    /// open, nor run a trap under them.
    pub(super) fn undo_redirects_early(&mut self) {
        if let Some(mark) = self.descriptors.take_mark_of(&self.location()) {
            self.descriptors.restore(&mut *self.host, mark);
        }
    }
}
