//! Breaks styled text into the rows of a terminal.

use bstr::ByteSlice;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthChar;

use super::text;
use crate::render::clean;

/// The parameters of the escape sequence that sets a look; empty for the usual one.
pub(super) type Style = &'static str;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Place {
    pub(super) row: usize,
    pub(super) column: usize,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Row {
    /// With its escape sequences, which leave no style on.
    pub(super) text: String,
    /// The column at which it ends.
    pub(super) end: usize,
    /// Whether it is full, and the same line goes on in the next row.
    pub(super) wraps: bool,
}

pub(super) struct Layout {
    columns: usize,
    done: Vec<Row>,
    row: Row,
    style: Style,
    cursor: Option<Place>,
    wants_cursor: bool,
}

impl Layout {
    /// The first row starts at column `start`.
    pub(super) fn new(columns: usize, start: usize) -> Self {
        let row = Row { end: start, ..Row::default() };
        Self { columns, done: Vec::new(), row, style: "", cursor: None, wants_cursor: false }
    }

    pub(super) fn place(&self) -> Place {
        Place { row: self.done.len(), column: self.row.end }
    }

    /// The cursor goes on whatever comes next.
    pub(super) fn put_cursor(&mut self) {
        self.cursor = Some(self.place());
        self.wants_cursor = true;
    }

    /// Adds part of one line. Control characters are spelled out.
    pub(super) fn push(&mut self, text: &str, style: Style) {
        for grapheme in text.graphemes(true) {
            match spelling(grapheme) {
                _ if grapheme == "\t" => {
                    let stop = (self.row.end / 8 * 8 + 8).min(self.columns);
                    (self.row.end..stop).for_each(|_| self.put(" ", 1, style));
                }
                Some(spelled) => spelled.graphemes(true).for_each(|it| self.put(it, 1, "7")),
                None => self.put(grapheme, width(grapheme), style),
            }
        }
    }

    /// Adds a prompt of one line, with its own escape sequences.
    pub(super) fn push_prompt(&mut self, prompt: &Prompt) {
        match width(&prompt.visible) {
            width if self.row.end + width < self.columns => self.put(&prompt.drawn, width, ""),
            _ => self.push(&prompt.visible, ""),
        }
    }

    fn put(&mut self, text: &str, width: usize, style: Style) {
        if self.row.end + width > self.columns && self.row.end > 0 {
            self.row.text.push(' ');
            self.end_row(true);
        }
        if std::mem::take(&mut self.wants_cursor) {
            self.cursor = Some(self.place());
        }
        self.set_style(style);
        self.row.text += text;
        self.row.end += width;
        if self.row.end >= self.columns {
            self.end_row(true);
        }
    }

    fn set_style(&mut self, style: Style) {
        if style != self.style && !self.style.is_empty() {
            self.row.text += "\x1b[0m";
        }
        if style != self.style && !style.is_empty() {
            self.row.text.extend(["\x1b[", style, "m"]);
        }
        self.style = style;
    }

    pub(super) fn new_line(&mut self) {
        self.wants_cursor = false;
        self.end_row(false);
    }

    fn end_row(&mut self, wraps: bool) {
        self.set_style("");
        self.done.push(Row { wraps, ..std::mem::take(&mut self.row) });
    }

    /// The rows, of which there is at least one, and the cursor, which is otherwise at the end.
    pub(super) fn finish(mut self) -> (Vec<Row>, Place) {
        let cursor = self.cursor.unwrap_or(self.place());
        self.end_row(false);
        (self.done, cursor)
    }
}

/// How to show a character that must not reach the terminal.
fn spelling(grapheme: &str) -> Option<String> {
    match grapheme.as_bytes() {
        [b' '..=b'~'] => None,
        [control] => Some(format!("^{}", char::from(control ^ 0x40))),
        _ => Some(clean(&text::encode(grapheme))).filter(|cleaned| cleaned != grapheme),
    }
}

/// Terminals add up the characters, even where several make one picture.
pub(super) fn width(text: &str) -> usize {
    text.chars().map(|character| character.width().unwrap_or(0)).sum()
}

