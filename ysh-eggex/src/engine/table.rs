//! A small DFA for a pattern in heavy use, which also finds groups in constant time a byte.
//!
//! A state is a list of NFA threads, best first. Each step notes which thread each new one came
//! from and which group boundaries it passed, so the groups of a match are read off by following
//! its steps backwards. The library's engines for groups take 3 to 20 times as long.

use std::collections::HashMap;
use std::ops::Range;

use regex_automata::nfa::thompson::{NFA, State};
use regex_automata::util::primitives::{NonMaxUsize, StateID};

use super::threads::{self, Columns, as_seen_behind};
use super::{Alphabet, Extent, Slots, Stop};

/// How many NFA states may be visited in making a table, which bounds its size too.
const MAX_WORK: usize = 200_000;
const DEAD: u16 = u16::MAX;
const NOT_ASCII: u16 = u16::MAX - 1;

pub(super) struct Table {
    /// The column of each byte.
    columns: [u16; 256],
    /// The column for the end of the subject.
    last_column: u16,
    /// The first state after each byte. At the beginning it is 0.
    starts: [u16; 256],
    /// A row for each state, which is known by the index at which its row starts.
    steps: Vec<Step>,
    links: Vec<Link>,
    /// Room for the place and the `links` of each step of one match that is not plain.
    path: Vec<(usize, u32)>,
}

#[derive(Clone, Copy)]
struct Step {
    next: u16,
    /// Whether a match ends before this byte.
    accepts: bool,
    /// Whether each thread goes on as it was, past no group's boundary.
    is_plain: bool,
    /// Where its links start: that of the match, then one for each thread of the next state.
    links: u32,
}

#[derive(Clone, Copy, Default)]
struct Link {
    /// The thread before the step, counted from 1.
    from: u32,
    /// The slots that were set on the way, one bit each.
    slots: u64,
}

impl Table {
    /// Gives `None` if the table would be large.
    pub(super) fn new(nfa: &NFA, alphabet: Alphabet) -> Option<Self> {
        (nfa.group_info().slot_len() <= 64).then_some(())?;
        let Columns { of_byte: columns, samples } = Columns::new(nfa, alphabet);
        let mut builder = Builder::new(nfa, samples.len());
        let mut first = |before| builder.state(before, vec![nfa.start_anchored()]);
        first(None)?;
        let mut starts = [0; 256];
        for (byte, start) in (0..=255).zip(&mut starts) {
            *start = first(Some(byte))?;
        }
        let (mut steps, mut links) = (Vec::new(), Vec::new());
        while let Some((before, threads)) = builder.states.get(steps.len() / samples.len()).cloned()
        {
            for &byte in &samples {
                let first_link = links.len() as u32;
                let (accepts, after) = builder.advance(&threads, before, byte, &mut links)?;
                let next = match byte {
                    Some(byte) if alphabet.lacks(byte) => NOT_ASCII,
                    _ if after.is_empty() => DEAD,
                    _ => builder.state(byte, after)?,
                };
                let of_threads = links[first_link as usize + 1..].iter();
                let is_plain =
                    of_threads.zip(1..).all(|(link, own)| link.from == own && link.slots == 0);
                steps.push(Step { next, accepts, is_plain, links: first_link });
            }
        }
        Some(Self {
            columns,
            last_column: samples.len() as u16 - 1,
            starts,
            steps,
            links,
            path: Vec::new(),
        })
    }

    /// The end of a match from `start`, and how far the table read.
    #[inline(always)]
    pub(super) fn run(
        &self,
        subject: &[u8],
        start: usize,
        extent: Extent,
    ) -> Result<(Option<usize>, usize), Stop> {
        let (mut state, mut end) = (self.start(subject, start), None);
        let mut at = start;
        while let Some(&byte) = subject.get(at) {
            let step = self.step(state, Some(byte));
            if step.accepts {
                end = Some(at);
                if extent == Extent::Shortest {
                    return Ok((end, at));
                }
            }
            state = step.next;
            if state >= NOT_ASCII {
                return if state == DEAD { Ok((end, at)) } else { Err(Stop::NotAscii) };
            }
            at += 1;
        }
        Ok((if self.step(state, None).accepts { Some(at) } else { end }, at))
    }

