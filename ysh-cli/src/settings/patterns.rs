//! Patterns for paths, written as in `.gitignore`.

use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::absolute;

#[derive(Clone)]
pub(crate) struct Patterns {
    /// Where a pattern with a slash starts.
    folder: PathBuf,
    matcher: Gitignore,
}

impl Patterns {
    /// The error is the index of a bad pattern, and what is wrong with it.
    pub(crate) fn new<'a>(
        folder: &Path,
        patterns: impl IntoIterator<Item = &'a str>,
    ) -> Result<Self, (usize, String)> {
        let describe = |error| match error {
            ignore::Error::Glob { err, .. } => format!("bad pattern: {err}"),
            error => format!("bad pattern: {error}"),
        };
        let folder = absolute(folder);
        let mut builder = GitignoreBuilder::new(".");
        builder.allow_unclosed_class(false);
        for (index, pattern) in patterns.into_iter().enumerate() {
            let within = Path::new(pattern).strip_prefix(&folder).ok().and_then(Path::to_str);
            let anchored = within.or(pattern.strip_prefix("./")).map(|rest| format!("/{rest}"));
            let line = anchored.as_deref().unwrap_or(pattern);
            builder.add_line(None, line).map_err(|error| (index, describe(error)))?;
        }
        Ok(Self { folder, matcher: builder.build().map_err(|error| (0, describe(error)))? })
    }

    /// Whether they match the path itself.
    pub(crate) fn match_entry(&self, path: &Path, is_folder: bool) -> bool {
        self.relative(path).is_some_and(|it| self.matcher.matched(it, is_folder).is_ignore())
    }

    /// Whether they match the file or a folder above it.
    pub(crate) fn cover(&self, file: &Path) -> bool {
        let is_matched = |it| self.matcher.matched_path_or_any_parents(it, false).is_ignore();
        self.relative(file).is_some_and(is_matched)
    }

    /// Outside the folder, only a pattern without a slash can match.
    fn relative(&self, path: &Path) -> Option<PathBuf> {
        if self.matcher.is_empty() {
            return None;
        }
        let path = absolute(path);
        let shared = self.folder.ancestors().find(|above| path.starts_with(above))?;
        let rest = path.strip_prefix(shared).ok()?;
        Some(if shared == self.folder { rest.to_owned() } else { Path::new("..").join(rest) })
    }
}
