//! A host that keeps everything in memory.

mod tree;

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::io::SeekFrom;
use std::rc::Rc;
use std::time::Duration;

use super::{
    Access, DirEntry, ErrorKind, Fd, FileInfo, FileKind, Host, OpenMode, Ready, Result, Timestamp,
};
use tree::{Contents, Node, Tree};

const MAX_DESCRIPTORS: Fd = 1024;
const DEFAULT_SPACE: usize = 64 << 20;

/// A sandbox: files in memory, captured output, and no processes or signals.
///
/// Clones share their state, so keep one to read the results after giving another to the
/// interpreter. Runs are repeatable: the clock starts at 1970 and moves only when a script sleeps,
/// and the random seeds are always the same.
///
/// ```
/// use ysh_runtime::host::{Host, MemoryHost, STDOUT};
///
/// let host = MemoryHost::new();
/// host.write_file("/etc/motd", "hello\n")?;
/// host.clone().write(STDOUT, b"hi\n")?;
/// assert_eq!(host.take_stdout(), b"hi\n");
/// assert_eq!(host.read_file("/etc/../etc/motd")?, b"hello\n");
/// # Ok::<(), ysh_runtime::host::Error>(())
/// ```
#[derive(Clone)]
pub struct MemoryHost(Rc<RefCell<State>>);

struct State {
    tree: Tree,
    descriptors: BTreeMap<Fd, Descriptor>,
    /// Standard input, output and error as the embedder sees them, whatever a script redirects.
    streams: [Rc<Contents>; 3],
    environment: BTreeMap<Vec<u8>, Vec<u8>>,
    umask: u32,
    clock: Duration,
    seeds: u64,
}

#[derive(Clone)]
struct Descriptor {
    file: Rc<OpenFile>,
    inherited: bool,
}

/// What the copies of a descriptor share.
struct OpenFile {
    /// `None` is `/dev/null`.
    contents: Option<Rc<Contents>>,
    kind: FileKind,
    mode: OpenMode,
    offset: Cell<usize>,
}

impl OpenFile {
    fn new(contents: Option<Rc<Contents>>, kind: FileKind, mode: OpenMode) -> Rc<Self> {
        Rc::new(Self { contents, kind, mode, offset: Cell::new(0) })
    }
}

fn describe(kind: FileKind, contents: Option<&Rc<Contents>>) -> FileInfo {
    let (size, inode) = contents.map_or((0, 0), |contents| (contents.len() as u64, contents.inode));
    FileInfo { kind, mode: 0o644, size, inode, ..FileInfo::default() }
}

impl State {
    fn descriptor(&mut self, fd: Fd) -> Result<&mut Descriptor> {
        Ok(self.descriptors.get_mut(&fd).ok_or(ErrorKind::BadDescriptor)?)
    }

    fn allocate(&mut self, file: Rc<OpenFile>, lowest: Fd) -> Result<Fd> {
        let fd = (lowest.max(0)..MAX_DESCRIPTORS).find(|fd| !self.descriptors.contains_key(fd));
        let fd = fd.ok_or(ErrorKind::TooManyDescriptors)?;
        self.descriptors.insert(fd, Descriptor { file, inherited: false });
        Ok(fd)
    }
}

impl MemoryHost {
    /// An empty root directory, no environment, and 64 MiB of space.
    pub fn new() -> Self {
        Self::with_space(DEFAULT_SPACE)
    }

    /// Like [`new`](Self::new), with a limit on the bytes that files and output take together. Past
    /// it, writes fail as on a full disk.
    pub fn with_space(bytes: usize) -> Self {
        let mut tree = Tree::new(bytes);
        let streams = [(); 3].map(|()| tree.new_contents());
        let modes = [OpenMode::Read, OpenMode::Append, OpenMode::Append];
        let descriptors = (0..).zip(streams.iter().zip(modes)).map(|(fd, (stream, mode))| {
            let file = OpenFile::new(Some(stream.clone()), FileKind::Fifo, mode);
            (fd, Descriptor { file, inherited: true })
        });
        Self(Rc::new(RefCell::new(State {
            tree,
            descriptors: descriptors.collect(),
            streams,
            environment: BTreeMap::new(),
            umask: 0o022,
            clock: Duration::ZERO,
            seeds: 0,
        })))
    }

