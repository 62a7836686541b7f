//! Shell patterns, each matched by the simplest method that fits its shape.

mod derivative;
mod extended;
mod plain;
mod segments;

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use crate::chars::Char;
use crate::class::Class;
use crate::engine::Extent;
use crate::tree::{Node, check_depth};
use crate::{Error, Options, parse};
use extended::Extended;
use plain::Plain;
use segments::Segments;

/// A shell pattern: `*`, `?`, `[...]`, and the extended operators if [`Options::extglob`] is on.
///
/// A backslash quotes the next character. `/` is not special. A byte that is not valid UTF-8 counts
/// as one character.
///
/// ```
/// use ysh_eggex::{Glob, Options};
///
/// let path = b"src/archive.tar.gz";
/// let extension = Glob::new(b".*", Options::new())?;
/// assert_eq!(extension.shortest_suffix(path), Some(15));
/// assert_eq!(extension.longest_suffix(path), Some(11));
/// assert!(Glob::new(b"*.t[a-z]r.?z", Options::new())?.is_match(path));
/// # Ok::<(), ysh_eggex::Error>(())
/// ```
#[derive(Clone)]
pub struct Glob(Shape);

#[derive(Clone)]
enum Shape {
    Plain(Plain),
    Segments(Segments),
    Extended(Box<Extended>),
}

macro_rules! each_shape {
    ($glob:expr, $matcher:ident => $body:expr) => {
        match &$glob.0 {
            Shape::Plain($matcher) => $body,
            Shape::Segments($matcher) => $body,
            Shape::Extended($matcher) => $body,
        }
    };
}

impl Glob {
    /// Reads a pattern. Malformed operators stand for themselves, so this fails only when extended
    /// operators nest past the limit.
    #[inline]
    pub fn new(pattern: &[u8], options: Options) -> Result<Self, Error> {
        match Plain::new(pattern, options) {
            Some(plain) => Ok(Self(Shape::Plain(plain))),
            None => Self::parse(pattern, options.newline(false)),
        }
    }

    fn parse(pattern: &[u8], options: Options) -> Result<Self, Error> {
        let nodes = parse::glob::parse(pattern, options)?;
        Ok(Self(if nodes.iter().any(is_extended) {
            let tree = Node::Sequence(nodes);
            check_depth(tree.depth())?;
            Shape::Extended(Box::new(Extended::new(tree, options)))
        } else {
            Shape::Segments(Segments::new(nodes, options))
        }))
    }

    /// Whether the pattern matches the whole of `subject`.
    #[inline]
    pub fn is_match(&self, subject: &[u8]) -> bool {
        each_shape!(self, glob => glob.is_match(subject))
    }

    /// Like [`Glob::is_match`], but a leading `.` must be matched by a `.` in the pattern, as in
    /// pathname expansion.
    pub fn is_file_match(&self, name: &[u8]) -> bool {
        if name.first() == Some(&b'.') {
            each_shape!(self, glob => glob.matches_hidden(name))
        } else {
            self.is_match(name)
        }
    }

    /// Where the shortest matching prefix ends: `${x#pattern}` is what follows.
    #[inline]
    pub fn shortest_prefix(&self, subject: &[u8]) -> Option<usize> {
        each_shape!(self, glob => glob.prefix(subject, Extent::Shortest))
    }

    /// Where the longest matching prefix ends: `${x##pattern}` is what follows.
    #[inline]
    pub fn longest_prefix(&self, subject: &[u8]) -> Option<usize> {
        each_shape!(self, glob => glob.prefix(subject, Extent::Longest))
    }

    /// Where the shortest matching suffix starts: `${x%pattern}` is what precedes.
    #[inline]
    pub fn shortest_suffix(&self, subject: &[u8]) -> Option<usize> {
        each_shape!(self, glob => glob.suffix(subject, Extent::Shortest))
    }

    /// Where the longest matching suffix starts: `${x%%pattern}` is what precedes.
    #[inline]
    pub fn longest_suffix(&self, subject: &[u8]) -> Option<usize> {
        each_shape!(self, glob => glob.suffix(subject, Extent::Longest))
    }

