//! The instruction set.

use std::cmp::Ordering;

use ysh_syntax::ast::{BinaryOp, CompareOp, UnaryOp};

use super::{Reg, VarId, VarRef};
use crate::base::error::Reach;
use crate::base::source::Span;

/// An instruction. `jump` counts from the next one; `part`, `member` and `index` point into the
/// chunk's tables. An instruction takes the values out of the registers from `first` on.
#[derive(Clone, Copy, Debug)]
#[rustfmt::skip]
pub(crate) enum Op {
    Null { dst: Reg },
    Bool { dst: Reg, value: bool },
    Int { dst: Reg, value: i64 },
    Float { dst: Reg, value: f64 },
    Constant { dst: Reg, index: u32 },
    Copy { dst: Reg, src: Reg },
    Clear { first: Reg, count: Reg },

    /// With `skips_locals`, as for `setglobal`, no frame is searched.
    GetGlobal { dst: Reg, id: VarId, skips_locals: bool },
    SetGlobal { src: Reg, id: VarId, skips_locals: bool },
    GetVar { dst: Reg, var: VarRef },
    SetVar { src: Reg, var: VarRef },
    /// An assignment by the shell's rules, for its loops.
    SetShellVar { src: Reg, var: VarRef },
    Declare { src: Reg, id: VarId, is_const: bool },
    /// `setvar var = var ++ right`, with the old value in `left` and `right` the topmost temporary.
    Append { var: VarRef, left: Reg, right: Reg, skips_locals: bool },
    /// The same for `base[key]`.
    AppendEntry { base: Reg, key: Reg, left: Reg, right: Reg },

    Add { dst: Reg, a: Reg, b: Reg },
    Sub { dst: Reg, a: Reg, b: Reg },
    Mul { dst: Reg, a: Reg, b: Reg },
    Div { dst: Reg, a: Reg, b: Reg },
    FloorDiv { dst: Reg, a: Reg, b: Reg },
    Rem { dst: Reg, a: Reg, b: Reg },
    AddInt { dst: Reg, a: Reg, b: i64 },
    SubInt { dst: Reg, a: Reg, b: i64 },
    MulInt { dst: Reg, a: Reg, b: i64 },
    /// The divisor is above zero.
    FloorDivInt { dst: Reg, a: Reg, b: i64 },
    RemInt { dst: Reg, a: Reg, b: i64 },
    /// The divisor is `1 << bits`, and `mask + 1`.
    FloorDivPower { dst: Reg, a: Reg, bits: u8 },
    RemPower { dst: Reg, a: Reg, mask: i64 },
    Binary { op: BinaryOp, dst: Reg, a: Reg, b: Reg },
    Unary { op: UnaryOp, dst: Reg, a: Reg },
    /// A comparison that is neither an order nor `===`.
    Test { op: CompareOp, dst: Reg, a: Reg, b: Reg },

    Jump { jump: i32 },
    /// A jump backwards, which counts as a step. So does a conditional one.
    Loop { jump: i32 },
    JumpIf { src: Reg, when: bool, jump: i32 },
    JumpOrder { a: Reg, b: Reg, when: Order, jump: i32 },
    JumpOrderInt { a: Reg, b: i32, when: Order, jump: i32 },
    JumpEqual { a: Reg, b: Reg, when: bool, jump: i32 },
    JumpEqualInt { a: Reg, b: i32, when: bool, jump: i32 },
    JumpNull { src: Reg, when: bool, jump: i32 },
    /// Jumps if `src` is a string that matches a `case` pattern.
    JumpPattern { src: Reg, part: u32, jump: i32 },
    /// The same for the pattern `*`.
    JumpStr { src: Reg, jump: i32 },
    JumpStatus { when_ok: bool, jump: i32 },

    List { dst: Reg, first: Reg, count: Reg },
    Push { list: Reg, src: Reg },
    Dict { dst: Reg, first: Reg, part: u32 },
    Range { dst: Reg, a: Reg, b: Reg, is_closed: bool },
    Unpack { first: Reg, count: Reg, src: Reg },
    Index { dst: Reg, base: Reg, key: Reg },
    SetIndex { base: Reg, key: Reg, src: Reg },
    /// The key is a literal.
    IndexInt { dst: Reg, base: Reg, key: u32 },
    /// The base is a global, fetched after the key. `base` is free for it.
    IndexGlobal { dst: Reg, base: Reg, key: Reg, id: VarId },
    SetIndexGlobal { key: Reg, src: Reg, id: VarId },
    /// `setvar global += src`, if both are numbers of one type. It then jumps over the general code.
    AddToGlobal { src: Reg, id: VarId, jump: i32 },
    /// The sequence and both bounds, of which an unset one was left out.
    Slice { dst: Reg, first: Reg },
    Member { dst: Reg, base: Reg, member: u32 },
    SetMember { base: Reg, src: Reg, member: u32 },

    /// The callee is in `first`, and its `count` arguments follow. `site` is the opening bracket.
    Call { dst: Reg, first: Reg, count: Reg, site: u32 },
    /// The callee is a global, fetched after the arguments.
    CallGlobal { count: u8, dst: Reg, first: Reg, id: VarId, site: u32 },
    /// `len(src)`, whatever the global `len` is by now.
    Len { dst: Reg, src: Reg, id: VarId, site: u32 },
    /// `base->append(src)`, whatever `base` is.
    AppendItem { dst: Reg, base: Reg, src: Reg, member: u32 },
    CallShaped { dst: Reg, first: Reg, part: u32 },
    /// `first` is free for the callee. The receiver and `count` arguments follow.
    CallMethod { dst: Reg, first: Reg, count: Reg, member: u32 },
    /// Leaves a func, or ends the chunk of an expression.
    Return { src: Reg },
    /// `return (x)` from a chunk or block inside the func.
    RaiseReturn { src: Reg },
    /// Ends a chunk of commands.
    End,
    /// Ends the script with the message in a constant.
    Fail { index: u32, reach: Reach },