#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Prompt {
    /// What is sent to the terminal.
    pub(super) drawn: String,
    /// The part that takes room.
    visible: String,
}

impl Prompt {
    pub(super) fn new(text: &[u8]) -> Self {
        Self { drawn: unmarked(text).to_str_lossy().into_owned(), visible: visible(text) }
    }

    /// All of a prompt's lines but the last, and the last.
    pub(super) fn split(text: &[u8]) -> (Self, Self) {
        let (head, last) = text.split_at(text.rfind_byte(b'\n').map_or(0, |at| at + 1));
        (Self::new(head), Self::new(last))
    }

    pub(super) fn after(&self, start: &[u8]) -> Self {
        let Self { drawn, visible } = Self::new(start);
        Self { drawn: drawn + &self.drawn, visible: visible + &self.visible }
    }

    /// Where it leaves the cursor.
    pub(super) fn end(&self, columns: usize) -> Place {
        let mut place = Place::default();
        for line in self.visible.split_inclusive('\n') {
            let mut layout = Layout::new(columns, 0);
            layout.push(line.trim_end_matches('\n'), "");
            let end = layout.place();
            place = Place { row: place.row + end.row, column: end.column };
            if line.ends_with('\n') {
                // A newline after a full row does not leave an empty one.
                place.row += usize::from(end.column > 0 || end.row == 0);
                place.column = 0;
            }
        }
        place
    }
}

/// A prompt without the bytes 1 and 2 that enclose what takes no room.
pub(crate) fn unmarked(prompt: &[u8]) -> Vec<u8> {
    prompt.iter().copied().filter(|byte| !matches!(byte, 1 | 2)).collect()
}

/// The part of a prompt that takes room. Escape sequences count for nothing, marked or not.
fn visible(prompt: &[u8]) -> String {
    let mut characters = prompt.chars();
    let mut text = String::new();
    while let Some(character) = characters.next() {
        match character {
            '\x01' => _ = characters.find(|&end| end == '\x02'),
            '\x1b' => skip_escape(&mut characters),
            '\r' if !characters.as_bytes().starts_with(b"\n") => {
                text.truncate(text.rfind('\n').map_or(0, |at| at + 1));
            }
            '\n' | '\t' => text.push(character),
            _ if character.is_control() => {}
            _ => text.push(character),
        }
    }
    text
}

fn skip_escape(characters: &mut impl Iterator<Item = char>) {
    let has_one_more = match characters.next() {
        Some('[') => {
            characters.find(|end| ('@'..='~').contains(end));
            false
        }
        Some(']') => characters.find(|end| matches!(end, '\x07' | '\x1b')) == Some('\x1b'),
        other => other == Some('('),
    };
    if has_one_more {
        characters.next();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_take_no_room() {
        assert_eq!(visible(b"\x01\x1b]0;t\x07\x02a\x1b[1;32mb\x1b]0;t\x1b\\\x1b(B\n$ "), "ab\n$ ");
    }

    #[test]
    fn a_prompt_ends_where_the_terminal_would_have_it() {
        let end = |text: &str| Prompt::new(text.as_bytes()).end(4);
        assert_eq!(
            ["abc", "abcd", "abc\u{65e5}", "abcd\ne", "\nabc\r$"].map(end),
            [(0, 3), (1, 0), (1, 2), (1, 1), (1, 1)].map(|(row, column)| Place { row, column })
        );
    }

    #[test]
    fn a_wide_character_that_does_not_fit_takes_the_cursor_to_the_next_row() {
        let mut layout = Layout::new(4, 2);
        layout.push("a", "1");
        layout.put_cursor();
        layout.push("\u{65e5}\x1b", "");
        let (rows, cursor) = layout.finish();
        let texts: Vec<_> = rows.iter().map(|row| row.text.replace('\x1b', "<")).collect();
        assert_eq!(texts, ["<[1ma <[0m", "\u{65e5}<[7m^[<[0m", ""]);
        assert_eq!(cursor, Place { row: 1, column: 0 });
    }
}
