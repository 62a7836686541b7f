//! The expanded text of a word, with the quoting of each stretch of it.

use ysh_syntax::ast::AllElements;
use ysh_value::Str;

use super::KEPT_CAPACITY;
use super::text::Expansion;
use crate::base::error::Result;
use crate::base::options::Opt;
use crate::code::word::{Part, PartKind, Quoting};
use crate::eval::Interp;

#[derive(Default)]
pub(super) struct Runs {
    text: Vec<u8>,
    /// Where each run ends, and its quoting.
    ends: Vec<(usize, Option<Quoting>)>,
    /// Whether the elements of a list become fields. If not, they are joined.
    makes_fields: bool,
    /// A quoted list, such as `"$@"`, had no elements.
    pub(super) has_empty_list: bool,
}

/// A stretch of text with its quoting, which is `None` for the gap between two elements of a list.
pub(super) type Run<'a> = (&'a [u8], Option<Quoting>);

impl Runs {
    pub(super) fn push(&mut self, text: &[u8], quoting: Quoting) -> Result<()> {
        Str::check_len(self.text.len() + text.len())?;
        self.text.extend_from_slice(text);
        self.ends.push((self.text.len(), Some(quoting)));
        Ok(())
    }

    /// All the text, as if it were quoted.
    pub(super) fn text(&self) -> &[u8] {
        &self.text
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = Run<'_>> {
        let mut start = 0;
        let ends = self.ends.iter();
        ends.map(move |&(end, quoting)| {
            (&self.text[std::mem::replace(&mut start, end)..end], quoting)
        })
    }

    /// Whether there is more than one element of a list in it.
    pub(super) fn has_gaps(&self) -> bool {
        self.ends.iter().any(|(_, quoting)| quoting.is_none())
    }

    /// Removes the first byte, if it is unquoted and one of `wanted`.
    pub(super) fn take_first(&mut self, wanted: &[u8]) -> Option<u8> {
        let (text, quoting) = self.iter().find(|(text, _)| !text.is_empty())?;
        if quoting == Some(Quoting::Quoted) || !wanted.contains(&text[0]) {
            return None;
        }
        for (end, _) in &mut self.ends {
            *end = end.saturating_sub(1);
        }
        Some(self.text.remove(0))
    }

    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
        self.has_empty_list = false;
    }
}

impl Interp {
    /// Lends empty runs. Unless it `makes_fields`, lists are joined as they are added.
    pub(super) fn with_runs<T>(
        &mut self,
        makes_fields: bool,
        body: impl FnOnce(&mut Self, &mut Runs) -> T,
    ) -> T {
        let mut runs = self.expand.spare_runs.pop().unwrap_or_default();
        runs.makes_fields = makes_fields;
        let result = body(self, &mut runs);
        if runs.text.capacity().max(runs.ends.capacity()) <= KEPT_CAPACITY {
            runs.clear();
            self.expand.spare_runs.push(runs);
        }
        result
    }

    pub(super) fn add_parts(&mut self, parts: &[Part], runs: &mut Runs) -> Result<()> {
        parts.iter().try_for_each(|part| self.add_part(part, runs))
    }

    pub(super) fn add_part(&mut self, part: &Part, runs: &mut Runs) -> Result<()> {
        match &part.kind {
            PartKind::Text(text) => runs.push(text, part.quoting),
            PartKind::Var(var) if self.referred_list(*var).is_none() => {
                runs.push(&self.part_text(part)?, part.quoting)
            }
            _ => {
                let expansion = self.expand_part(part)?;
                self.add_expansion(expansion, part, runs)
            }
        }
    }

    pub(super) fn add_expansion(
        &mut self,
        expansion: Expansion<'_>,
        part: &Part,
        runs: &mut Runs,
    ) -> Result<()> {
        let quoting = part.quoting;
        match expansion {
            Expansion::Text(text) => runs.push(&text, quoting),
            Expansion::Word(word) => {
                runs.push(b"", quoting)?;
                self.add_parts(&word.parts, runs)
            }
            Expansion::List(items, all) if !runs.makes_fields || self.joins(all, quoting) => {
                let joined = self.join_list(&items, all).map_err(|error| error.at(part.span))?;
                runs.push(&joined, quoting)
            }
            // bash joins the elements before it splits them.
            Expansion::List(items, _)
                if quoting == Quoting::Split
                    && self.language().is_bash()
                    && !self.ifs()?.text().is_empty() =>
            {
                runs.push(&self.join_list(&items, AllElements::Star)?, quoting)
            }
            Expansion::List(items, _) => {
                runs.has_empty_list |= items.is_empty() && quoting == Quoting::Quoted;
                for (index, item) in items.iter().enumerate() {
                    if index > 0 {
                        runs.ends.push((runs.text.len(), None));
                    }
                    runs.push(item, quoting)?;
                }
                Ok(())
            }
        }
    }

    /// Whether a list is one field even among the words of a command, as `"$*"` is.
    fn joins(&self, all: AllElements, quoting: Quoting) -> bool {
        all == AllElements::Star
            && (quoting == Quoting::Quoted || self.options.has(Opt::SimpleWordEval))
    }
}
