//! `${x:offset:length}` and `${#x}`, which count characters.

use std::ops::Range;

use ysh_value::Str;

use super::subject::{List, Subject, Target};
use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::base::shortcuts::Shortcut;
use crate::code::arith::Arith;
use crate::eval::Interp;
use crate::eval::words::text::Expansion;

/// The characters of a text. Each byte that is not UTF-8 is one.
pub(super) fn characters(mut text: &[u8], is_utf8: bool) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let length = match text.first()? {
            0x80.. if is_utf8 && let (Some(_), length) = bstr::decode_utf8(text) => length,
            _ => 1,
        };
        text.split_off(..length)
    })
}

/// The part of `count` characters that a slice takes. A negative length is a place before the end.
fn bounds(count: usize, offset: i64, length: Option<i64>) -> Result<Range<usize>> {
    let count = count as i64;
    let start = if offset < 0 { offset + count } else { offset };
    if !(0..=count).contains(&start) {
        return Ok(0..0);
    }
    let end = match length {
        None => count,
        Some(length @ 0..) => start.saturating_add(length).min(count),
        Some(length) if count + length >= start => count + length,
        Some(length) => {
            return Err(Unwind::fatal(format!("{length}: the slice ends before it starts"))
                .worded(too_short(length)));
        }
    };
    Ok(start as usize..end as usize)
}

fn too_short(length: i64) -> String {
    format!("{length}: substring expression < 0")
}

/// A place in the last string that was counted, so that a loop over its characters is linear.
#[derive(Default)]
pub(in crate::eval::words) struct Cursor {
    text: Str,
    count: usize,
    /// The offset of the first byte that is not UTF-8.
    fault: Option<usize>,
    /// A character's number, and where it starts.
    index: usize,
    offset: usize,
}

impl Cursor {
    /// Moves to the character with this number, and gives its offset.
    fn seek(&mut self, index: usize) -> usize {
        if index <= self.index / 2 {
            (self.index, self.offset) = (0, 0);
        }
        for _ in index..self.index {
            let (character, length) = bstr::decode_last_utf8(&self.text[..self.offset]);
            self.offset -= if character.is_some() { length } else { 1 };
        }
        let ahead =
            characters(&self.text[self.offset..], true).take(index.saturating_sub(self.index));
        self.offset += ahead.map(<[u8]>::len).sum::<usize>();
        self.index = index;
        self.offset
    }
}

impl Interp {
    #[inline]
    pub(super) fn count_characters(&mut self, text: &Str) -> Result<i64> {
        if text.is_ascii() || !self.is_utf8() {
            return Ok(text.len() as i64);
        }
        Ok(self.cursor(text)?.count as i64)
    }

    /// The cursor, moved to `text` if it was in another string.
    fn cursor(&mut self, text: &Str) -> Result<&mut Cursor> {
        let cursor = &mut self.expand.cursor;
        if !cursor.text.ptr_eq(text) || !self.shortcuts.has(Shortcut::StringCursor) {
            let (count, fault) = match str::from_utf8(text) {
                Ok(valid) => (valid.chars().count(), None),
                Err(error) => (characters(text, true).count(), Some(error.valid_up_to())),
            };
            *cursor = Cursor { text: text.clone(), count, fault, index: 0, offset: 0 };
        }
        match cursor.fault {
            Some(offset) if self.options.has(Opt::StrictWordEval) => {
                Err(Unwind::fatal(format!("invalid UTF-8 at byte {offset} (strict_word_eval)")))
            }
            _ => Ok(cursor),
        }
    }

    pub(super) fn slice(
        &mut self,
        target: &Target,
        offset: &Arith,
        length: Option<&Arith>,
    ) -> Result<Expansion<'static>> {
        let subject = self.required(target)?;
        if let Subject::Unset = subject {
            return Ok(Expansion::Text(Str::new()));
        }
        let offset = self.eval_arith(offset)?;
        let length = length.map(|length| self.eval_arith(length)).transpose()?;
        match subject {
            Subject::Text(text) | Subject::List(List::Scalar(Some(text)), _) => {
                self.slice_text(&text, offset, length).map(Expansion::Text)
            }
            Subject::List(list, all) => {
                Ok(Expansion::List(self.slice_list(&list, offset, length)?, all))
            }
            Subject::Unset => Ok(Expansion::Text(Str::new())),
        }
    }

    fn slice_text(&mut self, text: &Str, offset: i64, length: Option<i64>) -> Result<Str> {
        if text.is_ascii() || !self.is_utf8() {
            return Ok(text.substring(&text[bounds(text.len(), offset, length)?]));
        }
        let cursor = self.cursor(text)?;
        let range = bounds(cursor.count, offset, length)?;
        Ok(text.substring(&text[cursor.seek(range.start)..cursor.seek(range.end)]))
    }

    fn slice_list(&mut self, list: &List, offset: i64, length: Option<i64>) -> Result<Vec<Str>> {
        if self.language().is_bash()
            && let List::Array(array) = list
            && array.borrow().last_index().is_none_or(|last| offset > last)
        {
            return Ok(Vec::new());
        }
        let count = match length.map(usize::try_from) {
            None => usize::MAX,
            Some(Ok(count)) => count,
            Some(Err(_)) => {
                return Err(Unwind::fatal("the length of an array's slice is negative")
                    .worded(too_short(length.unwrap_or(0))));
            }
        };
        if let List::Array(array) = list {
            let array = array.borrow();
            let Some(start) = array.resolve(offset) else { return Ok(Vec::new()) };
            return Ok(array.iter_from(start).take(count).map(|(_, item)| item.clone()).collect());
        }
        // The arguments count from 1, after `$0`, and bash counts an associative array likewise.
        let start = if offset < 0 { offset + list.len(self) as i64 + 1 } else { offset };
        let Ok(start) = usize::try_from(start) else { return Ok(Vec::new()) };
        let skipped = start.saturating_sub(1);
        Ok(match list {
            List::Arguments => {
                let rest = self.positional().get(skipped..).unwrap_or_default().iter().cloned();
                (start == 0).then(|| self.dollar0()).into_iter().chain(rest).take(count).collect()
            }
            _ => list.items(self).into_iter().skip(skipped).take(count).collect(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cursor_finds_each_character_from_any_other() {
        let text = Str::from(b"a\xc3\xa9\xe2\x82\xe2\x82\xac\x80\xf0\x9f\x98\x80z\xf0\x9f");
        let starts = [0, 1, 3, 4, 5, 8, 9, 13, 14, 15, 16];
        let mut cursor = Cursor { text, ..Cursor::default() };
        for (from, from_offset) in starts.into_iter().enumerate() {
            for (to, to_offset) in starts.into_iter().enumerate() {
                assert_eq!((cursor.seek(from), cursor.seek(to)), (from_offset, to_offset));
            }
        }
    }
}
