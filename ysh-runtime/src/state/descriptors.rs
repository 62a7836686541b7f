//! Changing descriptors so that they can be changed back.
//!
//! The copies that the shell keeps for itself are high, closed on `exec`, and invisible to scripts:
//! one that stands in a script's way is moved.

use std::rc::Rc;

use super::input::Input;
use crate::base::error::{Result, Unwind};
use crate::base::source::Location;
use crate::host::{self, ErrorKind, Fd, Host, STDERR, STDIN};

/// Where the shell's own descriptors start, if the limit on open files allows.
const PRIVATE: Fd = 100;
/// Scripts may count on every number below this.
pub(crate) const FIRST_UNNAMED: Fd = 10;

#[derive(Default)]
pub(crate) struct Descriptors {
    saved: Vec<Saved>,
    latest: Option<Redirected>,
    /// This process was forked with a standard input chosen for it.
    has_own_stdin: bool,
    /// The shell's own copy of the terminal that it controls.
    terminal: Option<Fd>,
    /// It is told before a descriptor changes, so that it can give back what it has read ahead.
    input: Input,
}

/// A command, and the mark at which its redirects start.
pub(crate) struct Redirected(Location, usize);

struct Saved {
    fd: Fd,
    /// `None` if the descriptor was closed.
    copy: Option<Fd>,
    kept_input: Vec<u8>,
}

impl Descriptors {
    #[inline]
    pub(crate) fn input_mut(&mut self) -> &mut Input {
        &mut self.input
    }

    /// The point to which [`Self::restore`] goes back.
    pub(crate) fn mark(&self) -> usize {
        self.saved.len()
    }

    pub(crate) fn is_changed_since(&self, mark: usize, fd: Fd) -> bool {
        self.saved.iter().skip(mark).any(|saved| saved.fd == fd)
    }

    /// Where to find what `fd` was at `mark`, unless it was closed.
    pub(crate) fn as_it_was(&self, mark: usize, fd: Fd) -> Option<Fd> {
        self.saved.iter().skip(mark).find(|saved| saved.fd == fd).map_or(Some(fd), |it| it.copy)
    }

    /// Notes that the changes since `mark` are the redirects of the command that now starts.
    pub(crate) fn enter_command(&mut self, command: Location, mark: usize) -> Option<Redirected> {
        self.latest.replace(Redirected(command, mark))
    }

    pub(crate) fn leave_command(&mut self, outer: Option<Redirected>) {
        self.latest = outer;
    }

    /// The mark of a running command's own redirects, if it has any. It is given once.
    pub(crate) fn take_mark_of(&mut self, command: &Location) -> Option<usize> {
        let own = self.latest.take_if(|Redirected(it, _)| {
            it.span == command.span && Rc::ptr_eq(&it.source, &command.source)
        });
        own.map(|Redirected(_, mark)| mark)
    }

    /// Makes every change final, and says whether standard input was chosen for this process.
    pub(crate) fn enter_subshell(&mut self, host: &mut dyn Host, has_pipe_in: bool) -> bool {
        self.has_own_stdin |= has_pipe_in || self.is_changed_since(0, STDIN);
        self.input.replace_kept(Vec::new());
        // A saved copy of a pipe would keep its reader waiting.
        self.keep(host, 0);
        self.has_own_stdin
    }

    #[inline]
    pub(crate) fn terminal(&self) -> Option<Fd> {
        self.terminal
    }

    /// Keeps a copy of the terminal, whatever scripts do to `fd`.
    pub(crate) fn hold_terminal(&mut self, host: &mut dyn Host, fd: Fd) -> host::Result<()> {
        self.terminal = Some(Self::private_copy(host, fd)?);
        Ok(())
    }

    pub(crate) fn close_terminal(&mut self, host: &mut dyn Host) {
        if let Some(fd) = self.terminal.take() {
            self.close(host, fd);
        }
    }

    pub(crate) fn close(&mut self, host: &mut dyn Host, fd: Fd) {
        self.input.sync_of(host, fd);
        let _ = host.close(fd);
    }

