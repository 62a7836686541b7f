//! Rewrites numbers that have a decimal comma, and refuses a file that can be read two ways.

use bstr::ByteSlice;

use super::super::cell::is_number;
use super::super::row::{Kind, Slot};
use super::{Row, ValueError, bad};
use crate::error::excerpt;

/// How a cell writes a number that is not a plain integer.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    /// `1,5`
    Comma,
    /// `1,234`, which may be over a thousand.
    CommaOrGroup,
    /// `1.5`
    Point,
    /// `1.234`, which may be over a thousand.
    PointOrGroup,
}

#[derive(Clone)]
struct Example {
    style: Style,
    text: String,
    line: u64,
}

pub(super) struct Decimals {
    /// Whether the caller has said that the comma is the decimal mark.
    is_told: bool,
    /// The first number of each column, and the first of each style in the file.
    in_column: Vec<Option<Example>>,
    in_file: Vec<Example>,
    digits: Vec<u8>,
}

impl Decimals {
    pub(super) fn commas() -> Self {
        Self { is_told: true, ..Self::guessed(0) }
    }

    pub(super) fn guessed(columns: usize) -> Self {
        Self {
            is_told: false,
            in_column: vec![None; columns],
            in_file: Vec::new(),
            digits: Vec::new(),
        }
    }

    pub(super) fn convert(&mut self, row: &mut Row) -> Result<(), ValueError> {
        for index in 0..row.slots.len() {
            let Some(style) = classify(row.text(index), self.is_told, &mut self.digits) else {
                continue;
            };
            if !self.is_told {
                self.check(style, row, index)?;
            }
            if self.digits != row.text(index) {
                let start = row.bytes.len() as u32;
                row.bytes.extend_from_slice(&self.digits);
                row.slots[index] = Slot { start, end: row.bytes.len() as u32, kind: Kind::Number };
                row.separator = None;
            }
        }
        Ok(())
    }

    fn check(&mut self, style: Style, row: &Row, index: usize) -> Result<(), ValueError> {
        let example = || Example { style, text: excerpt(row.text(index)), line: row.line };
        if !self.in_file.iter().any(|it| it.style == style) {
            self.in_file.push(example());
        }
        let first = &*self.in_column[index].get_or_insert_with(example);
        let in_column = Some(first).filter(|first| first.style.clashes_in_column(style));
        match in_column.or_else(|| self.in_file.iter().find(|it| it.style.clashes_in_file(style))) {
            None => Ok(()),
            Some(Example { text, line, .. }) => {
                let own = example().text;
                let problem = format_args!(
                    "{own} beside {text} on line {line} is ambiguous: a comma or a point may mark \
                     decimals or thousands"
                );
                Err(bad(row.line, problem).with_hint("say which mark is the decimal one"))
            }
        }
    }
}

impl Style {
    fn has_comma(self) -> bool {
        matches!(self, Self::Comma | Self::CommaOrGroup)
    }

    fn may_be_group(self) -> bool {
        matches!(self, Self::CommaOrGroup | Self::PointOrGroup)
    }

    fn clashes_in_column(self, other: Self) -> bool {
        self != other && (self.has_comma() || other.has_comma())
    }

    fn clashes_in_file(self, other: Self) -> bool {
        self.has_comma() != other.has_comma() && (self.may_be_group() || other.may_be_group())
    }
}

/// If `text` is a number with a comma or a point, leaves it in `digits` as JSON writes it.
fn classify(text: &[u8], is_told: bool, digits: &mut Vec<u8>) -> Option<Style> {
    let unsigned = text.strip_prefix(b"-").unwrap_or(text);
    if !unsigned.first()?.is_ascii_digit() || unsigned.iter().all(u8::is_ascii_digit) {
        return None;
    }
    digits.clear();
    let (whole, fraction) =
        unsigned.split_once_str(",").map_or((unsigned, None), |(a, b)| (a, Some(b)));
    if fraction.is_none() && !(is_told && is_grouped(whole, ".")) && is_number(text) {
        digits.extend_from_slice(text);
        let style = if is_grouped(whole, ".") { Style::PointOrGroup } else { Style::Point };
        return text.contains(&b'.').then_some(style);
    }
    // With no decimal comma, `10.100.200.100` and `555 123 456` are more likely to be text.
    let may_group = is_told || fraction.is_some() || !whole.is_ascii();
    digits.extend_from_slice(&text[..text.len() - unsigned.len()]);
    if may_group && [".", " ", "\u{a0}", "\u{202f}"].iter().any(|mark| is_grouped(whole, mark)) {
        digits.extend(whole.iter().filter(|byte| byte.is_ascii_digit()));
    } else {
        digits.extend_from_slice(whole);
    }
    if let Some(fraction) = fraction {
        digits.push(b'.');
        digits.extend_from_slice(fraction);
    }
    let style = if is_grouped(unsigned, ",") { Style::CommaOrGroup } else { Style::Comma };
    is_number(digits).then_some(style)
}

/// Whether `text` is digits with `mark` between their thousands.
fn is_grouped(text: &[u8], mark: &str) -> bool {
    let Some((first, rest)) = text.split_once_str(mark) else { return false };
    let is_digits = |group: &[u8]| group.iter().all(u8::is_ascii_digit);
    matches!(first, [b'1'..=b'9', more @ ..] if more.len() < 3 && is_digits(more))
        && rest.split_str(mark).all(|group| group.len() == 3 && is_digits(group))
}
