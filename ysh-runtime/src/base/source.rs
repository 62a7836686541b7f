//! Program text, and places in it.

use std::rc::Rc;

use ysh_value::Str;

/// A range of bytes in the [`Source`] of the code that holds it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    /// The one byte at `start`.
    pub(crate) fn byte(start: u32) -> Self {
        Self { start, end: start.wrapping_add(1) }
    }
}

impl From<ysh_syntax::TextRange> for Span {
    fn from(range: ysh_syntax::TextRange) -> Self {
        Self { start: range.start().into(), end: range.end().into() }
    }
}

/// Where some text came from.
#[derive(Clone)]
pub(crate) enum Origin {
    /// A script, by the path that named it.
    File(Str),
    /// Text with no file, such as `stdin` or `-c flag`.
    Label(&'static str),
    /// The code of a trap that no command set off, with the script that it interrupted.
    Trap(Option<Str>),
    /// A string that the code at `parent` had evaluated, such as an `eval arg`.
    Evaluated { what: &'static str, parent: Location },
}

/// Text that was parsed.
pub(crate) struct Source {
    pub(crate) origin: Origin,
    pub(crate) text: ysh_syntax::Source,
}

impl Source {
    pub(crate) fn new(origin: Origin, text: ysh_syntax::Source) -> Rc<Self> {
        Rc::new(Self { origin, text })
    }

    /// The name that messages show.
    pub(crate) fn name(&self) -> Vec<u8> {
        match &self.origin {
            Origin::File(path) => path.to_vec(),
            Origin::Label(label) => format!("[ {label} ]").into_bytes(),
            Origin::Trap(_) => b"[ trap ]".into(),
            Origin::Evaluated { what, parent } => {
                // Only the outermost place is named, as evaluation may nest thousands deep.
                let outer = parent.outermost();
                let head = format!("[ {what} at line {} of ", outer.line());
                [head.as_bytes(), &outer.source.name(), b" ]"].concat()
            }
        }
    }

    /// The file that holds this text, or the code that evaluated it.
    pub(crate) fn file(&self) -> Option<&Str> {
        match &self.origin {
            Origin::File(path) => Some(path),
            Origin::Label(_) => None,
            Origin::Trap(script) => script.as_ref(),
            Origin::Evaluated { parent, .. } => parent.outermost().source.file(),
        }
    }

    pub(crate) fn slice(&self, span: Span) -> &[u8] {
        self.text.bytes().get(span.start as usize..span.end as usize).unwrap_or_default()
    }
}

/// A span with its source.
#[derive(Clone)]
pub(crate) struct Location {
    pub(crate) source: Rc<Source>,
    pub(crate) span: Span,
}

impl PartialEq for Location {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.source, &other.source) && self.span == other.span
    }
}

impl Location {
    /// The line within its own source, from 1.
    pub(crate) fn line(&self) -> u32 {
        self.source.text.line_of(self.span.start.into())
    }

    /// The line as `LINENO` counts it: evaluated text goes on from the line that evaluated it.
    pub(crate) fn shell_line(&self) -> u32 {
        self.ancestors().fold(1, |line, at| line.saturating_add(at.line().saturating_sub(1)))
    }

    /// The line that holds the start, with the names of aliases in place of their text.
    pub(crate) fn written_line(&self) -> Vec<u8> {
        let (all, at) = (self.source.text.bytes(), self.span.start as usize);
        let (before, after) = all.split_at(at.min(all.len()));
        let start = memchr::memrchr(b'\n', before).map_or(0, |newline| newline + 1);
        let end = before.len() + memchr::memchr(b'\n', after).unwrap_or(after.len());
        self.source
            .text
            .unaliased(ysh_syntax::TextRange::new((start as u32).into(), (end as u32).into()))
    }

    fn outermost(&self) -> &Self {
        self.ancestors().last().unwrap_or(self)
    }

    fn ancestors(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |at| match &at.source.origin {
            Origin::Evaluated { parent, .. } => Some(parent),
            _ => None,
        })
    }
}
