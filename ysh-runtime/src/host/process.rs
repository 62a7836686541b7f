//! What a host says about processes, signals and limits.

use std::time::Duration;

use super::{Fd, OpenMode};

/// A process or process group id.
pub type Pid = i32;

/// A signal number. Only the constants here are the same on every system.
pub type Signal = i32;

/// The terminal hung up.
pub const SIGHUP: Signal = 1;
/// Ctrl-C.
pub const SIGINT: Signal = 2;
/// Ctrl-\\.
pub const SIGQUIT: Signal = 3;
/// A write to a pipe that nobody reads.
pub const SIGPIPE: Signal = 13;
/// The default signal of `kill`.
pub const SIGTERM: Signal = 15;

/// What happens when a signal arrives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Disposition {
    /// The system's default action.
    Default,
    /// Nothing, here and in children.
    Ignore,
    /// Nothing here, but children get the default action. Interactive shells survive this way.
    Shield,
    /// It becomes pending and interrupts a blocked call. Children get the default action.
    Catch,
}

/// A program to start.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Program<'a> {
    /// The file; `PATH` has already been searched.
    pub path: &'a [u8],
    /// The arguments from the name on, each followed by a NUL.
    pub arguments: &'a [u8],
    /// The `NAME=value` entries, each followed by a NUL.
    pub environment: &'a [u8],
    /// Pairs `(from, to)` to apply in order in the child, as by `dup2`.
    pub descriptors: &'a [(Fd, Fd)],
    /// What the child does after those, in order. It is empty unless the host says that it
    /// [`redirects_in_child`](super::Host::redirects_in_child), and whenever there is a `group`.
    pub redirects: &'a [ChildRedirect],
    /// The process group for the child, under job control.
    pub group: Option<Group>,
}

/// A change that a child makes to its own descriptors. If it fails, the program does not start.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ChildRedirect {
    /// `to>path`, `to<path` and the like.
    Open {
        /// The number that the file gets.
        to: Fd,
        /// A regular file, a missing one, or `/dev/null`.
        path: Vec<u8>,
        /// How to open it.
        mode: OpenMode,
    },
    /// `to>&from`
    Copy {
        /// The descriptor to copy.
        from: Fd,
        /// The number that the copy gets.
        to: Fd,
    },
    /// `fd>&-`. The descriptor need not be open.
    Close(Fd),
}

/// The process group that a new child enters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Group {
    /// The group's leader; `None` makes the child lead a new group.
    pub leader: Option<Pid>,
    /// A terminal to hand to the group, which puts it in the foreground.
    pub terminal: Option<Fd>,
}

/// The side of a `fork` that this process is on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fork {
    /// The original process, with the id of the new one.
    Parent(Pid),
    /// The new process.
    Child,
}

/// How long to wait for a child.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wait {
    /// Not at all.
    Poll,
    /// Until one changes, whatever signals arrive.
    Block,
    /// Until one changes or a caught signal is pending, which is an `Interrupted` error.
    UntilSignal,
}

/// What happened to a child.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChildEvent {
    /// It ended with this status.
    Exited(u8),
    /// A signal ended it.
    Killed {
        /// The signal.
        signal: Signal,
        /// Whether it left a core file.
        core_dumped: bool,
    },
    /// A signal stopped it.
    Stopped(Signal),
    /// It runs again.
    Continued,
}

/// Who the shell runs as.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Identity {
    /// The real user id.
    pub user: u32,
    /// The effective user id.
    pub effective_user: u32,
    /// The real group id.
    pub group: u32,
    /// The effective group id.
    pub effective_group: u32,
}

/// An entry of the user database.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct User {
    /// The login name.
    pub name: Vec<u8>,
    /// The home directory.
    pub home: Vec<u8>,
    /// The login shell.
    pub shell: Vec<u8>,
}

/// Processor time used so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct CpuTimes {
    /// By the shell, in its own code.
    pub user: Duration,
    /// By the shell, in the kernel.
    pub system: Duration,
    /// By the children that were waited for, in their own code.
    pub children_user: Duration,
    /// By the children that were waited for, in the kernel.
    pub children_system: Duration,
}

/// Something that `ulimit` can limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Resource {
    /// `RLIMIT_AS`
    AddressSpace,
    /// `RLIMIT_CORE`
    CoreSize,
    /// `RLIMIT_CPU`
    CpuTime,
    /// `RLIMIT_DATA`
    DataSize,
    /// `RLIMIT_LOCKS`
    FileLocks,
    /// `RLIMIT_FSIZE`
    FileSize,
    /// `RLIMIT_MEMLOCK`
    LockedMemory,
    /// `RLIMIT_MSGQUEUE`
    MessageQueues,
    /// `RLIMIT_NICE`
    Nice,
    /// `RLIMIT_NOFILE`
    OpenFiles,
    /// `RLIMIT_SIGPENDING`
    PendingSignals,
    /// `PIPE_BUF`, which cannot be changed.
    PipeSize,
    /// `RLIMIT_NPROC`
    Processes,
    /// `RLIMIT_RTPRIO`
    RealTimePriority,
    /// `RLIMIT_RTTIME`
    RealTimeSlice,
    /// `RLIMIT_RSS`
    ResidentSet,
    /// `RLIMIT_STACK`
    StackSize,
}

/// The limits on a [`Resource`]; `None` is unlimited.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limit {
    /// The limit in force.
    pub soft: Option<u64>,
    /// The most that the soft limit can be raised to.
    pub hard: Option<u64>,
}
