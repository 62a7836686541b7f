//! Files by name.

use std::ffi::OsStr;
use std::fs;
use std::io::{self, Read};
use std::net::{TcpStream, ToSocketAddrs, UdpSocket};
use std::os::fd::IntoRawFd;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::Path;

use nix::fcntl::{AT_FDCWD, AtFlags, OFlag};
use nix::sys::stat::{FileStat, Mode};
use nix::unistd::AccessFlags;
use ysh_runtime::host::{Access, DirEntry, Fd, FileInfo, FileKind, OpenMode, Result, Timestamp};

use super::error::OrHostError;

pub(super) fn path(bytes: &[u8]) -> &Path {
    Path::new(OsStr::from_bytes(bytes))
}

/// The permissions of a new file, before a mask takes some away.
pub(super) const ANYONE: u32 = 0o666;

pub(super) fn open(path: &[u8], mode: OpenMode, permissions: u32) -> Result<Fd> {
    if let Some(socket) = connect(path) {
        return Ok(socket?);
    }
    let permissions = Mode::from_bits_truncate(permissions as libc::mode_t);
    let fd = nix::fcntl::open(path, flags_of(mode) | OFlag::O_CLOEXEC, permissions);
    Ok(fd.host()?.into_raw_fd())
}

pub(super) fn flags_of(mode: OpenMode) -> OFlag {
    let create = OFlag::O_WRONLY | OFlag::O_CREAT;
    match mode {
        OpenMode::Write => create | OFlag::O_TRUNC,
        OpenMode::Append => create | OFlag::O_APPEND,
        OpenMode::CreateNew => create | OFlag::O_EXCL,
        OpenMode::ReadWrite => OFlag::O_RDWR | OFlag::O_CREAT,
        _ => OFlag::O_RDONLY,
    }
}

/// Opens bash's `/dev/tcp/HOST/PORT` or `/dev/udp/HOST/PORT`; `None` for any other path.
fn connect(path: &[u8]) -> Option<io::Result<Fd>> {
    let (protocol, rest) = str::from_utf8(path.strip_prefix(b"/dev/")?).ok()?.split_once('/')?;
    let (host, port) = rest.split_once('/')?;
    let address = (host, port.parse::<u16>().ok()?);
    let udp = || {
        let peer = address.to_socket_addrs()?.next().ok_or(io::ErrorKind::NotFound)?;
        let socket = UdpSocket::bind(if peer.is_ipv4() { "0.0.0.0:0" } else { "[::]:0" })?;
        socket.connect(peer)?;
        Ok(socket.into_raw_fd())
    };
    match protocol {
        "tcp" => Some(TcpStream::connect(address).map(IntoRawFd::into_raw_fd)),
        "udp" => Some(udp()),
        _ => None,
    }
}

#[allow(clippy::unnecessary_cast, reason = "the widths of these fields differ between systems")]
pub(super) fn info(stat: FileStat) -> FileInfo {
    let time = |seconds, nanos| Timestamp { seconds: seconds as i64, nanoseconds: nanos as u32 };
    let mut info = FileInfo::default();
    info.kind = match stat.st_mode & libc::S_IFMT {
        libc::S_IFDIR => FileKind::Directory,
        libc::S_IFLNK => FileKind::Symlink,
        libc::S_IFIFO => FileKind::Fifo,
        libc::S_IFSOCK => FileKind::Socket,
        libc::S_IFCHR => FileKind::CharDevice,
        libc::S_IFBLK => FileKind::BlockDevice,
        _ => FileKind::Regular,
    };
    info.mode = stat.st_mode as u32 & 0o7777;
    info.size = stat.st_size as u64;
    info.user = stat.st_uid;
    info.group = stat.st_gid;
    info.device = stat.st_dev as u64;
    info.inode = stat.st_ino as u64;
    info.modified = time(stat.st_mtime, stat.st_mtime_nsec);
    info.accessed = time(stat.st_atime, stat.st_atime_nsec);
    info
}

pub(super) fn access(path: &[u8], access: Access) -> Result<()> {
    let mode = match access {
        Access::Read => AccessFlags::R_OK,
        Access::Write => AccessFlags::W_OK,
        Access::Execute => AccessFlags::X_OK,
    };
    nix::unistd::faccessat(AT_FDCWD, path, mode, AtFlags::AT_EACCESS).host()
}

pub(super) fn read_dir(directory: &[u8]) -> Result<Vec<DirEntry>> {
    let mut entries = Vec::new();
    for entry in fs::read_dir(path(directory))? {
        let entry = entry?;
        let kind = match entry.file_type() {
            Ok(kind) if kind.is_dir() => Some(FileKind::Directory),
            Ok(kind) if kind.is_file() => Some(FileKind::Regular),
            Ok(kind) if kind.is_symlink() => Some(FileKind::Symlink),
            _ => None,
        };
        entries.push(DirEntry::new(entry.file_name().into_vec(), kind));
    }
    Ok(entries)
}

pub(super) fn time_zone(name: Option<&[u8]>) -> Result<Vec<u8>> {
    /// Real zones take a few kilobytes, and `TZ` may name any file.
    const MAX_SIZE: u64 = 1 << 20;
    let file = match name {
        None => "/etc/localtime".into(),
        Some(name) => {
            let folder = std::env::var_os("TZDIR").unwrap_or_else(|| "/usr/share/zoneinfo".into());
            Path::new(&folder).join(path(name))
        }
    };
    let mut data = Vec::new();
    fs::File::open(file)?.take(MAX_SIZE).read_to_end(&mut data)?;
    Ok(data)
}
