//! Changing descriptors so that they can be changed back.
//!
//! The copies that the shell keeps for itself are high, closed on `exec`, and invisible to scripts:
//! one that stands in a script's way is moved.

use crate::base::error::{Result, Unwind};
use crate::base::source::Location;
use crate::eval::Interp;
use crate::host::{self, ErrorKind, Fd, OpenMode, STDERR, STDIN};

/// Where the shell's own descriptors start, if the limit on open files allows.
const PRIVATE: Fd = 100;
/// Scripts may count on every number below this.
pub(super) const FIRST_UNNAMED: Fd = 10;

#[derive(Default)]
pub(super) struct Descriptors {
    saved: Vec<Saved>,
    /// The command whose redirects are the latest, and where they start in `saved`.
    pub(super) latest: Option<(Location, usize)>,
    /// This process was forked with a standard input chosen for it.
    pub(super) has_own_stdin: bool,
}

struct Saved {
    fd: Fd,
    /// `None` if the descriptor was closed.
    copy: Option<Fd>,
    kept_input: Vec<u8>,
}

impl Descriptors {
    /// The point to which [`Interp::restore_descriptors`] goes back.
    pub(super) fn mark(&self) -> usize {
        self.saved.len()
    }

    pub(super) fn is_changed_since(&self, mark: usize, fd: Fd) -> bool {
        self.saved.iter().skip(mark).any(|saved| saved.fd == fd)
    }

    pub(super) fn is_stdin_redirected(&self) -> bool {
        self.has_own_stdin || self.is_changed_since(0, STDIN)
    }
}

