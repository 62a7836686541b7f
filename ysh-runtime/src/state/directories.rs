//! The working directory by the path that led to it, and the stack of `pushd`.

use ysh_value::Str;

use super::paths::candidates;
use crate::host::{self, ErrorKind, Host};

#[derive(Default)]
pub(crate) struct Directories {
    /// Found on first use. Assigning to `PWD` does not change it.
    current: Option<Str>,
    /// Below the working directory, the top first.
    stack: Vec<Str>,
}

/// What becomes of the symbolic links in the path to a new working directory.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Links {
    Resolved,
    /// They stay in it, unless only resolving them leads anywhere.
    Kept,
    KeptStrictly,
}

impl Directories {
    /// The working directory, if that has been found.
    pub(crate) fn known(&self) -> Option<Str> {
        self.current.clone()
    }

    /// The working directory, with the symbolic links by which it was reached. It is empty if the
    /// shell started in a directory that has been deleted.
    pub(crate) fn current(&mut self, host: &mut dyn Host) -> Str {
        if self.current.is_none() {
            self.current = inherited(host).or_else(|| host.cwd().ok().map(Str::from));
        }
        self.known().unwrap_or_default()
    }

    /// Changes the working directory, and returns its new path.
    pub(crate) fn enter(
        &mut self,
        host: &mut dyn Host,
        path: &[u8],
        links: Links,
    ) -> host::Result<Str> {
        let old = self.current(host);
        let absolute = match (&old[..], path.first()) {
            (_, Some(b'/')) | (b"", _) => path.to_vec(),
            ([.., b'/'], _) => [&old[..], path].concat(),
            _ => [&old[..], b"/", path].concat(),
        };
        let logical = (links != Links::Resolved && absolute.starts_with(b"/"))
            .then(|| without_dots(host, &absolute));
        let new = match logical {
            Some(Ok(logical)) if host.chdir(&logical).is_ok() => logical,
            Some(logical) if links == Links::KeptStrictly => {
                let logical = logical?;
                host.chdir(&logical).map(|()| logical)?
            }
            // The system may still know the way, as after a parent directory has been renamed.
            _ => {
                host.chdir(path)?;
                host.cwd().unwrap_or(absolute)
            }
        };
        Ok(self.current.insert(new.into()).clone())
    }

    pub(crate) fn stack(&self) -> &[Str] {
        &self.stack
    }

    pub(crate) fn set_stack(&mut self, stack: Vec<Str>) {
        self.stack = stack;
    }
}

/// The `PWD` of the environment, if it is right.
fn inherited(host: &mut dyn Host) -> Option<Str> {
    let mut path = None;
    host.environment(&mut |name, value| {
        if name == b"PWD" && value.starts_with(b"/") {
            path = Some(Str::from(value));
        }
    });
    let path = path?;
    let is_right = host.stat(&path).ok()?.is_same_file(&host.stat(b".").ok()?);
    without_dots(host, &path).ok().filter(|_| is_right).map(Str::from)
}

/// Removes `.` and `..` from an absolute path by its text. What `..` leaves must exist.
fn without_dots(host: &mut dyn Host, path: &[u8]) -> host::Result<Vec<u8>> {
    // POSIX lets exactly two leading slashes mean something else than one.
    let root = if path.starts_with(b"//") && !path.starts_with(b"///") { 2 } else { 1 };
    let mut clean = vec![b'/'; root];
    for name in path.split(|&byte| byte == b'/') {
        match name {
            b"" | b"." => {}
            b".." if !host.stat(&clean)?.is_dir() => {
                return Err(ErrorKind::NotDirectory.into());
            }
            b".." => clean.truncate(memchr::memrchr(b'/', &clean).unwrap_or(0).max(root)),
            _ => {
                clean.extend((clean.len() > root).then_some(b'/'));
                clean.extend_from_slice(name);
            }
        }
    }
    Ok(clean)
}

/// Where `CDPATH` has a directory called `name`, unless that is the working directory.
pub(crate) fn find_in_cdpath(host: &mut dyn Host, folders: &[u8], name: &[u8]) -> Option<Str> {
    let is_anchored = matches!(name.split(|&byte| byte == b'/').next(), Some(b"" | b"." | b".."));
    if is_anchored {
        return None;
    }
    let mut entries = candidates(folders, name).zip(folders.split(|&byte| byte == b':'));
    let (path, folder) =
        entries.find(|(path, _)| host.stat(path).is_ok_and(|info| info.is_dir()))?;
    (!folder.is_empty()).then(|| path.into())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::host::MemoryHost;

    #[test]
    fn dots_are_resolved_by_the_text_of_the_path() {
        let (mut directories, mut host) = (Directories::default(), MemoryHost::new());
        host.create_dir("/a/b").unwrap();
        assert_eq!(directories.enter(&mut host, b"/a/./b//", Links::Kept), Ok("/a/b".into()));
        assert_eq!(directories.enter(&mut host, b"..", Links::Kept), Ok("/a".into()));
        assert!(directories.enter(&mut host, b"missing", Links::Kept).is_err());
        assert_eq!(directories.current(&mut host), "/a");
    }

    #[test]
    fn cdpath_is_for_bare_names() {
        let mut host = MemoryHost::new();
        host.create_dir("/a/b").unwrap();
        assert_eq!(find_in_cdpath(&mut host, b"/x:/a", b"b"), Some("/a/b".into()));
        assert_eq!(find_in_cdpath(&mut host, b"/x:/a", b"./b"), None);
    }
}
