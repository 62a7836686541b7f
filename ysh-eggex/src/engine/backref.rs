//! Back-references, which no finite automaton can match: a search through the NFA that never
//! repeats a situation, under a budget.

use std::ops::Range;

use foldhash::{HashSet, HashSetExt};
use regex_automata::nfa::thompson::{NFA, State};
use regex_automata::util::primitives::{NonMaxUsize, StateID};
use smallvec::SmallVec;

use super::threads::step;
use super::{Alphabet, Slots, hir, program};
use crate::chars::Char;
use crate::tree::Node;
use crate::{Error, Options};

const MAX_STEPS: usize = 20_000_000;
/// Remembering a situation costs as much as this many steps, which also bounds memory.
const STEPS_PER_SITUATION: usize = 20;

#[derive(Clone)]
pub(crate) struct BackReferences {
    nfa: NFA,
    options: Options,
    /// The number of groups, counting the whole match.
    groups: usize,
    /// The slots of the groups that are referred to.
    watched: Vec<usize>,
}

enum Task {
    Explore(StateID, usize),
    Restore(usize, Option<NonMaxUsize>),
}

impl BackReferences {
    pub(crate) fn new(tree: &Node, options: Options, groups: usize) -> Result<Self, Error> {
        let nfa = program::compile(&hir::translate(tree, options, Alphabet::Full), false)?;
        let mut watched = Vec::new();
        tree.walk(&mut |node| {
            if let Node::BackReference(group) = *node {
                watched.extend([2 * group as usize, 2 * group as usize + 1]);
            }
        });
        watched.sort_unstable();
        watched.dedup();
        Ok(Self { nfa, options, groups, watched })
    }

    /// The longest match at the first of `starts` that has one, ending at `end` if that is given.
    pub(crate) fn search(
        &self,
        subject: &[u8],
        starts: Range<usize>,
        end: Option<usize>,
    ) -> Result<Option<Slots>, Error> {
        let mut steps = 0;
        for start in starts {
            if let Some(slots) = self.longest(subject, start, end, &mut steps)? {
                return Ok(Some(slots));
            }
        }
        Ok(None)
    }

    fn longest(
        &self,
        subject: &[u8],
        start: usize,
        end: Option<usize>,
        steps: &mut usize,
    ) -> Result<Option<Slots>, Error> {
        let mut slots = Slots::from_elem(None, 2 * self.groups);
        let mut best: Option<Slots> = None;
        let mut seen = HashSet::new();
        let mut tasks = vec![Task::Explore(self.nfa.start_anchored(), start)];
        while let Some(task) = tasks.pop() {
            let (id, at) = match task {
                Task::Explore(id, at) => (id, at),
                Task::Restore(slot, value) => {
                    slots[slot] = value;
                    continue;
                }
            };
            *steps += 1;
            if *steps > MAX_STEPS {
                let limit =
                    format!("matching back-references took over the limit of {MAX_STEPS} steps");
                return Err(Error::limit(limit));
            }
            let state = self.nfa.state(id);
            if matches!(state, State::Union { .. } | State::BinaryUnion { .. }) {
                *steps += STEPS_PER_SITUATION;
                let watched: SmallVec<[_; 4]> =
                    self.watched.iter().map(|&slot| slots[slot]).collect();
                if !seen.insert((id, at, watched)) {
                    continue;
                }
            }
            let explore = |next| Task::Explore(next, at);
            match state {
                State::Union { alternates } => {
                    tasks.extend(alternates.iter().rev().copied().map(explore))
                }
                State::BinaryUnion { alt1, alt2 } => tasks.extend([*alt2, *alt1].map(explore)),
                State::Look { look, next } => {
                    tasks.extend(
                        self.nfa.look_matcher().matches(*look, subject, at).then(|| explore(*next)),
                    );
                }
                State::Capture { next, slot, .. } if slot.as_usize() < slots.len() => {
                    let old = std::mem::replace(&mut slots[slot.as_usize()], NonMaxUsize::new(at));
                    tasks.extend([Task::Restore(slot.as_usize(), old), explore(*next)]);
                }
                State::Capture { next, slot, .. } if slot.as_usize() % 2 == 1 => {
                    tasks.push(explore(*next))
                }
                State::Capture { next, group_index, .. } => {
                    let group = group_index.as_usize() + 1 - self.groups;
                    let len = self.repeats(subject, &slots, group, at);
                    let after_dummy = step(self.nfa.state(*next), 0);
                    tasks.extend(
                        len.zip(after_dummy).map(|(len, next)| Task::Explore(next, at + len)),
                    );
                }
                State::Match { .. } => {
                    let longer = best.as_ref().is_none_or(|best| best[1] < slots[1]);
                    if longer && end.is_none_or(|end| end == at) {
                        best = Some(slots.clone());
                        if at == end.unwrap_or(subject.len()) {
                            break;
                        }
                    }
                }
                _ => {
                    let next = subject.get(at).and_then(|&byte| step(state, byte));
                    tasks.extend(next.map(|next| Task::Explore(next, at + 1)));
                }
            }
        }
        Ok(best)
    }

    /// The length of the text of `group`, if it occurs again at `at`.
    fn repeats(&self, subject: &[u8], slots: &Slots, group: usize, at: usize) -> Option<usize> {
        let text = subject.get(slots[2 * group]?.get()..slots[2 * group + 1]?.get())?;
        let here = subject.get(at..at + text.len())?;
        let chars = |text| Char::iter(text, self.options.bytes);
        let alike = || chars(text).zip(chars(here)).all(|(a, b)| a == b || a.other_case() == b);
        (text == here || (self.options.ignore_case && alike())).then_some(text.len())
    }
}
