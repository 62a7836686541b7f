//! Words that are globs or regular expressions, in which quoted text stands for itself.

use std::borrow::Cow;
use std::ops::Range;

use ysh_eggex::{Glob, Options, Regex};
use ysh_syntax::ast::{ReplaceOp, StripOp};
use ysh_value::Str;

use super::runs::{Run, Runs};
use crate::base::error::Result;
use crate::base::options::Opt;
use crate::code::pattern::{Matcher, Pattern};
use crate::code::word::{Part, PartKind, Quoting, Word};
use crate::eval::Interp;

impl Matcher {
    pub(super) fn is_empty(&self) -> bool {
        matches!(self, Self::Text(text) if text.is_empty())
    }

    #[inline]
    pub(super) fn is_match(&self, subject: &[u8]) -> bool {
        match self {
            Self::Text(text) => **text == *subject,
            Self::Glob(glob) => glob.is_match(subject),
        }
    }

    /// Runs searches, and fails if one of them passes the limit on work.
    #[inline(always)]
    pub(super) fn within_limit<T>(&self, searches: impl FnOnce(&Self) -> T) -> Result<T> {
        match self {
            Self::Text(_) => Ok(searches(self)),
            Self::Glob(glob) => Ok(glob.within_limit(|_| searches(self))?),
        }
    }

    /// Where the prefix that matches ends, or the suffix starts.
    #[inline]
    pub(super) fn cut(&self, op: StripOp, subject: &[u8]) -> Option<usize> {
        match (self, op) {
            (Self::Text(text), StripOp::ShortestPrefix | StripOp::LongestPrefix) => {
                subject.starts_with(text).then_some(text.len())
            }
            (Self::Text(text), _) => subject.strip_suffix(&**text).map(<[u8]>::len),
            (Self::Glob(glob), StripOp::ShortestPrefix) => glob.shortest_prefix(subject),
            (Self::Glob(glob), StripOp::LongestPrefix) => glob.longest_prefix(subject),
            (Self::Glob(glob), StripOp::ShortestSuffix) => glob.shortest_suffix(subject),
            (Self::Glob(glob), StripOp::LongestSuffix) => glob.longest_suffix(subject),
        }
    }

    #[inline]
    pub(super) fn strip<'a>(&self, op: StripOp, subject: &'a [u8]) -> Result<&'a [u8]> {
        Ok(match (self.within_limit(|it| it.cut(op, subject))?, op) {
            (None, _) => subject,
            (Some(end), StripOp::ShortestPrefix | StripOp::LongestPrefix) => &subject[end..],
            (Some(start), _) => &subject[..start],
        })
    }

    pub(super) fn find_at(&self, subject: &[u8], at: usize) -> Option<Range<usize>> {
        match self {
            Self::Text(text) => {
                let rest = &subject[at..];
                let offset = match **text {
                    [byte] => memchr::memchr(byte, rest),
                    _ if rest.starts_with(text) => Some(0),
                    _ => memchr::memmem::find(rest, text),
                }?;
                Some(at + offset..at + offset + text.len())
            }
            Self::Glob(glob) => glob.find_at(subject, at),
        }
    }
}

impl Interp {
    /// Whether a `case` arm matches.
    #[inline]
    pub(in crate::eval) fn pattern_matches(
        &mut self,
        pattern: &Pattern,
        subject: &[u8],
    ) -> Result<bool> {
        let matcher = self.expand_pattern(pattern, self.options.has(Opt::NoCaseMatch))?;
        matcher.within_limit(|it| it.is_match(subject))
    }

