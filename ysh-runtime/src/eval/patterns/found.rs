//! The `Match` value, its methods, and the funcs that read the last match.

use std::cell::OnceCell;
use std::ops::Range;

use ysh_eggex::Captures;
use ysh_value::{Dict, Gc, List, OpaqueType, Str, Trace, Tracer, Value};

use super::Pattern;
use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::{Args, FromValue, Func};

pub(crate) static FUNCS: &[Func] = &[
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

/// Where a pattern matched. The groups are worked out when one is first asked for.
pub(crate) struct Match {
    pattern: Gc<Pattern>,
    subject: Str,
    /// Where the text that the pattern saw begins. `span` and `captures` count from there.
    base: usize,
    span: Range<usize>,
    captures: OnceCell<Captures>,
}

/// How an argument names a group.
#[derive(Clone, Copy)]
enum Key<'a> {
    Number(i64),
    Name(&'a Str),
}

impl Match {
    #[inline]
    pub(crate) fn new(
        pattern: Gc<Pattern>,
        subject: &Str,
        base: usize,
        span: Range<usize>,
    ) -> Self {
        Self { pattern, subject: subject.clone(), base, span, captures: OnceCell::new() }
    }

    /// The text of every group from 0, empty for those that took no part.
    pub(crate) fn texts(&self) -> Result<Vec<Str>> {
        let groups = 0..=self.pattern.regex().group_count();
        groups.map(|group| Ok(self.text(group)?.unwrap_or_default())).collect()
    }

    /// What `group()` gives for a group that exists.
    #[inline(always)]
    pub(crate) fn value(&self, interp: &mut Interp, group: usize) -> Result<Value> {
        let Some(text) = self.text(group)? else { return Ok(Value::Null) };
        match self.pattern.converter(group) {
            Some(func) => interp.call(func, &[text.into()]),
            None => Ok(text.into()),
        }
    }

    fn group(&self, interp: &mut Interp, key: Key<'_>) -> Result<Value> {
        self.value(interp, self.number(key)?)
    }

    fn start(&self, key: Key<'_>) -> Result<Value> {
        Ok(self.span(self.number(key)?)?.map_or(Value::Int(-1), |span| span.start.into()))
    }

    fn end(&self, key: Key<'_>) -> Result<Value> {
        Ok(self.span(self.number(key)?)?.map_or(Value::Int(-1), |span| span.end.into()))
    }

    #[inline(always)]
    fn text(&self, group: usize) -> Result<Option<Str>> {
        Ok(self.span(group)?.map(|span| self.subject.substring(&self.subject[span])))
    }

    #[inline(always)]
    fn span(&self, group: usize) -> Result<Option<Range<usize>>> {
        let span = match self.captures.get() {
            _ if group == 0 => Some(self.span.clone()),
            Some(captures) => captures.get(group),
            None => self.resolve()?.get(group),
        };
        Ok(span.map(|span| self.base + span.start..self.base + span.end))
    }

    #[inline(never)]
    fn resolve(&self) -> Result<&Captures> {
        let captures =
            self.pattern.regex().captures(&self.subject[self.base..], self.span.clone())?;
        Ok(self.captures.get_or_init(|| captures))
    }

    #[inline(always)]
    fn number(&self, key: Key<'_>) -> Result<usize> {
        let regex = self.pattern.regex();
        let number = match key {
            Key::Number(number) => {
                usize::try_from(number).ok().filter(|&it| it <= regex.group_count())
            }
            Key::Name(name) => regex.group_index(name),
        };
        number.ok_or_else(|| self.no_such_group(key))
    }

    #[cold]
    fn no_such_group(&self, key: Key<'_>) -> Unwind {
        let regex = self.pattern.regex();
        let last = regex.group_count();
        match key {
            Key::Number(number) => Unwind::type_error(format!(
                "there is no group {number}: the groups are 0 to {last}"
            )),
            Key::Name(name) => Unwind::type_error(format!("there is no group named '{name}'"))
                .with_near_miss(name, (1..=last).filter_map(|group| regex.group_name(group))),
        }
    }
}

fn groups(interp: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let found = args.get::<&Match>(0)?;
    let values = (1..=found.pattern.regex().group_count()).map(|group| found.value(interp, group));
    Ok(values.collect::<Result<List>>()?.into())
}

fn group_dict(interp: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let found = args.get::<&Match>(0)?;
    let (regex, dict) = (found.pattern.regex(), Dict::new());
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
    interp.pattern.last.found.clone().ok_or_else(|| {
        Unwind::type_error("there is no match to take a group from")
            .with_hint("this reads the last use of ~, which must have matched")
    })
}

impl Trace for Match {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.gc(&self.pattern);
    }

    fn clear(&self) {}
}

impl OpaqueType for Match {
    fn type_name(&self) -> &'static str {
        "Match"
    }
}

impl<'a> FromValue<'a> for &'a Match {
    const EXPECTED: &'static str = "a Match";

    #[inline]
    fn from_value(value: &'a Value) -> Option<Self> {
        value.downcast_ref()
    }
}

impl<'a> FromValue<'a> for Key<'a> {
    const EXPECTED: &'static str = "an Int or a Str";

    #[inline]
    fn from_value(value: &'a Value) -> Option<Self> {
        value.as_int().map(Self::Number).or_else(|| value.as_str().map(Self::Name))
    }
}
