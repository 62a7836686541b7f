//! Descriptors by number. A script names descriptors that nothing in Rust owns.
#![allow(unsafe_code)]

use std::io::SeekFrom;
use std::os::fd::{AsFd, BorrowedFd, FromRawFd, OwnedFd};
use std::time::Duration;

use nix::errno::Errno;
use nix::fcntl::{FcntlArg, FdFlag, fcntl};
use nix::poll::{PollFd, PollFlags, PollTimeout};
use nix::unistd::{self, Whence};
use ysh_runtime::host::{ErrorKind, Fd, Ready, Result};

use super::error::OrHostError;

pub(super) fn borrow(fd: Fd) -> Result<BorrowedFd<'static>> {
    if fd < 0 {
        return Err(ErrorKind::BadDescriptor.into());
    }
    // SAFETY: the number is not -1. It only ever goes to a system call, which answers `EBADF` if
    // the descriptor is closed.
    Ok(unsafe { BorrowedFd::borrow_raw(fd) })
}

/// A private copy with a number above all of these.
pub(super) fn copy_above(fd: impl AsFd, numbers: impl IntoIterator<Item = Fd>) -> Result<OwnedFd> {
    let lowest = numbers.into_iter().fold(libc::STDERR_FILENO, Fd::max).saturating_add(1);
    let copy = fcntl(fd, FcntlArg::F_DUPFD_CLOEXEC(lowest)).host()?;
    // SAFETY: the call has just made it, so nothing else owns it.
    Ok(unsafe { OwnedFd::from_raw_fd(copy) })
}

pub(super) fn dup2(from: Fd, to: Fd) -> Result<()> {
    // SAFETY: the call touches no memory, and the interpreter moves its own descriptors out of the
    // way before a script takes their numbers.
    Errno::result(unsafe { libc::dup2(from, to) }).host()?;
    if from == to { set_inherited(to, true) } else { Ok(()) }
}

pub(super) fn close(fd: Fd) -> Result<()> {
    match unistd::close(fd) {
        // The descriptor is gone all the same, so the call must not be repeated.
        Err(Errno::EINTR) => Ok(()),
        result => result.host(),
    }
}

pub(super) fn is_inherited(fd: Fd) -> Result<bool> {
    Ok(fcntl(borrow(fd)?, FcntlArg::F_GETFD).host()? & libc::FD_CLOEXEC == 0)
}

pub(super) fn set_inherited(fd: Fd, inherited: bool) -> Result<()> {
    let flags = if inherited { FdFlag::empty() } else { FdFlag::FD_CLOEXEC };
    fcntl(borrow(fd)?, FcntlArg::F_SETFD(flags)).host().map(drop)
}

#[cfg(not(target_vendor = "apple"))]
pub(super) fn pipe() -> Result<(OwnedFd, OwnedFd)> {
    unistd::pipe2(nix::fcntl::OFlag::O_CLOEXEC).host()
}

#[cfg(target_vendor = "apple")]
pub(super) fn pipe() -> Result<(OwnedFd, OwnedFd)> {
    use std::os::fd::AsRawFd;

    let (reader, writer) = unistd::pipe().host()?;
    set_inherited(reader.as_raw_fd(), false)?;
    set_inherited(writer.as_raw_fd(), false)?;
    Ok((reader, writer))
}

pub(super) fn open_anonymous() -> Result<Fd> {
    #[cfg(target_os = "linux")]
    if let Ok(fd) = nix::sys::memfd::memfd_create(c"ysh", nix::sys::memfd::MFdFlags::MFD_CLOEXEC) {
        return Ok(std::os::fd::IntoRawFd::into_raw_fd(fd));
    }
    super::supervision::open_temporary(std::env::temp_dir().as_os_str().as_encoded_bytes())
}

pub(super) fn peek(fd: Fd, buffer: &mut [u8]) -> Result<usize> {
    let offset = unistd::lseek(borrow(fd)?, 0, Whence::SeekCur).host()?;
    nix::sys::uio::pread(borrow(fd)?, buffer, offset).host()
}

pub(super) fn seek(fd: Fd, to: SeekFrom) -> Result<u64> {
    let (offset, whence) = match to {
        SeekFrom::Start(offset) => (offset.cast_signed(), Whence::SeekSet),
        SeekFrom::Current(offset) => (offset, Whence::SeekCur),
        SeekFrom::End(offset) => (offset, Whence::SeekEnd),
    };
    let offset = libc::off_t::try_from(i128::from(offset)).or(Err(ErrorKind::InvalidArgument))?;
    Ok(unistd::lseek(borrow(fd)?, offset, whence).host()? as u64)
}

pub(super) fn poll(fd: Fd, ready: Ready, timeout: Option<Duration>) -> Result<bool> {
    let events = match ready {
        Ready::ToRead => PollFlags::POLLIN,
        Ready::ToWrite => PollFlags::POLLOUT,
    };
    // Rounded up, so that a short wait does not become a busy one.
    let timeout = timeout.map_or(PollTimeout::NONE, |timeout| {
        PollTimeout::try_from(timeout.as_micros().div_ceil(1000)).unwrap_or(PollTimeout::MAX)
    });
    let mut fds = [PollFd::new(borrow(fd)?, events)];
    Ok(nix::poll::poll(&mut fds, timeout).host()? > 0)
}

pub(super) fn terminal_size(fd: Fd) -> Result<(u16, u16)> {
    let mut size = libc::winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: `TIOCGWINSZ` writes one `winsize` through the pointer.
    Errno::result(unsafe { libc::ioctl(fd, libc::TIOCGWINSZ, &raw mut size) }).host()?;
    Ok((size.ws_col, size.ws_row))
}
