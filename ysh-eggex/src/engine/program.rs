//! Finds where matches begin and end, with lazy DFAs.

use std::ops::Range;

use regex_automata::MatchKind;
use regex_automata::nfa::thompson::{self, NFA, WhichCaptures};
use regex_syntax::hir::Hir;

use super::automaton::Automaton;
use super::groups::{Resolver, Slots};
use super::starts::{LeadingRun, Starts};
use super::table::Table;
use super::threads::Work;
use super::{Alphabet, hir};
use crate::tree::Node;
use crate::{Error, Options};

const MAX_AUTOMATON_MIB: usize = 64;
/// How many bytes failed attempts may read, beyond twice the distance covered, before a search
/// stops trying each start in turn.
const WASTE_ALLOWED: usize = 256;
/// By this many uses, making a [`Table`] costs about what it would have saved.
const USES_BEFORE_TABLE: u32 = 500;

/// Why a search has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// The subject has a byte outside the program's alphabet.
    NotAscii,
    TooLarge,
    TooSlow,
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        if stop == Stop::TooSlow {
            return Self::limit("matching this pattern on this text is over the limit of work");
        }
        Self::limit(format!("the pattern's automaton is over the limit of {MAX_AUTOMATON_MIB} MiB"))
    }
}

/// Which of the matches at one place is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extent {
    Shortest,
    Longest,
}

/// A pattern compiled for one alphabet.
pub(crate) struct Program {
    hir: Hir,
    nfa: NFA,
    alphabet: Alphabet,
    starts: Starts,
    leading_run: LeadingRun,
    /// Reports every end of a match from a given start.
    forward: Automaton,
    /// Reports every start of a match from a given end.
    backward: Option<Box<Automaton>>,
    /// Finds some end of the leftmost match in one pass.
    scanner: Option<Box<Automaton>>,
    resolver: Option<Box<Resolver>>,
    uses: u32,
    /// Takes over from `forward` and `resolver`.
    table: Option<Box<Table>>,
}

impl Program {
    pub(crate) fn new(tree: &Node, options: Options, alphabet: Alphabet) -> Result<Self, Stop> {
        let hir = hir::translate(tree, options, alphabet);
        let nfa = compile(&hir, false)?;
        let forward = Automaton::new(nfa.clone(), MatchKind::All, alphabet)?;
        let starts = Starts::new(tree, options);
        Ok(Self {
            hir,
            nfa,
            alphabet,
            starts,
            leading_run: LeadingRun::new(tree, options),
            forward,
            backward: None,
            scanner: None,
            resolver: None,
            uses: 0,
            table: None,
        })
    }

    #[inline(always)]
    fn note_use(&mut self) {
        if self.uses < USES_BEFORE_TABLE {
            self.uses += 1;
            if self.uses == USES_BEFORE_TABLE {
                self.make_table();
            }
        }
    }

    #[cold]
    fn make_table(&mut self) {
        self.table = Table::new(&self.nfa, self.alphabet).map(Box::new);
    }

    #[inline(always)]
    fn run_forward(
        &mut self,
        subject: &[u8],
        start: usize,
        extent: Extent,
        work: &mut Work,
    ) -> Result<(Option<usize>, usize), Stop> {
        match &self.table {
            Some(table) => table.run(subject, start, extent),
            None => self.forward.end(subject, start, extent, work),
        }
    }

    /// The end of a match that begins at `at`.
    #[inline]
    pub(crate) fn end(
        &mut self,
        subject: &[u8],
        at: usize,
        extent: Extent,
        work: &mut Work,
    ) -> Result<Option<usize>, Stop> {
        self.note_use();
        Ok(self.run_forward(subject, at, extent, work)?.0)
    }

    /// The start of a match that lies within `span` and ends where it does.
    pub(crate) fn start(
        &mut self,
        subject: &[u8],
        span: Range<usize>,
        extent: Extent,
        work: &mut Work,
    ) -> Result<Option<usize>, Stop> {
        let backward = built(&mut self.backward, || {
            Automaton::new(compile(&self.hir, true)?, MatchKind::All, self.alphabet)
        })?;
        backward.start(subject, span, extent, work)
    }

