//! One lazy DFA: the library's for a small pattern, and one that counts its work for a large one.

use std::ops::Range;

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::NFA;
use regex_automata::util::start;
use regex_automata::{Anchored, Input, MatchKind};

use super::counted::Counted;
use super::threads::{Work, steps_for_a_byte};
use super::{Alphabet, Extent, Stop};

/// A search reads a byte about four times at most, so an NFA of this size stays within the limit on
/// work without counting.
const MOST_STEPS_UNCOUNTED: usize = 125;

#[expect(clippy::large_enum_variant, reason = "the small pattern is the common one")]
pub(super) enum Automaton {
    Small(Lazy),
    Large(Box<Counted>),
}

impl Automaton {
    /// With `MatchKind::All` a match begins where the reading does, and otherwise anywhere.
    pub(super) fn new(nfa: NFA, kind: MatchKind, alphabet: Alphabet) -> Result<Self, Stop> {
        if steps_for_a_byte(&nfa) <= MOST_STEPS_UNCOUNTED {
            Lazy::new(nfa, kind, alphabet).map(Self::Small)
        } else {
            Ok(Self::Large(Box::new(Counted::new(nfa, kind, alphabet))))
        }
    }

    /// The end of a match from `start`, and how far the automaton read.
    #[inline]
    pub(super) fn end(
        &mut self,
        subject: &[u8],
        start: usize,
        extent: Extent,
        work: &mut Work,
    ) -> Result<(Option<usize>, usize), Stop> {
        match self {
            Self::Small(lazy) => lazy.end(subject, start, extent),
            Self::Large(counted) => {
                let (before, text) = subject.split_at(start);
                let (len, read) = counted.run(before.last(), text.iter(), None, extent, work)?;
                Ok((len.map(|len| start + len), start + read))
            }
        }
    }

    /// Some end of the leftmost match from `from` on.
    pub(super) fn scan(
        &mut self,
        subject: &[u8],
        from: usize,
        work: &mut Work,
    ) -> Result<Option<usize>, Stop> {
        let Self::Small(Lazy { dfa, cache }) = self else {
            return Ok(self.end(subject, from, Extent::Longest, work)?.0);
        };
        let found = dfa.try_search_fwd(cache, &Input::new(subject).range(from..));
        Ok(found.map_err(|_| Stop::NotAscii)?.map(|end| end.offset()))
    }

    /// The start of a match that lies within `span` and ends where it does.
    pub(super) fn start(
        &mut self,
        subject: &[u8],
        span: Range<usize>,
        extent: Extent,
        work: &mut Work,
    ) -> Result<Option<usize>, Stop> {
        match self {
            Self::Small(Lazy { dfa, cache }) => {
                let input = Input::new(subject).span(span).anchored(Anchored::Yes);
                let found = dfa.try_search_rev(cache, &input.earliest(extent == Extent::Shortest));
                Ok(found.map_err(|_| Stop::NotAscii)?.map(|start| start.offset()))
            }
            Self::Large(counted) => {
                let (right, left) = (subject.get(span.end), subject[..span.start].last());
                let text = subject[span.clone()].iter().rev();
                Ok(counted.run(right, text, left, extent, work)?.0.map(|len| span.end - len))
            }
        }
    }
}

/// It has no limit of its own, so it fails only on a byte outside its alphabet.
pub(super) struct Lazy {
    dfa: DFA,
    cache: Cache,
}

impl Lazy {
    fn new(nfa: NFA, kind: MatchKind, alphabet: Alphabet) -> Result<Self, Stop> {
        let mut config = DFA::config().match_kind(kind);
        if alphabet == Alphabet::Ascii {
            config = (128..=255).fold(config, |config, byte| config.quit(byte, true));
        }
        let dfa =
            DFA::builder().configure(config).build_from_nfa(nfa).map_err(|_| Stop::TooLarge)?;
        Ok(Self { cache: dfa.create_cache(), dfa })
    }

    /// The library's own loop does not tell how far it read, and costs more to enter than a short
    /// token does to read.
    fn end(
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

#[cfg(test)]
mod tests {
    use super::super::{hir, program};
    use super::*;
    use crate::{Options, parse};

    /// Every answer about `subject`, from the forward, the scanning and the backward automaton.
    fn answers(
        [forward, scanner, backward]: &mut [Automaton; 3],
        subject: &[u8],
    ) -> Vec<Option<usize>> {
        let work = &mut Work::of_search(subject);
        let mut answers = Vec::new();
        for at in 0..=subject.len() {
            answers.push(scanner.scan(subject, at, work));
            for extent in [Extent::Shortest, Extent::Longest] {
                answers.push(forward.end(subject, at, extent, work).map(|(end, _)| end));
                answers.push(backward.start(subject, at..subject.len(), extent, work));
                answers.push(backward.start(subject, 0..at, extent, work));
            }
        }
        answers.into_iter().map(Result::unwrap).collect()
    }

    #[test]
    fn the_counted_automaton_agrees_with_the_library() {
        const PIECES: [&str; 12] =
            ["a", "a*", "(a|ab)", "(b|)+", "é?", "[^a]", "^", "$", r"\b", r"\B", r"\<", r".*\>"];
        const SUBJECTS: [&str; 7] = ["", "a", "aab", "b a-ab", "ab\na\n", "\néa b", "baéab"];
        let options = Options::new().newline(true).utf8(false);
        let patterns = PIECES.iter().flat_map(|first| {
            PIECES
                .iter()
                .flat_map(move |second| [[*first, *second].concat(), format!("b{first}|{second}a")])
        });
        for pattern in patterns {
            let tree = parse::ere::parse(pattern.as_bytes(), options).unwrap();
            let hir = hir::translate(&tree, options, Alphabet::Full);
            let plans = [
                (false, MatchKind::All),
                (false, MatchKind::LeftmostFirst),
                (true, MatchKind::All),
            ]
            .map(|(reverse, kind)| (program::compile(&hir, reverse).unwrap(), kind));
            let mut small = plans
                .clone()
                .map(|(nfa, kind)| Automaton::Small(Lazy::new(nfa, kind, Alphabet::Full).unwrap()));
            let mut large = plans.map(|(nfa, kind)| {
                Automaton::Large(Box::new(Counted::new(nfa, kind, Alphabet::Full)))
            });
            for subject in SUBJECTS {
                let text = subject.as_bytes();
                assert_eq!(
                    answers(&mut large, text),
                    answers(&mut small, text),
                    "{pattern} on {subject:?}"
                );
            }
        }
    }
}
