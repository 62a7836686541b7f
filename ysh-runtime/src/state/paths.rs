//! Finding programs in `PATH`, and remembering where they were.

use ysh_value::{Map, Str};

use crate::base::options::{Opt, Options};
use crate::host::{Access, Host};

#[derive(Default)]
pub(crate) struct Paths {
    /// The value of `PATH` for which the entries hold.
    searched: Str,
    entries: Map<Hashed>,
}

struct Hashed {
    path: Str,
    hits: u32,
    /// The working folder comes before it in `PATH`, and may have a program of the name later.
    follows_dot: bool,
}

/// The path that `name` would have in each folder of a list such as `PATH`.
pub(super) fn candidates<'a>(
    folders: &'a [u8],
    name: &'a [u8],
) -> impl Iterator<Item = Vec<u8>> + 'a {
    folders.split(|&byte| byte == b':').map(move |folder| match folder {
        [] => [b"./", name].concat(),
        [.., b'/'] => [folder, name].concat(),
        _ => [folder, b"/", name].concat(),
    })
}

fn is_plain_file(host: &mut dyn Host, path: &[u8]) -> bool {
    host.stat(path).is_ok_and(|info| !info.is_dir())
}

fn is_program(host: &mut dyn Host, path: &[u8]) -> bool {
    is_plain_file(host, path) && host.access(path, Access::Execute).is_ok()
}

/// The executable files that `name` could mean, found one by one.
pub(crate) fn programs<'a>(
    host: &'a mut dyn Host,
    folders: &'a [u8],
    name: &'a [u8],
) -> impl Iterator<Item = Str> + 'a {
    let is_path = name.contains(&b'/');
    let paths =
        candidates(folders, name).filter(move |_| !is_path).chain(is_path.then(|| name.to_vec()));
    paths.filter(|path| is_program(host, path)).map(Str::from)
}

impl Paths {
    /// Empties the table if `PATH` has changed.
    pub(crate) fn follow(&mut self, folders: Str) {
        if folders != self.searched {
            *self = Self { searched: folders, entries: Map::new() };
        }
    }

    pub(crate) fn clear(&mut self) {
        self.entries = Map::new();
    }

    pub(crate) fn get(&self, name: &[u8]) -> Option<Str> {
        self.entries.get_bytes(name).map(|entry| entry.path.clone())
    }

    /// Each name, with its path and the number of times that it has run.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (&Str, &Str, u32)> {
        self.entries.iter().map(|(name, entry)| (name, &entry.path, entry.hits))
    }

    pub(crate) fn insert(&mut self, name: &Str, path: Str) {
        self.entries.insert(name.clone(), Hashed { path, hits: 0, follows_dot: false });
    }

    /// Returns whether the name was there.
    pub(crate) fn remove(&mut self, name: &Str) -> bool {
        self.entries.remove(name).is_some()
    }

    /// The file to run for a name without a slash.
    pub(crate) fn locate(
        &mut self,
        host: &mut dyn Host,
        name: &Str,
        options: &Options,
    ) -> Option<Str> {
        if let Some(entry) = self.entries.get_mut(name) {
            entry.hits = entry.hits.saturating_add(1);
        }
        if let Some(path) = self.recall(host, name, options) {
            return Some(path);
        }
        let folders = &self.searched;
        let Some(path) = programs(host, folders, name).next() else {
            // Running a file that is not executable gives a better message than finding nothing.
            return candidates(folders, name).find(|path| is_plain_file(host, path)).map(Str::from);
        };
        if options.has(Opt::HashAll) && !path.starts_with(b"./") {
            let follows_dot = candidates(folders, name)
                .take_while(|it| *it != *path)
                .any(|it| it.strip_prefix(b"./") == Some(name));
            self.entries.insert(name.clone(), Hashed { path: path.clone(), hits: 1, follows_dot });
        }
        Some(path)
    }

    /// The same for a subshell, whose finds the shell would not remember.
    pub(crate) fn peek(&self, host: &mut dyn Host, name: &Str, options: &Options) -> Option<Str> {
        self.recall(host, name, options).or_else(|| programs(host, &self.searched, name).next())
    }

    /// What the table says, if that still holds.
    fn recall(&self, host: &mut dyn Host, name: &Str, options: &Options) -> Option<Str> {
        let entry = self.entries.get(name)?;
        if entry.follows_dot {
            let nearer = [b"./", &name[..]].concat();
            if is_program(host, &nearer) {
                return Some(nearer.into());
            }
        }
        let is_checked = options.has(Opt::CheckHash) || options.has(Opt::Posix);
        (!is_checked || is_program(host, &entry.path)).then(|| entry.path.clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::host::{FileInfo, MemoryHost, Result};

    /// Every file is a program.
    struct Programs(MemoryHost);

    impl Host for Programs {
        fn stat(&mut self, path: &[u8]) -> Result<FileInfo> {
            self.0.stat(path)
        }

        fn access(&mut self, _: &[u8], _: Access) -> Result<()> {
            Ok(())
        }
    }

    #[test]
    fn a_find_is_remembered_until_path_changes() {
        let (mut paths, mut host) = (Paths::default(), Programs(MemoryHost::new()));
        let (name, options) = (Str::from("tool"), Options::osh());
        host.0.write_file("/b/tool", "").unwrap();
        paths.follow("/a:/b".into());
        assert_eq!(paths.peek(&mut host, &name, &options), Some("/b/tool".into()));
        assert_eq!(paths.get(&name), None);
        paths.locate(&mut host, &name, &options);
        host.0.write_file("/a/tool", "").unwrap();
        assert_eq!(paths.locate(&mut host, &name, &options), Some("/b/tool".into()));
        assert_eq!(paths.iter().map(|(.., hits)| hits).collect::<Vec<_>>(), [2]);
        paths.follow("/a:/b:/c".into());
        assert_eq!(paths.locate(&mut host, &name, &options), Some("/a/tool".into()));
    }
}
