//! Keeps compiled the patterns that are given as strings.

use foldhash::HashMap;
use ysh_eggex::Options;

use crate::base::error::Result;
use crate::base::shortcuts::{Shortcut, Shortcuts};

/// Past this many patterns the cache starts again, so a script that makes them up does not grow.
const CAPACITY: usize = 256;

pub(super) struct Cache<T> {
    /// Made on first use, as seeding a hasher has a cost.
    entries: Option<HashMap<Box<[u8]>, Compiled<T>>>,
}

/// One text, under each set of options that it has been used with.
type Compiled<T> = Vec<(Options, T)>;

impl<T> Default for Cache<T> {
    fn default() -> Self {
        Self { entries: None }
    }
}

impl<T: Clone> Cache<T> {
    #[inline]
    pub(super) fn get(
        &mut self,
        text: &[u8],
        options: Options,
        shortcuts: Shortcuts,
        compile: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        if !shortcuts.has(Shortcut::PatternCache) {
            return compile();
        }
        let entries = self.entries.get_or_insert_default();
        let mut known = entries.get(text).into_iter().flatten();
        if let Some((_, compiled)) = known.find(|(own, _)| *own == options) {
            return Ok(compiled.clone());
        }
        let compiled = compile()?;
        if entries.len() >= CAPACITY {
            entries.clear();
        }
        entries.entry(text.into()).or_default().push((options, compiled.clone()));
        Ok(compiled)
    }
}
