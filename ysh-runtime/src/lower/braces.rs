//! Finds the brace expansions in a word.

use bstr::ByteSlice;
use ysh_syntax::MAX_NESTING;
use ysh_value::Str;

use crate::base::source::Span;
use crate::code::braces::{Braces, Item, Range, Sequence};
use crate::code::word::{Part, Quoting, Word};

/// The expansion of a word, or the word back if it has none.
pub(super) fn find_braces(word: Word, span: Span, is_bash: bool) -> Result<Braces, Word> {
    let has_brace = || word.parts.iter().filter_map(literal_text).any(|text| text.contains(&b'{'));
    let tree = match measure(&word.parts) {
        _ if is_bash
            && has_brace()
            && let Some(tree) = super::braces_of_bash::parse(&word.parts) =>
        {
            Some(tree)
        }
        (0, _) => return Err(word),
        (openings, ..=MAX_NESTING) => Some(parse(&word.parts, openings)),
        _ => None,
    };
    let expands = |item: &Item| matches!(item, Item::Choice(_) | Item::Range(_));
    if tree.as_ref().is_some_and(|tree| !tree.items.iter().any(expands)) {
        return Err(word);
    }
    Ok(Braces { parts: word.parts, tree, has_extglob: word.has_extglob, span })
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
            self.items.push(choice(inner.alternatives));
        } else if let [Item::Literal(text)] = &*inner.items
            && let Some(range) = range(text)
        {
            self.items.push(Item::Range(range));
        } else {
            self.literal(b"{");
            self.items.append(&mut inner.items);
            self.literal(b"}");
        }
    }
}

pub(super) fn choice(alternatives: impl IntoIterator<Item = Vec<Item>>) -> Item {
    let mut total = 0_u64;
    let numbered = alternatives.into_iter().map(Sequence::new).map(|alternative| {
        let before = total;
        total = total.saturating_add(alternative.count);
        (before, alternative)
    });
    Item::Choice(numbered.collect())
}

/// The text of a part in which braces count.
pub(super) fn literal_text(part: &Part) -> Option<&Str> {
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

pub(super) fn range(text: &[u8]) -> Option<Range> {
    let number = |text: &[u8]| text.to_str().ok()?.parse::<i64>().ok();
    let (from, rest) = text.split_once_str("..")?;
    let (to, step) = rest.split_once_str("..").unwrap_or((rest, b"1"));
    let (first, last, width) = match (from, to) {
        (&[from], &[to]) if from.is_ascii_alphabetic() && to.is_ascii_alphabetic() => {
            (from.into(), to.into(), None)
        }
        _ => {
            let is_padded = |text: &[u8]| matches!(text, [b'0', _, ..] | [b'-', b'0', _, ..]);
            let width = usize::from(is_padded(from) || is_padded(to)) * from.len().max(to.len());
            (number(from)?, number(to)?, Some(width))
        }
    };
    let stride = number(step)?.unsigned_abs().max(1);
    let step = if last < first { -i128::from(stride) } else { stride.into() };
    Some(Range { first, step, count: (first.abs_diff(last) / stride).saturating_add(1), width })
}
