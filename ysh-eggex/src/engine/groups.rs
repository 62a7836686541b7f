//! Finds the groups of a match whose span is already known.

use std::ops::Range;

use regex_automata::nfa::thompson::NFA;
use regex_automata::nfa::thompson::backtrack::{self, BoundedBacktracker};
use regex_automata::nfa::thompson::pikevm::{self, PikeVM};
use regex_automata::util::primitives::NonMaxUsize;
use regex_automata::{Anchored, Input, MatchKind};
use smallvec::SmallVec;

use super::Stop;
use super::threads::{Stepper, Work, steps_for_a_byte};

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
        check_work(engine.get_nfa(), subject, span)?;
        slots.fill(None);
        engine.search_slots(cache, &input, slots);
        Ok(())
    }
}

/// The PikeVM cannot be stopped, so its steps are counted first, by following it without the groups.
fn check_work(nfa: &NFA, subject: &[u8], span: Range<usize>) -> Result<(), Stop> {
    let (mut before, text) = (subject[..span.start].last().copied(), &subject[span]);
    // Each step copies every slot.
    let mut work = Work::of_groups(text, 1 + nfa.group_info().slot_len() / 32);
    if work.allows(steps_for_a_byte(nfa).saturating_mul(text.len())) {
        return Ok(());
    }
    let mut stepper = Stepper::new(nfa.clone(), MatchKind::All);
    let mut threads = vec![nfa.start_anchored()];
    for &byte in text {
        (_, threads) = stepper.advance(&threads, before, Some(byte), &mut work)?;
        before = Some(byte);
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