    /// The leftmost match from `from` on. Trying each possible start is the quickest way, and needs
    /// only one automaton, until the failed tries add up.
    #[inline]
    pub(crate) fn find(
        &mut self,
        subject: &[u8],
        from: usize,
        extent: Extent,
        work: &mut Work,
    ) -> Result<Option<Range<usize>>, Stop> {
        self.note_use();
        let (mut at, mut wasted) = (from, 0);
        while let Some(start) = self.starts.next(subject, at) {
            if wasted > WASTE_ALLOWED + 2 * (start - from) {
                return self.find_in_linear_time(subject, start, extent, work);
            }
            match self.run_forward(subject, start, extent, work)? {
                (Some(end), _) => return Ok(Some(start..end)),
                (None, stopped) => wasted += stopped - start,
            }
            at = self.leading_run.after(subject, start);
        }
        Ok(None)
    }

    #[cold]
    fn find_in_linear_time(
        &mut self,
        subject: &[u8],
        from: usize,
        extent: Extent,
        work: &mut Work,
    ) -> Result<Option<Range<usize>>, Stop> {
        let scanner = built(&mut self.scanner, || {
            Automaton::new(self.nfa.clone(), MatchKind::LeftmostFirst, self.alphabet)
        })?;
        let Some(some_end) = scanner.scan(subject, from, work)? else { return Ok(None) };
        let Some(start) = self.start(subject, from..some_end, Extent::Longest, work)? else {
            return Ok(None);
        };
        Ok(self.end(subject, start, extent, work)?.map(|end| start..end))
    }

    /// Fills in the groups of the match that covers exactly `span`.
    #[inline]
    pub(crate) fn groups(
        &mut self,
        subject: &[u8],
        span: Range<usize>,
        slots: &mut Slots,
    ) -> Result<(), Stop> {
        if let Some(table) = &mut self.table {
            table.groups(subject, span, slots);
            return Ok(());
        }
        built(&mut self.resolver, || Resolver::new(&self.nfa))?.resolve(subject, span, slots)
    }
}

fn built<T>(
    place: &mut Option<Box<T>>,
    build: impl FnOnce() -> Result<T, Stop>,
) -> Result<&mut T, Stop> {
    match place {
        Some(value) => Ok(value),
        None => Ok(place.insert(Box::new(build()?))),
    }
}

pub(super) fn compile(hir: &Hir, reverse: bool) -> Result<NFA, Stop> {
    let config = thompson::Config::new()
        .utf8(false)
        .reverse(reverse)
        .which_captures(if reverse { WhichCaptures::None } else { WhichCaptures::All })
        .nfa_size_limit(Some(MAX_AUTOMATON_MIB << 20));
    thompson::Compiler::new().configure(config).build_from_hir(hir).map_err(|_| Stop::TooLarge)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parse;

    fn find(pattern: &str, subject: &str, steps: usize) -> Result<Option<Range<usize>>, Stop> {
        let tree = parse::ere::parse(pattern.as_bytes(), Options::new()).unwrap();
        let mut program = Program::new(&tree, Options::new(), Alphabet::Ascii)?;
        program.find(subject.as_bytes(), 0, Extent::Longest, &mut Work::new(steps, b""))
    }

    #[test]
    fn steps_that_read_no_byte_count_as_work() {
        let (open, close) = ("(".repeat(100), ")".repeat(100));
        let subject = format!("{}b", "a".repeat(50));
        for pattern in [
            format!("({open}a?{close}){{50}}b"),
            format!("(({})a){{50}}b", "|".repeat(2000)),
            r"(a\B(x?){1000}){50}b".into(),
        ] {
            assert_eq!(find(&pattern, &subject, 50_000), Err(Stop::TooSlow), "{pattern}");
            assert_eq!(find(&pattern, &subject, 1_000_000), Ok(Some(0..51)), "{pattern}");
        }
    }

    #[test]
    fn the_automata_of_one_search_share_its_limit() {
        // Each of the passes over the second run, forwards and backwards, takes under 50,000 steps.
        let (pattern, run) = (format!("{}b", "a*a".repeat(100)), "a".repeat(300));
        assert_eq!(find(&pattern, &format!("{run}b"), 50_000), Ok(Some(0..301)));
        let after_false_starts = format!("{run}-{run}b");
        assert_eq!(find(&pattern, &after_false_starts, 50_000), Err(Stop::TooSlow));
        assert_eq!(find(&pattern, &after_false_starts, 500_000), Ok(Some(301..602)));
    }
}
