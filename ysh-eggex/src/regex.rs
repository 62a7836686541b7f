//! A regular expression, ready to match.

use std::cell::RefCell;
use std::fmt;
use std::ops::Range;

use regex_automata::util::primitives::NonMaxUsize;

use crate::engine::{Alphabet, BackReferences, Extent, Program, Slots, Stop, Work};
use crate::tree::{Label, Node, check_depth, check_size};
use crate::{Error, Options, parse};

/// A regular expression that matches as POSIX says: leftmost, then longest.
///
/// Subjects are any bytes. Making one only checks the pattern; automata are built as searches need
/// them and then kept inside, so a `Regex` can move between threads and [`Shared`](crate::Shared)
/// lets several use it at once. A search fails only when it passes a limit on size or work.
///
/// ```
/// use ysh_eggex::{Options, Regex};
///
/// let regex = Regex::ere(b"(a|ab)(c|bcd)?", Options::new())?;
/// let span = regex.find(b"xabcd")?.unwrap();
/// assert_eq!(span, 1..5);
/// assert_eq!(regex.captures(b"xabcd", span)?.get(2), Some(2..5));
/// # Ok::<(), ysh_eggex::Error>(())
/// ```
pub struct Regex {
    pub(crate) tree: Node,
    pub(crate) options: Options,
    /// The name of each group, from group 0.
    names: Box<[Option<Box<str>>]>,
    back_references: Option<Box<BackReferences>>,
    programs: RefCell<Programs>,
}

#[derive(Default)]
struct Programs {
    ascii: Option<Box<Program>>,
    full: Option<Box<Program>>,
}

/// Where the groups of one match lie in its subject.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Captures(Slots);

impl Captures {
    /// The span of a group, or `None` if it took no part. Group 0 is the whole match.
    #[inline]
    pub fn get(&self, group: usize) -> Option<Range<usize>> {
        span_of(&self.0, group)
    }
}

#[inline]
fn span_of(slots: &Slots, group: usize) -> Option<Range<usize>> {
    let [start, end] = slots.as_chunks().0.get(group)?;
    Some((*start)?.get()..(*end)?.get())
}

impl Regex {
    /// Reads a POSIX extended regular expression, with glibc's additions: `\w \W \s \S`,
    /// `\b \B \< \>`, `` \` \' ``, `{,n}` and back-references.
    pub fn ere(pattern: &[u8], options: Options) -> Result<Self, Error> {
        Self::new(parse::ere::parse(pattern, options)?, options)
    }

    /// Appends `text` to the ERE in `pattern` so that it stands for itself.
    pub fn escape_into(text: &[u8], pattern: &mut Vec<u8>) {
        for &byte in text {
            if br"\?*+{}^$.()|[]".contains(&byte) {
                pattern.push(b'\\');
            }
            pattern.push(byte);
        }
    }

    pub(crate) fn new(tree: Node, options: Options) -> Result<Self, Error> {
        check_depth(tree.depth())?;
        check_size(tree.size())?;
        let mut names = vec![None];
        tree.walk(&mut |node| match node {
            Node::Group(_, Label::Capture(name)) => names.push(name.clone()),
            Node::Group(_, Label::Parentheses) => names.push(None),
            _ => {}
        });
        let back_references = if tree.any(&|node| matches!(node, Node::BackReference(_))) {
            Some(Box::new(BackReferences::new(&tree, options, names.len())?))
        } else {
            None
        };
        Ok(Self {
            tree,
            options,
            names: names.into(),
            back_references,
            programs: RefCell::default(),
        })
    }

    /// The number of groups, not counting the whole match.
    #[inline]
    pub fn group_count(&self) -> usize {
        self.names.len() - 1
    }

    /// The name of a group, if it has one.
    pub fn group_name(&self, group: usize) -> Option<&str> {
        self.names.get(group)?.as_deref()
    }

    /// The number of the first group with this name.
    #[inline]
    pub fn group_index(&self, name: impl AsRef<[u8]>) -> Option<usize> {
        let name = name.as_ref();
        let is_same = |own: &str| own.as_bytes() == name;
        self.names.iter().position(|own| own.as_deref().is_some_and(is_same))
    }

    /// Whether the pattern matches anywhere in `subject`.
    pub fn is_match(&self, subject: &[u8]) -> Result<bool, Error> {
        Ok(self.leftmost(subject, 0, Extent::Shortest)?.is_some())
    }

    /// The leftmost match.
    pub fn find(&self, subject: &[u8]) -> Result<Option<Range<usize>>, Error> {
        self.find_at(subject, 0)
    }

