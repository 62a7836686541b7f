//! The methods of `Match`, and the funcs that read the last match.

use ysh_value::{Dict, Gc, List, Value};

use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::{Args, Func};
use crate::eval::patterns::found::Match;

pub(super) static FUNCS: &[Func] = &[
    Func::new(
        "Match.group(group: Int|Str) -> Any
The text that a group matched, passed through the group's conversion func if it has one. Groups go
by name or by number, and 0 is the whole match. A group that took no part gives null.

    var m = 'at 10:59'.search(/ <capture d+ as hour: int> ':' <capture d+> /)
    echo $[m.group(0)] $[m.group('hour') + 1] $[m.group(2)]  # => 10:59 11 59",
        |interp, args| args.get::<&Match>(0)?.group(interp, args.get(1)?),
    ),
    Func::new(
        "Match.start(group: Int|Str) -> Int
The byte offset at which a group starts, or -1 if it took no part.

    echo $['abc123'.search(/ d+ /).start(0)]  # => 3",
        |_, args| args.get::<&Match>(0)?.start(args.get(1)?),
    ),
    Func::new(
        "Match.end(group: Int|Str) -> Int
The byte offset just after a group, or -1 if it took no part.

    echo $['abc123'.search(/ d+ /).end(0)]  # => 6",
        |_, args| args.get::<&Match>(0)?.end(args.get(1)?),
    ),
    Func::new(
        "Match.groups() -> List
What group() gives for each group, from group 1.

    var m = 'v1.24'.search(/ <capture d+> '.' <capture d+> /)
    echo @[m.groups()]  # => 1 24",
        groups,
    ),
    Func::new(
        "Match.groupDict() -> Dict
What group() gives for each group that has a name.

    var m = 'port=80'.search(/ <capture w+ as key> '=' <capture d+ as value: int> /)
    echo $[toJson(m.groupDict())]  # => {\"key\":\"port\",\"value\":80}",
        group_dict,
    ),
    Func::new(
        "_group(group: Int|Str) -> Any
Match.group() of the last match made by ~, by [[ =~ ]] or by an eggex arm of case.

    if ('width=80' ~ / '=' <capture d+> /) {
      echo $[_group(1)]  # => 80
    }",
        |interp, args| last_match(interp)?.group(interp, args.get(0)?),
    ),
    Func::new(
        "_match(group: Int|Str) -> Any
The old name of _group().

    if ('width=80' ~ / d+ /) {
      echo $[_match(0)]  # => 80
    }",
        |interp, args| last_match(interp)?.group(interp, args.get(0)?),
    ),
    Func::new(
        "_start(group: Int|Str) -> Int
Match.start() of the last match made by ~, by [[ =~ ]] or by an eggex arm of case.

    if ('width=80' ~ / d+ /) {
      echo $[_start(0)]  # => 6
    }",
        |interp, args| last_match(interp)?.start(args.get(0)?),
    ),
    Func::new(
        "_end(group: Int|Str) -> Int
Match.end() of the last match made by ~, by [[ =~ ]] or by an eggex arm of case.

    if ('width=80' ~ / d+ /) {
      echo $[_end(0)]  # => 8
    }",
        |interp, args| last_match(interp)?.end(args.get(0)?),
    ),
];

fn groups(interp: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let found = args.get::<&Match>(0)?;
    let values = (1..=found.regex().group_count()).map(|group| found.value(interp, group));
    Ok(values.collect::<Result<List>>()?.into())
}

fn group_dict(interp: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let found = args.get::<&Match>(0)?;
    let (regex, dict) = (found.regex(), Dict::new());
    for group in 1..=regex.group_count() {
        if let Some(name) =
            regex.group_name(group).filter(|name| regex.group_index(name) == Some(group))
        {
            dict.insert(name, found.value(interp, group)?);
        }
    }
    Ok(dict.into())
}

fn last_match(interp: &Interp) -> Result<Gc<Match>> {
    interp.last_match().ok_or_else(|| {
        Unwind::type_error("there is no match to take a group from")
            .with_hint("this reads the last use of ~, which must have matched")
    })
}
