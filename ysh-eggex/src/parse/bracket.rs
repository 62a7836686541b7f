//! Bracket expressions, which EREs and globs write almost alike.

use super::Cursor;
use crate::Error;
use crate::chars::{Char, only};
use crate::class::{Class, Item, Named};

/// Bounds the search for the `:]` of a `[:`, which keeps reading linear.
const LONGEST_NAME: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Flavor {
    /// A backslash is a member like any other, and a bad member is an error.
    Ere,
    /// A backslash quotes, `!` negates, and a bad member matches nothing.
    Glob,
}

enum Member {
    Char(Char),
    Named(Named),
    Unknown,
}

/// Reads from just after a `[` through its `]`. Gives `None` if there is no `]`.
///
/// Marks its way in `searched`, and gives up where an earlier call has been: that one found no `]`
/// from there. This keeps a pattern of many `[` linear.
pub(super) fn parse(
    cursor: &mut Cursor<'_>,
    flavor: Flavor,
    searched: &mut [bool],
) -> Result<Option<Class>, Error> {
    let glob = flavor == Flavor::Glob;
    let negated = cursor.eat(b'^') || (glob && cursor.eat(b'!'));
    let first = cursor.at;
    let mut items = Vec::new();
    loop {
        let start = cursor.at;
        if start > first && cursor.eat(b']') {
            return Ok(Some(Class { negated, items, cased_names: glob }));
        }
        if start > first && searched.get_mut(start).is_some_and(|it| std::mem::replace(it, true)) {
            return Ok(None);
        }
        let Some(low) = member(cursor, flavor) else { return Ok(None) };
        let item = match low {
            Member::Char(low) if at_range_dash(cursor) => {
                cursor.at += 1;
                // In a glob, a class cannot end a range, so its `[` does.
                let bracket = glob && !cursor.rest().starts_with(b"[.") && cursor.eat(b'[');
                let high = if bracket {
                    Some(Member::Char(Char::Scalar('[')))
                } else {
                    member(cursor, flavor)
                };
                match high {
                    None => return Ok(None),
                    Some(Member::Char(high)) if low <= high => Ok(Item::Range(low, high)),
                    Some(_) => Err("invalid end of a character range"),
                }
            }
            Member::Char(c) => Ok(Item::Char(c)),
            Member::Named(class) => Ok(Item::Named { class, negated: false }),
            Member::Unknown => Err("unknown character class or collating element"),
        };
        match item {
            Ok(_) if !glob && at_range_dash(cursor) => {
                return Err(Error::syntax("invalid start of a character range", start..cursor.at));
            }
            Ok(item) => items.push(item),
            Err(_) if glob => {}
            Err(message) => return Err(Error::syntax(message, start..cursor.at)),
        }
    }
}

fn at_range_dash(cursor: &Cursor<'_>) -> bool {
    matches!(cursor.rest(), [b'-', next, ..] if *next != b']')
}

fn member(cursor: &mut Cursor<'_>, flavor: Flavor) -> Option<Member> {
    if let [b'[', mark @ (b':' | b'.' | b'='), rest @ ..] = cursor.rest() {
        let end = rest.windows(2).take(LONGEST_NAME).position(|pair| pair == [*mark, b']']);
        match end {
            Some(end) => {
                cursor.at += end + 4;
                return Some(delimited(*mark, &rest[..end], cursor.bytes, flavor));
            }
            None if flavor == Flavor::Ere => return None,
            None => {}
        }
    }
    if flavor == Flavor::Glob {
        cursor.eat(b'\\');
    }
    cursor.next_char().map(Member::Char)
}

/// The meaning of `[:name:]`, `[.name.]` or `[=name=]`.
fn delimited(mark: u8, name: &[u8], bytes: bool, flavor: Flavor) -> Member {
    if mark == b'.'
        && flavor == Flavor::Glob
        && let Some(byte) = super::symbols::named(name)
    {
        return delimited(b'=', &[byte], bytes, flavor);
    }
    if mark != b':' {
        return only(Char::iter(name, bytes)).map_or(Member::Unknown, Member::Char);
    }
    let named = match flavor {
        Flavor::Ere => Named::from_name(name).filter(|n| !matches!(n, Named::Ascii | Named::Word)),
        Flavor::Glob => Named::from_name(&crate::Glob::unescape(name)),
    };
    named.map_or(Member::Unknown, Member::Named)
}
