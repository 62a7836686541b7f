//! The string methods that go through every occurrence of a pattern: `replace` and `split`.

use std::ops::Range;

use bstr::ByteSlice;
use memchr::memmem;
use ysh_value::{Gc, List, Str, Value};

use crate::base::error::{Result, Unwind};
use crate::base::shortcuts::Shortcut;
use crate::eval::Interp;
use crate::eval::callable::{Bindings, QuotedExpr};
use crate::eval::native::{Args, Func};
use crate::eval::patterns::{Match, Needle, Pattern};
use crate::library::methods::{SHORT_TEXT, find_text};

pub(crate) static FUNCS: &[Func] = &[
    Func::new(
        "Str.replace(pattern: Str|Eggex, replacement: Str|Expr; count: Int = -1) -> Str
Replaces the first count occurrences, or all if count is negative. An Expr is evaluated for each, with
the match as $0, its groups as $1, $2 and so on, and its named groups as variables. It is an error for
an eggex to match the empty string.

    echo $['a-b-c'.replace('-', '+', count=1)]  # => a+b-c
    echo $['v7'.replace(/ <capture d+ as n: int> /, ^\"$[n + 1]\")]  # => v8",
        replace,
    ),
    Func::new(
        "Str.split(sep: Str|Eggex|Null = null; count: Int = -1) -> List[Str]
Cuts the string at the first count separators, or at all if count is negative. With no separator it
cuts at each run of white space, and gives no empty parts. The empty string gives an empty list. It is
an error for a separator to be empty.

    echo $[len('  two   words '.split())]  # => 2
    echo @['a:b:c'.split(':', count=1)]  # => a b:c
    echo @['a, b;c'.split(/ [',;'] s* /)]  # => a b c",
        split,
    ),
];

fn replace(interp: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let (subject, needle) = (args.get::<&Str>(0)?, args.get::<Needle<'_>>(1)?);
    let replacement = args.get::<&Value>(2)?;
    let text = replacement.as_str().map(Str::as_bytes);
    if text.is_none() && QuotedExpr::of(replacement).is_none() {
        return Err(args.wrong_type(2, "a Str or an Expr"));
    }
    interp.with_bytes(|interp, out| {
        let mut copied = None;
        each_occurrence(subject, needle, args.named("count")?, |span| {
            let kept = &subject[copied.unwrap_or(0)..span.start];
            copied = Some(span.end);
            let computed;
            let text = match text {
                Some(text) => text,
                None => {
                    computed = evaluate(interp, args, span)?;
                    &computed
                }
            };
            Str::reserve(out, kept.len() + text.len())?;
            out.extend_from_slice(kept);
            out.extend_from_slice(text);
            Ok(())
        })?;
        Ok(match copied {
            Some(copied) => Str::concat(&[out, &subject[copied..]])?.into(),
            None => subject.clone().into(),
        })
    })
}

/// The text that the Expr of a `replace` gives for one match.
#[inline(never)]
fn evaluate(interp: &mut Interp, args: &Args<'_>, span: Range<usize>) -> Result<Str> {
    let expr = QuotedExpr::of(args.get(2)?).ok_or_else(|| args.wrong_type(2, "an Expr"))?;
    let bindings = bindings(interp, args.positional[1].downcast(), args.get(0)?, span)?;
    let value = interp.eval_expr(expr, &bindings)?;
    interp.text_of(&value)
}

/// What a replacement expression sees.
fn bindings(
    interp: &mut Interp,
    pattern: Option<Gc<Pattern>>,
    subject: &Str,
    span: Range<usize>,
) -> Result<Bindings> {
    let dollar0 = Some(subject.substring(&subject[span.clone()]));
    let Some(pattern) = pattern else { return Ok(Bindings { dollar0, ..Bindings::default() }) };
    let (regex, found) = (pattern.regex(), Match::new(pattern.clone(), subject, 0, span));
    let (mut positional, mut vars) = (Vec::with_capacity(regex.group_count()), Vec::new());
    for group in 1..=regex.group_count() {
        let value = found.value(interp, group)?;
        positional.push(if matches!(value, Value::Null) {
            Str::default()
        } else {
            interp.text_of(&value)?
        });
        if let Some(name) =
            regex.group_name(group).filter(|name| regex.group_index(name) == Some(group))
        {
            vars.push((name.into(), value));
        }
    }
    Ok(Bindings { dollar0, positional: Some(positional), vars })
}

fn split(interp: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let (subject, count) = (args.get::<&Str>(0)?, args.named("count")?);
    if matches!(args.positional.get(1), None | Some(Value::Null)) {
        return split_at_spaces(subject, count.and_then(|count: i64| count.try_into().ok()));
    }
    let needle = args.get::<Needle<'_>>(1)?;
    if matches!(needle, Needle::Text(text) if text.is_empty()) {
        return Err(Unwind::type_error("Str.split(): the separator is empty"));
    }
    if subject.is_empty() {
        return Ok(List::new().into());
    }
    if let (Needle::Text(text), None) = (needle, count)
        && let [byte] = *text.as_bytes()
        && subject.len() <= LONGEST_LINE
        && interp.shortcuts.has(Shortcut::ByteSplit)
    {
        return Ok(split_at_byte(subject, byte));
    }
    let parts = List::try_with_capacity(8)?;
    let mut start = 0;
    each_occurrence(subject, needle, count, |span| {
        let part = &subject[std::mem::replace(&mut start, span.end)..span.start];
        Ok(parts.try_push(subject.substring(part).into())?)
    })?;
    parts.try_push(subject.substring(&subject[start..]).into())?;
    Ok(parts.into())
}

fn split_at_spaces(subject: &Str, most_cuts: Option<usize>) -> Result<Value> {
    let parts = List::try_with_capacity(8)?;
    let mut rest = subject.trim_start_with(char::is_whitespace);
    while !rest.is_empty() {
        let is_last = most_cuts == Some(parts.len());
        let space = rest.char_indices().find(|(.., letter)| !is_last && letter.is_whitespace());
        let (part, after) = rest.split_at(space.map_or(rest.len(), |(start, ..)| start));
        parts.try_push(subject.substring(part).into())?;
        rest = after.trim_start_with(char::is_whitespace);
    }
    Ok(parts.into())
}

/// The fields of a string of this length are too few to need a check of the limits.
const LONGEST_LINE: usize = 1024;

/// Fields are short, so one pass over words of eight bytes is quicker than a search for each.
fn split_at_byte(subject: &Str, separator: u8) -> Value {
    const LOW_BITS: u64 = u64::from_ne_bytes([0x7f; 8]);
    let text = subject.as_bytes();
    let (mut fields, mut start) = (Vec::with_capacity((text.len() / 2 + 1).min(12)), 0);
    let (words, rest) = text.as_chunks::<8>();
    let padding = u64::from_ne_bytes([!separator; 8]);
    let last = rest.iter().rfold(padding, |word, &byte| word << 8 | u64::from(byte));
    for index in 0..=words.len() {
        let word = words.get(index).map_or(last, |word| u64::from_le_bytes(*word));
        let others = word ^ u64::from_ne_bytes([separator; 8]);
        // The high bit of each byte that is the separator.
        let mut found = !(((others & LOW_BITS) + LOW_BITS) | others | LOW_BITS);
        while found != 0 {
            let end = 8 * index + found.trailing_zeros() as usize / 8;
            fields.push(Value::Str(Str::from_start(&text[start..], end - start)));
            (start, found) = (end + 1, found & (found - 1));
        }
    }
    fields.push(subject.substring(&text[start..]).into());
    List::from(fields).into()
}

/// Visits the first `count` occurrences that do not overlap, or all if it is negative.
#[inline]
fn each_occurrence(
    subject: &[u8],
    needle: Needle<'_>,
    count: Option<i64>,
    mut visit: impl FnMut(Range<usize>) -> Result<()>,
) -> Result<()> {
    let count = count.and_then(|count| usize::try_from(count).ok()).unwrap_or(usize::MAX);
    let regex = match needle {
        Needle::Eggex(pattern) => pattern.regex(),
        Needle::Text(text) => {
            let visit = |start| visit(start..start + text.len());
            return match *text.as_bytes() {
                [] => boundaries(subject).take(count).try_for_each(visit),
                [byte] => memchr::memchr_iter(byte, subject).take(count).try_for_each(visit),
                _ if subject.len() <= SHORT_TEXT => {
                    let from = |at: usize| Some(at + find_text(&subject[at..], text)?);
                    let starts = std::iter::successors(from(0), |start| from(start + text.len()));
                    starts.take(count).try_for_each(visit)
                }
                _ => memmem::find_iter(subject, text).take(count).try_for_each(visit),
            };
        }
    };
    let mut at = 0;
    for _ in 0..count {
        if at == subject.len() {
            break;
        }
        let Some(span) = regex.find_at(subject, at)? else { break };
        if span.is_empty() {
            return Err(Unwind::type_error("the eggex matched the empty string")
                .with_hint("make it match at least one character, as with + in place of *"));
        }
        at = span.end;
        visit(span)?;
    }
    Ok(())
}

/// The places where the empty string occurs: around each character, never inside one.
fn boundaries(text: &[u8]) -> impl Iterator<Item = usize> {
    std::iter::once(0).chain(text.char_indices().map(|(_, end, _)| end))
}