impl Interp {
    pub(crate) fn open(&mut self, path: &[u8], mode: OpenMode) -> host::Result<Fd> {
        // It may be the very file that is being read.
        if mode != OpenMode::Append && path != b"/dev/null" {
            self.sync_input();
        }
        loop {
            match self.host.open(path, mode) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {
                    self.defer_signals();
                    if self.signal_that_ends_a_wait().is_some() {
                        return Err(error);
                    }
                }
                result => return result,
            }
        }
    }

    pub(crate) fn close(&mut self, fd: Fd) {
        self.sync_input_of(fd);
        let _ = self.host.close(fd);
    }

    /// The reading and the writing end. Neither is a standard descriptor, even if one is closed.
    pub(super) fn pipe(&mut self) -> Result<(Fd, Fd)> {
        let refusal = |error| Unwind::host("cannot make a pipe", &error);
        let (reader, writer) = self.host.pipe().map_err(refusal)?;
        let mut lift = |fd| {
            if fd > STDERR {
                return Ok(fd);
            }
            let copy = self.host.dup(fd, STDERR + 1);
            self.close(fd);
            copy
        };
        match (lift(reader), lift(writer)) {
            (Ok(reader), Ok(writer)) => Ok((reader, writer)),
            (Ok(fd), Err(error)) | (Err(error), Ok(fd)) => {
                self.close(fd);
                Err(refusal(error))
            }
            (Err(error), Err(_)) => Err(refusal(error)),
        }
    }

    /// A copy for the shell's own use.
    pub(super) fn private_copy(&mut self, fd: Fd) -> host::Result<Fd> {
        match self.host.dup(fd, PRIVATE) {
            Err(error) if error.kind() != ErrorKind::BadDescriptor => {
                self.host.dup(fd, FIRST_UNNAMED).or_else(|_| self.host.dup(fd, STDERR + 1))
            }
            result => result,
        }
    }

    /// Moves a descriptor to the highest free number up to `highest`, where scripts will not use it.
    pub(super) fn move_aside(&mut self, fd: Fd, highest: Fd) -> Fd {
        let free = (fd + 1..=highest).rev().find(|&number| self.host.is_inherited(number).is_err());
        let Some(copy) = free.and_then(|number| self.host.dup(fd, number).ok()) else { return fd };
        self.close(fd);
        copy
    }

    fn private_descriptor(&mut self, fd: Fd) -> Option<&mut Fd> {
        let copies =
            self.process.descriptors.saved.iter_mut().filter_map(|saved| saved.copy.as_mut());
        let terminal = self.process.terminal.iter_mut().map(|terminal| &mut terminal.fd);
        // The standard descriptors are the usual case, and deep recursion makes the list long.
        (fd > STDERR).then(|| copies.chain(terminal).find(|held| **held == fd))?
    }

    /// To scripts, the shell's own descriptors are closed.
    pub(crate) fn refuse_private_descriptor(&mut self, fd: Fd) -> host::Result<()> {
        self.private_descriptor(fd).map_or(Ok(()), |_| Err(ErrorKind::BadDescriptor.into()))
    }

    /// Fails unless scripts may use `fd`.
    pub(super) fn check_descriptor(&mut self, fd: Fd) -> host::Result<()> {
        self.refuse_private_descriptor(fd)?;
        self.host.is_inherited(fd).map(drop)
    }

    /// Moves the shell's own descriptor away, if it has this number.
    fn vacate(&mut self, fd: Fd) -> host::Result<()> {
        if self.private_descriptor(fd).is_some() {
            let moved = self.private_copy(fd)?;
            self.private_descriptor(fd).into_iter().for_each(|held| *held = moved);
            self.close(fd);
        }
        Ok(())
    }

    /// Notes what `fd` is now, for restoring it.
    pub(super) fn save_descriptor(&mut self, fd: Fd) -> host::Result<()> {
        self.vacate(fd)?;
        self.sync_input_of(fd);
        let copy = match self.private_copy(fd) {
            Ok(copy) => Some(copy),
            Err(error) if error.kind() == ErrorKind::BadDescriptor => None,
            Err(error) => return Err(error),
        };
        self.push_saved(fd, copy);
        Ok(())
    }

    /// Notes that `fd` was closed until just now.
    pub(super) fn save_as_closed(&mut self, fd: Fd) {
        self.push_saved(fd, None);
    }

    fn push_saved(&mut self, fd: Fd, copy: Option<Fd>) {
        let kept_input =
            if fd == STDIN { std::mem::take(&mut self.process.input.kept) } else { Vec::new() };
        self.process.descriptors.saved.push(Saved { fd, copy, kept_input });
    }

    /// Makes the newly opened `from` descriptor `to`, until that is restored. It closes `from`.
    pub(super) fn install(&mut self, from: Fd, to: Fd) -> host::Result<()> {
        if from == to {
            self.save_as_closed(to);
            return self.host.set_inherited(to, true);
        }
        let result = self.save_descriptor(to).and_then(|()| self.host.dup2(from, to));
        self.close(from);
        result
    }

    /// Makes `to` a copy of `from`, until it is restored.
    pub(super) fn duplicate(&mut self, from: Fd, to: Fd) -> host::Result<()> {
        if from == to {
            return Ok(());
        }
        self.save_descriptor(to)?;
        self.refuse_private_descriptor(from)?;
        self.sync_input_of(from);
        self.host.dup2(from, to)
    }

    pub(super) fn restore_descriptors(&mut self, mark: usize) {
        while self.process.descriptors.saved.len() > mark {
            let Some(Saved { fd, copy, kept_input }) = self.process.descriptors.saved.pop() else {
                return;
            };
            self.sync_input_of(fd);
            if fd == STDIN {
                self.process.input.kept = kept_input;
            }
            if copy == Some(fd) {
                let _ = self.host.set_inherited(fd, true);
                continue;
            }
            let _ = self.vacate(fd);
            if let Some(copy) = copy {
                let _ = self.host.dup2(copy, fd);
            }
            self.close(copy.unwrap_or(fd));
        }
    }

    /// Makes the changes since `mark` final.
    pub(super) fn keep_descriptors(&mut self, mark: usize) {
        let saved = &mut self.process.descriptors.saved;
        for copy in saved.drain(mark.min(saved.len())..).filter_map(|saved| saved.copy) {
            let _ = self.host.close(copy);
        }
    }

    /// Where the redirects of the running command start, if it has any that are still to be undone.
    fn take_own_redirects(&mut self) -> Option<usize> {
        let own = self.process.descriptors.latest.take_if(|(command, _)| {
            command.span == self.span
                && std::rc::Rc::ptr_eq(&command.source, &self.frame.code().source)
        });
        own.map(|(_, mark)| mark)
    }

    /// Makes the redirects of the running command final, for `exec`.
    pub(crate) fn keep_redirects(&mut self) {
        if let Some(mark) = self.take_own_redirects() {
            self.keep_descriptors(mark);
            self.detach_process_subs();
        }
    }

    /// A program's redirects are its own. Once it has started, the shell must not hold its pipes
    /// open, nor run a trap under them.
    pub(super) fn undo_redirects_early(&mut self) {
        if let Some(mark) = self.take_own_redirects() {
            self.restore_descriptors(mark);
        }
    }
}
