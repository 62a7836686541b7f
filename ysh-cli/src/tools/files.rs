//! Finding, reading and replacing scripts.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use ysh_syntax::ParseOptions;
use ysh_syntax::lint::dialect_of;

use super::Dialect;
use crate::settings::{Finder, Patterns};

/// Enough of a file to hold its `#!` line.
const HEAD_BYTES: u64 = 256;

/// The largest file that a `use` or a `source` is followed into.
const MAX_IMPORT_BYTES: u64 = 16 << 20;

pub(super) struct Script {
    /// `-` for standard input that has been given no name.
    pub path: PathBuf,
    pub is_standard_input: bool,
    pub text: Vec<u8>,
    pub options: ParseOptions,
}

/// The text of a file that a script loads: a bundled library or a regular file.
pub(crate) fn read_script(path: &Path) -> Option<Vec<u8>> {
    let name = path.as_os_str().as_encoded_bytes();
    if name.starts_with(b"///") {
        return ysh_runtime::internal::bundled_file(name).map(<[u8]>::to_vec);
    }
    let metadata = fs::metadata(path).ok()?;
    (metadata.is_file() && metadata.len() <= MAX_IMPORT_BYTES).then(|| fs::read(path).ok())?
}

/// The scripts in a folder, down to `depth`, without those that git ignores.
pub(crate) fn scripts_in(folder: &Path, depth: Option<usize>) -> Vec<PathBuf> {
    let is_wanted = move |entry: &ignore::DirEntry| depth.is_none_or(|most| entry.depth() <= most);
    scripts_where(folder, is_wanted).into_iter().flatten().collect()
}

/// The scripts in a folder, without those that git ignores or a `ysh.toml` excludes.
pub(super) fn scripts_except(
    folder: &Path,
    excluded: Option<Patterns>,
) -> Vec<Result<PathBuf, ignore::Error>> {
    let settings = Mutex::new(Finder::default());
    let is_wanted = move |entry: &ignore::DirEntry| {
        let (path, is_folder) = (entry.path(), entry.file_type().is_some_and(|it| it.is_dir()));
        !excluded.as_ref().is_some_and(|it| it.match_entry(path, is_folder))
            && !settings.lock().is_ok_and(|mut it| it.excludes_entry(path, is_folder) == Ok(true))
    };
    scripts_where(folder, is_wanted)
}

fn scripts_where(
    folder: &Path,
    is_wanted: impl Fn(&ignore::DirEntry) -> bool + Send + Sync + 'static,
) -> Vec<Result<PathBuf, ignore::Error>> {
    let walk = ignore::WalkBuilder::new(folder)
        .hidden(false)
        .require_git(false)
        .filter_entry(move |entry| entry.file_name() != ".git" && is_wanted(entry))
        .sort_by_file_name(Ord::cmp)
        .build();
    let is_script = |entry: &ignore::DirEntry| {
        // A file that cannot be read is still a script if its name says so, and is reported later.
        let mut head = Vec::new();
        entry.file_type().is_some_and(|kind| kind.is_file()) && {
            _ = File::open(entry.path())
                .and_then(|file| file.take(HEAD_BYTES).read_to_end(&mut head));
            dialect_of(Some(entry.path()), &head).is_some()
        }
    };
    let shortened = |path: &Path| {
        path.strip_prefix("./").ok().filter(|it| *it != "-").unwrap_or(path).to_owned()
    };
    let entries = walk.filter(|entry| entry.as_ref().map_or(true, is_script));
    entries.map(|entry| entry.map(|entry| shortened(entry.path()))).collect()
}

impl Script {
    pub fn standard_input() -> io::Result<Vec<u8>> {
        let mut text = Vec::new();
        io::stdin().read_to_end(&mut text).map(|_| text)
    }

    pub fn read(
        path: &Path,
        is_standard_input: bool,
        dialect: Option<Dialect>,
    ) -> io::Result<Self> {
        let text = if is_standard_input { Self::standard_input()? } else { fs::read(path)? };
        let options = match dialect.map(Dialect::options).or_else(|| dialect_of(Some(path), &text))
        {
            Some(options) => options,
            None if text.starts_with(b"#!") => {
                return Err(io::Error::other(
                    "its #! line names neither YSH nor sh; say which with --dialect",
                ));
            }
            None if path != "-" && is_only_sh(&text) => ParseOptions::OSH,
            None => Dialect::of_program().options(),
        };
        Ok(Self { path: path.to_owned(), is_standard_input, text, options })
    }

    /// Replaces the file's content in one step, keeping its mode, its owner and any link to it.
    pub fn replace(&self, text: &[u8]) -> io::Result<()> {
        crate::unix::replace::replace_file(self.path.as_ref(), text)
    }
}

/// Whether the text parses as sh and not as YSH.
fn is_only_sh(text: &[u8]) -> bool {
    let parses = |options| ysh_syntax::check(text, options).is_empty();
    !parses(ParseOptions::YSH) && parses(ParseOptions::OSH)
}
