//! The boundary between the interpreter and the world.
//!
//! Every effect of a script goes through one [`Host`]. Its methods all refuse by default, so a host
//! grants exactly what it implements, and [`PureHost`] grants nothing.

mod error;
mod file;
mod gate;
mod memory;
mod process;

use std::io::SeekFrom;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

pub use error::{Error, ErrorKind, Result};
pub use file::{
    Access, DirEntry, Fd, FileInfo, FileKind, OpenMode, Ready, STDERR, STDIN, STDOUT, TerminalMode,
    Timestamp,
};
pub(crate) use gate::Gate;
pub use memory::MemoryHost;
pub use process::{
    ChildEvent, ChildRedirect, CpuTimes, Disposition, Fork, Group, Identity, Limit, Pid, Program,
    Resource, SIGHUP, SIGINT, SIGPIPE, SIGQUIT, SIGTERM, Signal, User, Wait,
};

use crate::base::diagnostic::Diagnostic;

/// The host of pure mode: no file, process, environment, clock or signal.
#[derive(Clone, Copy, Debug, Default)]
pub struct PureHost;

impl Host for PureHost {}

fn not_permitted<T>() -> Result<T> {
    Err(ErrorKind::NotPermitted.into())
}

/// The operating system, as the interpreter sees it.
///
/// The methods follow POSIX. Paths and names are bytes. A call that blocks fails with
/// [`ErrorKind::Interrupted`] when a caught signal arrives. New descriptors are private, which means
/// that programs do not inherit them, until [`dup2`](Host::dup2) or
/// [`set_inherited`](Host::set_inherited) says otherwise.
///
/// ```
/// use ysh_runtime::host::{Fd, Host, Result};
///
/// /// Scripts may print, and do nothing else.
/// struct Printer(Vec<u8>);
///
/// impl Host for Printer {
///     fn write(&mut self, _fd: Fd, bytes: &[u8]) -> Result<usize> {
///         self.0.extend_from_slice(bytes);
///         Ok(bytes.len())
///     }
/// }
///
/// assert!(Printer(Vec::new()).unlink(b"/etc/passwd").is_err());
/// ```
#[expect(unused_variables, reason = "the defaults refuse, and the names document the parameters")]
pub trait Host {
    /// Shows an error or a warning. By default it is one line on standard error.
    fn report(&mut self, diagnostic: &Diagnostic) {
        // There is nowhere left to report a failure to.
        let _ = self.write(STDERR, format!("{diagnostic}\n").as_bytes());
    }

    // Descriptors

    /// Opens a file.
    fn open(&mut self, path: &[u8], mode: OpenMode) -> Result<Fd> {
        not_permitted()
    }

    /// Opens a new file without a name, for reading and writing.
    fn open_anonymous(&mut self) -> Result<Fd> {
        not_permitted()
    }

    /// The same on the disk that holds `folder`, for what may be too large for memory.
    fn open_temporary(&mut self, folder: &[u8]) -> Result<Fd> {
        self.open_anonymous()
    }

    /// Makes a pipe, and returns its reading end and its writing end.
    fn pipe(&mut self) -> Result<(Fd, Fd)> {
        not_permitted()
    }

    /// Reads some bytes; zero means the end of the input.
    fn read(&mut self, fd: Fd, buffer: &mut [u8]) -> Result<usize> {
        not_permitted()
    }

    /// Like `read` on a regular file, but leaves the offset where it is. This only makes the `read`
    /// builtin faster.
    fn peek(&mut self, fd: Fd, buffer: &mut [u8]) -> Result<usize> {
        not_permitted()
    }

    /// Writes some of the bytes, and returns how many.
    fn write(&mut self, fd: Fd, bytes: &[u8]) -> Result<usize> {
        not_permitted()
    }

    /// Moves the offset, and returns the new one.
    fn seek(&mut self, fd: Fd, to: SeekFrom) -> Result<u64> {
        not_permitted()
    }

    /// Copies a descriptor to the first free number from `lowest` on.
    fn dup(&mut self, fd: Fd, lowest: Fd) -> Result<Fd> {
        not_permitted()
    }

    /// Makes `to` a copy of `from` that programs inherit, closing what it was.
    fn dup2(&mut self, from: Fd, to: Fd) -> Result<()> {
        not_permitted()
    }

    /// Closes a descriptor.
    fn close(&mut self, fd: Fd) -> Result<()> {
        not_permitted()
    }

    /// Whether programs inherit the descriptor. Fails if it is closed.
    fn is_inherited(&mut self, fd: Fd) -> Result<bool> {
        not_permitted()
    }

    /// Sets whether programs inherit the descriptor.
    fn set_inherited(&mut self, fd: Fd, inherited: bool) -> Result<()> {
        not_permitted()
    }

