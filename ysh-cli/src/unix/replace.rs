//! Replacing a file's content in one step.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, fchown};
use std::path::{Path, PathBuf};

use nix::errno::Errno;
use nix::fcntl::{AT_FDCWD, AtFlags};
use nix::unistd::{AccessFlags, faccessat};

/// As many links as the kernel follows.
const MOST_LINKS: usize = 40;

/// Writes a new file beside the old one and renames it, keeping the mode, the owner and any symbolic link.
pub(crate) fn replace_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    replace_or_create(path, bytes, super::file::ANYONE)
}

/// The same, with the permissions that a new file gets.
pub(super) fn replace_or_create(path: &Path, bytes: &[u8], permissions: u32) -> io::Result<()> {
    let target = follow_links(path)?;
    let old = match fs::metadata(&target) {
        Ok(old) if old.is_file() => Some(old),
        Ok(_) => return Err(io::Error::other("only a regular file can be rewritten")),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    if old.is_some() {
        // A rename would succeed on a read-only file too.
        faccessat(AT_FDCWD, &target, AccessFlags::W_OK, AtFlags::AT_EACCESS)?;
    }
    let (mut file, temporary) =
        create_beside(&target, if old.is_some() { 0o600 } else { permissions })?;
    let mut fill = || {
        file.write_all(bytes)?;
        if let Some(old) = &old {
            // Only root may give a file away. The owner is set first, as that clears set-user-ID.
            _ = fchown(&file, Some(old.uid()), Some(old.gid()));
            file.set_permissions(old.permissions())?;
            file.sync_all()?;
        }
        fs::rename(&temporary, &target)
    };
    fill().inspect_err(|_| _ = fs::remove_file(&temporary))
}

/// Where a chain of links ends, even if nothing is there yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(next) = fs::read_link(&path) else { return Ok(path) };
        path = path.with_file_name("").join(next);
    }
    Err(Errno::ELOOP.into())
}

fn create_beside(target: &Path, mode: u32) -> io::Result<(File, PathBuf)> {
    let mut attempt = 0;
    loop {
        let path = target.with_file_name(format!(".ysh-{}-{attempt}.tmp", std::process::id()));
        match OpenOptions::new().write(true).create_new(true).mode(mode).open(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => attempt += 1,
            opened => return Ok((opened?, path)),
        }
    }
}
