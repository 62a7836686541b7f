//! The registers that each instruction uses.

use std::ops::Range;

use crate::code::{Op, Reg};

#[derive(Default)]
pub(super) struct Operands<'a> {
    /// Those that it only reads, so that another with the same value would do.
    pub(super) reads: [Option<&'a mut Reg>; 3],
    /// Those that it may read, empty or set where they are.
    pub(super) series: Range<Reg>,
    /// The one that it always sets, as its last act.
    pub(super) dst: Option<&'a mut Reg>,
}

fn reading<'a, const N: usize>(regs: [&'a mut Reg; N]) -> Operands<'a> {
    let mut regs = regs.into_iter();
    Operands { reads: [regs.next(), regs.next(), regs.next()], ..Operands::default() }
}

fn using<'a>(first: Reg, count: Reg) -> Operands<'a> {
    Operands { series: first..first.saturating_add(count), ..Operands::default() }
}

impl<'a> Operands<'a> {
    fn setting(self, dst: &'a mut Reg) -> Self {
        Self { dst: Some(dst), ..self }
    }
}

/// An instruction that is not listed may use any register.
pub(super) fn operands(op: &mut Op) -> Operands<'_> {
    match op {
        Op::Null { dst }
        | Op::Bool { dst, .. }
        | Op::Int { dst, .. }
        | Op::Float { dst, .. }
        | Op::Constant { dst, .. }
        | Op::GetGlobal { dst, .. }
        | Op::GetVar { dst, .. }
        | Op::GetOuter { dst, .. }
        | Op::Quote { dst, .. }
        | Op::Place { dst, .. }
        | Op::Eggex { dst, .. }
        | Op::Word { dst, .. }
        | Op::Words { dst, .. }
        | Op::SaveStatus { dst } => reading([]).setting(dst),

        Op::Copy { dst, src: a }
        | Op::AddInt { dst, a, .. }
        | Op::SubInt { dst, a, .. }
        | Op::MulInt { dst, a, .. }
        | Op::FloorDivInt { dst, a, .. }
        | Op::RemInt { dst, a, .. }
        | Op::FloorDivPower { dst, a, .. }
        | Op::RemPower { dst, a, .. }
        | Op::Unary { dst, a, .. }
        | Op::IndexInt { dst, base: a, .. }
        | Op::IndexGlobal { dst, key: a, .. }
        | Op::Member { dst, base: a, .. }
        | Op::Len { dst, src: a, .. }
        | Op::Stringify { dst, src: a, .. } => reading([a]).setting(dst),

        Op::Add { dst, a, b }
        | Op::Sub { dst, a, b }
        | Op::Mul { dst, a, b }
        | Op::Div { dst, a, b }
        | Op::FloorDiv { dst, a, b }
        | Op::Rem { dst, a, b }
        | Op::Binary { dst, a, b, .. }
        | Op::Test { dst, a, b, .. }
        | Op::Range { dst, a, b, .. }
        | Op::Index { dst, base: a, key: b, .. }
        | Op::AppendItem { dst, base: a, src: b, .. } => reading([a, b]).setting(dst),
        Op::Get { dst, base, key, default, .. } => reading([base, key, default]).setting(dst),

        Op::SetGlobal { src, .. }
        | Op::SetVar { src, .. }
        | Op::SetOuter { src, .. }
        | Op::Declare { src, .. }
        | Op::AddToGlobal { src, .. }
        | Op::JumpIf { src, .. }
        | Op::JumpOrderInt { a: src, .. }
        | Op::JumpEqualInt { a: src, .. }
        | Op::JumpNull { src, .. }
        | Op::JumpPattern { src, .. }
        | Op::JumpStr { src, .. }
        | Op::Return { src }
        | Op::RaiseReturn { src }
        | Op::Print { src }
        | Op::RestoreStatus { src } => reading([src]),
        Op::JumpOrder { a, b, .. }
        | Op::JumpEqual { a, b, .. }
        | Op::Push { list: a, src: b }
        | Op::SetIndexGlobal { key: a, src: b, .. }
        | Op::SetMember { base: a, src: b, .. } => reading([a, b]),
        Op::SetIndex { base, key, src } => reading([base, key, src]),

        Op::List { dst, first, count } => using(*first, *count).setting(dst),
        Op::Slice { dst, first } => using(*first, 3).setting(dst),
        Op::Call { dst, first, count, .. } => using(*first, *count + 1).setting(dst),
        Op::CallGlobal { dst, first, count, .. } => using(*first, (*count).into()).setting(dst),
        Op::CallMethod { dst, first, count, .. } => using(*first, *count + 2).setting(dst),
        Op::Dict { dst, first, .. } | Op::Closure { dst, first, .. } => {
            using(*first, Reg::MAX).setting(dst)
        }
        Op::CallProc { first, count, .. } => using(*first, *count + 1),
        Op::Count { state, .. } | Op::NextInt { state, .. } => using(*state, 2),
        Op::Iterate { state, .. } | Op::Next { state, .. } => using(*state, 3),
        Op::Clear { first, count } => using(*first, *count),

        // Nested chunks have temporaries of their own.
        Op::Run { .. }
        | Op::FindProc { .. }
        | Op::Filter { .. }
        | Op::Jump { .. }
        | Op::Loop { .. }
        | Op::JumpStatus { .. }
        | Op::Announce { .. }
        | Op::AnnounceJump { .. }
        | Op::Succeed
        | Op::Promote { .. }
        | Op::Demote { .. }
        | Op::End => Operands::default(),
        _ => using(0, Reg::MAX),
    }
}
