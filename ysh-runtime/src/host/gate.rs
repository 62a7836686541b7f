//! The interpreter's one way to its host.

use std::cell::Cell;
use std::ops::{Deref, DerefMut};
use std::time::Duration;

use super::{Error, ErrorKind, Host, PureHost, Ready, STDOUT};

/// A host, and what must happen whenever anything reaches for it. That covers every method,
/// present and future.
pub(crate) struct Gate {
    host: Box<dyn Host>,
    was_used: Cell<bool>,
    /// Standard output that has to be written before the host does anything else.
    held: Vec<u8>,
    /// Why `held` could not be written. Until that is taken, `closed` stands in for the host.
    fault: Option<Error>,
    closed: PureHost,
}

impl Gate {
    pub(crate) fn new(host: Box<dyn Host>) -> Self {
        Self { host, was_used: Cell::new(false), held: Vec::new(), fault: None, closed: PureHost }
    }

    pub(crate) fn into_host(self) -> Box<dyn Host> {
        self.host
    }

    pub(crate) fn was_used(&self) -> bool {
        self.was_used.get()
    }

    #[inline]
    pub(crate) fn held_len(&self) -> usize {
        self.held.len()
    }

    #[inline]
    pub(crate) fn hold(&mut self, bytes: &[u8]) {
        self.held.extend_from_slice(bytes);
    }

    /// Writes what is held, and says whether all of it has been written.
    pub(crate) fn release(&mut self) -> bool {
        while !self.held.is_empty() && self.fault.is_none() {
            match self.host.write(STDOUT, &self.held) {
                Ok(0) => self.fault = Some(ErrorKind::NoSpace.into()),
                Ok(written) => drop(self.held.drain(..written)),
                Err(error) => match error.kind() {
                    ErrorKind::Interrupted => {}
                    ErrorKind::WouldBlock => drop(self.host.poll(STDOUT, Ready::ToWrite, None)),
                    _ => self.fault = Some(error),
                },
            }
        }
        self.held.is_empty()
    }

    pub(crate) fn has_fault(&self) -> bool {
        self.fault.is_some()
    }

    /// Gives up what could not be written, and opens the gate again.
    pub(crate) fn take_fault(&mut self) -> Option<Error> {
        self.fault.take().inspect(|_| self.held.clear())
    }

    /// The host's monotonic clock, which can be read with output still held.
    pub(crate) fn clock(&mut self) -> Option<Duration> {
        self.host.monotonic().ok()
    }
}

impl Deref for Gate {
    type Target = dyn Host;

    #[inline]
    fn deref(&self) -> &Self::Target {
        self.was_used.set(true);
        &*self.host
    }
}

impl DerefMut for Gate {
    #[inline]
    fn deref_mut(&mut self) -> &mut Self::Target {
        self.was_used.set(true);
        if self.held.is_empty() || self.release() { &mut *self.host } else { &mut self.closed }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::host::{MemoryHost, OpenMode};

    #[test]
    fn held_output_is_written_before_anything_else_happens() {
        let mut gate = Gate::new(Box::new(MemoryHost::new()));
        let (reader, writer) = gate.pipe().unwrap();
        gate.dup2(writer, STDOUT).unwrap();
        gate.hold(b"first ");
        gate.write(writer, b"second").unwrap();
        let mut text = [0; 12];
        assert_eq!(gate.read(reader, &mut text), Ok(12));
        assert_eq!(&text, b"first second");
    }

    #[test]
    fn nothing_happens_after_a_write_that_failed() {
        let mut gate = Gate::new(Box::new(MemoryHost::new()));
        gate.close(STDOUT).unwrap();
        gate.hold(b"lost");
        assert!(gate.open(b"/new", OpenMode::Write).is_err());
        assert!(gate.take_fault().is_some());
        assert!(gate.stat(b"/new").is_err());
        assert!(gate.open(b"/new", OpenMode::Write).is_ok());
    }
}
