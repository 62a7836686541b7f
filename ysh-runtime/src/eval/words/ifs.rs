//! The field separators of `IFS`, and how they divide a line.

use std::ops::Range;

/// What a character does to a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Separator {
    /// It is part of the field.
    None,
    /// A run of these ends a field, and is dropped at both ends of the text.
    Space,
    /// Each one ends a field, even an empty one.
    Delimiter,
}

/// A value of `IFS`, ready for splitting.
#[derive(Clone, Debug)]
pub(crate) struct Ifs {
    text: Box<[u8]>,
    by_byte: [Separator; 256],
    /// The separators that take several bytes.
    wide: Vec<char>,
}

impl Ifs {
    /// The separators when `IFS` is unset.
    pub(crate) const DEFAULT: &[u8] = b" \t\n";

    pub(crate) fn new(text: &[u8]) -> Self {
        let mut ifs = Self { text: text.into(), by_byte: [Separator::None; 256], wide: Vec::new() };
        for chunk in text.utf8_chunks() {
            ifs.wide.extend(chunk.valid().chars().filter(|c| !c.is_ascii()));
            for byte in chunk.valid().bytes().filter(u8::is_ascii).chain(chunk.invalid().to_vec()) {
                let is_space = matches!(byte, b' ' | b'\t'..=b'\r');
                ifs.by_byte[usize::from(byte)] =
                    if is_space { Separator::Space } else { Separator::Delimiter };
            }
        }
        ifs
    }

    /// The value of the variable.
    pub(crate) fn text(&self) -> &[u8] {
        &self.text
    }

    /// The first character, which joins the elements of `"$*"`.
    pub(crate) fn joiner(&self) -> &[u8] {
        let (decoded, length) = bstr::decode_utf8(&self.text);
        &self.text[..if decoded.is_some() { length } else { length.min(1) }]
    }

    /// What the first character of `text` is, and its length.
    #[inline]
    pub(crate) fn classify(&self, text: &[u8]) -> (Separator, usize) {
        let Some(&first) = text.first() else { return (Separator::None, 0) };
        if !self.wide.is_empty()
            && let (Some(c), length @ 2..) = bstr::decode_utf8(text)
        {
            let is_separator = self.wide.contains(&c);
            return (if is_separator { Separator::Delimiter } else { Separator::None }, length);
        }
        (self.by_byte[usize::from(first)], 1)
    }

    /// The length of the longest start of `text` that has no separator.
    #[inline]
    pub(crate) fn field_length(&self, text: &[u8]) -> usize {
        if self.wide.is_empty() {
            let ends = |&byte: &u8| self.by_byte[usize::from(byte)] != Separator::None;
            return text.iter().position(ends).unwrap_or(text.len());
        }
        let mut at = 0;
        while let (Separator::None, length @ 1..) = self.classify(&text[at..]) {
            at += length;
        }
        at
    }

    /// The places of the fields of `line`. The bytes at the sorted offsets `escaped` never separate.
    pub(crate) fn split<'a>(&'a self, line: &'a [u8], escaped: &'a [usize]) -> LineFields<'a> {
        let mut fields = LineFields { ifs: self, line, escaped, at: 0 };
        fields.skip_spaces();
        fields
    }
}

/// The fields of a line, as `read` takes them.
pub(crate) struct LineFields<'a> {
    ifs: &'a Ifs,
    line: &'a [u8],
    escaped: &'a [usize],
    at: usize,
}

impl LineFields<'_> {
    #[inline]
    fn classify(&self, at: usize) -> (Separator, usize) {
        let (separator, length) = self.ifs.classify(&self.line[at..]);
        let is_escaped = separator != Separator::None && self.escaped.binary_search(&at).is_ok();
        (if is_escaped { Separator::None } else { separator }, length)
    }

    #[inline]
    fn skip_spaces(&mut self) {
        while self.classify(self.at).0 == Separator::Space {
            self.at += 1;
        }
    }

    /// What the last variable of `read` gets: the one field that is left, or else all that is left
    /// but trailing white space.
    pub(crate) fn rest(mut self) -> Range<usize> {
        let (start, mut end) = (self.at, self.line.len());
        match self.next() {
            Some(field) if self.at == end => field,
            _ => {
                while end > start && self.classify(end - 1).0 == Separator::Space {
                    end -= 1;
                }
                start..end
            }
        }
    }
}

impl Iterator for LineFields<'_> {
    type Item = Range<usize>;

    fn next(&mut self) -> Option<Range<usize>> {
        let start = self.at;
        if start == self.line.len() {
            return None;
        }
        loop {
            self.at += self.ifs.field_length(&self.line[self.at..]);
            let (Separator::None, length @ 1..) = self.classify(self.at) else { break };
            self.at += length;
        }
        let field = start..self.at;
        self.skip_spaces();
        if let (Separator::Delimiter, length) = self.classify(self.at) {
            self.at += length;
            self.skip_spaces();
        }
        Some(field)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fields<'a>(ifs: &str, line: &'a str, escaped: &[usize]) -> Vec<&'a str> {
        Ifs::new(ifs.as_bytes()).split(line.as_bytes(), escaped).map(|at| &line[at]).collect()
    }

    #[test]
    fn spaces_merge_and_delimiters_do_not() {
        assert_eq!(fields(" :", "  a : b::c : ", &[]), ["a", "b", "", "c"]);
        assert_eq!(fields(":", ":a", &[]), ["", "a"]);
        assert_eq!(fields("", " a b ", &[]), [" a b "]);
        assert_eq!(fields(" ", "a b c", &[1]), ["a b", "c"]);
    }

    #[test]
    fn a_wide_separator_is_one_character() {
        assert_eq!(fields("é", "aébèc", &[]), ["a", "bèc"]);
        assert_eq!(Ifs::new("éx".as_bytes()).joiner(), "é".as_bytes());
    }

    #[test]
    fn the_rest_loses_a_delimiter_only_after_a_lone_field() {
        let ifs = Ifs::new(b": ");
        let rest = |line: &'static str| &line[ifs.split(line.as_bytes(), &[]).rest()];
        assert_eq!(rest("a: "), "a");
        assert_eq!(rest("a:b: "), "a:b:");
        assert_eq!(rest(" "), "");
    }
}
