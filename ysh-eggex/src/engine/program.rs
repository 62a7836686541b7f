//! Finds where matches begin and end, with lazy DFAs.

use std::ops::Range;

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, Config, DFA};
use regex_automata::nfa::thompson::{self, NFA, WhichCaptures};
use regex_automata::util::start;
use regex_automata::{Anchored, Input, MatchError, MatchErrorKind, MatchKind};
use regex_syntax::hir::Hir;

use super::groups::{Resolver, Slots};
use super::starts::{LeadingRun, Starts};
use super::table::Table;
use super::{Alphabet, hir};
use crate::tree::Node;
use crate::{Error, Options};

const MAX_AUTOMATON_MIB: usize = 64;
/// How many bytes failed attempts may read, beyond twice the distance covered, before a search
/// stops trying each start in turn.
const WASTE_ALLOWED: usize = 256;
/// By this many uses, making a [`Table`] costs about what it would have saved.
const USES_BEFORE_TABLE: u32 = 500;
/// Building states is the slow part of a search, so its limit on work is the number of times that
/// it may fill the 2 MiB cache of an automaton: this many, and one more for each stretch of text.
const CACHE_FILLS: usize = 8;
const BYTES_FOR_A_FILL: usize = 4096;

/// Why a search has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// The subject has a byte outside the program's alphabet.
    NotAscii,
    TooLarge,
    TooSlow,
}

