//! The programs on the server's `PATH`.

use std::collections::BTreeMap;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

fn folders() -> Vec<PathBuf> {
    std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default()).collect()
}

fn is_program(path: &Path) -> bool {
    path.metadata().is_ok_and(|it| it.is_file() && it.permissions().mode() & 0o111 != 0)
}

pub(super) fn exists(name: &str) -> bool {
    folders().iter().any(|folder| is_program(&folder.join(name)))
}

/// The programs whose names start with `prefix`, each with the file that would run.
pub(super) fn starting_with(prefix: &str) -> BTreeMap<String, PathBuf> {
    let mut found = BTreeMap::new();
    for entry in folders().iter().filter_map(|folder| folder.read_dir().ok()).flatten().flatten() {
        if let Ok(name) = entry.file_name().into_string()
            && name.starts_with(prefix)
            && !found.contains_key(&name)
            && is_program(&entry.path())
        {
            found.insert(name, entry.path());
        }
    }
    found
}
