//! Finding programs in `PATH`, and remembering where they were.

use ysh_value::{Map, Str};

use crate::base::options::Opt;
use crate::eval::Interp;
use crate::host::Access;

/// Where `command -p` looks.
const DEFAULT_PATH: &str = "/bin:/usr/bin";

#[derive(Default)]
pub(crate) struct PathCache {
    /// The value of `PATH` for which the entries hold.
    searched: Str,
    pub(crate) entries: Map<Hashed>,
}

pub(crate) struct Hashed {
    pub(crate) path: Str,
    pub(crate) hits: u32,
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

impl Interp {
    /// The table, emptied first if `PATH` has changed.
    pub(crate) fn path_cache(&mut self) -> &mut PathCache {
        let path = self.env_setting("PATH").unwrap_or_default();
        if path != self.process.paths.searched {
            self.process.paths = PathCache { searched: path, entries: Map::new() };
        }
        &mut self.process.paths
    }

    pub(crate) fn forget_hashed_commands(&mut self) {
        self.process.paths.entries = Map::new();
    }

    pub(crate) fn hashed_path(&mut self, name: &[u8]) -> Option<Str> {
        self.path_cache().entries.get_bytes(name).map(|entry| entry.path.clone())
    }

    /// Each remembered name, with its path.
    pub(crate) fn hashed_commands(&mut self) -> Vec<(Str, Str)> {
        self.path_cache()
            .entries
            .iter()
            .map(|(name, entry)| (name.clone(), entry.path.clone()))
            .collect()
    }

    pub(crate) fn hash_command(&mut self, name: &Str, path: Str, hits: u32) {
        self.path_cache().entries.insert(name.clone(), Hashed { path, hits, follows_dot: false });
    }

    /// Every executable file called `name` in `PATH`, or in the system's default path.
    pub(crate) fn find_in_path(&mut self, name: &[u8], use_default: bool) -> Vec<Str> {
        self.search_path(name, use_default, usize::MAX)
    }

    /// The first of those, without a look at the folders after it.
    pub(crate) fn first_in_path(&mut self, name: &[u8], use_default: bool) -> Option<Str> {
        self.search_path(name, use_default, 1).pop()
    }

    fn search_path(&mut self, name: &[u8], use_default: bool, most: usize) -> Vec<Str> {
        if name.contains(&b'/') {
            return self.is_program(name).then(|| name.into()).into_iter().collect();
        }
        let folders = if use_default {
            DEFAULT_PATH.into()
        } else {
            self.env_setting("PATH").unwrap_or_default()
        };
        let programs = candidates(&folders, name).filter(|path| self.is_program(path));
        programs.take(most).map(Str::from).collect()
    }

    /// The file to run for a command's name.
    pub(crate) fn locate_program(&mut self, name: &Str) -> Option<Str> {
        if name.contains(&b'/') {
            return Some(name.clone());
        }
        if let Some(entry) = self.path_cache().entries.get_mut(name) {
            entry.hits = entry.hits.saturating_add(1);
        }
        if let Some(path) = self.remembered_program(name) {
            return Some(path);
        }
        let folders = self.process.paths.searched.clone();
        let Some(path) = candidates(&folders, name).find(|path| self.is_program(path)) else {
            // Running a file that is not executable gives a better message than finding nothing.
            return candidates(&folders, name).find(|path| self.is_plain_file(path)).map(Str::from);
        };
        let path = Str::from(path);
        if self.options.has(Opt::HashAll) && !path.starts_with(b"./") {
            let mut earlier = candidates(&folders, name).take_while(|it| *it != *path);
            let follows_dot = earlier.any(|it| it.strip_prefix(b"./") == Some(name));
            let entry = Hashed { path: path.clone(), hits: 1, follows_dot };
            self.process.paths.entries.insert(name.clone(), entry);
        }
        Some(path)
    }

    /// The same for a subshell, whose finds the shell would not remember.
    pub(super) fn locate_for_subshell(&mut self, name: &Str) -> Option<Str> {
        if name.contains(&b'/') {
            return Some(name.clone());
        }
        self.remembered_program(name).or_else(|| {
            let folders = self.process.paths.searched.clone();
            candidates(&folders, name).find(|path| self.is_program(path)).map(Str::from)
        })
    }

    /// What the table says, if that still holds.
    fn remembered_program(&mut self, name: &Str) -> Option<Str> {
        let entry = self.path_cache().entries.get(name)?;
        let (path, follows_dot) = (entry.path.clone(), entry.follows_dot);
        if follows_dot {
            let nearer = [b"./", &name[..]].concat();
            if self.is_program(&nearer) {
                return Some(nearer.into());
            }
        }
        let is_checked = self.options.has(Opt::CheckHash) || self.language().is_posix();
        (!is_checked || self.is_program(&path)).then_some(path)
    }

    fn is_plain_file(&mut self, path: &[u8]) -> bool {
        self.host.stat(path).is_ok_and(|info| !info.is_dir())
    }

    fn is_program(&mut self, path: &[u8]) -> bool {
        self.is_plain_file(path) && self.host.access(path, Access::Execute).is_ok()
    }
}