    /// Creates or replaces a file, and makes the directories above it.
    pub fn write_file(&self, path: impl AsRef<[u8]>, bytes: impl AsRef<[u8]>) -> Result<()> {
        let tree = &mut self.0.borrow_mut().tree;
        tree.make_parents(path.as_ref())?;
        let contents = tree.file_or_new(tree.resolve(path.as_ref())?)?;
        contents.take();
        contents.write_at(0, bytes.as_ref())
    }

    /// The contents of a file.
    pub fn read_file(&self, path: impl AsRef<[u8]>) -> Result<Vec<u8>> {
        let tree = &self.0.borrow().tree;
        Ok(tree.file(&tree.resolve(path.as_ref())?)?.to_vec())
    }

    /// Makes a directory, and those above it.
    pub fn create_dir(&self, path: impl AsRef<[u8]>) -> Result<()> {
        self.0.borrow_mut().tree.make_parents(&[path.as_ref(), b"/"].concat())
    }

    /// Sets an environment variable for interpreters that are created afterwards.
    pub fn set_env(&self, name: impl Into<Vec<u8>>, value: impl Into<Vec<u8>>) {
        self.0.borrow_mut().environment.insert(name.into(), value.into());
    }

    /// Adds to what standard input holds.
    pub fn feed_stdin(&self, bytes: impl AsRef<[u8]>) -> Result<()> {
        let stdin = &self.0.borrow().streams[0];
        stdin.write_at(stdin.len(), bytes.as_ref())
    }

    /// What was written to standard output since the last call.
    pub fn take_stdout(&self) -> Vec<u8> {
        self.0.borrow().streams[1].take()
    }

    /// What was written to standard error since the last call.
    pub fn take_stderr(&self) -> Vec<u8> {
        self.0.borrow().streams[2].take()
    }

    fn file(&self, fd: Fd) -> Result<Rc<OpenFile>> {
        Ok(self.0.borrow_mut().descriptor(fd)?.file.clone())
    }

    /// The open file that a path under `/dev` stands for.
    fn device(&self, path: &[u8]) -> Option<Result<Rc<OpenFile>>> {
        Some(self.file(match path.strip_prefix(b"/dev/")? {
            b"null" => {
                return Some(Ok(OpenFile::new(None, FileKind::CharDevice, OpenMode::ReadWrite)));
            }
            b"stdin" => 0,
            b"stdout" => 1,
            b"stderr" => 2,
            name => str::from_utf8(name.strip_prefix(b"fd/")?).ok()?.parse().ok()?,
        }))
    }
}

impl Default for MemoryHost {
    fn default() -> Self {
        Self::new()
    }
}

impl Host for MemoryHost {
    fn open(&mut self, path: &[u8], mode: OpenMode) -> Result<Fd> {
        if let Some(device) = self.device(path) {
            return self.0.borrow_mut().allocate(device?, 0);
        }
        let state = &mut *self.0.borrow_mut();
        let path = state.tree.resolve(path)?;
        let contents = match mode {
            OpenMode::Read => state.tree.file(&path)?,
            OpenMode::CreateNew if state.tree.node(&path).is_ok() => {
                return Err(ErrorKind::AlreadyExists.into());
            }
            _ => state.tree.file_or_new(path)?,
        };
        if mode == OpenMode::Write {
            contents.take();
        }
        state.allocate(OpenFile::new(Some(contents), FileKind::Regular, mode), 0)
    }

    fn open_anonymous(&mut self) -> Result<Fd> {
        let state = &mut *self.0.borrow_mut();
        let contents = state.tree.new_contents();
        state.allocate(OpenFile::new(Some(contents), FileKind::Regular, OpenMode::ReadWrite), 0)
    }

    /// With one process nothing can be waited for, so a pipe never fills and an empty one has ended.
    fn pipe(&mut self) -> Result<(Fd, Fd)> {
        let state = &mut *self.0.borrow_mut();
        let contents = state.tree.new_contents();
        let end = |mode| OpenFile::new(Some(contents.clone()), FileKind::Fifo, mode);
        let reader = state.allocate(end(OpenMode::Read), 0)?;
        let writer = state.allocate(end(OpenMode::Append), 0);
        Ok((reader, writer.inspect_err(|_| drop(state.descriptors.remove(&reader)))?))
    }

    fn read(&mut self, fd: Fd, buffer: &mut [u8]) -> Result<usize> {
        let count = self.peek(fd, buffer)?;
        self.file(fd)?.offset.update(|offset| offset + count);
        Ok(count)
    }

