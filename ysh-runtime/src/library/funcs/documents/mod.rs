//! Reading TOML and YAML.

mod toml;
mod yaml;

use std::borrow::Cow;

use ysh_value::{Dict, Str};

use crate::base::error::{CODEC_STATUS, Result, Unwind};
use crate::eval::native::Func;

const MOST_BYTES: usize = 64 << 20;

pub(super) static FUNCS: &[Func] = &[
    Func::new(
        "fromToml(text: Str) -> Dict
Reads TOML. Keys keep their order, and dates and times stay text. Bad text is an error with code 4,
and _error.line and _error.column say where.

    echo $[fromToml(u'[db]\\nports = [80, 443]').db.ports[1]]  # => 443",
        |interp, args| {
            let text = decoded("TOML", args.get(0)?)?;
            toml::read(interp, &text).map_err(|error| explained(error, &text))
        },
    ),
    Func::new(
        "fromYaml(text: Str; all: Bool = false)
Reads YAML 1.2, in which `no` and dates are text. Keys become strings, and `<<` merges mappings. A
repeated key or an unknown tag is an error, as in fromToml(). So is a second document, unless
all=true asks for a list of the documents.

    echo $[fromYaml(u'steps:\\n  - run: make').steps[0].run]  # => make",
        |interp, args| {
            let all = args.named("all")?.unwrap_or(false);
            let text = decoded("YAML", args.get(0)?)?;
            yaml::read(interp, &text, all).map_err(|error| explained(error, &text))
        },
    ),
];

/// The text of a file however it was saved: in UTF-8 or UTF-16, with any mark and line ends.
fn decoded<'a>(format: &str, bytes: &'a Str) -> Result<Cow<'a, str>> {
    if bytes.len() > MOST_BYTES {
        return Err(Unwind::limit(format!("the {format} text is over the limit of 64 MiB")));
    }
    let text = match bytes.as_bytes() {
        [0xff, 0xfe, rest @ ..] => from_utf16(format, rest, u16::from_le_bytes)?.into(),
        [0xfe, 0xff, rest @ ..] => from_utf16(format, rest, u16::from_be_bytes)?.into(),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => {
            let first = rest.utf8_chunks().next();
            let valid = first.map_or("", |chunk| chunk.valid());
            if valid.len() < rest.len() {
                let error = fault_after(format, valid, "this byte is not UTF-8");
                return Err(error.with_hint("save the file as UTF-8"));
            }
            Cow::Borrowed(valid)
        }
    };
    if let Some(at) = text.find('\0') {
        let error = fault_after(format, &text[..at], "text cannot hold a NUL byte");
        return Err(error.with_hint("if the file is UTF-16, save it as UTF-8"));
    }
    Ok(if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text
    })
}

fn from_utf16(format: &str, bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let ((pairs, odd), mut text) = (bytes.as_chunks(), String::new());
    let letters = char::decode_utf16(pairs.iter().copied().map(unit)).map(|letter| letter.ok());
    for letter in letters.chain(odd.first().map(|_| None)) {
        text.push(letter.ok_or_else(|| fault_after(format, &text, "this is not valid UTF-16"))?);
    }
    Ok(text)
}

/// Names what copying from a web page or a chat has brought along, if that may be the cause.
fn explained(error: Unwind, text: &str) -> Unwind {
    let hint = if text.trim_start().starts_with("```") {
        "remove the lines of ``` around the text"
    } else if text.contains('\u{a0}') {
        "the text has a no-break space (U+00A0), which looks like a space and is not one"
    } else {
        return error;
    };
    error.edit(|error| _ = error.hint.get_or_insert_with(|| hint.to_owned()))
}

/// A fault at the end of `before`.
fn fault_after(format: &str, before: &str, problem: &str) -> Unwind {
    let column = before.chars().rev().take_while(|&letter| letter != '\n').count() + 1;
    fault(format, before.matches('\n').count() + 1, column, problem)
}

fn fault(format: &str, line: usize, column: usize, problem: &str) -> Unwind {
    Unwind::type_error(format!("invalid {format} at line {line}, column {column}: {problem}"))
        .with_status(CODEC_STATUS)
        .with_properties(Dict::from_iter([("line", line.into()), ("column", column.into())]))
}
