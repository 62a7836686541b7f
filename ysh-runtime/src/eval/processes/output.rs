//! Writing. Outside a loop over the input nothing is held, so a fault belongs to the command that
//! met it.

use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::host::{ErrorKind, Fd, Ready, STDERR, STDOUT};

/// Where standard output goes, when no descriptor has been moved to send it there.
#[derive(Default)]
pub(super) enum Diversion {
    #[default]
    None,
    Descriptor(Fd),
    /// Redirects made since `mark` come first.
    Memory {
        bytes: Vec<u8>,
        mark: usize,
    },
}

impl Diversion {
    pub(super) fn into_bytes(self) -> Vec<u8> {
        if let Self::Memory { bytes, .. } = self { bytes } else { Vec::new() }
    }
}

impl Interp {
    /// Writes all of `bytes`. A fault fails the command.
    pub(crate) fn write_to(&mut self, fd: Fd, bytes: &[u8]) -> Result<()> {
        match &mut self.process.stdout {
            Diversion::Descriptor(other) if fd == STDOUT => {
                let other = *other;
                self.write_descriptor(other, bytes)
            }
            Diversion::Memory { bytes: held, mark }
                if fd == STDOUT && !self.descriptors.is_changed_since(*mark, fd) =>
            {
                crate::state::input::append(held, bytes)
            }
            _ => {
                let is_held = fd == STDOUT && self.hold(bytes)?;
                if is_held { Ok(()) } else { self.write_descriptor(fd, bytes) }
            }
        }
    }

    fn write_descriptor(&mut self, fd: Fd, mut bytes: &[u8]) -> Result<()> {
        while !bytes.is_empty() {
            let error = match self.host.write(fd, bytes) {
                Ok(0) => ErrorKind::NoSpace.into(),
                Ok(written) => {
                    bytes = &bytes[written..];
                    continue;
                }
                Err(error) => error,
            };
            // This is also where a shell with an EXIT trap dies of `SIGPIPE`.
            self.run_pending_traps()?;
            match error.kind() {
                ErrorKind::Interrupted => {}
                ErrorKind::WouldBlock => drop(self.host.poll(fd, Ready::ToWrite, None)),
                _ => return Err(Unwind::host("write error", &error)),
            }
        }
        Ok(())
    }

    /// Writes to standard output.
    #[inline]
    pub(crate) fn print(&mut self, bytes: &[u8]) -> Result<()> {
        self.write_to(STDOUT, bytes)
    }

    /// Tells the user something on standard error, where a fault has nowhere to be reported.
    pub(crate) fn notify(&mut self, text: impl AsRef<[u8]>) {
        let mut bytes = text.as_ref();
        while !bytes.is_empty() {
            match self.host.write(STDERR, bytes) {
                Ok(written @ 1..) => bytes = &bytes[written..],
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                _ => return,
            }
        }
    }
}
