//! A lazy DFA that counts the work of building its states, for large patterns.
//!
//! The library's cannot be stopped by its work. It limits only the memory of its states, and a
//! small state can take a million steps to build.

use std::sync::Arc;

use foldhash::HashMap;
use regex_automata::MatchKind;
use regex_automata::nfa::thompson::NFA;
use regex_automata::util::primitives::StateID;

use super::threads::{Columns, Stepper, Work, as_seen_behind};
use super::{Alphabet, Extent, Stop};

/// How much may be remembered, in threads and steps of four bytes each, before starting afresh.
const MAX_REMEMBERED: usize = if cfg!(test) { 100 } else { 1 << 20 };
const STATE_OVERHEAD: usize = 24;

/// The byte before, as far as the pattern's assertions can tell, and the threads.
type Situation = (Option<u8>, Box<[StateID]>);

/// The row of the next state, above one bit for whether a match ends before the byte.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Step(u32);

impl Step {
    const UNKNOWN: Self = Self(u32::MAX);
    const NO_ROW: usize = 1 << 30;

    fn new(row: usize, accepts: bool) -> Self {
        Self((row as u32) << 1 | u32::from(accepts))
    }

    fn row(self) -> usize {
        self.0 as usize >> 1
    }

    fn accepts(self) -> bool {
        self.0 & 1 == 1
    }
}

pub(super) struct Counted {
    stepper: Stepper,
    alphabet: Alphabet,
    columns: Columns,
    first_thread: StateID,
    /// The row to start at after each kind of byte.
    starts: Vec<(Option<u8>, usize)>,
    states: Vec<Arc<Situation>>,
    /// A state is known by the index at which its row of `steps` starts.
    rows: HashMap<Arc<Situation>, usize>,
    steps: Vec<Step>,
    remembered: usize,
}

impl Counted {
    /// With `MatchKind::LeftmostFirst`, a match may begin anywhere.
    pub(super) fn new(nfa: NFA, kind: MatchKind, alphabet: Alphabet) -> Self {
        let is_anchored = kind == MatchKind::All;
        Self {
            alphabet,
            columns: Columns::new(&nfa, alphabet),
            first_thread: if is_anchored { nfa.start_anchored() } else { nfa.start_unanchored() },
            stepper: Stepper::new(nfa, kind),
            starts: Vec::new(),
            states: Vec::new(),
            rows: HashMap::default(),
            steps: Vec::new(),
            remembered: 0,
        }
    }

    /// Reads `text`, which stands between `before` and `after` in the order of reading. Gives how
    /// much of it matches, and how much was read.
    pub(super) fn run<'a>(
        &mut self,
        before: Option<&u8>,
        text: impl Iterator<Item = &'a u8>,
        after: Option<&u8>,
        extent: Extent,
        work: &mut Work,
    ) -> Result<(Option<usize>, usize), Stop> {
        let (mut row, mut matched, mut read) = (self.start(before), None, 0);
        for &byte in text {
            let step = self.step(row, Some(byte), work)?;
            row = step.row();
            if step.accepts() {
                matched = Some(read);
            }
            if row == Step::NO_ROW || step.accepts() && extent == Extent::Shortest {
                return Ok((matched, read));
            }
            read += 1;
        }
        let after = after.map(|&byte| as_seen_behind(&self.stepper.nfa, byte));
        Ok((if self.step(row, after, work)?.accepts() { Some(read) } else { matched }, read))
    }

    fn start(&mut self, before: Option<&u8>) -> usize {
        let before = before.map(|&byte| as_seen_behind(&self.stepper.nfa, byte));
        if let Some(&(_, row)) = self.starts.iter().find(|(known, _)| *known == before) {
            return row;
        }
        let row = self.row_of(Arc::new((before, [self.first_thread].into())));
        self.starts.push((before, row));
        row
    }

    #[inline(always)]
    fn step(&mut self, row: usize, byte: Option<u8>, work: &mut Work) -> Result<Step, Stop> {
        let last = self.columns.samples.len() - 1;
        let column = byte.map_or(last, |byte| self.columns.of_byte[usize::from(byte)].into());
        match self.steps[row + column] {
            Step::UNKNOWN => self.build_step(row, column, work),
            step => Ok(step),
        }
    }

    #[cold]
    fn build_step(&mut self, mut row: usize, column: usize, work: &mut Work) -> Result<Step, Stop> {
        let byte = self.columns.samples[column];
        if byte.is_some_and(|byte| self.alphabet.lacks(byte)) {
            return Err(Stop::NotAscii);
        }
        let from = self.states[row / self.columns.samples.len()].clone();
        let (accepts, after) = self.stepper.advance(&from.1, from.0, byte, work)?;
        if self.remembered > MAX_REMEMBERED {
            self.forget();
            row = self.row_of(from);
        }
        let next = match byte {
            Some(byte) if !after.is_empty() => {
                self.row_of(Arc::new((Some(as_seen_behind(&self.stepper.nfa, byte)), after.into())))
            }
            _ => Step::NO_ROW,
        };
        self.steps[row + column] = Step::new(next, accepts);
        Ok(self.steps[row + column])
    }

    fn row_of(&mut self, situation: Arc<Situation>) -> usize {
        *self.rows.entry(situation).or_insert_with_key(|situation| {
            let (row, row_len) = (self.steps.len(), self.columns.samples.len());
            self.remembered += row_len + situation.1.len() + STATE_OVERHEAD;
            self.states.push(situation.clone());
            self.steps.resize(row + row_len, Step::UNKNOWN);
            row
        })
    }

    fn forget(&mut self) {
        self.starts.clear();
        self.states.clear();
        self.rows.clear();
        self.steps.clear();
        self.remembered = 0;
    }
}
