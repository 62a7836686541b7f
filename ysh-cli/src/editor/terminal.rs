//! The terminal while keys are read from it one by one.
//!
//! The editor reads descriptor 0 and draws on descriptor 2. It opens none of its own.

use std::io;
use std::time::Duration;

use nix::errno::Errno;
use nix::sys::termios::{
    InputFlags, LocalFlags, SetArg, SpecialCharacterIndices as Special, Termios, tcgetattr,
    tcsetattr,
};
use nix::unistd::isatty;

use crate::console;
use crate::unix::editing::{Event, Watch};

/// Whether there is a terminal to read keys from and to draw on.
pub(super) fn is_present() -> bool {
    isatty(io::stdin()) == Ok(true) && isatty(io::stderr()) == Ok(true)
}

pub(super) fn write(text: &str) {
    // A terminal that has gone is noticed at the next read.
    let _ = console::err(text.as_bytes());
}

/// Dropping it puts the terminal back as it was.
pub(super) struct Terminal {
    usual: Termios,
    marks_pastes: bool,
    watch: Watch,
}

impl Terminal {
    /// With `children`, a child that stops or ends also ends a wait.
    pub(super) fn take(marks_pastes: bool, children: bool) -> Option<Self> {
        let usual = tcgetattr(io::stdin()).ok()?;
        let terminal = Self { usual, marks_pastes, watch: Watch::start(children) };
        terminal.set_raw(LocalFlags::ISIG);
        if marks_pastes {
            write("\x1b[?2004h");
        }
        Some(terminal)
    }

    fn set_raw(&self, also_off: LocalFlags) {
        let mut raw = self.usual.clone();
        raw.local_flags -= LocalFlags::ICANON | LocalFlags::ECHO | LocalFlags::IEXTEN | also_off;
        raw.input_flags -= InputFlags::ICRNL | InputFlags::INLCR | InputFlags::IXON;
        raw.control_chars[Special::VMIN as usize] = 1;
        raw.control_chars[Special::VTIME as usize] = 0;
        set_mode(&raw);
    }

    /// Runs `body` with Ctrl-C sending its signal. Keys typed meanwhile are still not echoed.
    pub(super) fn interruptibly<T>(&mut self, body: impl FnOnce() -> T) -> T {
        self.set_raw(LocalFlags::empty());
        let result = self.watch.paused(body);
        self.set_raw(LocalFlags::ISIG);
        result
    }

    /// Whether this is the key that `stty` calls `intr`.
    pub(super) fn interrupts(&self, key: &[u8]) -> bool {
        self.is_special(key, Special::VINTR)
    }

    /// Whether this is the key that `stty` calls `susp`.
    pub(super) fn suspends(&self, key: &[u8]) -> bool {
        self.is_special(key, Special::VSUSP)
    }

    fn is_special(&self, key: &[u8], role: Special) -> bool {
        key != [0] && key == [self.usual.control_chars[role as usize]]
    }

    pub(super) fn wait(&self, limit: Option<Duration>) -> Event {
        self.watch.wait(limit)
    }

    /// How many bytes were read, which may be none, or `None` if the terminal has gone.
    pub(super) fn read(&self, buffer: &mut [u8]) -> Option<usize> {
        match nix::unistd::read(io::stdin(), buffer) {
            Err(Errno::EINTR | Errno::EAGAIN) => Some(0),
            Ok(0) | Err(_) => None,
            Ok(count) => Some(count),
        }
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if self.marks_pastes {
            write("\x1b[?2004l");
        }
        set_mode(&self.usual);
    }
}

fn set_mode(mode: &Termios) {
    while tcsetattr(io::stdin(), SetArg::TCSADRAIN, mode) == Err(Errno::EINTR) {}
}
