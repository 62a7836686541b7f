//! Errors and warnings as a host receives them.

use std::fmt;
use std::ops::Range;
use std::rc::Rc;

use bstr::ByteSlice;
use ysh_value::json::{self, Dialect, EncodeOptions};
use ysh_value::{Dict, Str, Value};

use crate::base::source::{Location, Source, Span};

/// How many calls are kept at each end of a long chain.
const CALLS_KEPT: usize = 8;

/// A message about a script, with its place and the calls that led there.
///
/// Its `Display` form is one line: `file:line:column: message`.
#[derive(Clone)]
#[non_exhaustive]
pub struct Diagnostic {
    /// What sort of thing went wrong.
    pub kind: DiagnosticKind,
    /// How serious it is.
    pub severity: Severity,
    /// What went wrong. It may quote any text of the script, control characters included.
    pub message: String,
    /// What to do about it.
    pub hint: Option<String>,
    /// The culprit.
    pub place: Option<Excerpt>,
    /// The calls that were active, the innermost first. A long chain keeps its two ends.
    pub calls: Vec<Caller>,
    /// The exit status that it stands for.
    pub status: i32,
    /// Names and values as JSON8, because a diagnostic may leave its thread and a value may not.
    pub(crate) fields: Vec<(Vec<u8>, Vec<u8>)>,
}

/// What sort of thing a [`Diagnostic`] tells of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DiagnosticKind {
    /// The code does not parse.
    Syntax,
    /// A mistake that `try` does not catch, such as an undefined variable.
    Mistake,
    /// An operation on values failed: a wrong type, a missing key, text that is not JSON.
    Value,
    /// A command failed.
    Command,
    /// The script ran the `error` builtin.
    Raised,
    /// The host does not offer what the script asked for.
    NotPermitted,
    /// Recursion is too deep, or one value would be too large for the shell or the budget.
    Limit,
    /// The budget of steps or of memory is used up.
    Budget,
    /// The budget of time is used up.
    TimedOut,
    /// A `StopHandle` or Ctrl-C stopped the code.
    Stopped,
    /// None of these. A later version may give it a kind of its own.
    Other,
}

impl Diagnostic {
    /// The extra fields of an error that the `Interpreter` returned, such as `path` after
    /// `error 'not found' (path=p)`. They are copies; a part that JSON8 cannot hold is `null`.
    pub fn fields(&self) -> Dict {
        let value = |text| json::decode(text, Dialect::Json8).unwrap_or(Value::Null);
        self.fields.iter().map(|(name, text)| (Str::from(&name[..]), value(text))).collect()
    }

    pub(crate) fn keep_fields(&mut self, fields: &Dict) {
        let options = EncodeOptions::new(Dialect::Json8).type_errors(false);
        for (name, value) in fields.borrow().iter() {
            let mut text = Vec::new();
            if json::encode(value, &options, &mut text).is_err() {
                text = b"null".into();
            }
            self.fields.push((name.to_vec(), text));
        }
    }
}

/// How serious a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The script goes on, and the command may still succeed.
    Warning,
    /// One command failed.
    Failure,
    /// The script stops.
    Fatal,
}

/// One line of a script, with a range of it marked.
#[derive(Clone)]
#[non_exhaustive]
pub struct Excerpt {
    /// The file's path, or a label such as `[ stdin ]`.
    pub name: Vec<u8>,
    /// Whether `name` is a path.
    pub is_file: bool,
    /// The number of the line, from 1.
    pub line: u32,
    /// The line, without its newline.
    pub text: Vec<u8>,
    /// The marked bytes of `text`.
    pub range: Range<usize>,
}

/// An active call.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Caller {
    /// The name of the proc, func, shell function or builtin that was called.
    pub callee: String,
    /// Where it was called.
    pub place: Excerpt,
    /// How many times in a row the call was made, as in recursion.
    pub times: usize,
    /// How many calls are left out between this one and the next.
    pub left_out: usize,
}

