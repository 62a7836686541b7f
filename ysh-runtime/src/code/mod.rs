//! Lowered code, as plain data. Nothing here knows how it is made or how it is run.

pub(crate) mod arith;
pub(crate) mod assign;
pub(crate) mod braces;
pub(crate) mod command;
pub(crate) mod cond;
pub(crate) mod definition;
pub(crate) mod names;
pub(crate) mod op;
pub(crate) mod param;
pub(crate) mod pattern;
pub(crate) mod process;
pub(crate) mod redirect;
pub(crate) mod signature;
pub(crate) mod surroundings;
pub(crate) mod word;

use std::cell::Cell;
use std::rc::Rc;

pub(crate) use command::{Command, CommandKind, CommandName, Context, Simple, TypedArgsCode};
pub(crate) use names::{
    CommandId, Home, ModuleId, VarId, VarRef, is_name, is_reference, name_length,
};
pub(crate) use op::{Op, Order};
use ysh_syntax::ast::AttrOp;
use ysh_value::{NativeHeader, Str, Value};

use crate::base::source::{Origin, Source, Span};
use crate::code::arith::Arith;
use crate::code::definition::{Body, Definition};
use crate::code::pattern::{EggexLiteral, Pattern};
use crate::code::word::{Word, Words};

/// The index of a register in a frame.
pub(crate) type Reg = u16;

/// What one frame runs: a top-level command, or the body of a function or block.
pub(crate) struct Code {
    /// That of the proc or func, if it is the body of one.
    pub(crate) name: Str,
    pub(crate) source: Rc<Source>,
    pub(crate) module: ModuleId,
    pub(crate) register_count: Reg,
    pub(crate) slots: Box<[Slot]>,
    /// The slots that `const` sets.
    pub(crate) const_slots: Box<[Reg]>,
    pub(crate) main: Chunk,
}

impl Code {
    pub(crate) fn empty(module: ModuleId) -> Rc<Self> {
        let text = ysh_syntax::parse(b"", ysh_syntax::ParseOptions::OSH).source().clone();
        Rc::new(Self {
            name: Str::new(),
            source: Source::new(Origin::Label("shell"), text),
            module,
            register_count: 0,
            slots: Box::default(),
            const_slots: Box::default(),
            main: Chunk::default(),
        })
    }
}

/// A register that holds a variable. It is never used as a temporary.
#[derive(Clone, Copy)]
pub(crate) struct Slot {
    pub(crate) id: VarId,
    pub(crate) reg: Reg,
    /// It is set only while its loop runs.
    pub(crate) is_loop_scoped: bool,
}

/// Instructions that run in the frame of the [`Code`] they were lowered in.
///
/// Whatever needs setting up and tearing down, such as a redirect or `try`, holds its body as a
/// chunk of its own, so the Rust stack does the cleaning and the VM needs no handlers.
#[derive(Default)]
pub(crate) struct Chunk {
    /// Empty, or ending in an instruction that leaves the chunk.
    pub(crate) ops: Vec<Op>,
    /// The place that each instruction's errors blame.
    pub(crate) spans: Vec<Span>,
    pub(crate) constants: Vec<Value>,
    pub(crate) commands: Vec<Command>,
    pub(crate) members: Vec<Member>,
    pub(crate) parts: Vec<Part>,
    /// The innermost first.
    pub(crate) loops: Vec<LoopRegion>,
    pub(crate) promotions: Vec<Promotion>,
    /// The command after which nothing is left to do.
    pub(crate) last_command: Option<u32>,
    /// The instructions name no register from this one on.
    pub(crate) register_count: Reg,
}

/// An operand that is too large for an instruction.
pub(crate) enum Part {
    Word(Word),
    Words(Words),
    Pattern(Pattern),
    Arith(Arith),
    Eggex(EggexLiteral),
    /// The distinct keys of a dict literal.
    Keys(Box<[Str]>),
    Shape(Box<[ArgShape]>),
    Definition(Rc<Definition>),
    Body(Rc<Body>),
    Code(Rc<Code>),
    Chunk(Box<Chunk>),
}

/// How one register of a call is passed.
pub(crate) enum ArgShape {
    Positional,
    Spread,
    Named(Str),
    NamedSpread,
    Block,
}

/// A use of `.name`, `->name` or `=> name`, with what it found last time.
pub(crate) struct Member {
    pub(crate) name: Str,
    /// The name on a prototype, which for `->` starts with `M/`.
    pub(crate) key: Str,
    pub(crate) arrow: AttrOp,
    pub(crate) span: Span,
    /// The opening bracket of a call.
    pub(crate) site: Span,
    /// The arguments of a call, unless all are positional.
    pub(crate) shape: Option<Box<[ArgShape]>>,
    pub(crate) own_hint: Cell<u32>,
    pub(crate) inherited_hint: Cell<u32>,
    /// A builtin type, by its `kind_id`, and its method if it has one.
    pub(crate) method: Cell<(usize, Option<&'static NativeHeader>)>,
    /// For `=>`, the func that stands in for a missing method.
    pub(crate) func: Option<VarRef>,
}

/// A second copy of a loop, in which registers stand for the globals that it uses.
pub(crate) struct Promotion {
    pub(crate) ops: std::ops::Range<u32>,
    pub(crate) globals: Vec<Promoted>,
    /// The names that it calls, which must be builtins.
    pub(crate) callees: Vec<VarId>,
    /// The registers that its `for` loops go over, which must hold no stream.
    pub(crate) iterators: Vec<Reg>,
    /// Whether it has a `var`, which must make a global.
    pub(crate) declares: bool,
}

pub(crate) struct Promoted {
    pub(crate) id: VarId,
    pub(crate) reg: Reg,
    pub(crate) is_set: bool,
}

/// Where a `break` or `continue` that arrives by unwinding goes.
#[derive(Clone)]
pub(crate) struct LoopRegion {
    pub(crate) ops: std::ops::Range<u32>,
    pub(crate) continue_at: u32,
    pub(crate) break_at: u32,
    /// The loop's own variables.
    pub(crate) slots: std::ops::Range<Reg>,
}

/// Text that was parsed at run time, such as arithmetic in a variable. It looks variables up by
/// name, so it may be kept and run in any frame of its module.
pub(crate) struct Fragment<T> {
    pub(crate) code: Rc<Code>,
    pub(crate) lowered: T,
}

impl<T> Fragment<T> {
    pub(crate) fn module(&self) -> ModuleId {
        self.code.module
    }
}
