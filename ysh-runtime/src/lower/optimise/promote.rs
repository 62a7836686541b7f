//! Gives a loop that only computes a second copy, which keeps its globals in registers.
//!
//! While that copy runs the cells are out of date, so it must not run a script's code or read a
//! variable by name. An instruction that turns out to need such code takes its exit: the globals go
//! back, and the general copy runs that instruction. Each turn of the general copy tries to promote.

use std::ops::Range;

use ysh_syntax::ast::{AttrOp, CompareOp};

use super::liveness::Liveness;
use super::operands::operands;
use super::{distance, insert, target};
use crate::code::{Chunk, LoopRegion, Op, Promoted, Promotion, Reg, VarId};
use crate::lower::Lower;

/// These keep the work of lowering small, and that of entering the copy.
const MOST_GLOBALS: usize = 48;
const MOST_INSTRUCTIONS: usize = 2000;
const MOST_LOOPS: usize = 32;

/// An instruction of the copy.
struct Line {
    /// `None` once it has been left out.
    op: Option<Op>,
    is_jumped_to: bool,
    /// The copies that were left out, but which the general code needs after this line's exit.
    owed: Vec<Op>,
}

impl Lower<'_> {
    pub(super) fn promote(&mut self) {
        // An inner loop comes before the loops around it.
        for index in (0..self.builder.chunk.loops.len().min(MOST_LOOPS)).rev() {
            let chunk = &self.builder.chunk;
            let ops = &chunk.ops[indexes(&chunk.loops[index].ops)];
            if ops.len() <= MOST_INSTRUCTIONS
                && ops.iter().all(|op| self.only_computes(op))
                && let Some(promotion) = self.plan(index)
            {
                self.promote_loop(index, promotion);
            }
        }
    }

    /// A loop inside one that has been promoted has a `Promote` in it, and so is refused.
    fn only_computes(&self, op: &Op) -> bool {
        use Op::*;
        match *op {
            Declare { is_const, .. } => !is_const,
            Test { op, .. } => {
                matches!(op, CompareOp::In | CompareOp::NotIn | CompareOp::Is | CompareOp::IsNot)
            }
            Member { member, .. } => {
                self.builder.chunk.members[member as usize].arrow == AttrOp::Dot
            }
            CallGlobal { id, .. } => self.builder.plain_callees.contains(&id),
            Null { .. } | Bool { .. } | Int { .. } | Float { .. } | Constant { .. } => true,
            Copy { .. } | Clear { .. } | GetGlobal { .. } | SetGlobal { .. } => true,
            Add { .. } | Sub { .. } | Mul { .. } | Div { .. } | FloorDiv { .. } | Rem { .. } => {
                true
            }
            AddInt { .. } | SubInt { .. } | MulInt { .. } | FloorDivInt { .. } | RemInt { .. } => {
                true
            }
            FloorDivPower { .. } | RemPower { .. } | Binary { .. } | Unary { .. } => true,
            Jump { .. } | Loop { .. } | JumpIf { .. } | JumpOrder { .. } | JumpNull { .. } => true,
            JumpOrderInt { .. } | JumpEqual { .. } | JumpEqualInt { .. } => true,
            List { .. } | Push { .. } | Dict { .. } | Range { .. } | Unpack { .. } => true,
            Index { .. } | SetIndex { .. } | IndexInt { .. } | Slice { .. } | SetMember { .. } => {
                true
            }
            IndexGlobal { .. } | SetIndexGlobal { .. } | AddToGlobal { .. } => true,
            Len { .. } | Get { .. } | AppendItem { .. } => true,
            Iterate { .. } | Next { .. } | Count { .. } | NextInt { .. } => true,
            AnnounceJump { .. } | Succeed => true,
            _ => false,
        }
    }

    /// What a loop uses, if promoting it would save anything.
    fn plan(&mut self, index: usize) -> Option<Promotion> {
        let chunk = &self.builder.chunk;
        let (globals, callees, iterators) = Default::default();
        let mut plan = Promotion { ops: 0..0, globals, callees, iterators, declares: false };
        for op in &chunk.ops[indexes(&chunk.loops[index].ops)] {
            match *op {
                Op::GetGlobal { id, .. } | Op::IndexGlobal { id, .. } => note(&mut plan, id, false),
                Op::SetIndexGlobal { id, .. } => note(&mut plan, id, false),
                Op::SetGlobal { id, .. } | Op::Declare { id, .. } => note(&mut plan, id, true),
                Op::CallGlobal { id, .. } | Op::Len { id, .. } | Op::Get { id, .. } => {
                    plan.callees.push(id)
                }
                Op::Next { state, .. } => plan.iterators.push(state),
                _ => {}
            }
            plan.declares |= matches!(op, Op::Declare { .. });
        }
        plan.iterators.dedup();
        let count = plan.globals.len();
        if !(1..=MOST_GLOBALS).contains(&count) || !self.registers.has_room_for(count) {
            return None;
        }
        for global in &mut plan.globals {
            global.reg = self.registers.unused();
        }
        Some(plan)
    }

    fn promote_loop(&mut self, region: usize, mut promotion: Promotion) {
        let chunk = &mut self.builder.chunk;
        let index = chunk.promotions.len() as u32;
        let mut heads: Vec<_> = indexes(&chunk.loops[region].ops)
            .filter_map(|at| target(chunk.ops[at], at).filter(|&head| head <= at))
            .collect();
        heads.sort_unstable();
        heads.dedup();
        // Each is aimed at itself until the copy has its place.
        let entries: Vec<_> =
            heads.iter().map(|&at| (at, Op::Promote { index, jump: -1 })).collect();
        insert(chunk, &entries);

        let general = indexes(&chunk.loops[region].ops);
        let mut lines = translate(chunk, general.clone(), &promotion.globals);
        let liveness = Liveness::new(&self.builder.chunk.ops, self.variables());
        let is_promoted = |reg| promotion.globals.iter().any(|global| global.reg == reg);
        drop_copies(&mut lines, is_promoted, |reg, op, at| {
            liveness.ends_at(reg, op, general.start + at)
        });

        let chunk = &mut self.builder.chunk;
        promotion.ops = append(chunk, general.clone(), &lines, index);
        // An error in the copy ends the same loops.
        let overlaps = |it: &&LoopRegion| {
            (it.ops.start as usize) < general.end && general.start < it.ops.end as usize
        };
        let copy = |it: &LoopRegion| LoopRegion { ops: promotion.ops.clone(), ..it.clone() };
        let copies: Vec<_> = chunk.loops.iter().filter(overlaps).map(copy).collect();
        chunk.loops.extend(copies);
        chunk.promotions.push(promotion);
    }
}

