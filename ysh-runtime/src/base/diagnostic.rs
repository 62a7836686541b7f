//! Errors and warnings as a host receives them.

use std::fmt;
use std::ops::Range;

use bstr::ByteSlice;
use ysh_value::Str;

use crate::base::source::Location;

/// How many calls are kept at each end of a long chain.
const CALLS_KEPT: usize = 8;

/// A message about a script, with its place and the calls that led there.
///
/// Its `Display` form is one line: `file:line:column: message`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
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
#[derive(Clone, Debug)]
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

impl Caller {
    pub(crate) fn chain(calls: &[(Str, Location)]) -> Vec<Self> {
        let mut runs: Vec<_> = calls.chunk_by(PartialEq::eq).collect();
        let middle = CALLS_KEPT.min(runs.len())..runs.len().saturating_sub(CALLS_KEPT);
        let left_out = if middle.len() > 1 { runs.drain(middle).map(<[_]>::len).sum() } else { 0 };
        let caller = |(count, run): (usize, &[(Str, Location)])| Self {
            callee: run[0].0.to_string(),
            place: Excerpt::of(&run[0].1),
            times: run.len(),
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

impl std::error::Error for Diagnostic {}
