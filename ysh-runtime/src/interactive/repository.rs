//! Finds the git branch of the working folder by reading files, as a process would slow each prompt.

use bstr::ByteSlice;

use crate::eval::Interp;

/// No file that is read here has a reason to be longer.
const LONGEST_FILE: u64 = 4096;
const SHORT_HASH: usize = 7;

/// The branch that is checked out or, with none, the start of the commit's hash.
pub(super) fn branch(interp: &mut Interp) -> Option<String> {
    let mut folder = interp.host.cwd().ok()?;
    let head = loop {
        if let Some(head) = head_in(interp, &folder) {
            break head;
        }
        folder.truncate(folder.rfind_byte(b'/')?);
    };
    let name = match head.strip_prefix(b"ref: ") {
        Some(reference) => reference.strip_prefix(b"refs/heads/").unwrap_or(reference),
        None => head.get(..SHORT_HASH)?,
    };
    // A repository that keeps its references in a reftable has only this stand-in in the file.
    (name != b".invalid").then(|| name.to_str_lossy().replace(char::is_control, "?"))
}

/// In a worktree or a submodule, `.git` is a file that names the real folder.
fn head_in(interp: &mut Interp, folder: &[u8]) -> Option<Vec<u8>> {
    let mut git = [folder, b"/.git"].concat();
    if let Some(link) = read_line(interp, &git) {
        let target = link.strip_prefix(b"gitdir: ")?;
        git =
            if target.starts_with(b"/") { target.into() } else { [folder, b"/", target].concat() };
    }
    read_line(interp, &[&git[..], b"/HEAD"].concat())
}

fn read_line(interp: &mut Interp, path: &[u8]) -> Option<Vec<u8>> {
    interp.host.stat(path).ok().filter(|file| file.is_file() && file.size <= LONGEST_FILE)?;
    Some(interp.read_file(path).ok()?.lines().next()?.into())
}
