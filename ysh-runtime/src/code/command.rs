//! Commands that run as a whole and give a status.

use std::rc::Rc;

use super::arith::Arith;
use super::assign::{Assignments, Declaration};
use super::cond::{Cond, FixedTest};
use super::definition::FunctionDefinition;
use super::process::ProcessCommand;
use super::redirect::Redirects;
use super::signature::ProcShape;
use super::word::Words;
use super::{ArgShape, Chunk, CommandId, Reg, VarRef};
use crate::base::source::Span;

pub(crate) struct Command {
    pub(crate) kind: CommandKind,
    /// What errors blame: the first word.
    pub(crate) span: Span,
    pub(crate) whole: Span,
    pub(crate) context: Context,
    /// The loops around it in its own code.
    pub(crate) loops: u16,
}

/// What a command's failure means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Context {
    /// It triggers `errexit` and the ERR trap.
    Checked,
    /// It does not, as in a stage of a pipeline.
    Unchecked,
    /// Nor does that of any command that it runs.
    Condition,
}

pub(crate) enum CommandKind {
    Simple(Box<Simple>),
    Assign(Assignments, Option<Redirects>),
    Cond(Cond),
    Arith(Arith),
    Pipeline(ProcessCommand),
    Subshell(ProcessCommand),
    /// `&` or `coproc`.
    Background(ProcessCommand),
    Timed(ProcessCommand),
    Redirected(Redirects, Box<Chunk>),
    /// A compound command in a condition.
    Group(Box<Chunk>),
    /// `try { }`: its body, and the general command for when `try` is not the builtin.
    Try(Box<Chunk>, Box<Simple>),
    Define(Rc<FunctionDefinition>),
}

pub(crate) struct Simple {
    /// The first word, if it is constant.
    pub(crate) name: Option<CommandName>,
    pub(crate) words: Words,
    /// Whether it is only redirects.
    pub(crate) has_no_words: bool,
    pub(crate) assignments: Option<Assignments>,
    pub(crate) redirects: Option<Redirects>,
    pub(crate) typed: Option<Box<TypedArgsCode>>,
    /// Quicker forms of `words`, for when the name means the builtin.
    pub(crate) test: Option<FixedTest>,
    pub(crate) declaration: Option<Declaration>,
}

impl Simple {
    /// Whether it has neither bindings nor redirects.
    #[inline(always)]
    pub(crate) fn is_bare(&self) -> bool {
        self.assignments.is_none() && self.redirects.is_none()
    }
}

/// A command's name, found at lowering both as a variable, for procs, and in the command table.
#[derive(Clone, Copy)]
pub(crate) struct CommandName {
    pub(crate) var: VarRef,
    pub(crate) id: CommandId,
}

/// Leaves a command's typed arguments and block in the registers from `first` on.
pub(crate) struct TypedArgsCode {
    pub(crate) chunk: Chunk,
    pub(crate) first: Reg,
    pub(crate) shape: Box<[ArgShape]>,
    /// The same, with no count of words, if each is positional or a literal block.
    pub(crate) plain_shape: Option<ProcShape>,
    pub(crate) span: Span,
}
