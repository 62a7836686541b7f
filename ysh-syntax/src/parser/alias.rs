//! Aliases, which are replaced in the text before it is parsed.

use super::Parser;
use crate::lexer::{is_blank, shell};
use crate::source::Replacement;
use crate::{Aliases, MAX_NESTING, ParseOptions};

/// How much text aliases may add to one command. Aliases that each use the next one twice double it.
const MAX_GROWTH: usize = 4 << 20;

#[derive(Default)]
pub(super) struct State<'a> {
    pub(super) table: Option<&'a dyn Aliases>,
    /// The aliases whose text the cursor is in, outermost first. They are not replaced again.
    active: Vec<Active>,
    /// Every replacement, with the range that its text had when it was made.
    log: Vec<Replacement>,
    growth: usize,
}

#[derive(Clone)]
pub(super) struct Active {
    /// Its index in the log.
    entry: usize,
    end: usize,
    /// Whether its text ends in a blank, which makes the next word a candidate too.
    chains: bool,
}

impl State<'_> {
    pub(super) fn save(&self) -> (usize, Vec<Active>) {
        (self.log.len(), self.active.clone())
    }

    /// The replacements that are not inside others, with their final ranges.
    pub(super) fn into_replacements(self) -> Vec<Replacement> {
        let mut outermost: Vec<Replacement> = Vec::new();
        for entry in self.log {
            match outermost.last_mut() {
                Some(outer) if entry.range.start < outer.range.end => {
                    let end = outer.range.end + entry.range.len();
                    outer.range.end = end.saturating_sub(entry.name.len()).max(outer.range.start);
                }
                _ => outermost.push(entry),
            }
        }
        outermost
    }
}

impl Parser<'_> {
    /// Whether the cursor is in the text of an alias.
    pub(crate) fn is_in_alias(&self) -> bool {
        self.aliases.active.iter().any(|alias| alias.end > self.pos)
    }

    /// Replaces the next word for as long as it is an alias, and says whether it was one.
    ///
    /// Only a command's name and the word after an alias that ends in a blank are candidates.
    #[inline]
    pub(crate) fn expand_aliases(&mut self, is_command_name: bool) -> bool {
        let may_apply = is_command_name || !self.aliases.active.is_empty();
        self.aliases
            .table
            .is_some_and(|table| may_apply && self.expand_with(table, is_command_name))
    }

    fn expand_with(&mut self, table: &dyn Aliases, is_command_name: bool) -> bool {
        let mut candidate = is_command_name;
        let mut expanded = false;
        loop {
            let pos = self.pos;
            while let Some(left) = self.aliases.active.pop_if(|alias| alias.end <= pos) {
                candidate |= left.chains;
            }
            let (name, state) = (self.bare_word(), &self.aliases);
            if !candidate || name.is_empty() || self.is_never_alias(name) {
                return expanded;
            }
            let is_active = state.active.iter().any(|alias| state.log[alias.entry].name == name);
            let Some(text) = table.lookup(name).filter(|_| !is_active) else { return expanded };
            self.replace_word(name.to_vec(), &text);
            self.blanks();
            expanded = true;
        }
    }

    /// A descriptor's number is no word, and POSIX protects the reserved words.
    fn is_never_alias(&self, word: &[u8]) -> bool {
        const RESERVED: &str =
            "! { } [[ ]] case do done elif else esac fi for function if in select then until while";
        shell::redirect(self.rest()).is_some()
            || self.has(ParseOptions::BASH_POSIX)
                && RESERVED.split(' ').any(|it| it.as_bytes() == word)
    }

    fn replace_word(&mut self, name: Vec<u8>, text: &[u8]) {
        self.aliases.growth += text.len() + name.len();
        if self.aliases.growth > MAX_GROWTH {
            let message = "aliases add more than the limit of 4 MiB to this command";
            return self.fail(self.ahead(name.len()), message, "");
        }
        if self.aliases.active.len() >= MAX_NESTING {
            return self.too_deep();
        }
        let start = self.pos;
        self.splice(start..start + name.len(), text);
        let state = &mut self.aliases;
        for outer in &mut state.active {
            outer.end = (outer.end + text.len()).saturating_sub(name.len());
        }
        let end = start + text.len();
        let chains = text.last().copied().is_some_and(is_blank);
        state.active.push(Active { entry: state.log.len(), end, chains });
        state.log.push(Replacement { range: start..end, name });
    }

    fn splice(&mut self, range: std::ops::Range<usize>, text: &[u8]) {
        self.end = self.end + text.len() - range.len();
        self.failed_guesses.split_off(&range.start);
        self.text.splice(range, text.iter().copied());
    }

    /// Undoes the replacements made since [`State::save`].
    pub(super) fn restore_aliases(&mut self, (len, active): (usize, Vec<Active>)) {
        for entry in self.aliases.log.split_off(len).into_iter().rev() {
            self.splice(entry.range, &entry.name);
        }
        self.aliases.active = active;
    }
}
