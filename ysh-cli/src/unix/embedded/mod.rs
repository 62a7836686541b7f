//! The operating system, for a script that shares its process with an embedding program.

mod children;
mod host;
mod table;

use std::ffi::CString;
use std::os::fd::{AsFd, AsRawFd, OwnedFd};
use std::os::unix::ffi::OsStringExt;
use std::{fmt, io};

use bstr::ByteSlice;
use ysh_runtime::host::{Error, ErrorKind, Fd, Program, Result, STDERR, STDIN, STDOUT};

use super::post_fork::Setting;
use super::signal::Dispositions;
use super::{UnixHost, descriptor, file};
use children::Children;
use table::Table;

/// A host whose scripts use real files and run real programs. It is no sandbox.
///
/// It leaves your process as it is. The working directory, the descriptors and the umask that a
/// script changes are the host's own, it waits only for the children that it started, and it sets no
/// signal handler. Any number of these may be in use, on any threads.
///
/// **A subshell needs `fork`, so it is an error while your process has more than one thread**, and
/// on systems other than Linux. Programs, and pipelines and `$( )` of plain programs, need none.
/// A script cannot replace your process with `exec`, change its limits, or trap its signals.
///
/// ```
/// use ysh_cli::SystemHost;
/// use ysh_runtime::{Dialect, Interpreter};
///
/// let mut shell = Interpreter::new(Dialect::Ysh, SystemHost::new()?);
/// shell.run("root.ysh", "cd /; var here = $(sh -c pwd)")?;
/// assert_eq!(shell.evaluate("here")?.to_string(), "/");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct SystemHost {
    /// It is given real descriptors and absolute paths.
    unix: UnixHost,
    table: Table,
    folder: Vec<u8>,
    /// `None` until a script uses `umask`.
    mask: Option<u32>,
    children: Children,
    /// This is a forked copy, in which the script has the process to itself.
    is_subshell: bool,
}

impl SystemHost {
    /// A host that starts with the working directory and the standard streams of this process.
    ///
    /// It fails if the directory is gone, or no descriptor is free.
    pub fn new() -> io::Result<Self> {
        let mut table = Table::default();
        let streams = (io::stdin(), io::stdout(), io::stderr());
        for (fd, stream) in (STDIN..).zip([streams.0.as_fd(), streams.1.as_fd(), streams.2.as_fd()])
        {
            match descriptor::copy_above(stream, []) {
                Ok(copy) => table.set_standard(fd, copy),
                Err(error) if error.kind() == ErrorKind::BadDescriptor => {}
                Err(error) => return Err(io::Error::other(error)),
            }
        }
        Ok(Self {
            unix: UnixHost::new(),
            table,
            folder: std::env::current_dir()?.into_os_string().into_vec(),
            mask: None,
            children: Children::default(),
            is_subshell: false,
        })
    }

    /// Gives scripts a file, pipe or socket as standard input.
    #[must_use]
    pub fn stdin(self, file: impl Into<OwnedFd>) -> Self {
        self.with_stream(STDIN, file.into())
    }

    /// The same for standard output. It is closed when the host is dropped.
    #[must_use]
    pub fn stdout(self, file: impl Into<OwnedFd>) -> Self {
        self.with_stream(STDOUT, file.into())
    }

    /// The same for standard error.
    #[must_use]
    pub fn stderr(self, file: impl Into<OwnedFd>) -> Self {
        self.with_stream(STDERR, file.into())
    }

    fn with_stream(mut self, fd: Fd, file: OwnedFd) -> Self {
        // A descriptor from C code may lack the flag, and would then reach programs twice.
        let _ = descriptor::set_inherited(file.as_raw_fd(), false);
        self.table.set_standard(fd, file);
        self
    }

    /// The path by which the process finds what a script means by `path`.
    fn resolve(&mut self, path: &[u8]) -> Result<Vec<u8>> {
        if let Some(fd) = descriptor_named(path) {
            let real = self.table.real(fd).or(Err(ErrorKind::NotFound))?;
            return Ok(format!("/dev/fd/{real}").into());
        }
        Ok(match path {
            [] | [b'/', ..] => path.to_vec(),
            _ => [self.folder.strip_suffix(b"/").unwrap_or(&self.folder), b"/", path].concat(),
        })
    }

    fn permissions(&self) -> u32 {
        file::ANYONE & !self.mask.unwrap_or(0)
    }

    /// Gives `start` the program with real descriptors, and the rest of what it inherits.
    fn launch<T>(
        &mut self,
        program: &Program<'_>,
        start: impl FnOnce(&mut Dispositions, &Program<'_>, Option<&Setting>) -> Result<T>,
    ) -> Result<T> {
        let layout = self.table.layout(program.descriptors)?;
        let setting = Setting {
            folder: CString::new(&self.folder[..]).or(Err(ErrorKind::NotFound))?,
            mask: self.mask,
            closed: layout.closed,
            has_handlers: !self.is_subshell,
        };
        let mut program = *program;
        program.descriptors = &layout.copies;
        start(&mut self.unix.dispositions, &program, Some(&setting))
    }

    /// The process, for a change that only a subshell may make.
    fn own_process(&mut self, reason: &'static str) -> Result<&mut UnixHost> {
        if self.is_subshell { Ok(&mut self.unix) } else { Err(refusal(reason)) }
    }
}

impl fmt::Debug for SystemHost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SystemHost").field("folder", &self.folder.as_bstr()).finish_non_exhaustive()
    }
}

fn refusal(reason: &'static str) -> Error {
    Error::new(ErrorKind::NotPermitted, reason)
}

fn descriptor_named(path: &[u8]) -> Option<Fd> {
    match path {
        b"/dev/stdin" => Some(STDIN),
        b"/dev/stdout" => Some(STDOUT),
        b"/dev/stderr" => Some(STDERR),
        _ => {
            let number =
                path.strip_prefix(b"/dev/fd/").or_else(|| path.strip_prefix(b"/proc/self/fd/"))?;
            number.to_str().ok()?.parse().ok()
        }
    }
}

/// The system call can only tell the mask by changing it, which other threads would notice.
fn process_mask() -> Result<u32> {
    let output = std::process::Command::new("/bin/sh").args(["-c", "umask"]).output()?;
    let mask = u32::from_str_radix(output.stdout.to_str_lossy().trim(), 8);
    mask.or(Err(Error::new(ErrorKind::Other, "/bin/sh did not print the umask")))
}
