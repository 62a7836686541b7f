//! Paths as text. Nothing here looks at a file.

use bstr::ByteSlice;
use ysh_value::{Str, Value};

use crate::base::error::Result;
use crate::eval::Interp;
use crate::eval::native::{Args, Func};

pub(super) static FUNCS: &[Func] = &[
    Func::new(
        "basename(path: Str, suffix: Str = '') -> Str
The last name in a path, as the basename program gives it. A suffix is removed, unless it is the whole
name.

    echo $[basename('/srv/app/')] $[basename('src/main.c', '.c')]  # => app main",
        |_, args| {
            let name = basename(args.get::<&Str>(0)?);
            let stem = args.optional::<&Str>(1)?.and_then(|it| name.strip_suffix(it.as_bytes()));
            Ok(stem.filter(|stem| !stem.is_empty()).unwrap_or(name).into())
        },
    ),
    Func::new(
        "dirname(path: Str) -> Str
The path without its last name, as the dirname program gives it.

    echo $[dirname('/srv/app/')] $[dirname('main.c')]  # => /srv .",
        |_, args| {
            let path = without_final_slashes(args.get::<&Str>(0)?);
            let folder = path.rfind_byte(b'/').map(|at| without_final_slashes(&path[..=at]));
            Ok(folder.unwrap_or(b".").into())
        },
    ),
    Func::new(
        "extension(path: Str) -> Str
What follows the last dot in the last name of a path, or ''. A dot that starts the name does not count.

    echo $[extension('logs/a.tar.gz')] \"[$[extension('.profile')]]\"  # => gz []",
        |_, args| {
            let name = basename(args.get::<&Str>(0)?).trim_start_with(|letter| letter == '.');
            Ok(name.rsplit_once_str(".").map_or(&b""[..], |(_, extension)| extension).into())
        },
    ),
    Func::new(
        "joinPath(first: Str, ...rest) -> Str
The parts with a slash between them. A part that starts with a slash replaces all before it.

    echo $[joinPath('src/', 'lib', 'a.c')] $[joinPath('src', '/etc')]  # => src/lib/a.c /etc",
        join_path,
    ),
];

/// The root keeps its one slash.
fn without_final_slashes(path: &[u8]) -> &[u8] {
    &path[..path.rfind_not_byteset(b"/").map_or(path.len().min(1), |last| last + 1)]
}

fn basename(path: &[u8]) -> &[u8] {
    match without_final_slashes(path) {
        root @ b"/" => root,
        path => path.rsplit_once_str("/").map_or(path, |(_, name)| name),
    }
}

fn join_path(_: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let mut path = Str::new();
    for at in 0..args.positional.len() {
        path = joined(&path, args.get::<&Str>(at)?)?;
    }
    Ok(path.into())
}

pub(crate) fn joined(folder: &[u8], name: &[u8]) -> Result<Str> {
    Ok(match (folder, name) {
        ([], _) | (_, [b'/', ..]) => name.into(),
        ([.., b'/'], _) => Str::concat(&[folder, name])?,
        _ => Str::concat(&[folder, b"/", name])?,
    })
}
