//! Brace expansion: `{a,b}` and `{1..9}`.
//!
//! The words are never listed in advance. Each is picked out of the tree by its number.

use bstr::ByteSlice;
use ysh_value::Str;

use super::runs::Runs;
use super::tilde::tilde_name;
use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::base::source::Span;
use crate::code::word::{Part, PartKind, Quoting, Word};
use crate::eval::Interp;

/// The most words that one word may expand to.
const MAX_WORDS: u64 = 10_000_000;
/// The most text in all of them.
const MAX_BYTES: usize = 1 << 27;
const MAX_NESTING: usize = ysh_syntax::MAX_NESTING;

/// A word with at least one brace expansion.
pub(crate) struct Braces {
    parts: Box<[Part]>,
    /// `None` if it nests past the limit.
    tree: Option<Sequence>,
    has_extglob: bool,
    span: Span,
}

/// Items that are joined, in every combination.
struct Sequence {
    items: Vec<Item>,
    count: u64,
}

enum Item {
    Literal(Str),
    /// One of the word's parts that is not unquoted text, by index.
    Part(usize),
    /// Alternatives, each with the number of words that come before its own.
    Choice(Vec<(u64, Sequence)>),
    Range(Range),
}

struct Range {
    first: i64,
    step: i128,
    count: u64,
    /// The least number of characters in a number, or `None` for letters.
    width: Option<usize>,
}

impl Range {
    fn parse(text: &[u8]) -> Option<Self> {
        let number = |text: &[u8]| text.to_str().ok()?.parse::<i64>().ok();
        let (from, rest) = text.split_once_str("..")?;
        let (to, step) = rest.split_once_str("..").unwrap_or((rest, b"1"));
        let (first, last, width) = match (from, to) {
            (&[from], &[to]) if from.is_ascii_alphabetic() && to.is_ascii_alphabetic() => {
                (from.into(), to.into(), None)
            }
            _ => {
                let is_padded = |text: &[u8]| matches!(text, [b'0', _, ..] | [b'-', b'0', _, ..]);
                let width =
                    usize::from(is_padded(from) || is_padded(to)) * from.len().max(to.len());
                (number(from)?, number(to)?, Some(width))
            }
        };
        let stride = number(step)?.unsigned_abs().max(1);
        let step = if last < first { -i128::from(stride) } else { stride.into() };
        Some(Self { first, step, count: (first.abs_diff(last) / stride).saturating_add(1), width })
    }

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

impl Item {
    fn count(&self) -> u64 {
        match self {
            Self::Literal(_) | Self::Part(_) => 1,
            Self::Choice(all) => {
                all.last().map_or(1, |(before, it)| before.saturating_add(it.count))
            }
            Self::Range(range) => range.count,
        }
    }
}

/// A piece of one of the words.
enum Piece {
    Literal(Str),
    Part(usize),
}

impl Sequence {
    fn new(items: Vec<Item>) -> Self {
        let count = items.iter().map(Item::count).fold(1, u64::saturating_mul);
        Self { items, count }
    }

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

/// What has been read since an opening brace.
#[derive(Default)]
struct Group {
    alternatives: Vec<Vec<Item>>,
    items: Vec<Item>,
}

impl Group {
    fn literal(&mut self, text: &[u8]) {
        match self.items.last_mut() {
            Some(Item::Literal(last)) => last.push_bytes(text),
            _ => self.items.push(Item::Literal(text.into())),
        }
    }

    fn close(&mut self, mut inner: Self) {
        if !inner.alternatives.is_empty() {
            inner.alternatives.push(inner.items);
            let mut total = 0_u64;
            let numbered = inner.alternatives.into_iter().map(Sequence::new).map(|alternative| {
                let before = total;
                total = total.saturating_add(alternative.count);
                (before, alternative)
            });
            self.items.push(Item::Choice(numbered.collect()));
        } else if let [Item::Literal(text)] = &*inner.items
            && let Some(range) = Range::parse(text)
        {
            self.items.push(Item::Range(range));
        } else {
            self.literal(b"{");
            self.items.append(&mut inner.items);
            self.literal(b"}");
        }
    }
}

/// The text of a part in which braces count.
fn literal_text(part: &Part) -> Option<&Str> {
    part.unquoted_text().filter(|_| part.quoting == Quoting::Literal)
}

/// How many opening braces come before the first one that is never closed, and how deep they nest.
fn measure(parts: &[Part]) -> (usize, usize) {
    let (mut opened, mut closed, mut depth, mut deepest, mut reached) = (0, 0, 0_usize, 0, 0);
    for byte in parts.iter().filter_map(literal_text).flat_map(|text| text.iter()) {
        match byte {
            b'{' => (opened, depth, reached) = (opened + 1, depth + 1, reached.max(depth + 1)),
            b'}' if depth == 1 => (closed, depth, deepest) = (opened, 0, reached),
            b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    (closed, deepest)
}

fn parse(parts: &[Part], mut openings: usize) -> Sequence {
    let (mut outer, mut group) = (Vec::new(), Group::default());
    for (index, part) in parts.iter().enumerate() {
        let Some(text) = literal_text(part) else {
            group.items.push(Item::Part(index));
            continue;
        };
        for byte in text.iter() {
            match byte {
                b'{' if openings > 0 => {
                    openings -= 1;
                    outer.push(std::mem::take(&mut group));
                }
                b',' if !outer.is_empty() => {
                    group.alternatives.push(std::mem::take(&mut group.items));
                }
                b'}' if let Some(enclosing) = outer.pop() => {
                    let inner = std::mem::replace(&mut group, enclosing);
                    group.close(inner);
                }
                _ => group.literal(&[*byte]),
            }
        }
    }
    Sequence::new(group.items)
}

impl Braces {
    /// The expansion of a word, or the word back if it has none.
    pub(crate) fn find(word: Word, span: Span) -> std::result::Result<Self, Word> {
        let tree = match measure(&word.parts) {
            (0, _) => return Err(word),
            (openings, ..=MAX_NESTING) => Some(parse(&word.parts, openings)),
            _ => None,
        };
        let expands = |item: &Item| matches!(item, Item::Choice(_) | Item::Range(_));
        if tree.as_ref().is_some_and(|tree| !tree.items.iter().any(expands)) {
            return Err(word);
        }
        Ok(Self { parts: word.parts, tree, has_extglob: word.has_extglob, span })
    }

    pub(crate) fn is_pure(&self) -> bool {
        self.parts.iter().all(Part::is_pure)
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

    fn expand_pieces(
        &mut self,
        braces: &Braces,
        pieces: &[Piece],
        runs: &mut Runs,
        out: &mut Vec<Str>,
    ) -> Result<()> {
        runs.clear();
        for (index, piece) in pieces.iter().enumerate() {
            match piece {
                Piece::Part(part) => self.add_part(&braces.parts[*part], runs)?,
                Piece::Literal(text)
                    if index == 0
                        && let Some(name) = tilde_name(text, pieces.len() == 1) =>
                {
                    runs.push(&self.tilde_text(name)?, Quoting::Quoted)?;
                    runs.push(&text[1 + name.len()..], Quoting::Literal)?;
                }
                Piece::Literal(text) => runs.push(text, Quoting::Literal)?,
            }
        }
        self.make_fields(runs, braces.has_extglob, out)
    }
}