    fn peek(&mut self, fd: Fd, buffer: &mut [u8]) -> Result<usize> {
        let file = self.file(fd)?;
        if !matches!(file.mode, OpenMode::Read | OpenMode::ReadWrite) {
            return Err(ErrorKind::BadDescriptor.into());
        }
        Ok(file.contents.as_ref().map_or(0, |contents| contents.read_at(file.offset.get(), buffer)))
    }

    fn write(&mut self, fd: Fd, bytes: &[u8]) -> Result<usize> {
        let file = self.file(fd)?;
        if file.mode == OpenMode::Read {
            return Err(ErrorKind::BadDescriptor.into());
        }
        if let Some(contents) = &file.contents {
            let offset =
                if file.mode == OpenMode::Append { contents.len() } else { file.offset.get() };
            contents.write_at(offset, bytes)?;
            file.offset.set(offset + bytes.len());
        }
        Ok(bytes.len())
    }

    fn seek(&mut self, fd: Fd, to: SeekFrom) -> Result<u64> {
        let file = self.file(fd)?;
        let (FileKind::Regular, Some(contents)) = (file.kind, &file.contents) else {
            return Err(ErrorKind::NotSeekable.into());
        };
        let offset = match to {
            SeekFrom::Start(offset) => Some(offset),
            SeekFrom::Current(delta) => (file.offset.get() as u64).checked_add_signed(delta),
            SeekFrom::End(delta) => (contents.len() as u64).checked_add_signed(delta),
        };
        let offset = offset.and_then(|offset| usize::try_from(offset).ok());
        file.offset.set(offset.ok_or(ErrorKind::InvalidArgument)?);
        Ok(file.offset.get() as u64)
    }

    fn dup(&mut self, fd: Fd, lowest: Fd) -> Result<Fd> {
        let file = self.file(fd)?;
        self.0.borrow_mut().allocate(file, lowest)
    }

    fn dup2(&mut self, from: Fd, to: Fd) -> Result<()> {
        if !(0..MAX_DESCRIPTORS).contains(&to) {
            return Err(ErrorKind::BadDescriptor.into());
        }
        let file = self.file(from)?;
        self.0.borrow_mut().descriptors.insert(to, Descriptor { file, inherited: true });
        Ok(())
    }

    fn close(&mut self, fd: Fd) -> Result<()> {
        self.0.borrow_mut().descriptors.remove(&fd).ok_or(ErrorKind::BadDescriptor)?;
        Ok(())
    }

    fn is_inherited(&mut self, fd: Fd) -> Result<bool> {
        Ok(self.0.borrow_mut().descriptor(fd)?.inherited)
    }

    fn set_inherited(&mut self, fd: Fd, inherited: bool) -> Result<()> {
        self.0.borrow_mut().descriptor(fd)?.inherited = inherited;
        Ok(())
    }

    fn poll(&mut self, fd: Fd, _: Ready, _: Option<Duration>) -> Result<bool> {
        self.file(fd).map(|_| true)
    }

    fn fstat(&mut self, fd: Fd) -> Result<FileInfo> {
        self.file(fd).map(|file| describe(file.kind, file.contents.as_ref()))
    }

    fn stat(&mut self, path: &[u8]) -> Result<FileInfo> {
        if let Some(device) = self.device(path) {
            return device.map(|file| describe(file.kind, file.contents.as_ref()));
        }
        let tree = &self.0.borrow().tree;
        Ok(match tree.node(&tree.resolve(path)?)? {
            Node::File(contents) => describe(FileKind::Regular, Some(contents)),
            &Node::Directory { inode } => {
                FileInfo { kind: FileKind::Directory, mode: 0o755, inode, ..FileInfo::default() }
            }
        })
    }

    fn lstat(&mut self, path: &[u8]) -> Result<FileInfo> {
        self.stat(path)
    }

    fn access(&mut self, path: &[u8], access: Access) -> Result<()> {
        if !self.stat(path)?.is_dir() && access == Access::Execute {
            return Err(ErrorKind::PermissionDenied.into());
        }
        Ok(())
    }

    fn read_dir(&mut self, path: &[u8]) -> Result<Vec<DirEntry>> {
        let tree = &self.0.borrow().tree;
        tree.list(&tree.resolve(path)?)
    }

    fn realpath(&mut self, path: &[u8]) -> Result<Vec<u8>> {
        let tree = &self.0.borrow().tree;
        let resolved = tree.resolve(path)?;
        tree.node(&resolved)?;
        Ok(if resolved.is_empty() { b"/".to_vec() } else { resolved })
    }

