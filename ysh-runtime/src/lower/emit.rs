//! Instructions, jumps and registers.

use ysh_value::Value;

use super::Lower;
use super::loops::OpenLoop;
use crate::base::error::Reach;
use crate::base::source::Span;
use crate::code::{Chunk, CommandKind, Op, Part, Reg, VarId};

const MOST_REGISTERS: usize = 60_000;
pub(super) const TOO_LARGE: &str =
    "this code is too large: the limit is 60000 variables and arguments in one function";

/// The chunk that is being filled.
#[derive(Default)]
pub(super) struct Builder {
    pub(super) chunk: Chunk,
    pub(super) open_loops: Vec<OpenLoop>,
    /// Whether it is the body of a func, which `return (x)` can simply leave.
    pub(super) is_func_body: bool,
    /// Whether `$?` is known to be zero here, so that YSH's keywords need not set it.
    pub(super) is_status_zero: bool,
    /// Whether it ends with values in temporaries, for the command that runs it.
    pub(super) leaves_values: bool,
    /// The globals that it calls whose builtins run no code and read no variable.
    pub(super) plain_callees: Vec<VarId>,
}

/// A jump whose distance is not filled in yet.
#[derive(Clone, Copy)]
pub(super) struct Patch(u32);

/// Temporaries form a stack. A slot takes a register that nothing has used, and the stack moves
/// above it for good, so that a search by name never finds a temporary.
#[derive(Default)]
pub(super) struct Allocator {
    top: usize,
    floor: usize,
    used: usize,
}

impl Allocator {
    pub(super) fn temporaries(&mut self, count: usize) -> Reg {
        let first = self.top;
        self.top += count;
        self.used = self.used.max(self.top);
        if self.has_overflowed() { 0 } else { first as Reg }
    }

    /// Lets the operands of the one instruction that sets `dst` use it, if it is the top temporary.
    pub(super) fn lend(&mut self, dst: Reg) {
        if usize::from(dst) + 1 == self.top && self.top > self.floor {
            self.top -= 1;
        }
    }

    pub(super) fn slots(&mut self, count: usize) -> Reg {
        self.top = self.used;
        let first = self.temporaries(count);
        self.floor = self.top;
        first
    }

    /// A register that nothing has used so far, for as long as one chunk runs.
    pub(super) fn unused(&mut self) -> Reg {
        self.used += 1;
        self.count() - 1
    }

    pub(super) fn has_room_for(&self, count: usize) -> bool {
        self.used + count <= MOST_REGISTERS
    }

    pub(super) fn has_overflowed(&self) -> bool {
        self.used > MOST_REGISTERS
    }

    pub(super) fn count(&self) -> Reg {
        self.used.min(MOST_REGISTERS) as Reg
    }
}

impl Lower<'_> {
    pub(super) fn temporary(&mut self) -> Reg {
        self.registers.temporaries(1)
    }

    /// Frees the temporaries that `body` takes.
    pub(super) fn with_temporaries<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        let top = self.registers.top;
        let result = body(self);
        self.registers.top = top.max(self.registers.floor);
        result
    }

    /// The index of the next instruction.
    pub(super) fn here(&self) -> u32 {
        self.builder.chunk.ops.len() as u32
    }

    pub(super) fn emit(&mut self, op: Op, span: impl Into<Span>) -> Patch {
        let patch = Patch(self.here());
        self.builder.chunk.ops.push(op);
        self.builder.chunk.spans.push(span.into());
        patch
    }

    /// An instruction that cannot fail.
    pub(super) fn emit_plain(&mut self, op: Op) -> Patch {
        self.emit(op, self.builder.chunk.spans.last().copied().unwrap_or_default())
    }

    pub(super) fn jump(&mut self) -> Patch {
        self.emit_plain(Op::Jump { jump: 0 })
    }

    pub(super) fn aim(&mut self, patches: impl IntoIterator<Item = Patch>, target: u32) {
        for Patch(index) in patches {
            if let Some(jump) = self.builder.chunk.ops[index as usize].jump_mut() {
                *jump = target as i32 - index as i32 - 1;
            }
        }
    }

    pub(super) fn aim_here(&mut self, patches: impl IntoIterator<Item = Patch>) {
        self.aim(patches, self.here());
    }

    pub(super) fn part(&mut self, part: Part) -> u32 {
        self.builder.chunk.parts.push(part);
        self.builder.chunk.parts.len() as u32 - 1
    }

    fn constant_index(&mut self, value: Value) -> u32 {
        self.builder.chunk.constants.push(value);
        self.builder.chunk.constants.len() as u32 - 1
    }

    pub(super) fn constant(&mut self, value: impl Into<Value>, dst: Reg) {
        let op = match value.into() {
            Value::Null => Op::Null { dst },
            Value::Bool(value) => Op::Bool { dst, value },
            Value::Int(value) => Op::Int { dst, value },
            Value::Float(value) => Op::Float { dst, value },
            other => Op::Constant { dst, index: self.constant_index(other) },
        };
        self.emit_plain(op);
    }

    pub(super) fn copy(&mut self, dst: Reg, src: Reg) {
        if dst != src {
            self.emit_plain(Op::Copy { dst, src });
        }
    }

    /// Code that ends the script if it is reached.
    pub(super) fn fail(&mut self, reach: Reach, message: &str, span: impl Into<Span>) {
        let index = self.constant_index(message.into());
        self.emit(Op::Fail { index, reach }, span);
    }

    /// Makes `$?` zero.
    pub(super) fn succeed(&mut self) {
        if !std::mem::replace(&mut self.builder.is_status_zero, true) {
            self.emit_plain(Op::Succeed);
        }
    }

    /// Ends a chunk of commands.
    pub(super) fn end(&mut self) {
        let chunk = &mut self.builder.chunk;
        if let Some(&Op::Run { index }) = chunk.ops.last()
            && matches!(chunk.commands[index as usize].kind, CommandKind::Simple(_))
        {
            chunk.last_command = Some(index);
        }
        // A jump to the end may as well end the chunk itself.
        let end = chunk.ops.len();
        for (index, op) in chunk.ops.iter_mut().enumerate() {
            if matches!(*op, Op::Jump { jump } if jump >= 0 && index + 1 + jump as usize == end) {
                *op = Op::End;
            }
        }
        self.emit_plain(Op::End);
    }
}
