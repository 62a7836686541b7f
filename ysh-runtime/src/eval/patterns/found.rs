//! The `Match` value.

use std::cell::OnceCell;
use std::ops::Range;

use ysh_eggex::Captures;
use ysh_value::{Gc, OpaqueType, Str, Trace, Tracer, Value};

use super::Pattern;
use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::FromValue;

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
pub(crate) enum Key<'a> {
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

    pub(crate) fn regex(&self) -> &ysh_eggex::Regex {
        self.pattern.regex()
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

    pub(crate) fn group(&self, interp: &mut Interp, key: Key<'_>) -> Result<Value> {
        self.value(interp, self.number(key)?)
    }

    pub(crate) fn start(&self, key: Key<'_>) -> Result<Value> {
        Ok(self.span(self.number(key)?)?.map_or(Value::Int(-1), |span| span.start.into()))
    }

    pub(crate) fn end(&self, key: Key<'_>) -> Result<Value> {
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
