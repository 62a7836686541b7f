//! The string methods that look at the start or the end.

use ysh_value::{Str, Value};

use crate::base::error::{Result, Unwind};
use crate::eval::native::{Args, Func};
use crate::eval::patterns::Needle;

pub(crate) static FUNCS: &[Func] = &[
    Func::new(
        "Str.startsWith(pattern: Str|Eggex) -> Bool
Whether the string starts with these bytes, or with a match of the eggex.

    echo $['2024-report'.startsWith(/ d{4} /)]  # => true",
        |_, args| Ok(strip_start(args.get::<&Str>(0)?, args.get(1)?)?.is_some().into()),
    ),
    Func::new(
        "Str.endsWith(pattern: Str|Eggex) -> Bool
Whether the string ends with these bytes, or with a match of the eggex.

    echo $['notes.txt'.endsWith('.txt')]  # => true",
        |_, args| Ok(strip_end(args.get::<&Str>(0)?, args.get(1)?)?.is_some().into()),
    ),
    Func::new(
        "Str.trim(pattern: Str|Eggex = null) -> Str
Removes one occurrence of the pattern from each end. With no pattern it removes all white space
there: ASCII's six kinds, U+00A0 and U+FEFF. Meeting invalid UTF-8 on the way is an error.

    echo \"[$['  hi '.trim()]]\"  # => [hi]
    echo $['12hi34'.trim(/ d+ /)]  # => hi",
        |_, args| trim(args, true, true),
    ),
    Func::new(
        "Str.trimStart(pattern: Str|Eggex = null) -> Str
Like trim(), at the start only.

    echo $['v1.2'.trimStart('v')]  # => 1.2",
        |_, args| trim(args, true, false),
    ),
    Func::new(
        "Str.trimEnd(pattern: Str|Eggex = null) -> Str
Like trim(), at the end only.

    echo $['main.rs'.trimEnd(/ '.' w+ /)]  # => main",
        |_, args| trim(args, false, true),
    ),
];

#[inline]
fn strip_start<'a>(text: &'a [u8], needle: Needle<'_>) -> Result<Option<&'a [u8]>> {
    Ok(match needle {
        Needle::Text(prefix) => text.strip_prefix(prefix.as_bytes()),
        Needle::Eggex(pattern) => pattern.regex().match_at(text, 0)?.map(|span| &text[span.end..]),
    })
}

#[inline]
fn strip_end<'a>(text: &'a [u8], needle: Needle<'_>) -> Result<Option<&'a [u8]>> {
    Ok(match needle {
        Needle::Text(suffix) => text.strip_suffix(suffix.as_bytes()),
        Needle::Eggex(pattern) => pattern.regex().match_end(text)?.map(|span| &text[..span.start]),
    })
}

#[inline]
fn trim(args: &Args<'_>, at_start: bool, at_end: bool) -> Result<Value> {
    let text = args.get::<&Str>(0)?;
    let needle = match args.positional.get(1) {
        None | Some(Value::Null) => None,
        Some(_) => Some(args.get::<Needle<'_>>(1)?),
    };
    // Each end is judged on the whole string, so that %start and %end keep their meaning.
    let (mut start, mut end) = (0, text.len());
    if at_start {
        start = match needle {
            Some(needle) => strip_start(text, needle)?.map_or(0, |rest| text.len() - rest.len()),
            None => space_len(|len| bstr::decode_utf8(&text[len..]))?,
        };
    }
    if at_end {
        end = match needle {
            Some(needle) => strip_end(text, needle)?.map_or(end, <[u8]>::len),
            None => end - space_len(|len| bstr::decode_last_utf8(&text[start..end - len]))?,
        };
    }
    Ok(text.substring(&text[start..end.max(start)]).into())
}

/// The length of a run of white space. `decode` gives the character after the first so many bytes.
#[inline]
fn space_len(decode: impl Fn(usize) -> (Option<char>, usize)) -> Result<usize> {
    let mut len = 0;
    loop {
        match decode(len) {
            (Some('\t'..='\r' | ' ' | '\u{a0}' | '\u{feff}'), size) => len += size,
            (Some(_), _) | (None, 0) => return Ok(len),
            (None, _) => {
                return Err(Unwind::type_error(
                    "cannot trim white space: the string is not valid UTF-8",
                ));
            }
        }
    }
}