    /// The leftmost match that begins at `at` or later. Assertions see the text before `at`, so `^`
    /// does not match there.
    pub fn find_at(&self, subject: &[u8], at: usize) -> Result<Option<Range<usize>>, Error> {
        self.leftmost(subject, at, Extent::Longest)
    }

    /// The longest match that begins exactly at `at`. Reads no further than a match could reach.
    #[inline]
    pub fn match_at(&self, subject: &[u8], at: usize) -> Result<Option<Range<usize>>, Error> {
        if at > subject.len() {
            return Ok(None);
        }
        if let Some(engine) = &self.back_references {
            return Ok(whole(engine.search(subject, at..at + 1, None)?));
        }
        Ok(self
            .run(subject, |program, work| program.end(subject, at, Extent::Longest, work))?
            .map(|end| at..end))
    }

    /// The longest match that ends where `subject` does. Reads backwards from there.
    pub fn match_end(&self, subject: &[u8]) -> Result<Option<Range<usize>>, Error> {
        let end = subject.len();
        if let Some(engine) = &self.back_references {
            return Ok(whole(engine.search(subject, 0..end + 1, Some(end))?));
        }
        let start = self
            .run(subject, |program, work| program.start(subject, 0..end, Extent::Longest, work))?;
        Ok(start.map(|start| start..end))
    }

    /// The groups of the match at `span`, which a search of the same subject gave.
    ///
    /// # Panics
    /// If `span` is not within `subject`.
    #[inline]
    pub fn captures(&self, subject: &[u8], span: Range<usize>) -> Result<Captures, Error> {
        let text = &subject[span.clone()];
        let mut slots = match 2 * self.names.len() {
            len @ ..=16 => Slots::from_buf_and_len([None; 16], len),
            len => Slots::from_elem(None, len),
        };
        if self.group_count() == 0 {
            slots[0] = NonMaxUsize::new(span.start);
            slots[1] = NonMaxUsize::new(span.end);
        } else if let Some(engine) = &self.back_references {
            slots = engine
                .search(subject, span.start..span.start + 1, Some(span.end))?
                .unwrap_or(slots);
        } else {
            let programs = &mut *self.programs.borrow_mut();
            // The ASCII program is the smaller one.
            let program = match &mut programs.ascii {
                Some(ascii) if text.is_ascii() => ascii,
                _ => self.full(&mut programs.full)?,
            };
            program.groups(subject, span, &mut slots)?;
        }
        Ok(Captures(slots))
    }

    #[inline]
    fn leftmost(
        &self,
        subject: &[u8],
        at: usize,
        extent: Extent,
    ) -> Result<Option<Range<usize>>, Error> {
        match &self.back_references {
            Some(engine) => Ok(whole(engine.search(subject, at..subject.len() + 1, None)?)),
            None => self.run(subject, |program, work| program.find(subject, at, extent, work)),
        }
    }

    /// Runs a search on the cheapest program that can answer it.
    #[inline]
    fn run<T>(
        &self,
        subject: &[u8],
        search: impl Fn(&mut Program, &mut Work) -> Result<T, Stop>,
    ) -> Result<T, Error> {
        let programs = &mut *self.programs.borrow_mut();
        if let (None, None) = (&programs.ascii, &programs.full) {
            self.build_first(programs)?;
        }
        let work = &mut Work::of_search(subject);
        match programs.ascii.as_deref_mut().map(|ascii| search(ascii, work)) {
            None | Some(Err(Stop::NotAscii)) => Ok(search(self.full(&mut programs.full)?, work)?),
            Some(result) => Ok(result?),
        }
    }

    #[cold]
    fn build_first(&self, programs: &mut Programs) -> Result<(), Stop> {
        if Alphabet::cheapest(&self.tree, self.options) == Alphabet::Ascii {
            programs.ascii =
                Some(Box::new(Program::new(&self.tree, self.options, Alphabet::Ascii)?));
        }
        Ok(())
    }

    #[inline]
    fn full<'a>(&self, place: &'a mut Option<Box<Program>>) -> Result<&'a mut Program, Stop> {
        match place {
            Some(program) => Ok(program),
            None => {
                Ok(place.insert(Box::new(Program::new(&self.tree, self.options, Alphabet::Full)?)))
            }
        }
    }
}

fn whole(slots: Option<Slots>) -> Option<Range<usize>> {
    span_of(&slots?, 0)
}

/// The copy builds automata of its own.
impl Clone for Regex {
    fn clone(&self) -> Self {
        Self {
            tree: self.tree.clone(),
            options: self.options,
            names: self.names.clone(),
            back_references: self.back_references.clone(),
            programs: RefCell::default(),
        }
    }
}

impl fmt::Debug for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Regex").field("tree", &self.tree).field("options", &self.options).finish()
    }
}
