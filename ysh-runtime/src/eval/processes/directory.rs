//! The working directory by the path that led to it, and the stack of `pushd`.

use ysh_value::Str;

use super::search::candidates;
use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::host::{self, ErrorKind};

#[derive(Default)]
pub(crate) struct Directories {
    /// Found on first use. Assigning to `PWD` does not change it.
    current: Option<Str>,
    /// Below the working directory, the top first.
    pub(crate) stack: Vec<Str>,
}

impl Interp {
    /// The working directory, with the symbolic links by which it was reached. It is empty if the
    /// shell started in a directory that has been deleted.
    pub(crate) fn working_directory(&mut self) -> Str {
        if let Some(current) = &self.process.directories.current {
            return current.clone();
        }
        let found = self.inherited_directory().or_else(|| self.host.cwd().ok().map(Str::from));
        self.process.directories.current.clone_from(&found);
        found.unwrap_or_default()
    }

    /// The `PWD` of the environment, if it is right.
    fn inherited_directory(&mut self) -> Option<Str> {
        let mut path = None;
        self.host.environment(&mut |name, value| {
            if name == b"PWD" && value.starts_with(b"/") {
                path = Some(Str::from(value));
            }
        });
        let path = path?;
        let is_right = self.host.stat(&path).ok()?.is_same_file(&self.host.stat(b".").ok()?);
        is_right.then(|| self.without_dots(&path).ok())?.map(Str::from)
    }

    /// The working directory, then the rest of the stack.
    pub(crate) fn directory_stack(&mut self) -> Vec<Str> {
        [&[self.working_directory()], &self.process.directories.stack[..]].concat()
    }

    /// Removes `.` and `..` from an absolute path by its text. What `..` leaves must exist.
    fn without_dots(&mut self, path: &[u8]) -> host::Result<Vec<u8>> {
        // POSIX lets exactly two leading slashes mean something else than one.
        let root = if path.starts_with(b"//") && !path.starts_with(b"///") { 2 } else { 1 };
        let mut clean = vec![b'/'; root];
        for name in path.split(|&byte| byte == b'/') {
            match name {
                b"" | b"." => {}
                b".." if !self.host.stat(&clean)?.is_dir() => {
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
    pub(crate) fn find_in_cdpath(&mut self, name: &[u8]) -> Option<Str> {
        let is_anchored =
            matches!(name.split(|&byte| byte == b'/').next(), Some(b"" | b"." | b".."));
        let folders = self.env_setting("CDPATH").filter(|_| !is_anchored)?;
        let mut entries = candidates(&folders, name).zip(folders.split(|&byte| byte == b':'));
        let (path, folder) =
            entries.find(|(path, _)| self.host.stat(path).is_ok_and(|info| info.is_dir()))?;
        (!folder.is_empty()).then(|| path.into())
    }

    /// Changes the working directory, `PWD` and `OLDPWD`.
    pub(crate) fn change_directory(&mut self, path: &Str, is_physical: bool) -> Result<()> {
        let old = self.working_directory();
        self.enter_directory(path, is_physical)?;
        self.set_shell_variable("OLDPWD", old.into())?;
        self.export_shell_variable("OLDPWD");
        Ok(())
    }

    /// Changes the working directory and `PWD`.
    pub(crate) fn enter_directory(&mut self, path: &Str, is_physical: bool) -> Result<()> {
        let old = self.working_directory();
        let absolute = match (&old[..], path.first()) {
            (_, Some(b'/')) | (b"", _) => path.to_vec(),
            ([.., b'/'], _) => [&old[..], path].concat(),
            _ => [&old[..], b"/", path].concat(),
        };
        let logical =
            (!is_physical && absolute.starts_with(b"/")).then(|| self.without_dots(&absolute));
        let new = match logical {
            Some(Ok(logical)) if self.host.chdir(&logical).is_ok() => logical,
            // The system may still know the way, as after a parent directory has been renamed.
            _ => {
                self.host.chdir(path).map_err(|error| Unwind::host(path, &error))?;
                self.host.cwd().unwrap_or(absolute)
            }
        };
        let new = Str::from(new);
        self.process.directories.current = Some(new.clone());
        self.set_shell_variable("PWD", new.into())
    }
}