fn indexes(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

fn note(plan: &mut Promotion, id: VarId, is_set: bool) {
    match plan.globals.iter_mut().find(|global| global.id == id) {
        Some(global) => global.is_set |= is_set,
        None => plan.globals.push(Promoted { id, reg: 0, is_set }),
    }
}

/// One line for each general instruction, with registers in place of globals.
fn translate(chunk: &Chunk, general: Range<usize>, globals: &[Promoted]) -> Vec<Line> {
    let reg = |id| globals.iter().find(|global| global.id == id).map_or(0, |global| global.reg);
    let line = |op: &Op| {
        let op = match *op {
            Op::GetGlobal { dst, id, .. } => Some(Op::Copy { dst, src: reg(id) }),
            Op::SetGlobal { src, id, .. } | Op::Declare { src, id, .. } => {
                Some(Op::Copy { dst: reg(id), src })
            }
            Op::IndexGlobal { dst, key, id, .. } => {
                Some(Op::Index { dst, base: reg(id), key, exit: 0 })
            }
            Op::SetIndexGlobal { key, src, id } => Some(Op::SetIndex { base: reg(id), key, src }),
            // The general code for the sum follows it.
            Op::AddToGlobal { .. } | Op::Promote { .. } => None,
            other => Some(other),
        };
        Line { op, is_jumped_to: false, owed: Vec::new() }
    };
    let mut lines: Vec<_> = chunk.ops[general.clone()].iter().map(line).collect();
    for at in 0..lines.len() {
        let inside = lines[at].op.and_then(|op| target(op, at)).filter(|&it| it < lines.len());
        if let Some(target) = inside {
            lines[target].is_jumped_to = true;
        }
    }
    lines
}

/// Makes instructions use the promoted registers themselves, and not temporaries copied from or to
/// them. `ends_at` says whether a temporary is dead after a line.
fn drop_copies(
    lines: &mut [Line],
    is_promoted: impl Fn(Reg) -> bool,
    ends_at: impl Fn(Reg, Op, usize) -> bool,
) {
    for at in 0..lines.len() {
        if let Some(copy @ Op::Copy { dst, src }) = lines[at].op
            && is_promoted(src)
            && !is_promoted(dst)
            && let Some((reader, mut op)) = next_reader(lines, at, dst, src)
            && ends_at(dst, op, reader)
        {
            for reg in operands(&mut op).reads.into_iter().flatten().filter(|reg| **reg == dst) {
                *reg = src;
            }
            (lines[at].op, lines[reader].op) = (None, Some(op));
            lines[at + 1..=reader].iter_mut().for_each(|line| line.owed.push(copy));
        }
    }
    for at in 1..lines.len() {
        if let (Some(mut op), Some(copy @ Op::Copy { dst, src })) = (lines[at - 1].op, lines[at].op)
            && is_promoted(dst)
            && !is_promoted(src)
            && !lines[at].is_jumped_to
            && ends_at(src, copy, at)
            && let Some(result) = operands(&mut op).dst.filter(|result| **result == src)
        {
            *result = dst;
            (lines[at - 1].op, lines[at].op) = (Some(op), None);
        }
    }
}

/// The line that reads the `copy` which the line `at` makes, if the way there is straight and
/// leaves the `original` as it is.
fn next_reader(lines: &[Line], at: usize, copy: Reg, original: Reg) -> Option<(usize, Op)> {
    for (index, line) in lines.iter().enumerate().skip(at + 1) {
        if line.is_jumped_to {
            return None;
        }
        let Some(mut op) = line.op else { continue };
        let jumps = op.jump_mut().is_some();
        let used = operands(&mut op);
        if used.series.contains(&copy) {
            return None;
        }
        if used.reads.iter().flatten().any(|reg| **reg == copy) {
            return Some((index, op));
        }
        if jumps || used.dst.is_some_and(|dst| *dst == copy || *dst == original) {
            return None;
        }
    }
    None
}

/// Adds the copy and its ways out to the chunk, and aims the general code's `Promote`s at it.
fn append(chunk: &mut Chunk, general: Range<usize>, lines: &[Line], index: u32) -> Range<u32> {
    let start = chunk.ops.len();
    let mut places = vec![start];
    for line in lines {
        places.push(places[places.len() - 1] + usize::from(line.op.is_some()));
    }
    // The first way out is for running off the end.
    let end = places[lines.len()];
    let mut ways_out = vec![Op::Demote { index, jump: distance(end, general.end) }];
    let mut way_out = |owed: &[Op], to: usize| {
        let first = end + ways_out.len();
        ways_out.extend(owed);
        ways_out.push(Op::Demote { index, jump: distance(end + ways_out.len(), to) });
        first
    };
    for ((line, &place), origin) in lines.iter().zip(&places).zip(general.clone()) {
        if let Op::Promote { jump, .. } = &mut chunk.ops[origin] {
            *jump = distance(origin, place);
        }
        let Some(mut op) = line.op else { continue };
        if let (Some(to), Some(jump)) = (target(op, origin), op.jump_mut()) {
            let is_inside = general.contains(&to);
            let to = if is_inside { places[to - general.start] } else { way_out(&[], to) };
            *jump = distance(place, to);
        } else if let Some(exit) = op.exit_mut() {
            *exit = distance(place, way_out(&line.owed, origin));
        }
        chunk.ops.push(op);
        chunk.spans.push(chunk.spans[origin]);
    }
    chunk.ops.extend(ways_out);
    chunk.spans.resize(chunk.ops.len(), chunk.spans[general.start]);
    start as u32..chunk.ops.len() as u32
}