    /// Waits until the descriptor is ready; `false` means that the time ran out.
    fn poll(&mut self, fd: Fd, ready: Ready, timeout: Option<Duration>) -> Result<bool> {
        not_permitted()
    }

    /// Waits until some of the descriptors can be read, a caught signal is pending or the time is
    /// up, and returns those that can.
    fn poll_many(&mut self, fds: &[Fd], timeout: Duration) -> Result<Vec<Fd>> {
        not_permitted()
    }

    /// Describes the file behind a descriptor.
    fn fstat(&mut self, fd: Fd) -> Result<FileInfo> {
        not_permitted()
    }

    // Terminals

    /// Whether the descriptor is a terminal.
    fn isatty(&mut self, fd: Fd) -> bool {
        false
    }

    /// The path of a terminal's device.
    fn terminal_name(&mut self, fd: Fd) -> Result<Vec<u8>> {
        not_permitted()
    }

    /// A terminal's columns and rows.
    fn terminal_size(&mut self, fd: Fd) -> Result<(u16, u16)> {
        not_permitted()
    }

    /// Lets a person edit a line that starts as `text`, on standard input. It gives the line
    /// without its newline, or `None` at the end of the input.
    fn edit_line(
        &mut self,
        prompt: &[u8],
        text: &[u8],
        has_vi_keys: bool,
    ) -> Result<Option<Vec<u8>>> {
        not_permitted()
    }

    /// Puts a terminal's settings on a stack, then changes them as `mode` says.
    fn push_terminal_mode(&mut self, fd: Fd, mode: TerminalMode) -> Result<()> {
        not_permitted()
    }

    /// Takes the latest settings off the stack, and applies them again if `restore` is set.
    fn pop_terminal_mode(&mut self, restore: bool) -> Result<()> {
        not_permitted()
    }

    /// The process group in the foreground of a terminal.
    fn foreground_group(&mut self, fd: Fd) -> Result<Pid> {
        not_permitted()
    }

    /// Hands a terminal to a process group.
    fn set_foreground_group(&mut self, fd: Fd, group: Pid) -> Result<()> {
        not_permitted()
    }

    // Files

    /// Describes a file, following symbolic links.
    fn stat(&mut self, path: &[u8]) -> Result<FileInfo> {
        not_permitted()
    }

    /// Describes a file, or the symbolic link itself.
    fn lstat(&mut self, path: &[u8]) -> Result<FileInfo> {
        not_permitted()
    }

    /// Succeeds if the effective user may use the file in this way.
    fn access(&mut self, path: &[u8], access: Access) -> Result<()> {
        not_permitted()
    }

    /// Lists a directory in any order, without `.` and `..`.
    fn read_dir(&mut self, path: &[u8]) -> Result<Vec<DirEntry>> {
        not_permitted()
    }

    /// The absolute path of an existing file, with no links, `.` or `..` in it.
    fn realpath(&mut self, path: &[u8]) -> Result<Vec<u8>> {
        not_permitted()
    }

    /// Makes a regular file, new or old, hold `bytes`, in one step: nobody sees only a part of them.
    /// An old file keeps its mode, and a symbolic link is followed.
    fn replace_file(&mut self, path: &[u8], bytes: &[u8]) -> Result<()> {
        not_permitted()
    }

    /// Removes a file.
    fn unlink(&mut self, path: &[u8]) -> Result<()> {
        not_permitted()
    }

    /// Changes the working directory.
    fn chdir(&mut self, path: &[u8]) -> Result<()> {
        not_permitted()
    }

    /// The working directory, with no links in it.
    fn cwd(&mut self) -> Result<Vec<u8>> {
        not_permitted()
    }

    /// Sets the mask for the permissions of new files, and returns the old one.
    fn umask(&mut self, mask: u32) -> Result<u32> {
        not_permitted()
    }

    // Processes

    /// Copies this process. In the child no signal is pending, and those that were caught or
    /// shielded have the default action.
    fn fork(&mut self, group: Option<Group>) -> Result<Fork> {
        not_permitted()
    }

    /// Starts a program in a new process. Fails if the program could not be executed.
    fn spawn(&mut self, program: &Program<'_>) -> Result<Pid> {
        not_permitted()
    }

    /// Whether [`spawn`](Host::spawn) makes [`Program::redirects`]. If not, the shell redirects its
    /// own descriptors first, and restores them afterwards.
    fn redirects_in_child(&self) -> bool {
        false
    }

    /// Replaces this process with a program, and returns only the reason why it could not.
    fn exec(&mut self, program: &Program<'_>) -> Error {
        ErrorKind::NotPermitted.into()
    }

