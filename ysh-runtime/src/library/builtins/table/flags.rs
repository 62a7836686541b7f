//! The flags and operands of `table`.

use bstr::ByteSlice;
use ysh_value::Str;
use ysh_value::table::{Columns, DecimalMark, Format, ReadOptions};

use crate::base::error::{Result, Unwind};

use crate::eval::native::flags::{Flag, Spec};

#[derive(Default)]
pub(super) struct Settings {
    pub(super) operands: Vec<Str>,
    pub(super) from: Option<Format>,
    pub(super) to: Option<Format>,
    pub(super) text: bool,
    pub(super) decimal: Option<DecimalMark>,
    pub(super) reverse: bool,
    pub(super) left: bool,
    pub(super) on: Vec<Str>,
}

impl Settings {
    /// Unlike those of other builtins, these flags may follow operands.
    pub(super) fn parse(spec: &Spec, mut words: &[Str]) -> Result<Self> {
        let mut settings = Self::default();
        while !words.is_empty() {
            let flags = spec.parse(words)?;
            for given in flags.iter() {
                let value = given.value.unwrap_or_default();
                match given.flag {
                    Flag::Long("from") => settings.from = Some(format(value, Format::READABLE)?),
                    Flag::Long("to") => settings.to = Some(format(value, Format::WRITABLE)?),
                    Flag::Long("decimal") => settings.decimal = Some(decimal_mark(value)?),
                    Flag::Long("text") => settings.text = given.on,
                    Flag::Long("reverse") => settings.reverse = given.on,
                    Flag::Long("left") => settings.left = given.on,
                    Flag::Long("on") => settings.on.push(value.into()),
                    other => unreachable!("no action takes {other}"),
                }
            }
            let at = words.len() - flags.operands.len();
            let has_ended = words[..at].last().is_some_and(|word| word == "--");
            let end = if has_ended { words.len() } else { words.len().min(at + 1) };
            settings.operands.extend_from_slice(&words[at..end]);
            words = &words[end..];
        }
        Ok(settings)
    }

    /// How to read a table in `format`, or in whatever format it has.
    pub(super) fn read_options(&self, format: Option<Format>) -> ReadOptions {
        let mut options = ReadOptions::new().text(self.text);
        if let Some(format) = format {
            options = options.format(format);
        }
        if let Some(mark) = self.decimal {
            options = options.decimal_mark(mark);
        }
        options
    }

    /// The operands, if there are no more than `most`.
    pub(super) fn at_most(&self, most: usize) -> Result<&[Str]> {
        match self.operands.get(most) {
            Some(extra) => Err(Unwind::usage(format!("unexpected argument '{extra}'"))
                .with_hint("the table comes from standard input, as in < file.csv")),
            None => Ok(&self.operands),
        }
    }

    /// The operands, as one or more columns.
    pub(super) fn columns(&self) -> Result<Columns> {
        if self.operands.is_empty() {
            return Err(Unwind::usage("expected the name of a column"));
        }
        distinct(&self.operands)
    }
}

pub(super) fn distinct<'a>(names: impl IntoIterator<Item = &'a Str>) -> Result<Columns> {
    Columns::new(names).map_err(|error| Unwind::usage(error.message()))
}

pub(super) fn format(name: &[u8], known: &[Format]) -> Result<Format> {
    known.iter().copied().find(|format| format.name().as_bytes() == name).ok_or_else(|| {
        let names: Vec<_> = known.iter().map(|format| format.name()).collect();
        Unwind::usage(format!(
            "'{}' is not one of the formats {}",
            name.as_bstr(),
            names.join(", ")
        ))
        .with_near_miss(name, names)
    })
}

pub(super) fn decimal_mark(name: &[u8]) -> Result<DecimalMark> {
    match name {
        b"comma" | b"," => Ok(DecimalMark::Comma),
        b"point" | b"." => Ok(DecimalMark::Point),
        _ => Err(Unwind::usage(format!(
            "the decimal mark is comma or point, not '{}'",
            name.as_bstr()
        ))),
    }
}
