//! Passes over a finished chunk that only make it faster. Each leaves the general instructions in
//! place, to run whenever its own do not apply.

mod fuse;
mod liveness;
mod operands;
mod promote;

use std::ops::Range;

use super::Lower;
use crate::base::shortcuts::Shortcut;
use crate::code::{Chunk, Op, Reg};

impl Lower<'_> {
    pub(super) fn optimise(&mut self) {
        let has_loops = !self.builder.chunk.loops.is_empty();
        let may_repeat = has_loops || self.is_repeated || self.loops > 0;
        if !may_repeat || self.builder.leaves_values || self.registers.has_overflowed() {
            return;
        }
        if has_loops && !self.is_repeated && self.table.has_shortcut(Shortcut::PromotedGlobals) {
            self.promote();
        }
        if self.table.has_shortcut(Shortcut::FusedInstructions) {
            self.fuse();
        }
    }

    /// The registers that hold variables, whose values other code may read at any time.
    fn variables(&self) -> impl Iterator<Item = Reg> {
        let promoted = self.builder.chunk.promotions.iter().flat_map(|it| &it.globals);
        self.names.slots.iter().map(|slot| slot.reg).chain(promoted.map(|global| global.reg))
    }
}

/// Where the instruction at `index` may jump to.
fn target(mut op: Op, index: usize) -> Option<usize> {
    op.jump_mut().map(|jump| (index + 1).wrapping_add_signed(*jump as isize))
}

fn distance(from: usize, to: usize) -> i32 {
    to as i32 - from as i32 - 1
}

/// Puts each new instruction before the one at its index, whose incoming jumps it takes over. Its
/// own jump counts from that index. The indexes are in rising order.
fn insert(chunk: &mut Chunk, additions: &[(usize, Op)]) {
    if additions.is_empty() {
        return;
    }
    let moved = |index: usize| index + additions.partition_point(|addition| addition.0 < index);
    let (ops, spans) = (std::mem::take(&mut chunk.ops), std::mem::take(&mut chunk.spans));
    let mut pending = additions.iter().peekable();
    for (index, (old, span)) in ops.into_iter().zip(spans).enumerate() {
        let added = pending.next_if(|addition| addition.0 == index).map(|addition| addition.1);
        for mut op in added.into_iter().chain([old]) {
            if let (Some(target), Some(jump)) = (target(op, index), op.jump_mut()) {
                *jump = distance(chunk.ops.len(), moved(target));
            }
            chunk.ops.push(op);
            chunk.spans.push(span);
        }
    }
    let moved = |index: u32| moved(index as usize) as u32;
    let moved_range = |range: &Range<u32>| moved(range.start)..moved(range.end);
    for region in &mut chunk.loops {
        region.ops = moved_range(&region.ops);
        (region.continue_at, region.break_at) = (moved(region.continue_at), moved(region.break_at));
    }
    for promotion in &mut chunk.promotions {
        promotion.ops = moved_range(&promotion.ops);
    }
}
