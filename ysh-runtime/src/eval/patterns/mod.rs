//! Eggexes and matches, and the operators that match.

pub(crate) mod cache;
pub(crate) mod eggex;
pub(crate) mod found;

use std::rc::Rc;

use ysh_eggex::{Glob, Options, Regex};
use ysh_value::{BashArray, Gc, Str, Value};

use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::FromValue;
use crate::state::store::{Attrs, Binding, VarId};
use cache::Cache;
pub(crate) use eggex::Pattern;
pub(crate) use found::Match;

#[derive(Default)]
pub(crate) struct State {
    regexes: Cache<Gc<Pattern>>,
    globs: Cache<Rc<Glob>>,
    last: LastMatch,
    rematch_var: Option<VarId>,
}

/// What `_group` and `BASH_REMATCH` read.
#[derive(Default)]
pub(crate) struct LastMatch {
    found: Option<Gc<Match>>,
    /// `BASH_REMATCH`, once it has been asked for.
    groups: Option<BashArray>,
    /// Whether any match has been tried.
    is_set: bool,
}

impl Interp {
    /// `subject ~ pattern`. With `remember`, `_group` sees the result; `!~` does not ask for that.
    pub(in crate::eval) fn match_regex(
        &mut self,
        subject: &Value,
        pattern: &Value,
        remember: bool,
    ) -> Result<bool> {
        let subject = operand(subject, "the left side of ~")?;
        let pattern = self.regex_operand(pattern)?;
        if remember {
            self.match_and_remember(pattern, subject)
        } else {
            Ok(pattern.regex().is_match(subject)?)
        }
    }

    /// `subject ~~ pattern`
    pub(in crate::eval) fn match_glob(&mut self, subject: &Value, pattern: &Value) -> Result<bool> {
        let subject = operand(subject, "the left side of ~~")?;
        let pattern = operand(pattern, "the right side of ~~")?;
        let glob = self.cached_glob(pattern, Options::new().extglob(true))?;
        Ok(glob.within_limit(|glob| glob.is_match(subject))?)
    }

    /// `[[ subject =~ pattern ]]`. A malformed pattern fails the command with status 2.
    pub(in crate::eval) fn match_ere(
        &mut self,
        subject: &Str,
        pattern: &[u8],
        options: Options,
    ) -> Result<bool> {
        let pattern = self.ere(pattern, options)?;
        self.match_and_remember(pattern, subject)
    }

    /// A glob that is known only at run time.
    pub(crate) fn cached_glob(&mut self, pattern: &[u8], options: Options) -> Result<Rc<Glob>> {
        self.pattern
            .globs
            .get(pattern, options, self.shortcuts, || Ok(Rc::new(Glob::new(pattern, options)?)))
    }

    /// The value of `BASH_REMATCH`: `Unset` until a match has been tried.
    pub(in crate::eval) fn bash_rematch(&mut self) -> Result<Value> {
        let last = &mut self.pattern.last;
        if last.is_set && last.groups.is_none() {
            let texts = last.found.as_ref().map(|found| found.texts()).transpose()?;
            last.groups = Some(texts.into_iter().flatten().collect());
        }
        Ok(last.groups.clone().map_or(Value::Unset, Value::BashArray))
    }

    /// The last match of `~`, `=~` or `case`, if it succeeded.
    pub(crate) fn last_match(&self) -> Option<Gc<Match>> {
        self.pattern.last.found.clone()
    }

    /// Puts `last` in the place of the last match, which it returns.
    pub(crate) fn replace_last_match(&mut self, last: LastMatch) -> LastMatch {
        std::mem::replace(&mut self.pattern.last, last)
    }

    fn match_and_remember(&mut self, pattern: Gc<Pattern>, subject: &Str) -> Result<bool> {
        let span = pattern.regex().find(subject)?;
        let found = span.map(|span| Gc::new(Match::new(pattern, subject, 0, span)));
        self.pattern.last = LastMatch { found, groups: None, is_set: true };
        // Assigning to `BASH_REMATCH`, or unsetting it, makes it ordinary only until the next match.
        let find = || self.store.global("BASH_REMATCH");
        let id = *self.pattern.rematch_var.get_or_insert_with(find);
        if !self.store.attrs(id).contains(Attrs::SPECIAL) {
            self.store.set(&Binding::cell(id), Value::Unset);
            self.store.set_attrs(&Binding::cell(id), Attrs::SPECIAL);
        }
        Ok(self.pattern.last.found.is_some())
    }

    /// An eggex, or a string that holds an ERE.
    #[inline]
    pub(crate) fn regex_operand(&mut self, pattern: &Value) -> Result<Gc<Pattern>> {
        match (pattern.downcast(), pattern) {
            (Some(eggex), _) => Ok(eggex),
            (None, Value::Str(ere)) => self.ere(ere, Options::new()).map_err(Unwind::into_raised),
            (None, other) => {
                let found = other.type_name();
                Err(Unwind::type_error(format!(
                    "a pattern should be an Eggex or a Str, got {found}"
                )))
            }
        }
    }

    fn ere(&mut self, text: &[u8], options: Options) -> Result<Gc<Pattern>> {
        self.pattern.regexes.get(text, options, self.shortcuts, || {
            match Regex::ere(text, options) {
                Ok(regex) => Ok(Gc::new(Pattern::from_ere(regex))),
                Err(error) => {
                    let shown = Str::from(&text[..text.len().min(60)]);
                    let cut = if shown.len() < text.len() { "..." } else { "" };
                    Err(Unwind::usage(format!(
                        "invalid regular expression '{shown}{cut}': {error}"
                    ))
                    .worded(""))
                }
            }
        })
    }
}

fn operand<'a>(value: &'a Value, what: &str) -> Result<&'a Str> {
    let refuse =
        || Unwind::type_error(format!("{what} should be a Str, got {}", value.type_name()));
    value.as_str().ok_or_else(refuse)
}

impl From<ysh_eggex::Error> for Unwind {
    #[cold]
    fn from(error: ysh_eggex::Error) -> Self {
        let is_limit = error.kind() == ysh_eggex::ErrorKind::Limit;
        if is_limit { Self::limit(error.to_string()) } else { Self::fatal(error.to_string()) }
    }
}

/// An argument that is looked for in a string: plain text, or an eggex.
#[derive(Clone, Copy)]
pub(crate) enum Needle<'a> {
    Text(&'a Str),
    Eggex(&'a Pattern),
}

impl<'a> FromValue<'a> for Needle<'a> {
    const EXPECTED: &'static str = "a Str or an Eggex";

    #[inline]
    fn from_value(value: &'a Value) -> Option<Self> {
        value.as_str().map(Self::Text).or_else(|| value.downcast_ref().map(Self::Eggex))
    }
}
