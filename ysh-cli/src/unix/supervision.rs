//! What it takes to watch over many processes at once.

use std::os::fd::IntoRawFd;
use std::sync::atomic::Ordering;
use std::time::Duration;

use nix::poll::{PollFd, PollFlags};
use nix::unistd;
use ysh_runtime::host::{Fd, Pid, Result};

use super::error::OrHostError;
use super::signal::{ANY_PENDING, Blocked};
use super::{descriptor, file};

pub(super) fn poll_many(fds: &[Fd], timeout: Duration) -> Result<Vec<Fd>> {
    let entry = |&fd: &Fd| Ok(PollFd::new(descriptor::borrow(fd)?, PollFlags::POLLIN));
    let mut entries = fds.iter().map(entry).collect::<Result<Vec<_>>>()?;
    // Signals are held back between the check and the sleep, so none can slip in unseen.
    let blocked = Blocked::all();
    let timeout = if ANY_PENDING.load(Ordering::SeqCst) { Duration::ZERO } else { timeout };
    sleep(&mut entries, timeout, &blocked).host()?;
    let ready = fds.iter().zip(&entries).filter(|(_, entry)| entry.any() != Some(false));
    Ok(ready.map(|(fd, _)| *fd).collect())
}

#[cfg(not(target_vendor = "apple"))]
fn sleep(entries: &mut [PollFd<'_>], timeout: Duration, blocked: &Blocked) -> nix::Result<i32> {
    nix::poll::ppoll(entries, Some(timeout.into()), Some(blocked.sleeping_mask()))
}

/// Without `ppoll` a signal can slip in after all, so the sleep is short.
#[cfg(target_vendor = "apple")]
fn sleep(entries: &mut [PollFd<'_>], timeout: Duration, blocked: &Blocked) -> nix::Result<i32> {
    blocked.release();
    nix::poll::poll(entries, timeout.as_micros().div_ceil(1000).min(10) as u8)
}

pub(super) fn open_temporary(folder: &[u8]) -> Result<Fd> {
    let (fd, path) = unistd::mkstemp(&file::path(folder).join("ysh-XXXXXX")).host()?;
    unistd::unlink(&path).host()?;
    let fd = fd.into_raw_fd();
    descriptor::set_inherited(fd, false).map(|()| fd)
}

#[cfg(target_os = "linux")]
pub(super) fn processes() -> Result<Vec<(Pid, Pid)>> {
    use bstr::ByteSlice;

    let with_parent = |entry: std::io::Result<std::fs::DirEntry>| {
        let entry = entry.ok()?;
        let pid = entry.file_name().to_str()?.parse().ok()?;
        // The name stands in parentheses, and may hold anything. The state and the parent follow.
        let stat = std::fs::read(entry.path().join("stat")).ok()?;
        let parent = stat.rsplit_once_str(")")?.1.split_str(" ").nth(2)?;
        Some((pid, parent.to_str().ok()?.parse().ok()?))
    };
    Ok(std::fs::read_dir("/proc")?.filter_map(with_parent).collect())
}

#[cfg(not(target_os = "linux"))]
pub(super) fn processes() -> Result<Vec<(Pid, Pid)>> {
    let mut ps = std::process::Command::new("/bin/ps");
    let child = ps
        .args(["-A", "-o", "pid=", "-o", "ppid="])
        .stdout(std::process::Stdio::piped())
        .spawn()?;
    let (own, listing) = (child.id().cast_signed(), child.wait_with_output()?.stdout);
    let with_parent = |line: &str| {
        let mut numbers = line.split_whitespace().map(str::parse);
        Some((numbers.next()?.ok().filter(|&pid| pid != own)?, numbers.next()?.ok()?))
    };
    Ok(String::from_utf8_lossy(&listing).lines().filter_map(with_parent).collect())
}
