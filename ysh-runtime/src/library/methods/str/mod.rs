//! Methods of `Str` that take plain text.

pub(crate) mod edges;
pub(crate) mod pad;
pub(crate) mod rewrite;
pub(crate) mod search;
use memchr::memmem;
use ysh_value::{List, Str, Value};

use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::{Args, Func};

pub(crate) static FUNCS: &[Func] = &[
    Func::new(
        "Str.lower() -> Str
The string in lower case, by Unicode's rules. Bytes that are not UTF-8 are kept.

    echo $['Éclair AU Café'.lower()]  # => éclair au café",
        |_, args| change_case(args.get(0)?, u8::to_ascii_lowercase, str::to_lowercase),
    ),
    Func::new(
        "Str.upper() -> Str
The string in upper case, by Unicode's rules. Bytes that are not UTF-8 are kept.

    echo $['straße'.upper()]  # => STRASSE",
        |_, args| change_case(args.get(0)?, u8::to_ascii_uppercase, str::to_uppercase),
    ),
    Func::new(
        "Str.contains(part: Str) -> Bool
Whether the part occurs anywhere in the string.

    echo $['haystack'.contains('st')]  # => true",
        |_, args| Ok(find_text(args.get::<&Str>(0)?, args.get::<&Str>(1)?).is_some().into()),
    ),
    Func::new(
        "Str.find(part: Str; start: Int = 0, end: Int = null) -> Int
The byte index where the part first occurs, or -1. It looks only in the slice [start:end].

    echo $['banana'.find('an')] $['banana'.find('an', start=2)]  # => 1 3",
        |_, args| find(args, find_text),
    ),
    Func::new(
        "Str.findLast(part: Str; start: Int = 0, end: Int = null) -> Int
The byte index where the part last occurs, or -1. It looks only in the slice [start:end].

    echo $['banana'.findLast('an')] $['banana'.findLast('x')]  # => 3 -1",
        |_, args| find(args, memmem::rfind),
    ),
    Func::new(
        "Str.lines(; eol: Str = u'\\n') -> List[Str]
The lines of the string, without their ends. The last line needs no end.

    echo $[len(u'one\\ntwo\\n'.lines())] @['a;b;'.lines(eol=';')]  # => 2 a b",
        lines,
    ),
];

#[inline]
fn change_case(
    text: &Str,
    ascii: impl Fn(&u8) -> u8,
    unicode: fn(&str) -> String,
) -> Result<Value> {
    if text.is_ascii() {
        let fill = |slots: &mut [u8]| {
            slots.iter_mut().zip(text.iter()).for_each(|(slot, byte)| *slot = ascii(byte));
        };
        return Ok(Str::build(text.len(), fill)?.into());
    }
    let mut changed = Str::new();
    for chunk in text.utf8_chunks() {
        changed.try_push_bytes(unicode(chunk.valid()).as_bytes())?;
        changed.try_push_bytes(chunk.invalid())?;
    }
    Ok(changed.into())
}

/// Up to this length, trying each place where the first byte occurs beats preparing a searcher.
pub(crate) const SHORT_TEXT: usize = 128;

/// Where `part` first occurs.
#[inline]
pub(crate) fn find_text(text: &[u8], part: &[u8]) -> Option<usize> {
    match *part {
        [byte] => memchr::memchr(byte, text),
        [first, ..] if text.len() <= SHORT_TEXT => {
            memchr::memchr_iter(first, text).find(|&at| text[at..].starts_with(part))
        }
        _ => memmem::find(text, part),
    }
}

fn find(args: &Args<'_>, search: fn(&[u8], &[u8]) -> Option<usize>) -> Result<Value> {
    let (text, part) = (args.get::<&Str>(0)?, args.get::<&Str>(1)?);
    let from_start = |index: i64| {
        usize::try_from(if index < 0 { (index + text.len() as i64).max(0) } else { index })
            .unwrap_or(usize::MAX)
    };
    let start = args.named("start")?.map_or(0, from_start);
    let end = args.named("end")?.map_or(usize::MAX, from_start).min(text.len());
    let found = text.get(start..end).and_then(|slice| search(slice, part));
    Ok(found.map_or(Value::Int(-1), |at| (start + at).into()))
}

fn lines(_: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let text = args.get::<&Str>(0)?;
    let eol = args.named::<&Str>("eol")?.map_or(&b"\n"[..], Str::as_bytes);
    if eol.is_empty() {
        return Err(Unwind::type_error("Str.lines(): 'eol' can't be empty"));
    }
    let (lines, mut start) = (List::new(), 0);
    for end in memmem::find_iter(text, eol) {
        lines.try_push(text[start..end].into())?;
        start = end + eol.len();
    }
    if start < text.len() {
        lines.try_push(text.substring(&text[start..]).into())?;
    }
    Ok(lines.into())
}