impl From<MatchError> for Stop {
    fn from(error: MatchError) -> Self {
        if matches!(error.kind(), MatchErrorKind::Quit { .. }) {
            Self::NotAscii
        } else {
            Self::TooSlow
        }
    }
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
        let forward = Automaton::new(compile(&hir, false)?, MatchKind::All, alphabet)?;
        let starts = Starts::new(tree, options);
        Ok(Self {
            hir,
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
    fn note_use(&mut self, len: usize) -> Result<(), Stop> {
        if self.table.is_some() { Ok(()) } else { self.note_use_without_table(len) }
    }

    fn note_use_without_table(&mut self, len: usize) -> Result<(), Stop> {
        if self.uses < USES_BEFORE_TABLE {
            self.uses += 1;
            if self.uses == USES_BEFORE_TABLE {
                self.table = Table::new(self.forward.dfa.get_nfa(), self.alphabet).map(Box::new);
            }
        }
        self.forward.start_search(len)
    }

    #[inline(always)]
    fn run_forward(
        &mut self,
        subject: &[u8],
        start: usize,
        extent: Extent,
    ) -> Result<(Option<usize>, usize), Stop> {
        match &self.table {
            Some(table) => table.run(subject, start, extent),
            None => self.forward.run_forward(subject, start, extent),
        }
    }

    /// The end of a match that begins at `at`.
    #[inline]
    pub(crate) fn end(
        &mut self,
        subject: &[u8],
        at: usize,
        extent: Extent,
    ) -> Result<Option<usize>, Stop> {
        self.note_use(subject.len())?;
        Ok(self.run_forward(subject, at, extent)?.0)
    }

    /// The start of a match that lies within `span` and ends where it does.
    pub(crate) fn start(
        &mut self,
        subject: &[u8],
        span: Range<usize>,
        extent: Extent,
    ) -> Result<Option<usize>, Stop> {
        let backward = built(&mut self.backward, || {
            Automaton::new(compile(&self.hir, true)?, MatchKind::All, self.alphabet)
        })?;
        backward.start_search(subject.len())?;
        let Automaton { dfa, cache, .. } = backward;
        let input = Input::new(subject).span(span).anchored(Anchored::Yes);
        let found = dfa.try_search_rev(cache, &input.earliest(extent == Extent::Shortest));
        Ok(found?.map(|start| start.offset()))
    }

    /// The leftmost match from `from` on. Trying each possible start is the quickest way, and needs
    /// only one automaton, until the failed tries add up.
    #[inline]
    pub(crate) fn find(
        &mut self,
        subject: &[u8],
        from: usize,
        extent: Extent,
    ) -> Result<Option<Range<usize>>, Stop> {
        self.note_use(subject.len())?;
        let (mut at, mut wasted) = (from, 0);
        while let Some(start) = self.starts.next(subject, at) {
            if wasted > WASTE_ALLOWED + 2 * (start - from) {
                return self.find_in_linear_time(subject, start, extent);
            }
            match self.run_forward(subject, start, extent)? {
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
    ) -> Result<Option<Range<usize>>, Stop> {
        let scanner = built(&mut self.scanner, || {
            let nfa = self.forward.dfa.get_nfa().clone();
            Automaton::new(nfa, MatchKind::LeftmostFirst, self.alphabet)
        })?;
        scanner.start_search(subject.len())?;
        let Automaton { dfa, cache, .. } = scanner;
        let found = dfa.try_search_fwd(cache, &Input::new(subject).range(from..));
        let Some(some_end) = found? else { return Ok(None) };
        let Some(start) = self.start(subject, from..some_end.offset(), Extent::Longest)? else {
            return Ok(None);
        };
        Ok(self.end(subject, start, extent)?.map(|end| start..end))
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
        built(&mut self.resolver, || Resolver::new(self.forward.dfa.get_nfa()))?
            .resolve(subject, span, slots)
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

struct Automaton {
    dfa: DFA,
    cache: Cache,
    /// The limit on work is enough for a subject of up to this length.
    longest: usize,
}

impl Automaton {
    fn new(nfa: NFA, kind: MatchKind, alphabet: Alphabet) -> Result<Self, Stop> {
        let mut config = DFA::config().match_kind(kind).skip_cache_capacity_check(true);
        if alphabet == Alphabet::Ascii {
            config = (128..=255).fold(config, |config, byte| config.quit(byte, true));
        }
        Self::with_config(nfa, config, 0)
    }

    fn with_config(nfa: NFA, config: Config, len: usize) -> Result<Self, Stop> {
        let longest = len.max(8 * BYTES_FOR_A_FILL).next_power_of_two();
        let config =
            config.minimum_cache_clear_count(Some(CACHE_FILLS + longest / BYTES_FOR_A_FILL));
        let dfa =
            DFA::builder().configure(config).build_from_nfa(nfa).map_err(|_| Stop::TooLarge)?;
        Ok(Self { cache: dfa.create_cache(), dfa, longest })
    }

    /// Gives a search of `len` bytes its whole limit. The library counts fills since the cache was made.
    #[inline]
    fn start_search(&mut self, len: usize) -> Result<(), Stop> {
        if len > self.longest || self.cache.clear_count() > 0 { self.renew(len) } else { Ok(()) }
    }

    #[cold]
    fn renew(&mut self, len: usize) -> Result<(), Stop> {
        *self = Self::with_config(self.dfa.get_nfa().clone(), self.dfa.get_config().clone(), len)?;
        Ok(())
    }

    /// The end of a match from `start`, and how far the automaton read. The library's own loop
    /// does not tell the second, and costs more to enter than a short token does to read.
    fn run_forward(
        &mut self,
        subject: &[u8],
        start: usize,
        extent: Extent,
    ) -> Result<(Option<usize>, usize), Stop> {
        let mut state = self.start_state(subject[..start].last().copied())?;
        let mut end = None;
        for (at, &byte) in (start..).zip(&subject[start..]) {
            state = self.dfa.next_state(&mut self.cache, state, byte).map_err(|_| Stop::TooSlow)?;
            if state.is_tagged() {
                // A match is announced one byte late, when what follows it is known.
                if state.is_match() {
                    end = Some(at);
                    if extent == Extent::Shortest {
                        return Ok((end, at));
                    }
                } else if state.is_dead() {
                    return Ok((end, at));
                } else if state.is_quit() {
                    return Err(Stop::NotAscii);
                }
            }
        }
        state = self.dfa.next_eoi_state(&mut self.cache, state).map_err(|_| Stop::TooSlow)?;
        Ok((if state.is_match() { Some(subject.len()) } else { end }, subject.len()))
    }

    #[inline]
    fn start_state(&mut self, before: Option<u8>) -> Result<LazyStateID, Stop> {
        // To an assertion, every byte above 127 is just some byte that is not part of a word.
        let before = before.map(|byte| if byte.is_ascii() { byte } else { b' ' });
        let config = start::Config::new().anchored(Anchored::Yes).look_behind(before);
        self.dfa.start_state(&mut self.cache, &config).map_err(|_| Stop::TooSlow)
    }
}