    #[inline]
    pub(super) fn expand_pattern<'a>(
        &mut self,
        pattern: &'a Pattern,
        ignores_case: bool,
    ) -> Result<Cow<'a, Matcher>> {
        match pattern.compiled.get() {
            Some((_, matcher @ Matcher::Text(_))) if !ignores_case => Ok(Cow::Borrowed(matcher)),
            Some((used, matcher)) if *used == self.glob_options(pattern, ignores_case) => {
                Ok(Cow::Borrowed(matcher))
            }
            _ => self.compile_pattern(pattern, ignores_case).map(Cow::Owned),
        }
    }

    #[inline]
    fn glob_options(&mut self, pattern: &Pattern, ignores_case: bool) -> Options {
        let extglob = pattern.word.has_extglob || self.options.has(Opt::ExtGlob);
        Options::new().utf8(self.is_utf8()).extglob(extglob).ignore_case(ignores_case)
    }

    #[inline(never)]
    fn compile_pattern(&mut self, pattern: &Pattern, ignores_case: bool) -> Result<Matcher> {
        let parts = &pattern.word.parts;
        if let [part @ Part { kind: PartKind::Var(_), quoting: Quoting::Quoted, .. }] = &**parts
            && !ignores_case
        {
            return self.part_text(part).map(Matcher::Text);
        }
        let options = self.glob_options(pattern, ignores_case);
        let matcher = self.with_runs(false, |interp, runs| {
            interp.add_parts(parts, runs)?;
            interp.matcher_of(runs, options, ignores_case)
        })?;
        if parts.iter().all(|part| matches!(part.kind, PartKind::Text(_))) {
            pattern.compiled.get_or_init(|| (options, matcher.clone()));
        }
        Ok(matcher)
    }

    fn matcher_of(&mut self, runs: &Runs, options: Options, ignores_case: bool) -> Result<Matcher> {
        let is_inert = |(text, quoting): Run<'_>| {
            quoting == Some(Quoting::Quoted) || !text.iter().any(|byte| b"*?[(\\".contains(byte))
        };
        if runs.text().is_empty() || (!ignores_case && runs.iter().all(is_inert)) {
            return Ok(Matcher::Text(runs.text().into()));
        }
        self.with_bytes(|interp, source| {
            for (text, quoting) in runs.iter() {
                match quoting {
                    Some(Quoting::Quoted) => Glob::escape_into(text, source),
                    _ => source.extend_from_slice(text),
                }
            }
            interp.cached_glob(source, options).map(Matcher::Glob)
        })
    }

    /// The pattern of `${x/pattern}`. In bash, a `#` or `%` that an expansion puts first anchors it.
    pub(super) fn expand_replaced<'a>(
        &mut self,
        op: ReplaceOp,
        pattern: &'a Pattern,
    ) -> Result<(ReplaceOp, Cow<'a, Matcher>)> {
        let (parts, ignores_case) = (&pattern.word.parts, self.options.has(Opt::NoCaseMatch));
        let may_anchor = self.language().is_bash()
            && op == ReplaceOp::First
            && parts.first().is_some_and(|part| part.quoting == Quoting::Split);
        if !may_anchor {
            return Ok((op, self.expand_pattern(pattern, ignores_case)?));
        }
        let options = self.glob_options(pattern, ignores_case);
        self.with_runs(false, |interp, runs| {
            interp.add_parts(parts, runs)?;
            let op = match runs.take_first(b"#%") {
                Some(b'#') => ReplaceOp::Prefix,
                Some(_) => ReplaceOp::Suffix,
                None => op,
            };
            Ok((op, Cow::Owned(interp.matcher_of(runs, options, ignores_case)?)))
        })
    }

    /// The ERE that the right side of `=~` gives.
    pub(in crate::eval) fn expand_regex(&mut self, word: &Word) -> Result<Str> {
        if let [part] = &*word.parts
            && let PartKind::Text(_) | PartKind::Var(_) = part.kind
            && part.quoting != Quoting::Quoted
        {
            return self.part_text(part);
        }
        self.with_runs(false, |interp, runs| {
            interp.add_parts(&word.parts, runs)?;
            let (mut source, mut place) = (Vec::new(), Place::Outside);
            for (text, quoting) in runs.iter() {
                for &byte in text {
                    // A backslash escapes nothing in brackets.
                    if quoting == Some(Quoting::Quoted)
                        && !interp.is_compat(31)
                        && place == Place::Outside
                    {
                        Regex::escape_into(&[byte], &mut source);
                    } else {
                        place = place.after(byte, source.last().copied());
                        source.push(byte);
                    }
                }
            }
            Ok(source.into())
        })
    }
}

/// Where a scan of an ERE stands, with respect to brackets.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Outside,
    Escaped,
    Opened,
    Negated,
    Inside,
    /// In `[:name:]` or its kin.
    Named,
}

impl Place {
    fn after(self, byte: u8, previous: Option<u8>) -> Self {
        match (self, byte) {
            (Self::Outside, b'\\') => Self::Escaped,
            (Self::Outside, b'[') => Self::Opened,
            (Self::Outside | Self::Escaped, _) | (Self::Inside, b']') => Self::Outside,
            (Self::Opened, b'^') => Self::Negated,
            (Self::Inside, b':' | b'=' | b'.') if previous == Some(b'[') => Self::Named,
            (Self::Named, b']') => Self::Inside,
            (Self::Named, _) => Self::Named,
            _ => Self::Inside,
        }
    }
}
