//! Finds the groups of a match whose span is already known.

use std::ops::Range;

use regex_automata::nfa::thompson::backtrack::{self, BoundedBacktracker};
use regex_automata::nfa::thompson::pikevm::{self, PikeVM};
use regex_automata::nfa::thompson::{NFA, State};
use regex_automata::util::primitives::NonMaxUsize;
use regex_automata::{Anchored, Input, MatchKind};
use smallvec::SmallVec;

use super::Stop;

/// The limit on work for the groups of one match.
const STEPS: usize = 20_000_000;
const STEPS_FOR_A_BYTE: usize = 500;

/// The start and the end of each group in turn.
pub(crate) type Slots = SmallVec<[Option<NonMaxUsize>; 16]>;

pub(super) struct Resolver {
    backtracker: (BoundedBacktracker, backtrack::Cache),
    pike: Option<(PikeVM, pikevm::Cache)>,
}

impl Resolver {
    pub(super) fn new(nfa: &NFA) -> Result<Self, Stop> {
        let engine = BoundedBacktracker::new_from_nfa(nfa.clone()).map_err(|_| Stop::TooLarge)?;
        let cache = engine.create_cache();
        Ok(Self { backtracker: (engine, cache), pike: None })
    }

    pub(super) fn resolve(
        &mut self,
        subject: &[u8],
        span: Range<usize>,
        slots: &mut Slots,
    ) -> Result<(), Stop> {
        let input = Input::new(subject).span(span.clone()).anchored(Anchored::Yes);
        // This stops at the match that it prefers, which is right if it is also the longest.
        let (engine, cache) = &mut self.backtracker;
        let found = engine.try_search_slots(cache, &input, slots);
        if matches!(found, Ok(Some(_))) && slots[1].is_some_and(|end| end.get() == span.end) {
            return Ok(());
        }
        let (engine, cache) = match &mut self.pike {
            Some(pike) => pike,
            None => self.pike.insert(build_pike(self.backtracker.0.get_nfa())?),
        };
        check_work(engine.get_nfa(), &subject[span])?;
        slots.fill(None);
        engine.search_slots(cache, &input, slots);
        Ok(())
    }
}

/// The PikeVM cannot be stopped, so its steps are counted first, by following it without the groups.
fn check_work(nfa: &NFA, text: &[u8]) -> Result<(), Stop> {
    // Each step copies every slot.
    let weight = 1 + nfa.group_info().slot_len() / 32;
    let mut steps_left = (STEPS + STEPS_FOR_A_BYTE.saturating_mul(text.len())) / weight;
    if nfa.states().len().saturating_mul(text.len()) <= steps_left {
        return Ok(());
    }
    let mut last_seen = vec![usize::MAX; nfa.states().len()];
    let (mut now, mut next) = (vec![nfa.start_anchored()], Vec::new());
    for (at, &byte) in text.iter().enumerate() {
        while let Some(id) = now.pop() {
            if std::mem::replace(&mut last_seen[id], at) == at {
                continue;
            }
            steps_left = steps_left.checked_sub(1).ok_or(Stop::TooSlow)?;
            match nfa.state(id) {
                State::ByteRange { trans } => {
                    next.extend(trans.matches_byte(byte).then_some(trans.next))
                }
                State::Sparse(ways) => next.extend(ways.matches_byte(byte)),
                State::Dense(ways) => next.extend(ways.matches_byte(byte)),
                State::Look { next, .. } | State::Capture { next, .. } => now.push(*next),
                State::Union { alternates } => now.extend(alternates),
                State::BinaryUnion { alt1, alt2 } => now.extend([alt1, alt2]),
                State::Fail | State::Match { .. } => {}
            }
        }
        std::mem::swap(&mut now, &mut next);
    }
    Ok(())
}

fn build_pike(nfa: &NFA) -> Result<(PikeVM, pikevm::Cache), Stop> {
    // It keeps two copies of every slot for every state.
    if nfa.states().len().saturating_mul(nfa.group_info().slot_len()) > 4 << 20 {
        return Err(Stop::TooLarge);
    }
    let config = PikeVM::config().match_kind(MatchKind::All);
    let engine = PikeVM::builder().configure(config).build_from_nfa(nfa.clone());
    let engine = engine.map_err(|_| Stop::TooLarge)?;
    let cache = engine.create_cache();
    Ok((engine, cache))
}
