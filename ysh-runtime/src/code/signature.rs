//! The parameters of procs and funcs.

use std::ops::Range;

use ysh_value::Str;

use super::{Reg, VarId};

/// The parameters, which take a frame's first registers in the order of `ids`.
#[derive(Default)]
pub(crate) struct Signature {
    pub(crate) is_func: bool,
    /// A proc with no signature takes any arguments.
    pub(crate) is_open: bool,
    pub(crate) words: Group,
    pub(crate) positional: Group,
    pub(crate) named: Group,
    pub(crate) block: Group,
    pub(crate) argv: Option<Reg>,
    pub(crate) ids: Vec<VarId>,
}

/// The parameters between two semicolons.
#[derive(Default)]
pub(crate) struct Group {
    pub(crate) first: Reg,
    /// Each name, with the index of its default.
    pub(crate) params: Vec<(Str, Option<usize>)>,
    pub(crate) has_rest: bool,
}

/// The arguments of a proc, if none is named.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct ProcShape {
    pub(crate) words: u8,
    pub(crate) typed: u8,
    pub(crate) has_block: bool,
}

impl ProcShape {
    pub(crate) fn count(self) -> usize {
        usize::from(self.words) + usize::from(self.typed) + usize::from(self.has_block)
    }
}

/// More parameters than this are always bound one by one.
const MOST_DIRECT: usize = 255;

impl Group {
    pub(crate) fn rest(&self) -> Reg {
        self.first + self.params.len() as Reg
    }

    pub(crate) fn defaults(&self) -> impl Iterator<Item = (&Str, usize)> {
        self.params.iter().filter_map(|(name, default)| Some((name, (*default)?)))
    }
}

impl Signature {
    /// The numbers of positional arguments that leave a func only parameters with defaults.
    pub(crate) fn direct_counts(&self) -> Option<Range<Reg>> {
        let (positional, named) = (&self.positional.params, &self.named.params);
        let count = positional.len() + named.len();
        let optional = positional.iter().chain(named).rev().take_while(|it| it.1.is_some()).count();
        let is_direct = self.is_func && count == self.ids.len() && count <= MOST_DIRECT;
        is_direct.then(|| (count - optional) as Reg..positional.len() as Reg + 1)
    }

    /// The arguments that fill every parameter of a proc, in order. `ARGV` comes after them.
    pub(crate) fn direct_shape(&self) -> Option<ProcShape> {
        let [words, typed, blocks] =
            [&self.words, &self.positional, &self.block].map(|it| it.params.len());
        let count = words + typed + blocks;
        let is_direct =
            !self.is_func && !self.is_open && count + 1 == self.ids.len() && count <= MOST_DIRECT;
        is_direct.then_some(ProcShape {
            words: words as u8,
            typed: typed as u8,
            has_block: blocks == 1,
        })
    }

    pub(crate) fn defaults(&self) -> impl Iterator<Item = (&Str, usize)> {
        [&self.words, &self.positional, &self.named, &self.block]
            .into_iter()
            .flat_map(Group::defaults)
    }
}
