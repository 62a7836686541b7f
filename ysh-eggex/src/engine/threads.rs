//! Moves a set of NFA states over one byte, and counts the work.

use regex_automata::MatchKind;
use regex_automata::nfa::thompson::{NFA, State};
use regex_automata::util::primitives::StateID;

use super::{Alphabet, Stop};

/// What each byte of text adds to a limit on work.
const STEPS_FOR_A_BYTE: usize = 500;

/// How many more NFA states may be visited.
pub(crate) struct Work(usize);

impl Work {
    /// The limit for one search, however many automata it goes through.
    #[inline]
    pub(crate) fn of_search(subject: &[u8]) -> Self {
        Self::new(50_000_000, subject)
    }

    /// The limit for finding the groups of one match, where each step counts `weight` times.
    pub(super) fn of_groups(text: &[u8], weight: usize) -> Self {
        Self(Self::new(20_000_000, text).0 / weight)
    }

    #[inline]
    pub(super) fn new(steps: usize, text: &[u8]) -> Self {
        Self(STEPS_FOR_A_BYTE.saturating_mul(text.len()).saturating_add(steps))
    }

    pub(super) fn allows(&self, steps: usize) -> bool {
        steps <= self.0
    }

    fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.0 = self.0.checked_sub(steps).ok_or(Stop::TooSlow)?;
        Ok(())
    }
}

/// The most steps that one byte can take in `nfa`.
pub(super) fn steps_for_a_byte(nfa: &NFA) -> usize {
    let ways_on = |state: &State| match state {
        State::Union { alternates } => alternates.len(),
        State::BinaryUnion { .. } => 2,
        _ => 1,
    };
    nfa.states().iter().map(ways_on).sum()
}

/// Where `state` leads on `byte`, if it is one that reads a byte.
#[inline]
pub(super) fn step(state: &State, byte: u8) -> Option<StateID> {
    match state {
        State::ByteRange { trans } => trans.matches_byte(byte).then_some(trans.next),
        State::Sparse(ways) => ways.matches_byte(byte),
        State::Dense(ways) => ways.matches_byte(byte),
        _ => None,
    }
}

/// One byte for all those that the assertions of `nfa` cannot tell from `byte`, once it is read.
#[inline]
pub(super) fn as_seen_behind(nfa: &NFA, byte: u8) -> u8 {
    let looks = nfa.look_set_any();
    match byte {
        b'\n' if looks.contains_anchor_lf() => byte,
        _ if looks.contains_word() && regex_syntax::is_word_byte(byte) => b'a',
        _ => b' ',
    }
}

/// The columns of a table of steps: bytes that an NFA treats alike share one.
pub(super) struct Columns {
    pub(super) of_byte: [u16; 256],
    /// A byte of each column. The last is `None`, for the end of the subject.
    pub(super) samples: Vec<Option<u8>>,
}

impl Columns {
    pub(super) fn new(nfa: &NFA, alphabet: Alphabet) -> Self {
        let class = |byte: u8| (nfa.byte_classes().get(byte), alphabet.lacks(byte));
        let (mut samples, mut of_byte) = (Vec::new(), [0; 256]);
        for byte in 0..=255 {
            if byte == 0 || class(byte) != class(byte - 1) {
                samples.push(Some(byte));
            }
            of_byte[usize::from(byte)] = samples.len() as u16 - 1;
        }
        samples.push(None);
        Self { of_byte, samples }
    }
}

pub(super) struct Stepper {
    pub(super) nfa: NFA,
    kind: MatchKind,
    /// For each NFA state, the last round that visited it and the last that led to it by a byte.
    rounds: Vec<(u64, u64)>,
    round: u64,
    pending: Vec<StateID>,
}

impl Stepper {
    pub(super) fn new(nfa: NFA, kind: MatchKind) -> Self {
        Self { rounds: vec![(0, 0); nfa.states().len()], nfa, kind, round: 0, pending: Vec::new() }
    }

    /// Takes `threads`, best first, over `byte`, which follows `before`. Gives whether a match ends
    /// between the two, and the threads after the byte.
    pub(super) fn advance(
        &mut self,
        threads: &[StateID],
        before: Option<u8>,
        byte: Option<u8>,
        work: &mut Work,
    ) -> Result<(bool, Vec<StateID>), Stop> {
        let Self { nfa, kind, rounds, round, pending } = self;
        let around: Vec<u8> = before.into_iter().chain(byte).collect();
        let (mut accepts, mut after, mut steps) = (false, Vec::with_capacity(threads.len()), 0);
        *round += 1;
        pending.clear();
        pending.extend(threads.iter().rev());
        while let Some(id) = pending.pop() {
            steps += 1;
            if std::mem::replace(&mut rounds[id].0, *round) == *round {
                continue;
            }
            match nfa.state(id) {
                State::Union { alternates } => pending.extend(alternates.iter().rev()),
                State::BinaryUnion { alt1, alt2 } => pending.extend([*alt2, *alt1]),
                State::Capture { next, .. } => pending.push(*next),
                State::Look { look, next } => {
                    if nfa.look_matcher().matches(*look, &around, before.iter().len()) {
                        pending.push(*next);
                    }
                }
                State::Match { .. } => {
                    accepts = true;
                    if *kind == MatchKind::LeftmostFirst {
                        break;
                    }
                }
                state => {
                    if let Some(next) = byte.and_then(|byte| step(state, byte))
                        && std::mem::replace(&mut rounds[next].1, *round) != *round
                    {
                        after.push(next);
                    }
                }
            }
        }
        work.spend(steps)?;
        Ok((accepts, after))
    }
}