    /// Makes the three registers from `state` on an iterator over the value in the first.
    Iterate { state: Reg, count: u8 },
    /// Puts the next `count` loop variables from `dst` on and jumps, unless there are no more.
    Next { state: Reg, dst: Reg, count: u8, jump: i32 },
    /// Makes the bounds in the two registers from `state` on a counter.
    Count { state: Reg, is_closed: bool },
    NextInt { state: Reg, dst: Reg, jump: i32 },
    /// Like `Next`, for `select`.
    Choose { state: Reg, dst: Reg, jump: i32 },
    /// Runs a loop's body in a frame of its own, with its variables from `first` on.
    RunBody { first: Reg, count: u8, loops: u16, part: u32 },

    /// Runs a loop over the input, whose output may be held.
    Filter { part: u32 },

    /// The default values of the parameters are from `first` on.
    Closure { dst: Reg, first: Reg, part: u32 },
    /// A block or an unevaluated expression.
    Quote { dst: Reg, part: u32 },
    Place { dst: Reg, var: VarRef },
    Eggex { dst: Reg, part: u32 },
    /// In an expression a word `is_strict`: a command substitution must succeed.
    Word { dst: Reg, part: u32, is_strict: bool },
    Words { dst: Reg, part: u32, is_strict: bool },
    /// The positional parameters, as a list.
    Arguments { dst: Reg },
    /// `$[ ]`, or with `is_list`, `@[ ]`.
    Stringify { dst: Reg, src: Reg, is_list: bool },
    Print { src: Reg },

    Run { index: u32 },
    /// Puts the proc that a command calls in `dst`, or else runs the command and jumps.
    FindProc { dst: Reg, index: u32, jump: i32 },
    /// The proc is in `first`. Its `count` arguments follow, and start with the `words`.
    CallProc { first: Reg, words: Reg, count: Reg, index: u32 },
    /// A clause of `for (( ))`. It jumps if the value is zero.
    ArithClause { part: u32, jump: i32 },
    /// Gives the DEBUG trap and `set -x` a command that is compiled to instructions.
    Announce { span: Span },
    /// The same for `break` or `continue`, which also succeeds.
    AnnounceJump { span: Span, is_break: bool, levels: u16 },
    Succeed,
    Negate,
    SaveStatus { dst: Reg },
    RestoreStatus { src: Reg },
}

const _: () = assert!(size_of::<Op>() == 16);

impl Op {
    /// Whether this instruction of an expression calls something or expands a command substitution.
    pub(crate) fn may_run_commands(&self) -> bool {
        match *self {
            Self::Word { is_strict, .. } | Self::Words { is_strict, .. } => is_strict,
            Self::Call { .. } | Self::CallGlobal { .. } | Self::CallShaped { .. } => true,
            Self::CallMethod { .. } | Self::Len { .. } | Self::AppendItem { .. } => true,
            _ => false,
        }
    }

    /// The distance of a jump, for lowering to fill in.
    pub(crate) fn jump_mut(&mut self) -> Option<&mut i32> {
        match self {
            Self::Jump { jump }
            | Self::Loop { jump }
            | Self::JumpIf { jump, .. }
            | Self::JumpOrder { jump, .. }
            | Self::JumpOrderInt { jump, .. }
            | Self::JumpEqual { jump, .. }
            | Self::JumpEqualInt { jump, .. }
            | Self::JumpNull { jump, .. }
            | Self::JumpStr { jump, .. }
            | Self::FindProc { jump, .. }
            | Self::AddToGlobal { jump, .. }
            | Self::JumpPattern { jump, .. }
            | Self::JumpStatus { jump, .. }
            | Self::Next { jump, .. }
            | Self::NextInt { jump, .. }
            | Self::Choose { jump, .. }
            | Self::ArithClause { jump, .. } => Some(jump),
            _ => None,
        }
    }
}

/// A set of the outcomes of comparing two numbers: less, equal, greater, and unordered for NaN.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Order(u8);

impl Order {
    /// The outcomes for which `op` gives `result`, if it compares by order.
    pub(crate) fn of(op: CompareOp, result: bool) -> Option<Self> {
        let outcomes = match op {
            CompareOp::Lt => 0b0001,
            CompareOp::Le => 0b0011,
            CompareOp::Gt => 0b0100,
            CompareOp::Ge => 0b0110,
            _ => return None,
        };
        Some(Self(if result { outcomes } else { !outcomes }))
    }

    pub(crate) fn holds(self, outcome: Option<Ordering>) -> bool {
        let bit = outcome.map_or(3, |ordering| ordering as i8 + 1);
        self.0 >> bit & 1 != 0
    }

    /// The same for two numbers of one type.
    #[inline(always)]
    pub(crate) fn holds_for<T: PartialOrd>(self, a: T, b: T) -> bool {
        let outcome = match () {
            () if a < b => 0b0001,
            () if a > b => 0b0100,
            () if a == b => 0b0010,
            () => 0b1000,
        };
        self.0 & outcome != 0
    }
}