    /// The reading and the writing end. Neither is a standard descriptor, even if one is closed.
    pub(crate) fn pipe(&mut self, host: &mut dyn Host) -> Result<(Fd, Fd)> {
        let refusal = |error| Unwind::host("cannot make a pipe", &error);
        let (reader, writer) = host.pipe().map_err(refusal)?;
        let mut lift = |fd| {
            if fd > STDERR {
                return Ok(fd);
            }
            let copy = host.dup(fd, STDERR + 1);
            self.close(host, fd);
            copy
        };
        match (lift(reader), lift(writer)) {
            (Ok(reader), Ok(writer)) => Ok((reader, writer)),
            (Ok(fd), Err(error)) | (Err(error), Ok(fd)) => {
                self.close(host, fd);
                Err(refusal(error))
            }
            (Err(error), Err(_)) => Err(refusal(error)),
        }
    }

    /// A copy for the shell's own use.
    fn private_copy(host: &mut dyn Host, fd: Fd) -> host::Result<Fd> {
        match host.dup(fd, PRIVATE) {
            Err(error) if error.kind() != ErrorKind::BadDescriptor => {
                host.dup(fd, FIRST_UNNAMED).or_else(|_| host.dup(fd, STDERR + 1))
            }
            result => result,
        }
    }

    /// Moves a descriptor to the highest free number up to `highest`, where scripts will not use it.
    pub(crate) fn move_aside(&mut self, host: &mut dyn Host, fd: Fd, highest: Fd) -> Fd {
        let free = (fd + 1..=highest).rev().find(|&number| host.is_inherited(number).is_err());
        let Some(copy) = free.and_then(|number| host.dup(fd, number).ok()) else { return fd };
        self.close(host, fd);
        copy
    }

    fn private_mut(&mut self, fd: Fd) -> Option<&mut Fd> {
        // The standard descriptors are the usual case, and deep recursion makes the list long.
        if fd <= STDERR {
            return None;
        }
        let copies = self.saved.iter_mut().filter_map(|saved| saved.copy.as_mut());
        copies.chain(&mut self.terminal).find(|held| **held == fd)
    }

    /// To scripts, the shell's own descriptors are closed.
    pub(crate) fn refuse_private(&mut self, fd: Fd) -> host::Result<()> {
        self.private_mut(fd).map_or(Ok(()), |_| Err(ErrorKind::BadDescriptor.into()))
    }

    /// Fails unless scripts may use `fd`.
    pub(crate) fn check(&mut self, host: &mut dyn Host, fd: Fd) -> host::Result<()> {
        self.refuse_private(fd)?;
        host.is_inherited(fd).map(drop)
    }

    /// Moves the shell's own descriptor away, if it has this number.
    fn vacate(&mut self, host: &mut dyn Host, fd: Fd) -> host::Result<()> {
        if self.private_mut(fd).is_some() {
            let moved = Self::private_copy(host, fd)?;
            if let Some(held) = self.private_mut(fd) {
                *held = moved;
            }
            self.close(host, fd);
        }
        Ok(())
    }

    /// Notes what `fd` is now, for restoring it.
    pub(crate) fn save(&mut self, host: &mut dyn Host, fd: Fd) -> host::Result<()> {
        self.vacate(host, fd)?;
        self.input.sync_of(host, fd);
        let copy = match Self::private_copy(host, fd) {
            Ok(copy) => Some(copy),
            Err(error) if error.kind() == ErrorKind::BadDescriptor => None,
            Err(error) => return Err(error),
        };
        self.push_saved(fd, copy);
        Ok(())
    }

    /// Notes that `fd` was closed until just now.
    pub(crate) fn save_as_closed(&mut self, fd: Fd) {
        self.push_saved(fd, None);
    }

    fn push_saved(&mut self, fd: Fd, copy: Option<Fd>) {
        let kept_input = if fd == STDIN { self.input.replace_kept(Vec::new()) } else { Vec::new() };
        self.saved.push(Saved { fd, copy, kept_input });
    }