    /// The next change in any child; `None` only when polling. Stops and continuations count only
    /// if `stops` is set.
    fn wait(&mut self, how: Wait, stops: bool) -> Result<Option<(Pid, ChildEvent)>> {
        not_permitted()
    }

    /// Sends a signal to a process, or to the group `-pid`. Signal 0 only checks that it could.
    fn kill(&mut self, pid: Pid, signal: Signal) -> Result<()> {
        not_permitted()
    }

    /// Ends a process that [`fork`](Host::fork) made; a host that forks must implement it.
    fn exit(&mut self, status: u8) -> ! {
        unreachable!("only a host that forks is asked to exit")
    }

    /// The id of this process.
    fn pid(&mut self) -> Result<Pid> {
        not_permitted()
    }

    /// The id of the parent of this process.
    fn parent_pid(&mut self) -> Result<Pid> {
        not_permitted()
    }

    /// Every process of the system, each with its parent.
    fn processes(&mut self) -> Result<Vec<(Pid, Pid)>> {
        not_permitted()
    }

    /// Makes this process the new parent of any below it whose own parent ends.
    fn adopt_orphans(&mut self) -> Result<()> {
        not_permitted()
    }

    /// How many processes can run at the same time.
    fn processors(&mut self) -> usize {
        1
    }

    /// The group of this process.
    fn process_group(&mut self) -> Result<Pid> {
        not_permitted()
    }

    /// Moves this process to a group; its own id makes a new one.
    fn set_process_group(&mut self, group: Pid) -> Result<()> {
        not_permitted()
    }

    /// The limits on a resource.
    fn limit(&mut self, resource: Resource) -> Result<Limit> {
        not_permitted()
    }

    /// Changes the limits on a resource.
    fn set_limit(&mut self, resource: Resource, limit: Limit) -> Result<()> {
        not_permitted()
    }

    /// The processor time used so far.
    fn cpu_times(&mut self) -> Result<CpuTimes> {
        not_permitted()
    }

    /// The path of the shell's own program, which runs scripts that have no `#!` line.
    fn shell_path(&mut self) -> Result<Vec<u8>> {
        not_permitted()
    }

    // Signals

    /// Every signal in order of number, with its name less the `SIG`.
    fn signals(&mut self) -> Vec<(Signal, String)> {
        Vec::new()
    }

    /// What a signal means, such as `Segmentation fault`.
    fn describe_signal(&mut self, signal: Signal) -> String {
        format!("Signal {signal}")
    }

    /// Sets what a signal does.
    fn set_disposition(&mut self, signal: Signal, disposition: Disposition) -> Result<()> {
        not_permitted()
    }

    /// Whether the signal was ignored when the shell started.
    fn ignored_on_entry(&mut self, signal: Signal) -> bool {
        false
    }

    /// A flag that is set while a caught signal is pending. The interpreter polls it as it runs.
    fn pending_flag(&self) -> &'static AtomicBool {
        static NEVER: AtomicBool = AtomicBool::new(false);
        &NEVER
    }

    /// Takes one pending signal. The flag is clear once this has returned `None`.
    fn take_signal(&mut self) -> Option<Signal> {
        None
    }

    // Time

    /// The time of day.
    fn now(&mut self) -> Result<Timestamp> {
        not_permitted()
    }

    /// The time since some fixed moment, on a clock that never goes back.
    fn monotonic(&mut self) -> Result<Duration> {
        not_permitted()
    }

    /// Does nothing for a while.
    fn sleep(&mut self, duration: Duration) -> Result<()> {
        not_permitted()
    }

    /// The TZif data of a zone such as `Europe/Paris`, or of the system's own.
    fn time_zone(&mut self, name: Option<&[u8]>) -> Result<Vec<u8>> {
        not_permitted()
    }

    // The system

    /// Calls `visit` with the name and value of each environment variable that the shell starts with.
    fn environment(&mut self, visit: &mut dyn FnMut(&[u8], &[u8])) {}

    /// Who the shell runs as.
    fn identity(&mut self) -> Result<Identity> {
        not_permitted()
    }

    /// The supplementary groups of this process.
    fn groups(&mut self) -> Result<Vec<u32>> {
        not_permitted()
    }

    /// Looks up a user by name, or the one that the shell runs as.
    fn user(&mut self, name: Option<&[u8]>) -> Result<User> {
        not_permitted()
    }

    /// The name of this machine.
    fn host_name(&mut self) -> Result<Vec<u8>> {
        not_permitted()
    }

    /// Unpredictable bits, new at each call.
    fn random_seed(&mut self) -> Result<u64> {
        not_permitted()
    }

    /// Bytes that sort as `text` does in the named locale. It fails if there is no such locale.
    fn collation_key(&mut self, locale: &[u8], text: &[u8]) -> Result<Vec<u8>> {
        not_permitted()
    }
}
