//! Finds places in a text: the next character, the end of a word, a bracket's partner.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

/// Which characters make a word.
pub(super) type InWord = fn(char) -> bool;

pub(super) const ALPHANUMERIC: InWord = char::is_alphanumeric;
pub(super) const NOT_BLANK: InWord = |character| !character.is_whitespace();
pub(super) const PATH_PART: InWord = |character| !character.is_whitespace() && character != '/';

/// A letter and its accents count as one character.
pub(super) fn next(text: &str, at: usize) -> usize {
    at + text[at..].graphemes(true).next().map_or(0, str::len)
}

pub(super) fn previous(text: &str, at: usize) -> usize {
    at - text[..at].graphemes(true).next_back().map_or(0, str::len)
}

/// Takes a step `count` times.
pub(super) fn repeat(at: usize, count: usize, step: impl Fn(usize) -> usize) -> usize {
    (0..count).fold(at, |at, _| step(at))
}

/// The line that holds a place, without its newline.
pub(super) fn row(text: &str, at: usize) -> Range<usize> {
    let start = text[..at].rfind('\n').map_or(0, |newline| newline + 1);
    start..text[at..].find('\n').map_or(text.len(), |length| at + length)
}

/// The same column in the line above or below, if there is such a line.
pub(super) fn vertical(text: &str, at: usize, is_up: bool) -> Option<usize> {
    let here = row(text, at);
    let other = if is_up { here.start.checked_sub(1)? } else { here.end + 1 };
    let there = row(text, Some(other).filter(|&other| other <= text.len())?);
    let column = text[here.start..at].graphemes(true).count();
    Some(repeat(there.start, column, |at| next(&text[..there.end], at)))
}

fn skip(text: &str, at: usize, is_skipped: impl Fn(char) -> bool) -> usize {
    text.len() - text[at..].trim_start_matches(is_skipped).len()
}

fn skip_back(text: &str, at: usize, is_skipped: impl Fn(char) -> bool) -> usize {
    text[..at].trim_end_matches(is_skipped).len()
}

pub(super) fn word_end(text: &str, at: usize, in_word: InWord) -> usize {
    skip(text, skip(text, at, |it| !in_word(it)), in_word)
}

pub(super) fn word_start(text: &str, at: usize, in_word: InWord) -> usize {
    skip_back(text, skip_back(text, at, |it| !in_word(it)), in_word)
}

/// The run of spaces and tabs around a place.
pub(super) fn blanks(text: &str, at: usize) -> Range<usize> {
    let is_blank = |character| matches!(character, ' ' | '\t');
    skip_back(text, at, is_blank)..skip(text, at, is_blank)
}

/// To vi a word is a run of letters or a run of punctuation, and a big word is a run of both.
fn class(character: char, is_big: bool) -> u8 {
    match character {
        _ if character.is_whitespace() => 0,
        _ if is_big || character.is_alphanumeric() || character == '_' => 1,
        _ => 2,
    }
}

/// The run of characters of the same class as the one at a place.
pub(super) fn vi_word(text: &str, at: usize, is_big: bool) -> Range<usize> {
    let own = text[at..].chars().next().map(|it| class(it, is_big));
    let is_same = |character| Some(class(character, is_big)) == own;
    skip_back(text, at, is_same)..skip(text, at, is_same)
}

pub(super) fn vi_next_word(text: &str, at: usize, is_big: bool) -> usize {
    skip(text, vi_word(text, at, is_big).end, char::is_whitespace)
}

pub(super) fn vi_previous_word(text: &str, at: usize, is_big: bool) -> usize {
    vi_word(text, previous(text, skip_back(text, at, char::is_whitespace)), is_big).start
}

/// The last character of the first word that ends after `at`.
pub(super) fn vi_word_end(text: &str, at: usize, is_big: bool) -> usize {
    let inside = skip(text, next(text, at), char::is_whitespace);
    previous(text, vi_word(text, inside, is_big).end)
}

/// The `count`th `wanted` after or before a place, on the same line.
pub(super) fn find(
    text: &str,
    at: usize,
    wanted: char,
    is_forward: bool,
    count: usize,
) -> Option<usize> {
    let row = row(text, at);
    if is_forward {
        let from = next(text, at).min(row.end);
        Some(from + text[from..row.end].match_indices(wanted).nth(count - 1)?.0)
    } else {
        Some(row.start + text[row.start..at].rmatch_indices(wanted).nth(count - 1)?.0)
    }
}

const BRACKETS: [[char; 2]; 3] = [['(', ')'], ['[', ']'], ['{', '}']];

/// The first `wanted` that no `other` before it pairs with.
fn unpaired(
    mut characters: impl Iterator<Item = (usize, char)>,
    wanted: char,
    other: char,
) -> Option<usize> {
    let mut depth = 0;
    let found = characters.find(|&(_, character)| {
        depth += i32::from(character == other) - i32::from(character == wanted);
        depth < 0
    });
    Some(found?.0)
}

/// The partner of the first bracket from a place on.
pub(super) fn partner(text: &str, at: usize) -> Option<usize> {
    let at = at + text[at..].find(BRACKETS.as_flattened())?;
    let [open, close] = BRACKETS.into_iter().find(|pair| text[at..].starts_with(*pair))?;
    if text[at..].starts_with(open) {
        Some(at + 1 + unpaired(text[at + 1..].char_indices(), close, open)?)
    } else {
        unpaired(text[..at].char_indices().rev(), open, close)
    }
}

/// What vi's `iw`, `a"`, `i(` and the like select.
pub(super) fn object(text: &str, at: usize, kind: char, is_around: bool) -> Option<Range<usize>> {
    let (open, close) = match kind {
        'w' | 'W' => {
            let word = vi_word(text, at, kind == 'W');
            return Some(match blanks(text, word.end).end {
                _ if !is_around => word,
                end if end > word.end => word.start..end,
                end => blanks(text, word.start).start..end,
            });
        }
        '"' | '\'' | '`' => {
            let quotes: Vec<_> = text.match_indices(kind).map(|(at, _)| at).collect();
            quotes.chunks_exact(2).map(|pair| (pair[0], pair[1])).find(|pair| pair.1 >= at)?
        }
        _ => {
            let [open, close] = BRACKETS.into_iter().find(|pair| pair.contains(&kind))?;
            let end = at + usize::from(text[at..].starts_with(open));
            let start = unpaired(text[..end].char_indices().rev(), open, close)?;
            (start, partner(text, start)?)
        }
    };
    Some(if is_around { open..close + 1 } else { open + 1..close })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_accent_moves_with_its_letter() {
        assert_eq!((next("e\u{301}x", 0), previous("xe\u{301}", 4)), (3, 1));
    }

    #[test]
    fn a_shorter_line_takes_the_cursor_at_its_end() {
        let text = "ab\nlonger\n";
        assert_eq!([vertical(text, 8, true), vertical(text, 1, false)], [Some(2), Some(4)]);
        assert_eq!([vertical(text, 1, true), vertical(text, 10, false)], [None, None]);
    }

    #[test]
    fn objects_are_found_from_inside() {
        let text = "f(a, (b)) 'c d' e";
        let selected = |at, kind, is_around| &text[object(text, at, kind, is_around).unwrap()];
        assert_eq!([selected(3, ')', false), selected(5, '(', true)], ["a, (b)", "(b)"]);
        assert_eq!([selected(0, '\'', false), selected(16, 'w', true)], ["c d", " e"]);
    }
}
