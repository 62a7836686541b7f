//! Which temporaries may still be read after each instruction.

use super::operands::operands;
use super::target;
use crate::code::{Op, Reg};

/// One bit for each of the first registers. The later ones are taken to be always in use.
type Set = u128;

fn only(reg: Reg) -> Set {
    Set::checked_shl(1, reg.into()).unwrap_or(0)
}

pub(super) struct Liveness {
    after: Vec<Set>,
    variables: Set,
}

impl Liveness {
    /// A `break` that arrives by unwinding is no edge here. It leads only to a loop's own state,
    /// which no pass leaves unset.
    pub(super) fn new(ops: &[Op], variables: impl Iterator<Item = Reg>) -> Self {
        let (mut before, mut after) = (vec![0; ops.len() + 1], vec![0; ops.len()]);
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (index, mut op) in ops.iter().copied().enumerate().rev() {
                let goes_on = !matches!(
                    op,
                    Op::Jump { .. }
                        | Op::Loop { .. }
                        | Op::Demote { .. }
                        | Op::Return { .. }
                        | Op::End
                );
                let next = if goes_on { before[index + 1] } else { 0 };
                let jumped = target(op, index).map_or(0, |target| before[target]);
                let used = operands(&mut op);
                let below = |reg| only(reg).wrapping_sub(1);
                let series = below(used.series.end) & !below(used.series.start);
                let read =
                    used.reads.into_iter().flatten().fold(series, |set, reg| set | only(*reg));
                // An instruction that takes its exit sets nothing.
                let live = next & !used.dst.map_or(0, |reg| only(*reg)) | jumped | read;
                after[index] = next | jumped;
                has_changed |= std::mem::replace(&mut before[index], live) != live;
            }
        }
        Self { after, variables: variables.fold(0, |set, reg| set | only(reg)) }
    }

    /// Whether nothing after the instruction `op`, at `index`, needs the value that `reg` had before it.
    pub(super) fn ends_at(&self, reg: Reg, mut op: Op, index: usize) -> bool {
        let is_replaced = operands(&mut op).dst.is_some_and(|dst| *dst == reg);
        only(reg) & !self.variables != 0 && (is_replaced || self.after[index] & only(reg) == 0)
    }
}
