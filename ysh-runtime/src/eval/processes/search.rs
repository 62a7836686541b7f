//! Finding programs by the script's `PATH`.

use ysh_value::Str;

use crate::eval::Interp;
use crate::state::paths::{Paths, programs};

/// Where `command -p` looks.
const DEFAULT_PATH: &str = "/bin:/usr/bin";

impl Interp {
    /// The remembered programs, forgotten first if `PATH` has changed.
    pub(crate) fn current_paths(&mut self) -> &mut Paths {
        let folders = self.program_folders(false);
        self.paths.follow(folders);
        &mut self.paths
    }

    fn program_folders(&mut self, use_default: bool) -> Str {
        if use_default { DEFAULT_PATH.into() } else { self.env_setting("PATH").unwrap_or_default() }
    }

    /// Every executable file called `name` in `PATH`, or in the system's default path.
    pub(crate) fn find_in_path(&mut self, name: &[u8], use_default: bool) -> Vec<Str> {
        let folders = self.program_folders(use_default);
        let mut found: Vec<_> = programs(&mut *self.host, &folders, name).collect();
        if let Some(patterns) = self.ignored_programs(name) {
            found.retain(|path| !self.matches_any(&patterns, path));
        }
        found
    }

    /// `EXECIGNORE`, if it applies to this name.
    fn ignored_programs(&mut self, name: &[u8]) -> Option<Str> {
        if !self.language().is_bash() || name.contains(&b'/') {
            return None;
        }
        self.env_setting("EXECIGNORE").filter(|patterns| !patterns.is_empty())
    }

    /// The first of those, without a look at the folders after it.
    pub(crate) fn first_in_path(&mut self, name: &[u8], use_default: bool) -> Option<Str> {
        if self.ignored_programs(name).is_some() {
            return self.find_in_path(name, use_default).into_iter().next();
        }
        let folders = self.program_folders(use_default);
        programs(&mut *self.host, &folders, name).next()
    }

    /// The file to run for a command's name.
    pub(crate) fn locate_program(&mut self, name: &Str) -> Option<Str> {
        if name.contains(&b'/') {
            return Some(name.clone());
        }
        self.current_paths();
        if self.ignored_programs(name).is_some() && self.paths.get(name).is_none() {
            return self.first_in_path(name, false);
        }
        self.paths.locate(&mut *self.host, name, &self.options)
    }

    /// The same for a subshell, whose finds the shell would not remember.
    pub(super) fn locate_for_subshell(&mut self, name: &Str) -> Option<Str> {
        if name.contains(&b'/') {
            return Some(name.clone());
        }
        self.current_paths();
        if self.ignored_programs(name).is_some() && self.paths.get(name).is_none() {
            return self.first_in_path(name, false);
        }
        self.paths.peek(&mut *self.host, name, &self.options)
    }
}
