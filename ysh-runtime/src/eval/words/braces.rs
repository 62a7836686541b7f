//! Brace expansion: `{a,b}` and `{1..9}`.
//!
//! The words are never listed in advance. Each is picked out of the tree by its number.

use ysh_syntax::MAX_NESTING;
use ysh_value::Str;

use super::runs::Runs;
use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::code::VarRef;
use crate::code::braces::{Braces, Item, Range, Sequence};
use crate::code::word::{Part, PartKind, Quoting, tilde_name};
use crate::eval::Interp;

/// The most words that one word may expand to.
const MAX_WORDS: u64 = 10_000_000;
/// The most text in all of them.
const MAX_BYTES: usize = 1 << 27;

impl Range {
    fn get(&self, index: u64) -> Str {
        let value = (i128::from(self.first) + self.step * i128::from(index)) as i64;
        match self.width {
            None => Str::from_bytes(&[value as u8]),
            Some(0) => Str::from_int(value),
            Some(width) => {
                let (sign, digits) =
                    (if value < 0 { "-" } else { "" }, value.unsigned_abs().to_string());
                let zeros = "0".repeat(width.saturating_sub(sign.len() + digits.len()));
                Str::from_bytes([sign, &zeros, &digits].concat().as_bytes())
            }
        }
    }
}

/// A piece of one of the words.
enum Piece {
    Literal(Str),
    Part(usize),
}

impl Sequence {
    /// Appends the pieces of word number `index`, with neighbouring literals joined.
    fn select(&self, mut index: u64, out: &mut Vec<Piece>) {
        let mut remaining = self.count;
        for item in &self.items {
            let mut chosen = 0;
            if let count @ 2.. = item.count() {
                remaining /= count;
                (chosen, index) = (index / remaining, index % remaining);
            }
            let text = match item {
                Item::Literal(text) => text.clone(),
                Item::Range(range) => range.get(chosen),
                Item::Part(part) => {
                    out.push(Piece::Part(*part));
                    continue;
                }
                Item::Choice(all) => {
                    let (before, alternative) = &all[all.partition_point(|it| it.0 <= chosen) - 1];
                    alternative.select(chosen - before, out);
                    continue;
                }
            };
            match out.last_mut() {
                Some(Piece::Literal(last)) => last.push_bytes(&text),
                _ => out.push(Piece::Literal(text)),
            }
        }
    }
}

impl Interp {
    pub(super) fn expand_braces(&mut self, braces: &Braces, out: &mut Vec<Str>) -> Result<()> {
        let result = self.with_runs(true, |interp, runs| {
            if !interp.options.has(Opt::BraceExpand) {
                let piece = |(index, part): (usize, &Part)| match &part.kind {
                    PartKind::Text(text) if part.quoting == Quoting::Literal => {
                        Piece::Literal(text.clone())
                    }
                    _ => Piece::Part(index),
                };
                let pieces: Vec<_> = braces.parts.iter().enumerate().map(piece).collect();
                return interp.expand_pieces(braces, &pieces, runs, out);
            }
            let Some(tree) = &braces.tree else {
                return Err(Unwind::limit(format!("braces nest past the limit of {MAX_NESTING}")));
            };
            if tree.count > MAX_WORDS {
                let message = format!("brace expansion is over the limit of {MAX_WORDS} words");
                return Err(Unwind::limit(message));
            }
            ysh_value::gc::check_room(tree.count as usize * size_of::<ysh_value::Value>())?;
            let (mut pieces, mut size) = (Vec::new(), 0);
            for index in 0..tree.count {
                interp.step()?;
                pieces.clear();
                tree.select(index, &mut pieces);
                interp.expand_pieces(braces, &pieces, runs, out)?;
                size += runs.text().len();
                if size > MAX_BYTES {
                    return Err(Unwind::limit(format!(
                        "brace expansion is over the limit of {MAX_BYTES} bytes"
                    )));
                }
            }
            Ok(())
        });
        result.map_err(|error| error.at(braces.span))
    }

    /// bash expands braces in the text of a word, so `{$a,b}c` has `$ac`. This gives that variable,
    /// and how much of the `next` piece its name takes.
    fn longer_name(&mut self, part: &Part, next: Option<&Piece>) -> Option<(VarRef, usize)> {
        let (PartKind::Var(var), Some(Piece::Literal(text))) = (&part.kind, next) else {
            return None;
        };
        let length =
            text.iter().take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'_').count();
        let is_open =
            part.quoting == Quoting::Split && !self.source().slice(part.span).ends_with(b"}");
        if length == 0 || !is_open || !self.language().is_bash() {
            return None;
        }
        let name = [self.store.name(var.id), &text[..length]].concat();
        Some((self.var(&name), length))
    }

    fn expand_pieces(
        &mut self,
        braces: &Braces,
        pieces: &[Piece],
        runs: &mut Runs,
        out: &mut Vec<Str>,
    ) -> Result<()> {
        runs.clear();
        let mut taken = 0;
        for (index, piece) in pieces.iter().enumerate() {
            let taken_before = std::mem::take(&mut taken);
            match piece {
                Piece::Part(part)
                    if let Some((var, length)) =
                        self.longer_name(&braces.parts[*part], pieces.get(index + 1)) =>
                {
                    let Part { quoting, span, .. } = braces.parts[*part];
                    self.add_part(&Part { kind: PartKind::Var(var), quoting, span }, runs)?;
                    taken = length;
                }
                Piece::Part(part) => self.add_part(&braces.parts[*part], runs)?,
                Piece::Literal(text)
                    if index == 0
                        && let Some(name) = tilde_name(text, pieces.len() == 1) =>
                {
                    runs.push(&self.tilde_text(name)?, Quoting::Quoted)?;
                    runs.push(&text[1 + name.len()..], Quoting::Literal)?;
                }
                Piece::Literal(text) => runs.push(&text[taken_before..], Quoting::Literal)?,
            }
        }
        self.make_fields(runs, braces.has_extglob, out)
    }
}
