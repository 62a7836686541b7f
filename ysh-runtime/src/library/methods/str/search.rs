//! The string methods that give a `Match`.

use ysh_value::{List, Str, Value};

use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::{Args, Func};
use crate::eval::patterns::Match;

pub(crate) static FUNCS: &[Func] = &[
    Func::new(
        "Str.search(pattern: Eggex|Str; pos: Int = 0) -> Match|Null
The leftmost, then longest, match that starts at byte pos or later. A string pattern is a POSIX ERE.
%start matches only at the start of the whole string.

    echo $['a1 b22'.search(/ d+ /, pos=2).group(0)]  # => 22",
        search,
    ),
    Func::new(
        "Str.leftMatch(pattern: Eggex|Str; pos: Int = 0) -> Match|Null
The longest match that starts exactly at byte pos, where %start matches too. It reads no further than
the pattern can reach, so a lexer built on it takes linear time.

    var m = 'let x'.leftMatch(/ <capture w+ as name> | s+ /, pos=4)
    echo $[m.group('name')] $[m.end(0)]  # => x 5",
        left_match,
    ),
    Func::new(
        "Str.findAll(pattern: Eggex|Str) -> List[Match]
Every match from left to right, where each starts after the one before. A string pattern is a POSIX ERE.

    echo @[[m.group(1) for m in 'a1 b22'.findAll(/ <capture d+> /)]]  # => 1 22",
        find_all,
    ),
];

fn search(interp: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let subject = args.get::<&Str>(0)?;
    let pattern = interp.regex_operand(args.get(1)?)?;
    let span = pattern.regex().find_at(subject, position(args)?)?;
    Ok(span.map_or(Value::Null, |span| Value::opaque(Match::new(pattern, subject, 0, span))))
}

fn left_match(interp: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let subject = args.get::<&Str>(0)?;
    let pattern = interp.regex_operand(args.get(1)?)?;
    let base = position(args)?;
    let Some(rest) = subject.get(base..) else { return Ok(Value::Null) };
    let span = pattern.regex().match_at(rest, 0)?;
    Ok(span.map_or(Value::Null, |span| Value::opaque(Match::new(pattern, subject, base, span))))
}

fn find_all(interp: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let subject = args.get::<&Str>(0)?;
    let pattern = interp.regex_operand(args.get(1)?)?;
    let (matches, mut at) = (List::new(), 0);
    while at <= subject.len()
        && let Some(span) = pattern.regex().find_at(subject, at)?
    {
        interp.step()?;
        at = span.end;
        if span.is_empty() {
            at += bstr::decode_utf8(&subject[at..]).1.max(1);
        }
        matches.try_push(Value::opaque(Match::new(pattern.clone(), subject, 0, span)))?;
    }
    Ok(matches.into())
}

#[inline]
fn position(args: &Args<'_>) -> Result<usize> {
    let pos = args.named::<i64>("pos")?.unwrap_or(0);
    usize::try_from(pos)
        .map_err(|_| Unwind::type_error(format!("pos should be 0 or more, got {pos}")))
}
