//! What [`SystemHost`] does for each request of a script.
#![allow(unsafe_code)]

use std::io::SeekFrom;
use std::os::fd::{AsRawFd, FromRawFd, OwnedFd};
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use ysh_runtime::host::{
    Access, ChildEvent, CpuTimes, DirEntry, Disposition, Error, ErrorKind, Fd, FileInfo, Fork,
    Group, Host, Identity, Limit, OpenMode, Pid, Program, Ready, Resource, Result, Signal,
    TerminalMode, Timestamp, User, Wait,
};

use super::{SystemHost, children, process_mask, refusal};
use crate::unix::{descriptor, file, process, replace, signal};

const SIGNALS: &str = "signals belong to the embedding program";
const JOB_CONTROL: &str = "job control would change the embedding program's process";

/// Methods that go to the process as they are, or with their first argument translated.
macro_rules! forward {
    ($($name:ident($($argument:ident: $type:ty),*) -> $result:ty;)*) => {$(
        fn $name(&mut self, $($argument: $type),*) -> $result {
            self.unix.$name($($argument),*)
        }
    )*};
    ($($name:ident(@fd $(, $argument:ident: $type:ty)*) -> $result:ty;)*) => {$(
        fn $name(&mut self, fd: Fd, $($argument: $type),*) -> $result {
            self.unix.$name(self.table.real(fd)?, $($argument),*)
        }
    )*};
    ($($name:ident(@path $(, $argument:ident: $type:ty)*) -> $result:ty;)*) => {$(
        fn $name(&mut self, path: &[u8], $($argument: $type),*) -> $result {
            let path = self.resolve(path)?;
            self.unix.$name(&path, $($argument),*)
        }
    )*};
}

impl Host for SystemHost {
    forward! {
        read(@fd, buffer: &mut [u8]) -> Result<usize>;
        peek(@fd, buffer: &mut [u8]) -> Result<usize>;
        write(@fd, bytes: &[u8]) -> Result<usize>;
        seek(@fd, to: SeekFrom) -> Result<u64>;
        poll(@fd, ready: Ready, timeout: Option<Duration>) -> Result<bool>;
        fstat(@fd) -> Result<FileInfo>;
        terminal_name(@fd) -> Result<Vec<u8>>;
        terminal_size(@fd) -> Result<(u16, u16)>;
        push_terminal_mode(@fd, mode: TerminalMode) -> Result<()>;
    }

    forward! {
        stat(@path) -> Result<FileInfo>;
        lstat(@path) -> Result<FileInfo>;
        access(@path, access: Access) -> Result<()>;
        read_dir(@path) -> Result<Vec<DirEntry>>;
        realpath(@path) -> Result<Vec<u8>>;
        unlink(@path) -> Result<()>;
    }

    forward! {
        pop_terminal_mode(restore: bool) -> Result<()>;
        exit(status: u8) -> !;
        pid() -> Result<Pid>;
        parent_pid() -> Result<Pid>;
        processes() -> Result<Vec<(Pid, Pid)>>;
        processors() -> usize;
        process_group() -> Result<Pid>;
        limit(resource: Resource) -> Result<Limit>;
        cpu_times() -> Result<CpuTimes>;
        signals() -> Vec<(Signal, String)>;
        describe_signal(signal: Signal) -> String;
        take_signal() -> Option<Signal>;
        now() -> Result<Timestamp>;
        monotonic() -> Result<Duration>;
        sleep(duration: Duration) -> Result<()>;
        time_zone(name: Option<&[u8]>) -> Result<Vec<u8>>;
        identity() -> Result<Identity>;
        groups() -> Result<Vec<u32>>;
        user(name: Option<&[u8]>) -> Result<User>;
        host_name() -> Result<Vec<u8>>;
        collation_key(locale: &[u8], text: &[u8]) -> Result<Vec<u8>>;
        random_seed() -> Result<u64>;
    }

    fn open(&mut self, path: &[u8], mode: OpenMode) -> Result<Fd> {
        let fd = file::open(&self.resolve(path)?, mode, self.permissions())?;
        // SAFETY: it has just been opened, so nothing else owns it.
        self.table.add(unsafe { OwnedFd::from_raw_fd(fd) }, 0)
    }

    fn open_anonymous(&mut self) -> Result<Fd> {
        let fd = self.unix.open_anonymous()?;
        // SAFETY: it has just been opened, so nothing else owns it.
        self.table.add(unsafe { OwnedFd::from_raw_fd(fd) }, 0)
    }

    fn open_temporary(&mut self, folder: &[u8]) -> Result<Fd> {
        let folder = self.resolve(folder)?;
        let fd = self.unix.open_temporary(&folder)?;
        // SAFETY: it has just been opened, so nothing else owns it.
        self.table.add(unsafe { OwnedFd::from_raw_fd(fd) }, 0)
    }

    fn pipe(&mut self) -> Result<(Fd, Fd)> {
        let (reader, writer) = descriptor::pipe()?;
        Ok((self.table.add(reader, 0)?, self.table.add(writer, 0)?))
    }

    fn dup(&mut self, fd: Fd, lowest: Fd) -> Result<Fd> {
        self.table.dup(fd, lowest)
    }

    fn dup2(&mut self, from: Fd, to: Fd) -> Result<()> {
        // A program must be able to have the number.
        let most = self.unix.limit(Resource::OpenFiles)?.soft.unwrap_or(u64::MAX);
        if !u64::try_from(to).is_ok_and(|to| to < most) {
            return Err(ErrorKind::BadDescriptor.into());
        }
        self.table.dup2(from, to)
    }

    fn close(&mut self, fd: Fd) -> Result<()> {
        self.table.close(fd)
    }

