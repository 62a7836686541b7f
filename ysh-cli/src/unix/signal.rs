//! Signal dispositions, and the handler that makes signals pending.
//!
//! Signals are plain numbers here, because `nix` has no name for the real-time ones.
#![allow(unsafe_code)]

use std::ffi::CStr;
use std::sync::atomic::{AtomicBool, Ordering};

use nix::errno::Errno;
use nix::sys::signal::{SigSet, SigmaskHow};
use ysh_runtime::host::{Disposition, ErrorKind, Result, Signal};

use super::error::OrHostError;

/// One more than the highest signal number that fits in a [`Set`].
const COUNT: usize = u128::BITS as usize;

const FAULTS: [Signal; 5] =
    [libc::SIGILL, libc::SIGTRAP, libc::SIGBUS, libc::SIGFPE, libc::SIGSEGV];

pub(super) static ANY_PENDING: AtomicBool = AtomicBool::new(false);
static PENDING: [AtomicBool; COUNT] = [const { AtomicBool::new(false) }; COUNT];

extern "C" fn make_pending(signal: libc::c_int) {
    if let Some(flag) = PENDING.get(signal as usize) {
        // A real fault comes again as soon as this returns, and would do so for ever.
        if flag.swap(true, Ordering::SeqCst) && FAULTS.contains(&signal) {
            let _ = swap_handler(signal, Some(libc::SIG_DFL));
        }
        ANY_PENDING.store(true, Ordering::SeqCst);
    }
}

extern "C" fn only_wake(_: libc::c_int) {}

#[cfg(feature = "programs")]
pub(super) fn is_pending(signal: Signal) -> bool {
    PENDING.get(signal as usize).is_some_and(|flag| flag.load(Ordering::SeqCst))
}

pub(super) fn take_pending() -> Option<Signal> {
    if !ANY_PENDING.swap(false, Ordering::SeqCst) {
        return None;
    }
    let signal = PENDING.iter().position(|flag| flag.swap(false, Ordering::SeqCst))?;
    // There may be more, and the next call finds out.
    ANY_PENDING.store(true, Ordering::SeqCst);
    Some(signal as Signal)
}

/// Installs a handler, `SIG_DFL` or `SIG_IGN`, or only asks; returns the previous one.
/// Async-signal-safe.
pub(super) fn swap_handler(
    signal: Signal,
    handler: Option<libc::sighandler_t>,
) -> nix::Result<libc::sighandler_t> {
    // SAFETY: all zeros is a valid `sigaction`, with an empty mask and without `SA_RESTART`. The
    // only handlers that this module installs store to atomics or call this function.
    unsafe {
        let (mut new, mut old): (libc::sigaction, libc::sigaction) = std::mem::zeroed();
        new.sa_sigaction = handler.unwrap_or_default();
        let new = if handler.is_some() { &raw const new } else { std::ptr::null() };
        Errno::result(libc::sigaction(signal, new, &raw mut old))?;
        Ok(old.sa_sigaction)
    }
}

/// Takes away an embedder's handlers, in a child of its process. Rust programs ignore `SIGPIPE`,
/// which pipelines rely on, so that gets its default action too. Async-signal-safe.
pub(super) fn remove_handlers() {
    for signal in 1..COUNT as Signal {
        let Ok(handler) = swap_handler(signal, None) else { continue };
        if handler != libc::SIG_DFL && (handler != libc::SIG_IGN || signal == libc::SIGPIPE) {
            let _ = swap_handler(signal, Some(libc::SIG_DFL));
        }
    }
}

/// The handler of the signals that the shell catches.
pub(super) fn catcher() -> libc::sighandler_t {
    address(make_pending)
}

pub(super) fn address(handler: extern "C" fn(libc::c_int)) -> libc::sighandler_t {
    handler as libc::sighandler_t
}

#[derive(Clone, Copy, Default)]
struct Set(u128);

impl Set {
    fn bit(signal: Signal) -> u128 {
        1u128.checked_shl(signal.cast_unsigned()).unwrap_or(0)
    }

    fn contains(self, signal: Signal) -> bool {
        self.0 & Self::bit(signal) != 0
    }

    fn set(&mut self, signal: Signal, member: bool) {
        self.0 = if member { self.0 | Self::bit(signal) } else { self.0 & !Self::bit(signal) };
    }

    fn members(self) -> impl Iterator<Item = Signal> {
        let end = u128::BITS - self.0.leading_zeros();
        (1..end.cast_signed()).filter(move |&signal| self.contains(signal))
    }
}

/// What the shell has done to signals. Nothing is asked of the system until it is needed.
#[derive(Default)]
pub(super) struct Dispositions {
    caught: Set,
    shielded: Set,
    /// The signals for which `ignored_on_entry` is known.
    examined: Set,
    ignored_on_entry: Set,
    /// Programs start with `SIGCHLD` ignored. The shell itself never ignores it, because the system
    /// would then throw away the statuses of its children.
    programs_ignore_children: bool,
}

impl Dispositions {
    pub(super) fn ignored_on_entry(&mut self, signal: Signal) -> bool {
        if !self.examined.contains(signal) {
            let is_ignored = swap_handler(signal, None) == Ok(libc::SIG_IGN);
            self.examined.set(signal, true);
            self.ignored_on_entry.set(signal, is_ignored);
            if is_ignored && signal == libc::SIGCHLD {
                let _ = self.set(signal, Disposition::Ignore);
            }
        }
        self.ignored_on_entry.contains(signal)
    }