    fn replace_file(&mut self, path: &[u8], bytes: &[u8]) -> Result<()> {
        let tree = &mut self.0.borrow_mut().tree;
        tree.replace(tree.resolve(path)?, bytes)
    }

    fn unlink(&mut self, path: &[u8]) -> Result<()> {
        let tree = &mut self.0.borrow_mut().tree;
        tree.remove(&tree.resolve(path)?)
    }

    fn chdir(&mut self, path: &[u8]) -> Result<()> {
        let tree = &mut self.0.borrow_mut().tree;
        let resolved = tree.resolve(path)?;
        tree.directory(&resolved)?;
        tree.cwd = resolved;
        Ok(())
    }

    fn cwd(&mut self) -> Result<Vec<u8>> {
        self.realpath(b".")
    }

    fn umask(&mut self, mask: u32) -> Result<u32> {
        Ok(std::mem::replace(&mut self.0.borrow_mut().umask, mask))
    }

    fn now(&mut self) -> Result<Timestamp> {
        let clock = self.0.borrow().clock;
        let seconds = i64::try_from(clock.as_secs()).unwrap_or(i64::MAX);
        Ok(Timestamp { seconds, nanoseconds: clock.subsec_nanos() })
    }

    fn monotonic(&mut self) -> Result<Duration> {
        Ok(self.0.borrow().clock)
    }

    fn sleep(&mut self, duration: Duration) -> Result<()> {
        let clock = &mut self.0.borrow_mut().clock;
        *clock = clock.saturating_add(duration);
        Ok(())
    }

    fn environment(&mut self, visit: &mut dyn FnMut(&[u8], &[u8])) {
        for (name, value) in &self.0.borrow().environment {
            visit(name, value);
        }
    }

    fn random_seed(&mut self) -> Result<u64> {
        let seeds = &mut self.0.borrow_mut().seeds;
        *seeds = seeds.wrapping_add(0x9e37_79b9_7f4a_7c15);
        Ok(*seeds)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn kind<T: std::fmt::Debug>(result: Result<T>) -> ErrorKind {
        result.unwrap_err().kind()
    }

    #[test]
    fn copies_of_a_descriptor_share_an_offset_and_outlive_the_name() {
        let mut host = MemoryHost::new();
        host.write_file("f", "abcd").unwrap();
        let fd = host.open(b"f", OpenMode::Read).unwrap();
        let copy = host.dup(fd, 10).unwrap();
        host.unlink(b"/f").unwrap();
        let mut buffer = [0; 2];
        host.read(fd, &mut buffer).unwrap();
        host.read(copy, &mut buffer).unwrap();
        assert_eq!((copy, &buffer), (10, b"cd"));
        assert_eq!(kind(host.write(fd, b"x")), ErrorKind::BadDescriptor);
    }

    #[test]
    fn paths_resolve_as_on_a_real_system() {
        let mut host = MemoryHost::new();
        host.write_file("/a/b/file", "").unwrap();
        host.write_file("/a-b", "").unwrap();
        host.chdir(b"a/b").unwrap();
        assert_eq!(host.realpath(b"../../../a/./b//file").unwrap(), b"/a/b/file");
        assert_eq!(kind(host.stat(b"file/")), ErrorKind::NotDirectory);
        assert_eq!(kind(host.stat(b"missing/..")), ErrorKind::NotFound);
        assert_eq!(
            host.read_dir(b"..").unwrap(),
            [DirEntry::new(b"b".into(), Some(FileKind::Directory))]
        );
    }

    #[test]
    fn a_file_is_replaced_whole_or_not_at_all() {
        let mut host = MemoryHost::with_space(200);
        host.replace_file(b"f", b"old").unwrap();
        assert_eq!(kind(host.replace_file(b"f", &[0; 200])), ErrorKind::NoSpace);
        assert_eq!(host.read_file("f").unwrap(), b"old");
        host.replace_file(b"f", b"new").unwrap();
        assert_eq!(host.read_file("f").unwrap(), b"new");
        assert_eq!(kind(host.replace_file(b"absent/f", b"")), ErrorKind::NotFound);
    }

    #[test]
    fn space_runs_out_and_comes_back() {
        let mut host = MemoryHost::with_space(200);
        host.write_file("f", [0; 100]).unwrap();
        assert_eq!(kind(host.write(1, &[0; 100])), ErrorKind::NoSpace);
        host.unlink(b"f").unwrap();
        assert_eq!(host.write(1, &[0; 200]), Ok(200));
    }
}