    /// The leftmost, then longest, match that begins at `at` or later. It may be empty.
    #[inline]
    pub fn find_at(&self, subject: &[u8], at: usize) -> Option<Range<usize>> {
        let rest = subject.get(at..)?;
        let span = each_shape!(self, glob => glob.find(rest))?;
        Some(at + span.start..at + span.end)
    }

    /// Runs searches under a limit on work, and fails if one of them passes it. Outside this, a large
    /// pattern with extended operators takes as long as it needs, which can be minutes.
    ///
    /// ```
    /// # use ysh_eggex::{Glob, Options};
    /// let glob = Glob::new(b"!(*.o)", Options::new().extglob(true))?;
    /// assert!(glob.within_limit(|glob| glob.is_match(b"main.c"))?);
    /// # Ok::<(), ysh_eggex::Error>(())
    /// ```
    #[inline]
    pub fn within_limit<T>(&self, searches: impl FnOnce(&Self) -> T) -> Result<T, Error> {
        match &self.0 {
            Shape::Extended(extended) => extended.within_limit(|| searches(self)),
            _ => Ok(searches(self)),
        }
    }

    /// Whether `pattern` has an operator that is not quoted, and so may match more than one string.
    pub fn has_wildcards(pattern: &[u8], options: Options) -> bool {
        let mut in_bracket = false;
        let mut bytes = pattern.iter();
        while let Some(byte) = bytes.next() {
            match byte {
                b'*' | b'?' => return true,
                b']' if in_bracket => return true,
                b'+' | b'@' | b'!' if options.extglob && bytes.as_slice().starts_with(b"(") => {
                    return true;
                }
                b'[' => in_bracket = true,
                b'\\' => _ = bytes.next(),
                _ => {}
            }
        }
        false
    }

    /// A pattern that matches only `text`.
    pub fn escape(text: &[u8]) -> Vec<u8> {
        let mut pattern = Vec::with_capacity(text.len());
        Self::escape_into(text, &mut pattern);
        pattern
    }

    /// Appends `text` to `pattern` so that it stands for itself, even inside brackets or an extended
    /// operator.
    pub fn escape_into(text: &[u8], pattern: &mut Vec<u8>) {
        pattern.reserve(text.len());
        for &byte in text {
            if matches!(byte, b'\\' | b'*' | b'?' | b'[' | b']' | b'-' | b'^' | b'!' | b':')
                || matches!(byte, b'(' | b')' | b'|' | b'+' | b'@')
            {
                pattern.push(b'\\');
            }
            pattern.push(byte);
        }
    }

    /// `pattern` without the backslashes that quote.
    pub fn unescape(pattern: &[u8]) -> Cow<'_, [u8]> {
        if !pattern.contains(&b'\\') {
            return Cow::Borrowed(pattern);
        }
        let mut text = Vec::with_capacity(pattern.len());
        let mut bytes = pattern.iter();
        while let Some(byte) = bytes.next() {
            text.push(*if *byte == b'\\' { bytes.next().unwrap_or(byte) } else { byte });
        }
        Cow::Owned(text)
    }
}

impl fmt::Debug for Glob {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Glob").finish_non_exhaustive()
    }
}

fn is_extended(node: &Node) -> bool {
    !matches!(node, Node::Literal(_) | Node::Dot | Node::Class(_)) && !parse::glob::is_star(node)
}

/// A test of one character.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Atom {
    /// A character and its other case, or the same character twice.
    Char(Char, Char),
    Class {
        ascii: u128,
        class: Class,
    },
}

impl Atom {
    fn char(c: Char, options: Options) -> Self {
        Self::Char(c, if options.ignore_case { c.other_case() } else { c })
    }

    fn class(class: Class, options: Options) -> Self {
        Self::Class { ascii: class.ascii(options), class }
    }

    fn is_period(&self) -> bool {
        matches!(self, Self::Char(Char::Scalar('.'), _))
    }

    #[inline]
    fn matches(&self, c: Char, options: Options) -> bool {
        match self {
            Self::Char(one, other) => c == *one || c == *other,
            Self::Class { ascii, class } => match c.ascii() {
                Some(byte) => ascii >> byte & 1 == 1,
                None => class.has_wide(c, options),
            },
        }
    }
}