    pub(super) fn set(&mut self, signal: Signal, disposition: Disposition) -> Result<()> {
        if Set::bit(signal) == 0 {
            return Err(ErrorKind::InvalidArgument.into());
        }
        let handler = match disposition {
            Disposition::Catch => catcher(),
            Disposition::Ignore | Disposition::Shield if signal != libc::SIGCHLD => libc::SIG_IGN,
            _ => libc::SIG_DFL,
        };
        let previous = swap_handler(signal, Some(handler)).host()?;
        if !self.examined.contains(signal) {
            self.examined.set(signal, true);
            self.ignored_on_entry.set(signal, previous == libc::SIG_IGN);
        }
        self.caught.set(signal, disposition == Disposition::Catch);
        self.shielded.set(signal, disposition == Disposition::Shield);
        if signal == libc::SIGCHLD {
            self.programs_ignore_children = disposition == Disposition::Ignore;
        }
        Ok(())
    }

    /// Makes sure that children can be waited for, whatever the shell's parent did to `SIGCHLD`.
    pub(super) fn expect_children(&mut self) {
        self.ignored_on_entry(libc::SIGCHLD);
    }

    /// Whether a child must start with [`Self::reset_for_child`].
    pub(super) fn differ_in_children(&self) -> bool {
        self.caught.0 | self.shielded.0 != 0
    }

    /// Gives caught and shielded signals their default action. Async-signal-safe.
    pub(super) fn reset_for_child(&self) {
        for signal in Set(self.caught.0 | self.shielded.0).members() {
            let _ = swap_handler(signal, Some(libc::SIG_DFL));
        }
    }

    /// Gives signals the actions that a program starts with. Async-signal-safe.
    pub(super) fn reset_for_program(&self) {
        self.reset_for_child();
        if self.programs_ignore_children {
            let _ = swap_handler(libc::SIGCHLD, Some(libc::SIG_IGN));
        }
    }

    /// Undoes [`Self::reset_for_program`] after a failed `exec`.
    pub(super) fn reinstall(&self) {
        if self.programs_ignore_children {
            let _ = swap_handler(libc::SIGCHLD, Some(libc::SIG_DFL));
        }
        for signal in self.caught.members() {
            let _ = swap_handler(signal, Some(catcher()));
        }
        for signal in self.shielded.members().filter(|&signal| signal != libc::SIGCHLD) {
            let _ = swap_handler(signal, Some(libc::SIG_IGN));
        }
    }

    /// Makes a reset final, in a forked shell.
    pub(super) fn forget(&mut self) {
        (self.caught, self.shielded) = Default::default();
        while take_pending().is_some() {}
    }

    /// Sleeps until `ready` gives a value or a caught signal is pending. Signals are held back
    /// between the checks and the sleep, so none can slip in unseen.
    pub(super) fn wait_for_child<T>(
        &self,
        mut ready: impl FnMut() -> Result<Option<T>>,
    ) -> Result<T> {
        let blocked = Blocked::all();
        let sleeping_mask = blocked.sleeping_mask();
        let borrowed = !self.caught.contains(libc::SIGCHLD);
        if borrowed {
            swap_handler(libc::SIGCHLD, Some(address(only_wake))).host()?;
        }
        let result = loop {
            match ready().transpose() {
                Some(result) => break result,
                None if ANY_PENDING.load(Ordering::SeqCst) => {
                    break Err(ErrorKind::Interrupted.into());
                }
                None => _ = sleeping_mask.suspend(),
            }
        };
        if borrowed {
            swap_handler(libc::SIGCHLD, Some(libc::SIG_DFL)).host()?;
        }
        result
    }
}

/// Holds back every signal until it is dropped.
pub(super) struct Blocked {
    pub(super) previous: SigSet,
}

impl Blocked {
    pub(super) fn all() -> Self {
        let previous = SigSet::all().thread_swap_mask(SigmaskHow::SIG_SETMASK);
        Self { previous: previous.unwrap_or_else(|_| SigSet::empty()) }
    }

    /// The mask from before, but for `SIGCHLD`, which must wake the shell whatever its parent did.
    pub(super) fn sleeping_mask(&self) -> SigSet {
        let mut mask = self.previous;
        mask.remove(nix::sys::signal::Signal::SIGCHLD);
        mask
    }

    /// Async-signal-safe.
    pub(super) fn release(&self) {
        let _ = self.previous.thread_set_mask();
    }
}

impl Drop for Blocked {
    fn drop(&mut self) {
        self.release();
    }
}

pub(super) fn send(pid: libc::pid_t, signal: Signal) -> Result<()> {
    // SAFETY: the call touches no memory.
    Errno::result(unsafe { libc::kill(pid, signal) }).host().map(drop)
}

pub(super) fn names() -> Vec<(Signal, String)> {
    let mut names: Vec<_> = nix::sys::signal::Signal::iterator()
        .map(|signal| (signal as Signal, signal.as_str().trim_start_matches("SIG").to_owned()))
        .collect();
    names.sort_by_key(|(signal, _)| *signal);
    #[cfg(target_os = "linux")]
    {
        let (min, max) = (libc::SIGRTMIN(), libc::SIGRTMAX());
        names.extend((min..=max).map(|signal| match (signal - min, max - signal) {
            (0, _) => (signal, "RTMIN".to_owned()),
            (_, 0) => (signal, "RTMAX".to_owned()),
            (above, below) if above <= below => (signal, format!("RTMIN+{above}")),
            (_, below) => (signal, format!("RTMAX-{below}")),
        }));
    }
    names
}

pub(super) fn describe(signal: Signal) -> String {
    // SAFETY: `strsignal` returns null or a C string that lasts until the next call, and the text
    // is copied at once.
    unsafe {
        let text = libc::strsignal(signal);
        if text.is_null() {
            return format!("Signal {signal}");
        }
        CStr::from_ptr(text).to_string_lossy().into_owned()
    }
}
