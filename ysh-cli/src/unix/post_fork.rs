//! What a child does between its creation and `exec`.
//!
//! The rule for this file: the child may share the shell's memory, so nothing here allocates, locks,
//! panics, or writes outside its own stack. It makes only async-signal-safe calls, on data that the
//! parent prepared.
#![allow(unsafe_code)]

use std::ffi::{CStr, CString, c_char};

use nix::errno::Errno;
use nix::fcntl::OFlag;
use ysh_runtime::host::{ChildRedirect, Fd, Group};

use super::file;
use super::signal::{Blocked, Dispositions};

/// Everything that a child needs in order to become a program.
pub(super) struct Launch<'a> {
    pub(super) path: &'a CStr,
    pub(super) arguments: &'a CStrings<'a>,
    pub(super) environment: &'a CStrings<'a>,
    pub(super) descriptors: &'a [(Fd, Fd)],
    pub(super) redirects: &'a [Redirect],
    pub(super) group: Option<Group>,
    pub(super) dispositions: &'a Dispositions,
    pub(super) blocked: Option<&'a Blocked>,
    pub(super) setting: Option<&'a Setting>,
}

/// A [`ChildRedirect`], ready for the system calls.
pub(super) enum Redirect {
    Open { to: Fd, path: CString, flags: OFlag },
    Copy { from: Fd, to: Fd },
    Close(Fd),
}

impl Redirect {
    /// Runs in the parent.
    pub(super) fn new(redirect: &ChildRedirect) -> Option<Self> {
        Some(match *redirect {
            ChildRedirect::Open { to, ref path, mode } => {
                Self::Open { to, path: CString::new(&**path).ok()?, flags: file::flags_of(mode) }
            }
            ChildRedirect::Copy { from, to } => Self::Copy { from, to },
            ChildRedirect::Close(fd) => Self::Close(fd),
            _ => return None,
        })
    }

    fn make(&self) -> nix::Result<()> {
        // SAFETY: the path is a C string, and the other calls touch no memory.
        unsafe {
            match *self {
                Self::Open { to, ref path, flags } => {
                    let fd = Errno::result(libc::open(path.as_ptr(), flags.bits(), file::ANYONE))?;
                    if fd != to {
                        Errno::result(libc::dup2(fd, to))?;
                        libc::close(fd);
                    }
                }
                Self::Copy { from, to } if from == to => {}
                Self::Copy { from, to } => _ = Errno::result(libc::dup2(from, to))?,
                Self::Close(fd) => _ = libc::close(fd),
            }
        }
        Ok(())
    }
}

/// What an embedded script keeps apart from its process, and a program must really have.
pub(super) struct Setting {
    pub(super) folder: CString,
    pub(super) mask: Option<u32>,
    pub(super) closed: Vec<Fd>,
    /// The process is still the embedder's, with its signal handlers.
    pub(super) has_handlers: bool,
}

impl Setting {
    fn apply(&self) -> nix::Result<()> {
        if self.has_handlers {
            super::signal::remove_handlers();
        }
        // SAFETY: the folder is a C string, and the other calls touch no memory.
        unsafe {
            for &fd in &self.closed {
                libc::close(fd);
            }
            if let Some(mask) = self.mask {
                libc::umask(mask as libc::mode_t);
            }
            Errno::result(libc::chdir(self.folder.as_ptr())).map(drop)
        }
    }
}

/// A null-terminated array of C strings, as `execve` takes it.
pub(super) struct CStrings<'a> {
    pointers: Vec<*const c_char>,
    strings: std::marker::PhantomData<&'a [u8]>,
}

impl<'a> FromIterator<&'a CStr> for CStrings<'a> {
    /// Runs in the parent.
    fn from_iter<I: IntoIterator<Item = &'a CStr>>(strings: I) -> Self {
        let pointers = strings.into_iter().map(CStr::as_ptr).chain([std::ptr::null()]).collect();
        Self { pointers, strings: std::marker::PhantomData }
    }
}

impl Launch<'_> {
    /// Returns only on failure.
    pub(super) fn exec(&self) -> Errno {
        if let Some(group) = self.group {
            join_group(0, group);
        }
        for &(from, to) in self.descriptors {
            // SAFETY: neither call touches memory.
            let result = unsafe {
                if from == to { libc::fcntl(to, libc::F_SETFD, 0) } else { libc::dup2(from, to) }
            };
            if result == -1 {
                return Errno::last();
            }
        }
        if let Err(errno) = self.redirects.iter().try_for_each(Redirect::make) {
            return errno;
        }
        if let Some(Err(errno)) = self.setting.map(Setting::apply) {
            return errno;
        }
        self.dispositions.reset_for_program();
        if let Some(blocked) = self.blocked {
            blocked.release();
        }
        let (arguments, environment) = (&self.arguments.pointers, &self.environment.pointers);
        // SAFETY: a `CStrings` holds pointers to live C strings, and ends in a null one.
        unsafe { libc::execve(self.path.as_ptr(), arguments.as_ptr(), environment.as_ptr()) };
        Errno::last()
    }
}

/// Puts a process (0 for this one) in its group. Parent and child both do it, since either may run
/// first, and so one of them may harmlessly fail. `SIGTTOU` must be blocked.
pub(super) fn join_group(pid: libc::pid_t, group: Group) {
    // SAFETY: none of these calls touches memory.
    unsafe {
        let pid = if pid == 0 { libc::getpid() } else { pid };
        let leader = group.leader.unwrap_or(pid);
        libc::setpgid(pid, leader);
        if let Some(terminal) = group.terminal {
            libc::tcsetpgrp(terminal, leader);
        }
    }
}

/// Ends the process without running destructors or exit handlers, which belong to the parent.
pub(super) fn exit(status: u8) -> ! {
    // SAFETY: `_exit` is async-signal-safe and does not return.
    unsafe { libc::_exit(status.into()) }
}
