//! The instruction set.

use std::cmp::Ordering;

use ysh_syntax::ast::{BinaryOp, CompareOp, UnaryOp};

use super::signature::ProcShape;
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
    /// The same two for a slot of the enclosing frame.
    GetOuter { dst: Reg, reg: Reg, id: VarId },
    SetOuter { src: Reg, reg: Reg, id: VarId },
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
    /// For two Ints, it jumps if `a < b` is `if_less`. To make that so, the operands are swapped
    /// where `when` [is closed](Order::is_closed).
    JumpOrder { a: Reg, b: Reg, if_less: bool, when: Order, jump: i32 },
    /// Likewise, but there `b` is one more than the literal.
    JumpOrderInt { a: Reg, b: i32, if_less: bool, when: Order, jump: i32 },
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
    Index { dst: Reg, base: Reg, key: Reg, exit: Exit },
    SetIndex { base: Reg, key: Reg, src: Reg },
    /// The key is a literal.
    IndexInt { dst: Reg, base: Reg, key: u32, exit: Exit },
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
    /// `get(base, key, default)`, whatever `get` is by now. With a `count` of two, `default` is null.
    Get { count: u8, dst: Reg, base: Reg, key: Reg, default: Reg, id: VarId },
    /// `base->append(src)`, whatever `base` is.
    AppendItem { dst: Reg, base: Reg, src: Reg, member: u32, exit: Exit },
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
    Iterate { state: Reg, count: u8, exit: Exit },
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
    FindProc { dst: Reg, shape: ProcShape, index: u32, jump: i32 },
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

    /// Copies the globals of a [`Promotion`](super::Promotion) to its registers and jumps to its
    /// code, if that is safe just now.
    Promote { index: u32, jump: i32 },
    /// Puts them back, and jumps to the loop's general code.
    Demote { index: u32, jump: i32 },

    // Each of these stands before the instructions that it fuses. In their usual case it does their
    // work and jumps over them, and otherwise it does nothing.
    CopyTwo { dst: [Reg; 2], src: [Reg; 2] },
    /// `a * b + c`, `a * b - c` and `c - a * b`.
    MulAdd { dst: Reg, a: Reg, b: Reg, c: Reg },
    MulSub { dst: Reg, a: Reg, b: Reg, c: Reg },
    SubMul { dst: Reg, a: Reg, b: Reg, c: Reg },
    /// The literal comes first: `b + a` and `b * a`.
    IntAdd { dst: Reg, a: Reg, b: i64 },
    IntMul { dst: Reg, a: Reg, b: i64 },
    AddFloat { dst: Reg, a: Reg, b: f64 },
    MulFloat { dst: Reg, a: Reg, b: f64 },
    /// The divisor is not zero.
    DivFloat { dst: Reg, a: Reg, b: f64 },
    /// `b - a` and `b / a`.
    FloatSub { dst: Reg, a: Reg, b: f64 },
    FloatDiv { dst: Reg, a: Reg, b: f64 },
    JumpOrderFloat { a: Reg, b: f64, when: Order, jump: i32 },
    /// Jumps if `a % divisor === b` is `when`. For `JumpMask`, the divisor is `mask + 1`.
    JumpRem { a: Reg, divisor: u32, b: u16, when: bool, jump: i32 },
    JumpMask { a: Reg, mask: u32, b: u16, when: bool, jump: i32 },
    /// `index` is that of a string constant.
    JumpEqualText { a: Reg, index: u32, when: bool, jump: i32 },
    JumpIn { key: Reg, base: Reg, when: bool, jump: i32 },
    /// This one stands before a single `Word`, whose parts are all text and variables.
    Join { dst: Reg, part: u32 },
    /// `setvar base.member += src`, and the same for a literal. These two fuse three instructions.
    AddToMember { base: Reg, src: Reg, member: u32 },
    AddIntToMember { base: Reg, b: i32, member: u32 },
}

/// Where an instruction in the code of a promotion jumps instead, if it would run a script's code.
/// It is zero in all other code.
pub(crate) type Exit = i32;

const _: () = assert!(size_of::<Op>() == 16);

impl Op {
    /// Whether this instruction of an expression calls something or expands a command substitution.
    pub(crate) fn may_run_commands(&self) -> bool {
        match *self {
            Self::Word { is_strict, .. } | Self::Words { is_strict, .. } => is_strict,
            Self::Call { .. } | Self::CallGlobal { .. } | Self::CallShaped { .. } => true,
            Self::CallMethod { .. } | Self::Len { .. } | Self::AppendItem { .. } => true,
            Self::Get { .. } => true,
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
            | Self::Promote { jump, .. }
            | Self::Demote { jump, .. }
            | Self::JumpOrderFloat { jump, .. }
            | Self::JumpRem { jump, .. }
            | Self::JumpMask { jump, .. }
            | Self::JumpEqualText { jump, .. }
            | Self::JumpIn { jump, .. }
            | Self::ArithClause { jump, .. } => Some(jump),
            other => other.exit_mut().filter(|exit| **exit != 0),
        }
    }

    pub(crate) fn exit_mut(&mut self) -> Option<&mut Exit> {
        match self {
            Self::Index { exit, .. }
            | Self::IndexInt { exit, .. }
            | Self::AppendItem { exit, .. }
            | Self::Iterate { exit, .. } => Some(exit),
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

    /// Whether equal goes with less, as for `<=` and `>`.
    #[inline(always)]
    pub(crate) fn is_closed(self) -> bool {
        self.holds(Some(Ordering::Equal)) == self.holds(Some(Ordering::Less))
    }

    #[inline(always)]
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
