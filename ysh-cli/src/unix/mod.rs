//! The real operating system as a [`Host`].
//!
//! Linux gets its own fast paths (`clone`, `memfd_create`, `tee`); each has a POSIX fallback for
//! macOS and the BSDs.

mod collation;
mod descriptor;
#[cfg(feature = "programs")]
pub(crate) mod editing;
pub(crate) mod embedded;
mod error;
mod file;
mod post_fork;
mod process;
pub(crate) mod replace;
mod resource;
mod signal;
mod supervision;
mod system;

use std::io::SeekFrom;
use std::os::fd::IntoRawFd;
use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use nix::fcntl::{FcntlArg, fcntl};
use nix::sys::stat::{self, Mode};
use nix::sys::termios::{self, LocalFlags, SetArg, SpecialCharacterIndices, Termios};
use nix::unistd;
use ysh_runtime::host::{
    Access, ChildEvent, CpuTimes, DirEntry, Disposition, Error, Fd, FileInfo, Fork, Group, Host,
    Identity, Limit, OpenMode, Pid, Program, Ready, Resource, Result, Signal, TerminalMode,
    Timestamp, User, Wait,
};

use descriptor::borrow;
use error::OrHostError;

/// Gives scripts everything that the process may do. It forks and handles signals, so the process
/// must have one thread, and one of these.
#[derive(Default)]
pub(crate) struct UnixHost {
    dispositions: signal::Dispositions,
    terminal_modes: Vec<(Fd, Termios)>,
}

impl UnixHost {
    /// Makes no system call.
    pub(crate) fn new() -> Self {
        Self::default()
    }
}

fn bytes(path: PathBuf) -> Vec<u8> {
    path.into_os_string().into_vec()
}

impl Host for UnixHost {
    #[cfg(feature = "programs")]
    fn report(&mut self, diagnostic: &ysh_runtime::Diagnostic) {
        let colour = crate::console::has_colour(std::io::stderr());
        // There is nowhere left to report a failure to.
        let _ = crate::console::err(&crate::render::diagnostic(diagnostic, colour));
    }

    fn open(&mut self, path: &[u8], mode: OpenMode) -> Result<Fd> {
        file::open(path, mode, file::ANYONE)
    }

    fn open_anonymous(&mut self) -> Result<Fd> {
        descriptor::open_anonymous()
    }

    fn open_temporary(&mut self, folder: &[u8]) -> Result<Fd> {
        supervision::open_temporary(folder)
    }

    fn pipe(&mut self) -> Result<(Fd, Fd)> {
        descriptor::pipe().map(|(reader, writer)| (reader.into_raw_fd(), writer.into_raw_fd()))
    }

    fn read(&mut self, fd: Fd, buffer: &mut [u8]) -> Result<usize> {
        unistd::read(borrow(fd)?, buffer).host()
    }

    fn peek(&mut self, fd: Fd, buffer: &mut [u8]) -> Result<usize> {
        descriptor::peek(fd, buffer)
    }

    fn write(&mut self, fd: Fd, bytes: &[u8]) -> Result<usize> {
        unistd::write(borrow(fd)?, bytes).host()
    }

    fn seek(&mut self, fd: Fd, to: SeekFrom) -> Result<u64> {
        descriptor::seek(fd, to)
    }

    fn dup(&mut self, fd: Fd, lowest: Fd) -> Result<Fd> {
        fcntl(borrow(fd)?, FcntlArg::F_DUPFD_CLOEXEC(lowest)).host()
    }

    fn dup2(&mut self, from: Fd, to: Fd) -> Result<()> {
        descriptor::dup2(from, to)
    }

    fn close(&mut self, fd: Fd) -> Result<()> {
        descriptor::close(fd)
    }

    fn is_inherited(&mut self, fd: Fd) -> Result<bool> {
        descriptor::is_inherited(fd)
    }

    fn set_inherited(&mut self, fd: Fd, inherited: bool) -> Result<()> {
        descriptor::set_inherited(fd, inherited)
    }

    fn poll(&mut self, fd: Fd, ready: Ready, timeout: Option<Duration>) -> Result<bool> {
        descriptor::poll(fd, ready, timeout)
    }

