//! Starting processes and waiting for them.
#![allow(unsafe_code)]

use std::ffi::{CStr, CString};
use std::os::fd::AsRawFd;

use nix::errno::Errno;
use nix::unistd::{self, ForkResult};
use ysh_runtime::host::{ChildEvent, Error, ErrorKind, Fork, Group, Pid, Program, Result, Wait};

use super::descriptor;
use super::error::{OrHostError, from_errno};
use super::post_fork::{self, CStrings, Launch, Redirect, Setting};
use super::signal::{Blocked, Dispositions};

/// A signal sent to a new child must not find the shell's handlers there, so it is held back until
/// they are gone. Most scripts have none, and skip the system calls.
fn block_signals(dispositions: &mut Dispositions, group: Option<Group>) -> Option<Blocked> {
    dispositions.expect_children();
    (dispositions.differ_in_children() || group.is_some()).then(Blocked::all)
}

fn fork_process() -> Result<ForkResult> {
    // SAFETY: either the process has one thread, so that the child finds no lock held, or the child
    // keeps the rule of `post_fork`.
    unsafe { unistd::fork() }.host()
}

pub(super) fn fork(dispositions: &mut Dispositions, group: Option<Group>) -> Result<Fork> {
    let _blocked = block_signals(dispositions, group);
    let pid = match fork_process()? {
        ForkResult::Parent { child } => child.as_raw(),
        ForkResult::Child => 0,
    };
    if let Some(group) = group {
        // The terminal is the child's to take: by now its job may have ended, or passed it on.
        let terminal = group.terminal.filter(|_| pid == 0);
        post_fork::join_group(pid, Group { terminal, ..group });
    }
    if pid != 0 {
        return Ok(Fork::Parent(pid));
    }
    dispositions.reset_for_child();
    dispositions.forget();
    Ok(Fork::Child)
}

fn c_strings(mut block: &[u8]) -> CStrings<'_> {
    std::iter::from_fn(|| {
        let string = CStr::from_bytes_until_nul(block).ok()?;
        block = &block[string.count_bytes() + 1..];
        Some(string)
    })
    .collect()
}

