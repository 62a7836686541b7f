//! The methods of `io` that work on files by name.

use sha2::{Digest, Sha256};
use ysh_value::{Dict, List, Str, Value};

use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::{Args, Func};
use crate::host::{self, ErrorKind, Fd, FileKind, OpenMode};
use crate::library::funcs::encodings::to_base16;
use crate::library::funcs::paths::joined;

pub(crate) static FUNCS: &[Func] = &[
    Func::new(
        "io.readFile(path: Str) -> Str
Every byte of a file. If it cannot be read, that is an error with code 1, and _error.path names it.

    echo hello > greeting
    echo $[len(io.readFile('greeting'))]  # => 6",
        |interp, args| {
            let path = args.get::<&Str>(1)?;
            Ok(interp.read_file(path).map_err(|it| failed("read", path, &it))?.into())
        },
    ),
    Func::new(
        "io.writeFile(path: Str, text: Str) -> Null
Makes a file hold the text. It is replaced in one step, so a reader sees all of the old text or all of
the new. It keeps its mode, and a symbolic link to it stays a link. A device or a pipe is written to.

    call io.writeFile('note', 'first')
    cat note  # => first",
        write_file,
    ),
    Func::new(
        "io.stat(path: Str) -> Dict|Null
Describes a file, or gives null if there is none. `kind` is file, dir, link or other: a link is not
followed. `size` is in bytes, `mode` has the permission bits, and `mtime` is in seconds since 1970.

    echo hello > greeting
    echo $[io.stat('greeting').size] $[io.stat('.').kind] $[io.stat('absent')]  # => 6 dir null",
        stat,
    ),
    Func::new(
        "io.walk(folder: Str) -> List[Str]
The paths of everything below a folder, hidden files too, sorted by bytes. Links are listed and not
followed. A folder that cannot be read is an error.

    mkdir -p top/sub; touch top/sub/b top/a
    echo @[io.walk('top')]  # => top/a top/sub top/sub/b",
        walk,
    ),
    Func::new(
        "io.hashFile(path: Str) -> Str
The SHA-256 hash of a file, as 64 hex digits. It reads a block at a time, so the file may be of any size.

    printf abc > letters
    echo $[io.hashFile('letters')[:16]]  # => ba7816bf8f01cfea",
        |interp, args| {
            let path = args.get::<&Str>(1)?;
            let fd = interp.open(path, OpenMode::Read).map_err(|it| failed("read", path, &it))?;
            let hash = hash(interp, fd, path);
            interp.close(fd);
            hash
        },
    ),
];

fn failed(verb: &str, path: &Str, error: &host::Error) -> Unwind {
    let unwind = Unwind::host(format!("can't {verb} '{path}'"), error)
        .with_properties(Dict::from_iter([("path", path.clone().into())]))
        .into_raised();
    match ysh_value::hidden_bytes(path) {
        Some(hint) => unwind.with_hint(hint),
        None if path.starts_with(b"~") => unwind.with_hint("~ is text in a string: use ENV.HOME"),
        None => unwind,
    }
}

fn write_file(interp: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let (path, text) = (args.get::<&Str>(1)?, args.get::<&Str>(2)?);
    // These may lead to a regular file, which others go on writing through the descriptor.
    let names_descriptor =
        ["/dev/std", "/dev/fd/", "/proc/"].iter().any(|it| path.starts_with(it.as_bytes()));
    if names_descriptor || interp.host.stat(path).is_ok_and(|info| !info.is_file()) {
        let fd = interp.open(path, OpenMode::Append).map_err(|it| failed("write", path, &it))?;
        let written = interp.write_to(fd, text);
        interp.close(fd);
        written.map_err(Unwind::into_raised)?;
    } else {
        interp.host.replace_file(path, text).map_err(|it| failed("write", path, &it))?;
    }
    Ok(Value::Null)
}

fn is_absent(error: &host::Error) -> bool {
    matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotDirectory)
}

fn stat(interp: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let path = args.get::<&Str>(1)?;
    let info = match interp.host.lstat(path) {
        Ok(info) => info,
        Err(error) if is_absent(&error) => return Ok(Value::Null),
        Err(error) => return Err(failed("look at", path, &error)),
    };
    let kind = match info.kind {
        FileKind::Regular => "file",
        FileKind::Directory => "dir",
        FileKind::Symlink => "link",
        _ => "other",
    };
    let mtime = info.modified.seconds as f64 + f64::from(info.modified.nanoseconds) / 1e9;
    let entries = [
        ("kind", kind.into()),
        ("size", Value::Int(info.size.try_into().unwrap_or(i64::MAX))),
        ("mode", Value::Int(info.mode.into())),
        ("mtime", mtime.into()),
    ];
    Ok(Dict::from_iter(entries).into())
}

fn walk(interp: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let top = args.get::<&Str>(1)?;
    let (paths, mut folders) = (List::new(), vec![top.clone()]);
    while let Some(folder) = folders.pop() {
        interp.step()?;
        let entries = match interp.host.read_dir(&folder) {
            Ok(entries) => entries,
            // It has been removed since it was listed.
            Err(error) if is_absent(&error) && folder != *top => continue,
            Err(error) => return Err(failed("list", &folder, &error)),
        };
        for entry in entries {
            let path = joined(&folder, &entry.name)?;
            let kind = entry.kind.or_else(|| Some(interp.host.lstat(&path).ok()?.kind));
            if kind == Some(FileKind::Directory) {
                folders.push(path.clone());
            }
            paths.try_push(path.into())?;
        }
    }
    paths.borrow_mut().sort_unstable_by(|a, b| a.as_str().cmp(&b.as_str()));
    Ok(paths.into())
}

fn hash(interp: &mut Interp, fd: Fd, path: &Str) -> Result<Value> {
    let (mut hasher, mut block) = (Sha256::new(), vec![0; 1 << 16]);
    loop {
        match interp.host.read(fd, &mut block) {
            Ok(0) => return to_base16(&hasher.finalize()),
            Ok(len) => hasher.update(&block[..len]),
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(failed("read", path, &error)),
        }
        interp.step()?;
    }
}