    fn poll_many(&mut self, fds: &[Fd], timeout: Duration) -> Result<Vec<Fd>> {
        supervision::poll_many(fds, timeout)
    }

    fn fstat(&mut self, fd: Fd) -> Result<FileInfo> {
        stat::fstat(borrow(fd)?).host().map(file::info)
    }

    fn isatty(&mut self, fd: Fd) -> bool {
        borrow(fd).is_ok_and(|fd| unistd::isatty(fd) == Ok(true))
    }

    fn terminal_name(&mut self, fd: Fd) -> Result<Vec<u8>> {
        unistd::ttyname(borrow(fd)?).host().map(bytes)
    }

    fn terminal_size(&mut self, fd: Fd) -> Result<(u16, u16)> {
        descriptor::terminal_size(fd)
    }

    fn push_terminal_mode(&mut self, fd: Fd, mode: TerminalMode) -> Result<()> {
        let saved = termios::tcgetattr(borrow(fd)?).host()?;
        let mut settings = saved.clone();
        if mode.silent {
            settings.local_flags.remove(LocalFlags::ECHO | LocalFlags::ECHONL);
        }
        if mode.by_key {
            settings.local_flags.remove(LocalFlags::ICANON);
            settings.control_chars[SpecialCharacterIndices::VMIN as usize] = 1;
            settings.control_chars[SpecialCharacterIndices::VTIME as usize] = 0;
        }
        if mode != TerminalMode::default() {
            termios::tcsetattr(borrow(fd)?, SetArg::TCSADRAIN, &settings).host()?;
        }
        self.terminal_modes.push((fd, saved));
        Ok(())
    }

    fn pop_terminal_mode(&mut self, restore: bool) -> Result<()> {
        match self.terminal_modes.pop() {
            Some((fd, saved)) if restore => {
                termios::tcsetattr(borrow(fd)?, SetArg::TCSADRAIN, &saved).host()
            }
            _ => Ok(()),
        }
    }

    fn foreground_group(&mut self, fd: Fd) -> Result<Pid> {
        Ok(unistd::tcgetpgrp(borrow(fd)?).host()?.as_raw())
    }

    fn set_foreground_group(&mut self, fd: Fd, group: Pid) -> Result<()> {
        // From the background, the call would stop the shell with `SIGTTOU`.
        let _blocked = signal::Blocked::all();
        unistd::tcsetpgrp(borrow(fd)?, unistd::Pid::from_raw(group)).host()
    }

    fn stat(&mut self, path: &[u8]) -> Result<FileInfo> {
        stat::stat(path).host().map(file::info)
    }

    fn lstat(&mut self, path: &[u8]) -> Result<FileInfo> {
        stat::lstat(path).host().map(file::info)
    }

    fn access(&mut self, path: &[u8], access: Access) -> Result<()> {
        file::access(path, access)
    }

    fn read_dir(&mut self, path: &[u8]) -> Result<Vec<DirEntry>> {
        file::read_dir(path)
    }

    fn realpath(&mut self, path: &[u8]) -> Result<Vec<u8>> {
        Ok(bytes(file::path(path).canonicalize()?))
    }

    fn replace_file(&mut self, path: &[u8], bytes: &[u8]) -> Result<()> {
        Ok(replace::replace_file(file::path(path), bytes)?)
    }

    fn unlink(&mut self, path: &[u8]) -> Result<()> {
        unistd::unlink(path).host()
    }

    fn chdir(&mut self, path: &[u8]) -> Result<()> {
        unistd::chdir(path).host()
    }

    fn cwd(&mut self) -> Result<Vec<u8>> {
        Ok(bytes(std::env::current_dir()?))
    }

    fn umask(&mut self, mask: u32) -> Result<u32> {
        Ok(stat::umask(Mode::from_bits_truncate(mask as libc::mode_t)).bits() as _)
    }

    fn fork(&mut self, group: Option<Group>) -> Result<Fork> {
        process::fork(&mut self.dispositions, group)
    }

