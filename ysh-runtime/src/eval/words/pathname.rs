//! Pathname expansion.

use bstr::ByteSlice;
use ysh_eggex::{Glob, Options};
use ysh_value::Str;

use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::host::{self, DirEntry, FileKind};

/// The options that change which files a glob finds. By default it works as C's `glob` does.
#[derive(Clone, Copy, Default)]
pub(crate) struct Search {
    options: Options,
    finds_hidden: bool,
    finds_dots: bool,
    has_globstar: bool,
}

impl Interp {
    /// Appends the files that match, in order, as the shell's options filter them.
    pub(crate) fn glob_files(&mut self, pattern: &[u8], out: &mut Vec<Str>) -> Result<()> {
        self.glob_filtered(pattern, self.options.has(Opt::ExtGlob), out)
    }

    /// Globs a field. It returns false if the field is to stay as it is.
    pub(super) fn glob_field(
        &mut self,
        pattern: &[u8],
        has_extglob: bool,
        out: &mut Vec<Str>,
    ) -> Result<bool> {
        let extglob = has_extglob || self.options.has(Opt::ExtGlob);
        let options = Options::new().extglob(extglob);
        if !pattern.split_str("/").any(|name| Glob::has_wildcards(name, options)) {
            return Ok(false);
        }
        let before = out.len();
        self.glob_filtered(pattern, extglob, out)?;
        if out.len() == before && self.options.has(Opt::FailGlob) {
            let pattern = Str::from_bytes(&Glob::unescape(pattern));
            if self.language().is_bash() {
                return Err(Unwind::fatal(format!("no match: {pattern}")));
            }
            return Err(Unwind::failure(format!("no file matches '{pattern}' (failglob)")));
        }
        if out.len() == before && self.options.has(Opt::NullGlob) && self.is_typed_ysh() {
            let word = Str::from_bytes(&Glob::unescape(pattern));
            return Err(Unwind::failure(format!("no file matches {word}"))
                .with_hint(format!("to pass it on as it is, put it in quotes: '{word}'")));
        }
        Ok(out.len() > before || self.options.has(Opt::NullGlob))
    }

    fn glob_filtered(&mut self, pattern: &[u8], extglob: bool, out: &mut Vec<Str>) -> Result<()> {
        let ignored = self.string_variable(b"GLOBIGNORE").filter(|list| !list.is_empty());
        let options = Options::new().utf8(self.is_utf8()).extglob(extglob);
        let search = Search {
            options: options.ignore_case(self.options.has(Opt::NoCaseGlob)),
            finds_hidden: ignored.is_some() || self.options.has(Opt::DotGlob),
            finds_dots: ignored.is_none() && !self.options.has(Opt::GlobSkipDots),
            has_globstar: self.options.has(Opt::GlobStar),
        };
        let mut paths = self.find_paths(pattern, search)?;
        for pattern in split_patterns(ignored.as_deref().unwrap_or_default()) {
            let globs = pattern.split_str("/").map(|name| self.cached_glob(name, search.options));
            let globs = globs.collect::<Result<Vec<_>>>()?;
            paths.retain(|path| {
                path.split_str("/").count() != globs.len()
                    || !path.split_str("/").zip(&globs).all(|(name, glob)| glob.is_match(name))
            });
        }
        if self.options.has(Opt::NoDashGlob) {
            paths.retain(|path| !path.starts_with(b"-"));
        }
        if self.language().is_bash() {
            paths.sort_by_cached_key(|path| self.collation_key(path));
        }
        out.extend(paths.into_iter().map(Str::from));
        Ok(())
    }

    /// Whether any pattern of a list with colons matches all of `text`, in any case.
    pub(in crate::eval) fn matches_any(&mut self, patterns: &[u8], text: &[u8]) -> bool {
        let options = Options::new()
            .utf8(self.is_utf8())
            .extglob(self.options.has(Opt::ExtGlob))
            .ignore_case(true);
        split_patterns(patterns)
            .any(|it| self.cached_glob(it, options).is_ok_and(|glob| glob.is_match(text)))
    }