/// Where something was called.
#[derive(Clone, Copy)]
pub(crate) struct Site<'a> {
    pub(crate) callee: &'a Str,
    pub(crate) source: &'a Rc<Source>,
    pub(crate) span: Span,
}

impl Site<'_> {
    #[inline]
    fn repeats(&self, other: &Self) -> bool {
        self.span == other.span
            && Rc::ptr_eq(self.source, other.source)
            && self.callee == other.callee
    }
}

impl Caller {
    /// Calls that an embedder made have no text, and are left out.
    pub(crate) fn chain<'a>(calls: impl Iterator<Item = Site<'a>>) -> Vec<Self> {
        let mut runs: Vec<(Site<'_>, usize)> = Vec::new();
        for site in calls {
            match runs.last_mut() {
                Some((last, times)) if last.repeats(&site) => *times += 1,
                _ if site.source.text.bytes().is_empty() => {}
                _ => runs.push((site, 1)),
            }
        }
        let middle = CALLS_KEPT.min(runs.len())..runs.len().saturating_sub(CALLS_KEPT);
        let left_out = if middle.len() > 1 { runs.drain(middle).map(|run| run.1).sum() } else { 0 };
        let caller = |(count, (site, times)): (usize, (Site<'_>, usize))| Self {
            callee: site.callee.to_string(),
            place: Excerpt::of(&Location { source: site.source.clone(), span: site.span }),
            times,
            left_out: if count == CALLS_KEPT { left_out } else { 0 },
        };
        (1..).zip(runs).map(caller).collect()
    }
}

impl Excerpt {
    /// The column of the mark, in characters from 1.
    pub fn column(&self) -> usize {
        self.text.get(..self.range.start).map_or(0, |before| before.chars().count()) + 1
    }

    /// White space as wide as the text before the mark.
    pub(crate) fn margin(&self) -> String {
        let before = self.text[..self.range.start].chars();
        before.map(|letter| if letter == '\t' { letter } else { ' ' }).collect()
    }

    pub(crate) fn of(location: &Location) -> Self {
        let all = location.source.text.bytes();
        let start = (location.span.start as usize).min(all.len());
        let line_start = memchr::memrchr(b'\n', &all[..start]).map_or(0, |at| at + 1);
        let line_end = memchr::memchr(b'\n', &all[start..]).map_or(all.len(), |at| start + at);
        let end = (location.span.end as usize).clamp(start, line_end);
        Self {
            name: location.source.name(),
            is_file: matches!(location.source.origin, crate::base::source::Origin::File(_)),
            line: location.line(),
            text: all[line_start..line_end].to_vec(),
            range: start - line_start..end - line_start,
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = &self.place {
            write!(f, "{}:{}:{}: ", place.name.as_bstr(), place.line, place.column())?;
        }
        if self.severity == Severity::Warning {
            f.write_str("warning: ")?;
        }
        f.write_str(&self.message)?;
        self.hint.iter().try_for_each(|hint| write!(f, " ({hint})"))
    }
}

/// This is what `unwrap` and a failing `main` print, so it leaves out the parts that are empty.
impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = f.debug_struct("Diagnostic");
        out.field("message", &self.message);
        if let Some(hint) = &self.hint {
            out.field("hint", hint);
        }
        if let Some(place) = &self.place {
            out.field("place", place);
        }
        out.field("kind", &self.kind).field("severity", &self.severity);
        out.field("status", &self.status);
        if !self.fields.is_empty() {
            out.field("fields", &self.fields());
        }
        if !self.calls.is_empty() {
            out.field("calls", &self.calls);
        }
        out.finish()
    }
}

impl fmt::Debug for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, text) = (self.name.as_bstr(), self.text.as_bstr());
        write!(f, "{name}:{}:{} {text:?}", self.line, self.column())
    }
}

impl std::error::Error for Diagnostic {}