    /// Fills in the groups of the match that covers exactly `span`, if there is one.
    #[inline]
    pub(super) fn groups(&mut self, subject: &[u8], span: Range<usize>, slots: &mut Slots) {
        let mut path = std::mem::take(&mut self.path);
        path.clear();
        let mut state = self.start(subject, span.start);
        for (at, &byte) in span.clone().zip(&subject[span.clone()]) {
            // Only a span that is no match leads to a state without a row.
            let column = self.columns[usize::from(byte)];
            let Some(step) = self.steps.get(usize::from(state) + usize::from(column)) else {
                break;
            };
            if !step.is_plain {
                path.push((at, step.links));
            }
            state = step.next;
        }
        let last = (state < NOT_ASCII).then(|| self.step(state, subject.get(span.end).copied()));
        if let Some(last) = last.filter(|step| step.accepts) {
            path.push((span.end, last.links));
            let (slots, mut thread, mut unset) = (slots.as_mut_slice(), 0, u64::MAX);
            for &(at, links) in path.iter().rev() {
                let link = self.links[(links + thread) as usize];
                thread = link.from;
                // In a repetition, the last boundary counts.
                let mut fresh = link.slots & unset;
                unset ^= fresh;
                while fresh != 0 {
                    slots[fresh.trailing_zeros() as usize] = NonMaxUsize::new(at);
                    fresh &= fresh - 1;
                }
            }
        }
        self.path = path;
    }

    #[inline(always)]
    fn start(&self, subject: &[u8], at: usize) -> u16 {
        subject.get(at.wrapping_sub(1)).map_or(0, |&before| self.starts[usize::from(before)])
    }

    #[inline(always)]
    fn step(&self, state: u16, byte: Option<u8>) -> Step {
        let column = byte.map_or(self.last_column, |byte| self.columns[usize::from(byte)]);
        self.steps[usize::from(state) + usize::from(column)]
    }
}

/// The byte before, as far as the pattern's assertions can tell, and the threads.
type Situation = (Option<u8>, Vec<StateID>);

struct Builder<'a> {
    nfa: &'a NFA,
    row_len: usize,
    states: Vec<Situation>,
    known: HashMap<Situation, u16>,
    /// For each NFA state, the `work` at the start of the last step that visited it.
    visited: Vec<usize>,
    work: usize,
}

impl<'a> Builder<'a> {
    fn new(nfa: &'a NFA, row_len: usize) -> Self {
        Self {
            nfa,
            row_len,
            states: Vec::new(),
            known: HashMap::new(),
            visited: vec![0; nfa.states().len()],
            work: 1,
        }
    }

    fn state(&mut self, before: Option<u8>, threads: Vec<StateID>) -> Option<u16> {
        let before = before.map(|byte| as_seen_behind(self.nfa, byte));
        let row = u16::try_from(self.states.len() * self.row_len)
            .ok()
            .filter(|&row| row < NOT_ASCII - 257)?;
        Some(*self.known.entry((before, threads)).or_insert_with_key(|situation| {
            self.states.push(situation.clone());
            row
        }))
    }

    /// Takes `threads` over `byte`, and adds the step's links. Gives whether a match ends before
    /// the byte, and the threads after it.
    fn advance(
        &mut self,
        threads: &[StateID],
        before: Option<u8>,
        byte: Option<u8>,
        links: &mut Vec<Link>,
    ) -> Option<(bool, Vec<StateID>)> {
        let around: Vec<u8> = before.into_iter().chain(byte).collect();
        let (stamp, first_link) = (self.work, links.len());
        let (mut accepts, mut after) = (false, Vec::new());
        links.push(Link::default());
        let sources = threads.iter().zip(1..threads.len() as u32 + 1).rev();
        let mut stack: Vec<_> = sources.map(|(&id, from)| (id, Link { from, slots: 0 })).collect();
        while let Some((id, link)) = stack.pop() {
            self.work += 1;
            (self.work < MAX_WORK).then_some(())?;
            if std::mem::replace(&mut self.visited[id], stamp) == stamp {
                continue;
            }
            match self.nfa.state(id) {
                State::Union { alternates } => {
                    stack.extend(alternates.iter().rev().map(|&next| (next, link)))
                }
                State::BinaryUnion { alt1, alt2 } => stack.extend([(*alt2, link), (*alt1, link)]),
                State::Look { look, next } => {
                    let holds =
                        self.nfa.look_matcher().matches(*look, &around, before.iter().len());
                    stack.extend(holds.then_some((*next, link)));
                }
                State::Capture { next, slot, .. } => {
                    stack.push((*next, Link { slots: link.slots | 1 << slot.as_usize(), ..link }));
                }
                State::Match { .. } => (accepts, links[first_link]) = (true, link),
                state => {
                    if let Some(next) = byte.and_then(|byte| threads::step(state, byte))
                        && !after.contains(&next)
                    {
                        after.push(next);
                        links.push(link);
                    }
                }
            }
        }
        Some((accepts, after))
    }
}