    fn spawn(&mut self, program: &Program<'_>) -> Result<Pid> {
        process::spawn(&mut self.dispositions, program, None)
    }

    /// Elsewhere a child reports failure through a pipe, which its redirects could replace.
    fn redirects_in_child(&self) -> bool {
        cfg!(target_os = "linux")
    }

    fn exec(&mut self, program: &Program<'_>) -> Error {
        process::exec(&self.dispositions, program, None)
    }

    fn wait(&mut self, how: Wait, stops: bool) -> Result<Option<(Pid, ChildEvent)>> {
        process::wait(&self.dispositions, how, stops)
    }

    fn kill(&mut self, pid: Pid, signal: Signal) -> Result<()> {
        signal::send(pid, signal)
    }

    fn exit(&mut self, status: u8) -> ! {
        post_fork::exit(status)
    }

    fn pid(&mut self) -> Result<Pid> {
        Ok(unistd::getpid().as_raw())
    }

    fn parent_pid(&mut self) -> Result<Pid> {
        Ok(unistd::getppid().as_raw())
    }

    fn processes(&mut self) -> Result<Vec<(Pid, Pid)>> {
        supervision::processes()
    }

    #[cfg(target_os = "linux")]
    fn adopt_orphans(&mut self) -> Result<()> {
        nix::sys::prctl::set_child_subreaper(true).host()
    }

    fn processors(&mut self) -> usize {
        std::thread::available_parallelism().map_or(1, usize::from)
    }

    fn process_group(&mut self) -> Result<Pid> {
        Ok(unistd::getpgrp().as_raw())
    }

    fn set_process_group(&mut self, group: Pid) -> Result<()> {
        unistd::setpgid(unistd::getpid(), unistd::Pid::from_raw(group)).host()
    }

    fn limit(&mut self, resource: Resource) -> Result<Limit> {
        resource::limit(resource)
    }

    fn set_limit(&mut self, resource: Resource, limit: Limit) -> Result<()> {
        resource::set_limit(resource, limit)
    }

    fn cpu_times(&mut self) -> Result<CpuTimes> {
        resource::cpu_times()
    }

    fn shell_path(&mut self) -> Result<Vec<u8>> {
        Ok(bytes(std::env::current_exe()?))
    }

    fn signals(&mut self) -> Vec<(Signal, String)> {
        signal::names()
    }

    fn describe_signal(&mut self, signal: Signal) -> String {
        signal::describe(signal)
    }

    fn set_disposition(&mut self, signal: Signal, disposition: Disposition) -> Result<()> {
        self.dispositions.set(signal, disposition)
    }

    fn ignored_on_entry(&mut self, signal: Signal) -> bool {
        self.dispositions.ignored_on_entry(signal)
    }

    fn pending_flag(&self) -> &'static AtomicBool {
        &signal::ANY_PENDING
    }

    fn take_signal(&mut self) -> Option<Signal> {
        signal::take_pending()
    }

    fn now(&mut self) -> Result<Timestamp> {
        system::now()
    }

    fn monotonic(&mut self) -> Result<Duration> {
        system::monotonic()
    }

    fn sleep(&mut self, duration: Duration) -> Result<()> {
        system::sleep(duration)
    }

    fn time_zone(&mut self, name: Option<&[u8]>) -> Result<Vec<u8>> {
        file::time_zone(name)
    }

    fn environment(&mut self, visit: &mut dyn FnMut(&[u8], &[u8])) {
        system::environment(visit);
    }

    fn identity(&mut self) -> Result<Identity> {
        Ok(system::identity())
    }

    fn groups(&mut self) -> Result<Vec<u32>> {
        system::groups()
    }

    fn user(&mut self, name: Option<&[u8]>) -> Result<User> {
        system::user(name)
    }

    fn host_name(&mut self) -> Result<Vec<u8>> {
        Ok(unistd::gethostname().host()?.into_vec())
    }

    fn collation_key(&mut self, locale: &[u8], text: &[u8]) -> Result<Vec<u8>> {
        collation::key(locale, text)
    }

    fn random_seed(&mut self) -> Result<u64> {
        system::random_seed()
    }
}