    fn is_inherited(&mut self, fd: Fd) -> Result<bool> {
        Ok(self.table.entry(fd)?.is_inherited)
    }

    fn set_inherited(&mut self, fd: Fd, inherited: bool) -> Result<()> {
        self.table.entry(fd)?.is_inherited = inherited;
        Ok(())
    }

    fn poll_many(&mut self, fds: &[Fd], timeout: Duration) -> Result<Vec<Fd>> {
        let real = fds.iter().map(|&fd| self.table.real(fd)).collect::<Result<Vec<_>>>()?;
        let ready = self.unix.poll_many(&real, timeout)?;
        Ok(fds.iter().zip(real).filter(|(_, real)| ready.contains(real)).map(|it| *it.0).collect())
    }

    fn isatty(&mut self, fd: Fd) -> bool {
        self.table.real(fd).is_ok_and(|fd| self.unix.isatty(fd))
    }

    fn replace_file(&mut self, path: &[u8], bytes: &[u8]) -> Result<()> {
        let path = self.resolve(path)?;
        Ok(replace::replace_or_create(file::path(&path), bytes, self.permissions())?)
    }

    fn chdir(&mut self, path: &[u8]) -> Result<()> {
        let folder = self.realpath(path)?;
        if !self.unix.stat(&folder)?.is_dir() {
            return Err(ErrorKind::NotDirectory.into());
        }
        self.unix.access(&folder, Access::Execute)?;
        self.folder = folder;
        Ok(())
    }

    fn cwd(&mut self) -> Result<Vec<u8>> {
        Ok(self.folder.clone())
    }

    fn umask(&mut self, mask: u32) -> Result<u32> {
        let old = self.mask.map_or_else(process_mask, Ok)?;
        self.mask = Some(mask & 0o777);
        Ok(old)
    }

    fn fork(&mut self, group: Option<Group>) -> Result<Fork> {
        if group.is_some() {
            return Err(refusal(JOB_CONTROL));
        }
        // A callback may have started a thread in a subshell too.
        children::check_fork_is_safe()?;
        if self.is_subshell {
            return self.unix.fork(None);
        }
        children::check_statuses_are_kept()?;
        let _blocked = signal::Blocked::all();
        let side = self.unix.fork(None)?;
        match side {
            Fork::Parent(pid) => self.children.0.push(pid),
            Fork::Child => {
                signal::remove_handlers();
                self.is_subshell = true;
            }
        }
        Ok(side)
    }

    fn spawn(&mut self, program: &Program<'_>) -> Result<Pid> {
        if program.group.is_some() {
            return Err(refusal(JOB_CONTROL));
        } else if self.is_subshell {
            return self.launch(program, process::spawn);
        }
        children::check_statuses_are_kept()?;
        self.launch(program, process::spawn).inspect(|&pid| self.children.0.push(pid))
    }

    fn exec(&mut self, program: &Program<'_>) -> Error {
        if !self.is_subshell {
            return Error::new(ErrorKind::Other, "exec would replace the embedding program");
        }
        let failure = self.launch(program, |dispositions, program, setting| {
            // A failed `exec` has already overwritten numbers that other files had.
            let closed = setting.iter().flat_map(|setting| setting.closed.iter().copied());
            let changed: Vec<_> = program.descriptors.iter().map(|it| it.1).chain(closed).collect();
            let save = |fd| descriptor::copy_above(descriptor::borrow(fd)?, changed.clone());
            let saved: Vec<_> = changed.iter().map(|&fd| (fd, save(fd).ok())).collect();
            let error = process::exec(dispositions, program, setting);
            for (fd, copy) in saved {
                let _ = match copy {
                    Some(copy) => descriptor::dup2(copy.as_raw_fd(), fd)
                        .and_then(|()| descriptor::set_inherited(fd, false)),
                    None => descriptor::close(fd),
                };
            }
            Ok(error)
        });
        failure.unwrap_or_else(|error| error)
    }

    fn wait(&mut self, how: Wait, stops: bool) -> Result<Option<(Pid, ChildEvent)>> {
        if self.is_subshell { self.unix.wait(how, stops) } else { self.children.wait(how, stops) }
    }

    fn kill(&mut self, pid: Pid, signal: Signal) -> Result<()> {
        let reaches_process = [self.unix.pid()?, -self.unix.process_group()?, 0].contains(&pid);
        if reaches_process && signal != 0 && !self.is_subshell {
            return Err(Error::new(ErrorKind::PermissionDenied, SIGNALS));
        }
        self.unix.kill(pid, signal)
    }

    fn adopt_orphans(&mut self) -> Result<()> {
        self.own_process("orphans would go to the embedding program")?.adopt_orphans()
    }

    fn set_limit(&mut self, resource: Resource, limit: Limit) -> Result<()> {
        self.own_process("limits belong to the embedding program")?.set_limit(resource, limit)
    }

    fn set_disposition(&mut self, signal: Signal, disposition: Disposition) -> Result<()> {
        self.own_process(SIGNALS)?.set_disposition(signal, disposition)
    }

    fn ignored_on_entry(&mut self, signal: Signal) -> bool {
        self.is_subshell && self.unix.ignored_on_entry(signal)
    }

    fn pending_flag(&self) -> &'static AtomicBool {
        self.unix.pending_flag()
    }

    /// Through the standard library, whose lock keeps out another thread's `set_var`.
    fn environment(&mut self, visit: &mut dyn FnMut(&[u8], &[u8])) {
        for (name, value) in std::env::vars_os() {
            visit(name.as_encoded_bytes(), value.as_encoded_bytes());
        }
    }
}