    /// The paths that match, in order of their bytes.
    pub(crate) fn find_paths(&mut self, pattern: &[u8], search: Search) -> Result<Vec<Vec<u8>>> {
        // Each path but a whole match is empty or ends in a slash.
        let mut paths = vec![Vec::new()];
        let mut names = pattern.split_str("/").peekable();
        let mut follows_wildcard = false;
        while let Some(name) = names.next() {
            let is_globstar = search.has_globstar && name == b"**";
            while is_globstar && names.next_if(|next| *next == b"**").is_some() {}
            let is_last = names.peek().is_none();
            if is_globstar {
                let lists_links = names.peek().is_some_and(|next| next.is_empty());
                paths = self.descend(paths, search, is_last, lists_links)?;
                // bash keeps the slash of the folder before `**` only if that was written out.
                if is_last && follows_wildcard && self.language().is_bash() {
                    for path in &mut paths {
                        path.pop_if(|last| *last == b'/');
                    }
                }
                follows_wildcard = true;
            } else if Glob::has_wildcards(name, search.options) {
                paths = self.match_entries(&paths, name, search, is_last)?;
                follows_wildcard = true;
            } else {
                let name = Glob::unescape(name);
                for path in &mut paths {
                    path.extend_from_slice(&name);
                    path.extend((!is_last).then_some(b'/'));
                }
                if is_last {
                    paths.retain(|path| self.host.lstat(path).is_ok());
                }
            }
        }
        paths.sort_unstable();
        Ok(paths)
    }

    fn match_entries(
        &mut self,
        folders: &[Vec<u8>],
        pattern: &[u8],
        search: Search,
        is_last: bool,
    ) -> Result<Vec<Vec<u8>>> {
        let glob = self.cached_glob(pattern, search.options)?;
        let slash = if is_last { &b""[..] } else { b"/" };
        let mut found = Vec::new();
        for folder in folders {
            let Some(entries) = self.list(folder)? else { continue };
            let dots = [&b"."[..], b".."].into_iter();
            let dots = dots.filter(|name| search.finds_dots && glob.is_file_match(name));
            let entries = entries.iter().filter(|it| is_last || it.kind != Some(FileKind::Regular));
            let names = entries.map(|entry| &entry.name[..]).filter(|name| {
                if search.finds_hidden { glob.is_match(name) } else { glob.is_file_match(name) }
            });
            let paths = dots.chain(names).map(|name| [folder, name, slash].concat());
            glob.within_limit(|_| found.extend(paths))?;
        }
        Ok(found)
    }

    /// `**`: the folders with all the folders below them, and if it `is_last` the files too.
    /// It never goes through a symbolic link, so it ends.
    fn descend(
        &mut self,
        mut pending: Vec<Vec<u8>>,
        search: Search,
        is_last: bool,
        lists_links: bool,
    ) -> Result<Vec<Vec<u8>>> {
        let mut found = Vec::new();
        let mut starts = pending.len();
        while let Some(folder) = pending.pop() {
            let is_start = pending.len() < starts;
            starts = starts.min(pending.len());
            let entries = self.list(&folder)?;
            for entry in entries.iter().flatten() {
                if entry.name.starts_with(b".") && !search.finds_hidden {
                    continue;
                }
                let path = [&folder[..], &entry.name].concat();
                match entry.kind.or_else(|| Some(self.host.lstat(&path).ok()?.kind)) {
                    Some(FileKind::Directory) => pending.push([&path[..], b"/"].concat()),
                    Some(FileKind::Symlink) if lists_links => {
                        found.push([&path[..], b"/"].concat())
                    }
                    _ => {}
                }
                found.extend(is_last.then_some(path));
            }
            if !is_last || (is_start && entries.is_some() && !folder.is_empty()) {
                found.push(folder);
            }
        }
        // One start may lie below another.
        found.sort_unstable();
        found.dedup();
        Ok(found)
    }

    /// The entries of a folder, or `None` if it cannot be read.
    fn list(&mut self, folder: &[u8]) -> Result<Option<Vec<DirEntry>>> {
        self.step()?;
        match self.host.read_dir(if folder.is_empty() { b"." } else { folder }) {
            Err(error) if error.kind() == host::ErrorKind::NotPermitted => {
                Err(Unwind::host("can't expand a glob", &error))
            }
            listing => Ok(listing.ok()),
        }
    }
}

/// Cuts `GLOBIGNORE` at each colon that is not escaped or in brackets.
fn split_patterns(list: &[u8]) -> impl Iterator<Item = &[u8]> {
    let (mut depth, mut is_escaped) = (0_usize, false);
    let is_separator = move |byte: &u8| {
        match byte {
            _ if std::mem::take(&mut is_escaped) => {}
            b'\\' => is_escaped = true,
            b'[' | b'(' => depth += 1,
            b']' | b')' => depth = depth.saturating_sub(1),
            b':' => return depth == 0,
            _ => {}
        }
        false
    };
    list.split(is_separator).filter(|pattern| !pattern.is_empty())
}