fn with_launch<T>(
    program: &Program<'_>,
    dispositions: &Dispositions,
    blocked: Option<&Blocked>,
    setting: Option<&Setting>,
    start: impl FnOnce(&Launch<'_>) -> Result<T>,
) -> Result<T> {
    let redirects: Option<Vec<_>> = program.redirects.iter().map(Redirect::new).collect();
    start(&Launch {
        path: &CString::new(program.path).or(Err(ErrorKind::NotFound))?,
        arguments: &c_strings(program.arguments),
        environment: &c_strings(program.environment),
        descriptors: program.descriptors,
        redirects: &redirects.ok_or(ErrorKind::NotFound)?,
        group: program.group,
        dispositions,
        blocked,
        setting,
    })
}

pub(super) fn exec(
    dispositions: &Dispositions,
    program: &Program<'_>,
    setting: Option<&Setting>,
) -> Error {
    let failure =
        with_launch(program, dispositions, None, setting, |launch| Ok(from_errno(launch.exec())));
    dispositions.reinstall();
    failure.unwrap_or_else(|error| error)
}

pub(super) fn spawn(
    dispositions: &mut Dispositions,
    program: &Program<'_>,
    setting: Option<&Setting>,
) -> Result<Pid> {
    let blocked = if setting.is_some_and(|setting| setting.has_handlers) {
        Some(Blocked::all())
    } else {
        block_signals(dispositions, program.group)
    };
    let (pid, failure) = with_launch(program, dispositions, blocked.as_ref(), setting, |launch| {
        #[cfg(target_os = "linux")]
        if launch.group.is_none() {
            return spawn_sharing_memory(launch);
        }
        spawn_by_fork(launch)
    })?;
    match failure {
        None => Ok(pid),
        Some(errno) => {
            while let Err(Errno::EINTR) = wait_once(pid, 0) {}
            Err(from_errno(errno))
        }
    }
}

/// Like `vfork`, but on a stack of its own, which Rust needs. glibc's `posix_spawn` does the same
/// with some 130 more system calls, to reset every signal.
#[cfg(target_os = "linux")]
fn spawn_sharing_memory(launch: &Launch<'_>) -> Result<(Pid, Option<Errno>)> {
    use std::ffi::c_void;
    use std::mem::MaybeUninit;

    type Exchange<'a> = (&'a Launch<'a>, Option<Errno>);

    #[repr(align(16))]
    struct Stack(MaybeUninit<[u8; 16 << 10]>);

    extern "C" fn child(exchange: *mut c_void) -> libc::c_int {
        // SAFETY: this is the pointer given to `clone` below. The parent sleeps, and so does not
        // touch the value, until this process has exited or called `exec`.
        let (launch, failure) = unsafe { &mut *exchange.cast::<Exchange<'_>>() };
        *failure = Some(launch.exec());
        post_fork::exit(127)
    }

    let mut stack = Stack(MaybeUninit::uninit());
    let top = stack.0.as_mut_ptr().wrapping_add(1);
    let mut exchange: Exchange<'_> = (launch, None);
    let flags = libc::CLONE_VM | libc::CLONE_VFORK | libc::SIGCHLD;
    // SAFETY: the stack and the exchange outlive the child's use of them, because `CLONE_VFORK`
    // suspends this process meanwhile. The child keeps the rule of `post_fork`.
    let pid = unsafe { libc::clone(child, top.cast(), flags, (&raw mut exchange).cast()) };
    Ok((Errno::result(pid).host()?, exchange.1))
}

/// The portable way: a failed `exec` comes back through a pipe that a successful one closes.
fn spawn_by_fork(launch: &Launch<'_>) -> Result<(Pid, Option<Errno>)> {
    let (reader, mut writer) = descriptor::pipe()?;
    if launch.descriptors.iter().any(|&(_, to)| to == writer.as_raw_fd()) {
        writer = descriptor::copy_above(&writer, launch.descriptors.iter().map(|&(_, to)| to))?;
    }
    let ForkResult::Parent { child } = fork_process()? else {
        let _ = unistd::write(&writer, &(launch.exec() as i32).to_ne_bytes());
        post_fork::exit(127)
    };
    drop(writer);
    let mut errno = [0; 4];
    let failure = loop {
        match unistd::read(&reader, &mut errno) {
            Err(Errno::EINTR) => {}
            Ok(4) => break Some(Errno::from_raw(i32::from_ne_bytes(errno))),
            _ => break None,
        }
    };
    Ok((child.as_raw(), failure))
}

/// `nix::sys::wait` loses the status of a child that a real-time signal ended.
pub(super) fn wait_once(pid: Pid, flags: libc::c_int) -> nix::Result<Option<(Pid, ChildEvent)>> {
    let mut status = 0;
    // SAFETY: `waitpid` writes one integer through the pointer.
    let pid = Errno::result(unsafe { libc::waitpid(pid, &raw mut status, flags) })?;
    let event = if libc::WIFEXITED(status) {
        ChildEvent::Exited(libc::WEXITSTATUS(status) as u8)
    } else if libc::WIFSIGNALED(status) {
        ChildEvent::Killed { signal: libc::WTERMSIG(status), core_dumped: libc::WCOREDUMP(status) }
    } else if libc::WIFSTOPPED(status) {
        ChildEvent::Stopped(libc::WSTOPSIG(status))
    } else {
        ChildEvent::Continued
    };
    Ok((pid != 0).then_some((pid, event)))
}

pub(super) fn wait(
    dispositions: &Dispositions,
    how: Wait,
    stops: bool,
) -> Result<Option<(Pid, ChildEvent)>> {
    let flags = if stops { libc::WUNTRACED | libc::WCONTINUED } else { 0 };
    let poll = || wait_once(-1, flags | libc::WNOHANG).host();
    match how {
        Wait::Poll => poll(),
        Wait::UntilSignal if dispositions.differ_in_children() => {
            dispositions.wait_for_child(poll).map(Some)
        }
        Wait::Block | Wait::UntilSignal => loop {
            match wait_once(-1, flags) {
                Err(Errno::EINTR) => {}
                result => return result.host(),
            }
        },
    }
}
