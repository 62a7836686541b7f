//! Lowering: from the syntax tree to code that refers to no node of it.
//!
//! It cannot fail. The tree has no errors, so a required part that is missing may lower to anything
//! harmless.

mod arith;
pub(crate) mod assign;
mod branch;
mod call;
mod command;
mod compound;
mod cond;
mod confinement;
mod define;
mod emit;
mod expr;
mod fragment;
mod literal;
mod loops;
mod param;
mod proc_call;
pub(crate) mod redirect;
mod scope;
mod statement;
mod survey;
pub(crate) mod word;

use std::rc::Rc;

pub(crate) use confinement::Confined;
pub(crate) use fragment::Fragment;
pub(crate) use scope::{Outer, Surroundings};
use ysh_syntax::ast;

use crate::base::error::Reach;
use crate::base::source::{Source, Span};
use crate::code::{Chunk, Code, Context, Op};
use crate::eval::Interp;
use emit::{Allocator, Builder};
use scope::Names;

/// The state of lowering one [`Code`].
pub(crate) struct Lower<'a> {
    pub(crate) interp: &'a mut Interp,
    /// What literal accessors take.
    pub(crate) text: &'a ysh_syntax::Source,
    pub(crate) source: &'a Rc<Source>,
    surroundings: &'a Surroundings,
    names: Names,
    registers: Allocator,
    builder: Builder,
    /// The loops around this point, in all chunks.
    loops: u16,
    /// Whether this is a body, which may run many times.
    is_repeated: bool,
    /// Whether a call can change this frame's slots, through a closure or a place.
    shares_frame: bool,
    /// Whether shell builtins may unset variables or give them attributes, which slots lack.
    avoids_slots: bool,
}

impl<'a> Lower<'a> {
    fn new(interp: &'a mut Interp, surroundings: &'a Surroundings) -> Self {
        Self {
            interp,
            text: &surroundings.source.text,
            source: &surroundings.source,
            surroundings,
            names: Names::default(),
            registers: Allocator::default(),
            builder: Builder::default(),
            loops: 0,
            is_repeated: false,
            shares_frame: false,
            avoids_slots: false,
        }
    }

    /// Lowers the code that `fill` emits, which must end by leaving its chunk.
    pub(crate) fn code(
        interp: &mut Interp,
        surroundings: &Surroundings,
        fill: impl FnOnce(&mut Lower<'_>),
    ) -> Rc<Code> {
        let mut lower = Lower::new(interp, surroundings);
        fill(&mut lower);
        if lower.registers.has_overflowed() {
            lower.builder = Builder::default();
            lower.fail(Reach::Script, emit::TOO_LARGE, Span::default());
        }
        lower.finish()
    }

    fn finish(self) -> Rc<Code> {
        Rc::new(Code {
            source: self.source.clone(),
            module: self.surroundings.module,
            register_count: self.registers.count(),
            slots: self.names.slots.into(),
            main: Chunk { register_count: self.registers.count(), ..self.builder.chunk },
            const_slots: self.names.const_slots.into(),
        })
    }

    /// Commands that make up a whole chunk.
    pub(crate) fn main_list(&mut self, list: Option<ast::CommandList>) {
        self.list(list);
        self.end();
    }

    /// An expression that makes up a whole chunk.
    pub(crate) fn main_expr(&mut self, expr: Option<ast::Expr>) {
        let span: Span = expr.as_ref().map(|expr| expr.range().into()).unwrap_or_default();
        let src = self.operand(expr);
        self.emit(Op::Return { src }, span);
    }

    /// An expression, for [`Interp::run_chunk`].
    pub(crate) fn expr_chunk(&mut self, expr: Option<ast::Expr>) -> Chunk {
        self.chunk(|lower| lower.main_expr(expr))
    }

    /// Commands, for [`Interp::run_chunk`] or [`Interp::run_chunk_last`].
    pub(crate) fn list_chunk(&mut self, list: Option<ast::CommandList>) -> Chunk {
        self.chunk(|lower| lower.main_list(list))
    }

    /// One command. If it is not `is_checked`, its own failure triggers neither `errexit` nor the
    /// ERR trap, as for a stage of a pipeline, though those of commands inside it do.
    pub(crate) fn command_chunk(&mut self, command: &ast::Command, is_checked: bool) -> Chunk {
        self.chunk(|lower| {
            lower.command(command, if is_checked { Context::Checked } else { Context::Unchecked });
            lower.end();
        })
    }

    /// Lowers what `fill` emits as a chunk of its own, which may or may not run.
    fn chunk(&mut self, fill: impl FnOnce(&mut Self)) -> Chunk {
        let outer = std::mem::take(&mut self.builder);
        self.with_temporaries(|lower| lower.perhaps(fill));
        let chunk = std::mem::replace(&mut self.builder, outer).chunk;
        Chunk { register_count: self.registers.count(), ..chunk }
    }
}
