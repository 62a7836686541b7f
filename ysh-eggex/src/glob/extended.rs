//! Extended globs. A lazy DFA matches them, and derivatives take over for what it cannot express:
//! `!( )`, the rule for hidden files, and telling a stray byte from part of a character.

use std::cell::{Cell, OnceCell, RefCell};
use std::ops::Range;

use super::derivative::{Derivatives, Direction};
use crate::engine::{Alphabet, Extent, Program, Stop, Work};
use crate::tree::Node;
use crate::{Error, Options};

pub(super) struct Extended {
    tree: Node,
    options: Options,
    program: OnceCell<Option<RefCell<Program>>>,
    derivatives: [OnceCell<RefCell<Derivatives>>; 2],
    limit: Cell<Limit>,
    /// Set once the DFA has passed its own limit, which it would only spend as long on again.
    is_dfa_slow: Cell<bool>,
}

/// The limit on work for one search by derivatives.
const STEPS: usize = 3_000_000;
const STEPS_FOR_A_BYTE: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Limit {
    Off,
    On,
    Passed,
}

impl Extended {
    pub(super) fn new(tree: Node, options: Options) -> Self {
        let limit = Cell::new(Limit::Off);
        Self {
            tree,
            options,
            program: OnceCell::new(),
            derivatives: Default::default(),
            limit,
            is_dfa_slow: Cell::new(false),
        }
    }

    pub(super) fn within_limit<T>(&self, searches: impl FnOnce() -> T) -> Result<T, Error> {
        let outer = self.limit.replace(Limit::On);
        let outcome = searches();
        if self.limit.replace(outer) == Limit::Passed {
            Err(Stop::TooSlow.into())
        } else {
            Ok(outcome)
        }
    }

    pub(super) fn is_match(&self, subject: &[u8]) -> bool {
        self.prefix(subject, Extent::Longest) == Some(subject.len())
    }

    pub(super) fn matches_hidden(&self, name: &[u8]) -> bool {
        self.derive(Direction::Forward, name, |it| Some(it.matches_hidden(name))) == Some(true)
    }

    pub(super) fn prefix(&self, subject: &[u8], extent: Extent) -> Option<usize> {
        self.run(subject, |program, work| program.end(subject, 0, extent, work)).unwrap_or_else(
            || self.derive(Direction::Forward, subject, |it| it.matched_len(subject, extent)),
        )
    }

    pub(super) fn suffix(&self, subject: &[u8], extent: Extent) -> Option<usize> {
        self.run(subject, |program, work| program.start(subject, 0..subject.len(), extent, work))
            .unwrap_or_else(|| {
                let len = self
                    .derive(Direction::Backward, subject, |it| it.matched_len(subject, extent))?;
                Some(subject.len() - len)
            })
    }

    pub(super) fn find(&self, subject: &[u8]) -> Option<Range<usize>> {
        self.run(subject, |program, work| program.find(subject, 0, Extent::Longest, work))
            .unwrap_or_else(|| self.derive(Direction::Forward, subject, |it| it.find(subject)))
    }

    /// Gives `None` if the DFA cannot answer.
    fn run<T>(
        &self,
        subject: &[u8],
        search: impl FnOnce(&mut Program, &mut Work) -> Result<T, Stop>,
    ) -> Option<T> {
        if self.limit.get() == Limit::Passed || self.is_dfa_slow.get() {
            return None;
        }
        let program = self.program.get_or_init(|| {
            if self.tree.any(&|node| matches!(node, Node::Not(_))) {
                return None;
            }
            let alphabet = if self.options.bytes { Alphabet::Full } else { Alphabet::Ascii };
            Program::new(&self.tree, self.options, alphabet).ok().map(RefCell::new)
        });
        let found = search(&mut program.as_ref()?.borrow_mut(), &mut Work::of_search(subject));
        self.is_dfa_slow.set(matches!(found, Err(Stop::TooSlow)));
        found.ok()
    }

    fn derive<T>(
        &self,
        direction: Direction,
        subject: &[u8],
        search: impl FnOnce(&mut Derivatives) -> Option<T>,
    ) -> Option<T> {
        let steps = match self.limit.get() {
            Limit::Off => usize::MAX,
            Limit::On => STEPS_FOR_A_BYTE.saturating_mul(subject.len()).saturating_add(STEPS),
            Limit::Passed => return None,
        };
        let build = || RefCell::new(Derivatives::new(&self.tree, self.options, direction));
        let mut derivatives = self.derivatives[direction as usize].get_or_init(build).borrow_mut();
        derivatives.steps_left = steps;
        let found = search(&mut derivatives);
        if derivatives.steps_left == 0 {
            self.limit.set(Limit::Passed);
        }
        found
    }
}

impl Clone for Extended {
    fn clone(&self) -> Self {
        Self::new(self.tree.clone(), self.options)
    }
}
