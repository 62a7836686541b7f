//! A script's descriptors, under numbers that mean nothing to the embedder's process.

use std::collections::BTreeMap;
use std::os::fd::{AsRawFd, OwnedFd};
use std::sync::Arc;

use ysh_runtime::host::{ErrorKind, Fd, Result, STDERR, STDIN};

use crate::unix::descriptor::copy_above;

#[derive(Clone, Default)]
pub(super) struct Table(BTreeMap<Fd, Entry>);

#[derive(Clone)]
pub(super) struct Entry {
    file: Arc<OwnedFd>,
    pub(super) is_inherited: bool,
}

/// How a child turns a table into real descriptors.
pub(super) struct Layout {
    /// Pairs `(from, to)`, of which none overwrites another's source.
    pub(super) copies: Vec<(Fd, Fd)>,
    pub(super) closed: Vec<Fd>,
    /// Sources that had to move out of the way, and must stay open until the child has started.
    _moved: Vec<OwnedFd>,
}

impl Table {
    pub(super) fn entry(&mut self, fd: Fd) -> Result<&mut Entry> {
        self.0.get_mut(&fd).ok_or_else(|| ErrorKind::BadDescriptor.into())
    }

    /// The process's own number for it.
    pub(super) fn real(&mut self, fd: Fd) -> Result<Fd> {
        Ok(self.entry(fd)?.file.as_raw_fd())
    }

    pub(super) fn set_standard(&mut self, fd: Fd, file: OwnedFd) {
        self.0.insert(fd, Entry { file: Arc::new(file), is_inherited: true });
    }

    /// Gives a file the first free number from `lowest` on.
    pub(super) fn add(&mut self, file: impl Into<Arc<OwnedFd>>, lowest: Fd) -> Result<Fd> {
        let free = (lowest..=Fd::MAX).find(|fd| !self.0.contains_key(fd));
        let fd = free.ok_or(ErrorKind::TooManyDescriptors)?;
        self.0.insert(fd, Entry { file: file.into(), is_inherited: false });
        Ok(fd)
    }

    pub(super) fn dup(&mut self, fd: Fd, lowest: Fd) -> Result<Fd> {
        let file = self.entry(fd)?.file.clone();
        self.add(file, lowest)
    }

    pub(super) fn dup2(&mut self, from: Fd, to: Fd) -> Result<()> {
        let file = self.entry(from)?.file.clone();
        self.0.insert(to, Entry { file, is_inherited: true });
        Ok(())
    }

    pub(super) fn close(&mut self, fd: Fd) -> Result<()> {
        self.0.remove(&fd).map(drop).ok_or_else(|| ErrorKind::BadDescriptor.into())
    }

    /// What a program inherits, once `changes` have been applied as by `dup2`.
    pub(super) fn layout(&self, changes: &[(Fd, Fd)]) -> Result<Layout> {
        let mut table = self.clone();
        changes.iter().try_for_each(|&(from, to)| table.dup2(from, to))?;
        table.0.retain(|_, entry| entry.is_inherited);
        let (mut copies, mut moved) = (Vec::new(), Vec::new());
        for (&to, Entry { file, .. }) in &table.0 {
            let mut from = file.as_raw_fd();
            if table.0.contains_key(&from) {
                let copy = copy_above(file, table.0.keys().copied())?;
                from = copy.as_raw_fd();
                moved.push(copy);
            }
            copies.push((from, to));
        }
        let closed = (STDIN..=STDERR).filter(|fd| !table.0.contains_key(fd)).collect();
        Ok(Layout { copies, closed, _moved: moved })
    }
}
