//! The error that every [`Host`](super::Host) operation can return.

use std::borrow::Cow;
use std::{fmt, io};

use crate::base::diagnostic::DiagnosticKind;
use crate::base::error::{IMPURE_STATUS, Reach, Unwind};

/// The result of a [`Host`](super::Host) operation.
pub type Result<T> = std::result::Result<T, Error>;

/// The failures that the shell tells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The host does not offer the operation at all, as in pure mode.
    NotPermitted,
    /// `ENOENT`
    NotFound,
    /// `EACCES` or `EPERM`
    PermissionDenied,
    /// `EEXIST`
    AlreadyExists,
    /// `EISDIR`
    IsDirectory,
    /// `ENOTDIR`
    NotDirectory,
    /// `EBADF`
    BadDescriptor,
    /// `EMFILE`
    TooManyDescriptors,
    /// `EINTR`: a signal arrived, and the call may be repeated.
    Interrupted,
    /// `EAGAIN`
    WouldBlock,
    /// `EPIPE`
    BrokenPipe,
    /// `ESPIPE`
    NotSeekable,
    /// `ENOSPC`
    NoSpace,
    /// `ENOEXEC`: the file is not a program that the system can start.
    NotExecutable,
    /// `ECHILD`
    NoChild,
    /// `ESRCH`
    NoProcess,
    /// `EINVAL`
    InvalidArgument,
    /// Anything else; the message says what.
    Other,
}

impl ErrorKind {
    const fn message(self) -> &'static str {
        match self {
            Self::NotPermitted => "Not permitted in this environment",
            Self::NotFound => "No such file or directory",
            Self::PermissionDenied => "Permission denied",
            Self::AlreadyExists => "File exists",
            Self::IsDirectory => "Is a directory",
            Self::NotDirectory => "Not a directory",
            Self::BadDescriptor => "Bad file descriptor",
            Self::TooManyDescriptors => "Too many open files",
            Self::Interrupted => "Interrupted system call",
            Self::WouldBlock => "Resource temporarily unavailable",
            Self::BrokenPipe => "Broken pipe",
            Self::NotSeekable => "Illegal seek",
            Self::NoSpace => "No space left on device",
            Self::NotExecutable => "Exec format error",
            Self::NoChild => "No child processes",
            Self::NoProcess => "No such process",
            Self::InvalidArgument => "Invalid argument",
            Self::Other => "Unknown error",
        }
    }
}

/// A failed operation. It displays as the system's own text, such as `Permission denied`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: Cow<'static, str>,
}

impl Error {
    /// An error with its own text. `ErrorKind::into` gives one with the usual text.
    pub fn new(kind: ErrorKind, message: impl Into<Cow<'static, str>>) -> Self {
        Self { kind, message: message.into() }
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl From<ErrorKind> for Error {
    fn from(kind: ErrorKind) -> Self {
        Self::new(kind, kind.message())
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        let kind = match error.kind() {
            io::ErrorKind::NotFound => ErrorKind::NotFound,
            io::ErrorKind::PermissionDenied => ErrorKind::PermissionDenied,
            io::ErrorKind::AlreadyExists => ErrorKind::AlreadyExists,
            io::ErrorKind::IsADirectory => ErrorKind::IsDirectory,
            io::ErrorKind::NotADirectory => ErrorKind::NotDirectory,
            io::ErrorKind::Interrupted => ErrorKind::Interrupted,
            io::ErrorKind::WouldBlock => ErrorKind::WouldBlock,
            io::ErrorKind::BrokenPipe => ErrorKind::BrokenPipe,
            io::ErrorKind::NotSeekable => ErrorKind::NotSeekable,
            io::ErrorKind::StorageFull => ErrorKind::NoSpace,
            io::ErrorKind::InvalidInput => ErrorKind::InvalidArgument,
            _ => ErrorKind::Other,
        };
        let mut message = error.to_string();
        if let Some(suffix) = message.rfind(" (os error ") {
            message.truncate(suffix);
        }
        Self::new(kind, message)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

impl Unwind {
    /// Fails the current command because the host could not do `what`. What the host does not
    /// offer at all, as in pure mode, ends the script.
    pub(crate) fn host(what: impl fmt::Display, error: &Error) -> Self {
        let message = format!("{what}: {error}");
        match error.kind() {
            ErrorKind::NotPermitted => Self::new(Reach::Script, IMPURE_STATUS, message)
                .of_kind(DiagnosticKind::NotPermitted)
                .with_properties(ysh_value::Dict::new()),
            _ => Self::failure(message),
        }
    }
}
