//! The programs on the server's `PATH`.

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
