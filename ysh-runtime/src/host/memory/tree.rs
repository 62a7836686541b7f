//! The files of a [`MemoryHost`](super::MemoryHost).

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use crate::host::{DirEntry, ErrorKind, FileKind, Result};

/// The bytes that files may still take, shared by all the files of one host.
type Space = Rc<Cell<usize>>;

/// What a name costs beside its own length, so that empty files are not free.
const ENTRY_COST: usize = 64;

fn claim(space: &Space, bytes: usize) -> Result<()> {
    space.set(space.get().checked_sub(bytes).ok_or(ErrorKind::NoSpace)?);
    Ok(())
}

fn release(space: &Space, bytes: usize) {
    space.set(space.get().saturating_add(bytes));
}

/// The contents of a file or a pipe. They outlive a name for as long as a descriptor holds them.
pub(super) struct Contents {
    bytes: RefCell<Vec<u8>>,
    space: Space,
    pub(super) inode: u64,
}

impl Contents {
    pub(super) fn len(&self) -> usize {
        self.bytes.borrow().len()
    }

    pub(super) fn to_vec(&self) -> Vec<u8> {
        self.bytes.borrow().clone()
    }

    /// Empties the file, and returns what it held.
    pub(super) fn take(&self) -> Vec<u8> {
        release(&self.space, self.len());
        self.bytes.take()
    }

    pub(super) fn read_at(&self, offset: usize, buffer: &mut [u8]) -> usize {
        let bytes = self.bytes.borrow();
        let rest = bytes.get(offset..).unwrap_or_default();
        let count = rest.len().min(buffer.len());
        buffer[..count].copy_from_slice(&rest[..count]);
        count
    }

    pub(super) fn write_at(&self, offset: usize, data: &[u8]) -> Result<()> {
        let mut bytes = self.bytes.borrow_mut();
        let end = offset.checked_add(data.len()).ok_or(ErrorKind::NoSpace)?;
        if end > bytes.len() {
            claim(&self.space, end - bytes.len())?;
            bytes.resize(end, 0);
        }
        bytes[offset..end].copy_from_slice(data);
        Ok(())
    }
}

impl Drop for Contents {
    fn drop(&mut self) {
        self.take();
    }
}

pub(super) enum Node {
    File(Rc<Contents>),
    Directory { inode: u64 },
}

/// Files and directories by absolute path. The root is the empty path; there are no links.
pub(super) struct Tree {
    nodes: BTreeMap<Vec<u8>, Node>,
    pub(super) cwd: Vec<u8>,
    space: Space,
    last_inode: u64,
}

impl Tree {
    pub(super) fn new(space: usize) -> Self {
        let nodes = BTreeMap::from([(Vec::new(), Node::Directory { inode: 1 })]);
        Self { nodes, cwd: Vec::new(), space: Rc::new(Cell::new(space)), last_inode: 1 }
    }

    pub(super) fn new_contents(&mut self) -> Rc<Contents> {
        self.last_inode += 1;
        let (space, inode) = (self.space.clone(), self.last_inode);
        Rc::new(Contents { bytes: RefCell::default(), space, inode })
    }

    /// The absolute form of a path whose directories all exist.
    pub(super) fn resolve(&self, path: &[u8]) -> Result<Vec<u8>> {
        let mut resolved = match path.first() {
            None => return Err(ErrorKind::NotFound.into()),
            Some(b'/') => Vec::new(),
            Some(_) => self.cwd.clone(),
        };
        for name in path.split(|&byte| byte == b'/') {
            self.directory(&resolved)?;
            match name {
                b"" | b"." => {}
                b".." => resolved.truncate(memchr::memrchr(b'/', &resolved).unwrap_or(0)),
                _ => {
                    resolved.push(b'/');
                    resolved.extend_from_slice(name);
                }
            }
        }
        Ok(resolved)
    }

    pub(super) fn node(&self, resolved: &[u8]) -> Result<&Node> {
        Ok(self.nodes.get(resolved).ok_or(ErrorKind::NotFound)?)
    }

    pub(super) fn directory(&self, resolved: &[u8]) -> Result<()> {
        match self.node(resolved)? {
            Node::Directory { .. } => Ok(()),
            Node::File(_) => Err(ErrorKind::NotDirectory.into()),
        }
    }

    pub(super) fn file(&self, resolved: &[u8]) -> Result<Rc<Contents>> {
        match self.node(resolved)? {
            Node::File(contents) => Ok(contents.clone()),
            Node::Directory { .. } => Err(ErrorKind::IsDirectory.into()),
        }
    }

    pub(super) fn file_or_new(&mut self, resolved: Vec<u8>) -> Result<Rc<Contents>> {
        if self.nodes.contains_key(&resolved) {
            return self.file(&resolved);
        }
        claim(&self.space, resolved.len() + ENTRY_COST)?;
        let contents = self.new_contents();
        self.nodes.insert(resolved, Node::File(contents.clone()));
        Ok(contents)
    }

    /// Makes each directory that comes before a slash of the path.
    pub(super) fn make_parents(&mut self, path: &[u8]) -> Result<()> {
        for slash in memchr::memchr_iter(b'/', path).filter(|&slash| slash > 0) {
            let resolved = self.resolve(&path[..slash])?;
            self.last_inode += 1;
            self.nodes.entry(resolved).or_insert(Node::Directory { inode: self.last_inode });
        }
        Ok(())
    }

    /// If there is no room for the new contents, the old ones stay.
    pub(super) fn replace(&mut self, resolved: Vec<u8>, bytes: &[u8]) -> Result<()> {
        let contents = self.new_contents();
        contents.write_at(0, bytes)?;
        self.file_or_new(resolved.clone())?;
        self.nodes.insert(resolved, Node::File(contents));
        Ok(())
    }

    pub(super) fn remove(&mut self, resolved: &[u8]) -> Result<()> {
        self.file(resolved)?;
        self.nodes.remove(resolved);
        release(&self.space, resolved.len() + ENTRY_COST);
        Ok(())
    }

    pub(super) fn list(&self, resolved: &[u8]) -> Result<Vec<DirEntry>> {
        self.directory(resolved)?;
        let prefix = [resolved, b"/"].concat();
        let below = self.nodes.range(prefix.clone()..);
        Ok(below
            .map_while(|(path, node)| Some((path.strip_prefix(&prefix[..])?, node)))
            .filter(|(name, _)| !name.contains(&b'/'))
            .map(|(name, node)| {
                let kind = match node {
                    Node::File(_) => FileKind::Regular,
                    Node::Directory { .. } => FileKind::Directory,
                };
                DirEntry::new(name.to_vec(), Some(kind))
            })
            .collect())
    }
}