    /// Makes the newly opened `from` descriptor `to`, until that is restored. It closes `from`.
    pub(crate) fn install(&mut self, host: &mut dyn Host, from: Fd, to: Fd) -> host::Result<()> {
        if from == to {
            self.save_as_closed(to);
            return host.set_inherited(to, true);
        }
        let result = self.save(host, to).and_then(|()| host.dup2(from, to));
        self.close(host, from);
        result
    }

    /// Makes `to` a copy of `from`, until it is restored.
    pub(crate) fn duplicate(&mut self, host: &mut dyn Host, from: Fd, to: Fd) -> host::Result<()> {
        if from == to {
            return Ok(());
        }
        self.save(host, to)?;
        self.refuse_private(from)?;
        self.input.sync_of(host, from);
        host.dup2(from, to)
    }

    pub(crate) fn restore(&mut self, host: &mut dyn Host, mark: usize) {
        while self.saved.len() > mark {
            let Some(Saved { fd, copy, kept_input }) = self.saved.pop() else {
                return;
            };
            self.input.sync_of(host, fd);
            if fd == STDIN {
                self.input.replace_kept(kept_input);
            }
            if copy == Some(fd) {
                let _ = host.set_inherited(fd, true);
                continue;
            }
            let _ = self.vacate(host, fd);
            if let Some(copy) = copy {
                let _ = host.dup2(copy, fd);
            }
            self.close(host, copy.unwrap_or(fd));
        }
    }

    /// Makes the changes since `mark` final.
    pub(crate) fn keep(&mut self, host: &mut dyn Host, mark: usize) {
        for copy in self.saved.drain(mark.min(self.saved.len())..).filter_map(|saved| saved.copy) {
            let _ = host.close(copy);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::host::{MemoryHost, OpenMode, STDOUT};

    fn send_output_to(path: &str, descriptors: &mut Descriptors, host: &mut MemoryHost) {
        let fd = host.open(path.as_bytes(), OpenMode::Write).unwrap();
        descriptors.install(host, fd, STDOUT).unwrap();
    }

    #[test]
    fn changes_are_undone_back_to_a_mark() {
        let (mut descriptors, mut host) = (Descriptors::default(), MemoryHost::new());
        send_output_to("/outer", &mut descriptors, &mut host);
        let mark = descriptors.mark();
        send_output_to("/inner", &mut descriptors, &mut host);
        descriptors.duplicate(&mut host, STDOUT, 7).unwrap();
        host.write(7, b"one").unwrap();
        descriptors.restore(&mut host, mark);
        host.write(STDOUT, b"two").unwrap();
        descriptors.restore(&mut host, 0);
        host.write(STDOUT, b"three").unwrap();
        let files = ["/inner", "/outer"].map(|path| host.read_file(path).unwrap());
        assert_eq!((files, host.take_stdout()), (["one".into(), "two".into()], "three".into()));
        assert!([7, PRIVATE].into_iter().all(|fd| host.is_inherited(fd).is_err()));
    }

    #[test]
    fn a_saved_copy_is_hidden_from_scripts_and_moves_out_of_their_way() {
        let (mut descriptors, mut host) = (Descriptors::default(), MemoryHost::new());
        send_output_to("/file", &mut descriptors, &mut host);
        assert!(
            host.is_inherited(PRIVATE).is_ok() && descriptors.check(&mut host, PRIVATE).is_err()
        );
        let mark = descriptors.mark();
        descriptors.duplicate(&mut host, STDERR, PRIVATE).unwrap();
        descriptors.keep(&mut host, mark);
        descriptors.restore(&mut host, 0);
        host.write(STDOUT, b"out").unwrap();
        host.write(PRIVATE, b"err").unwrap();
        assert_eq!((host.take_stdout(), host.take_stderr()), ("out".into(), "err".into()));
    }

    #[test]
    fn a_pipe_never_takes_the_number_of_a_closed_standard_descriptor() {
        let (mut descriptors, mut host) = (Descriptors::default(), MemoryHost::new());
        descriptors.close(&mut host, STDIN);
        let (reader, writer) = descriptors.pipe(&mut host).ok().unwrap();
        assert!(reader > STDERR && writer > STDERR && host.is_inherited(STDIN).is_err());
    }
}
