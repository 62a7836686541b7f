//! Lowering: from the syntax tree to code, given a table of names.
//!
//! It cannot fail. The tree has no errors, so a required part that is missing may lower to anything
//! harmless.

mod arith;
mod assign;
mod bash;
mod braces;
mod braces_of_bash;
mod branch;
mod call;
mod command;
mod compound;
mod cond;
mod confinement;
mod define;
mod emit;
mod entry;
mod expr;
mod formula;
mod literal;
mod loops;
mod optimise;
mod param;
mod proc_call;
mod read_only;
mod redirect;
mod scope;
mod statement;
mod survey;
#[cfg(test)]
mod tests;
mod tilde;
mod word;

use std::rc::Rc;

pub(crate) use entry::{
    body, callable, commands, fragment, function, function_confinement, only_reads, sides,
};
pub(crate) use formula::{Input, bound, formula};
use ysh_syntax::ast;
use ysh_value::Str;

use crate::base::error::Reach;
use crate::base::shortcuts::Shortcut;
use crate::base::source::Span;
use crate::code::signature::ProcShape;
use crate::code::surroundings::Surroundings;
use crate::code::{Chunk, Code, CommandId, Context, ModuleId, Op, VarId};
use emit::{Allocator, Builder};
use scope::Names;

/// All that lowering knows of the shell: where each name is kept.
pub(crate) trait NameTable {
    /// The cell of a global variable.
    fn variable(&mut self, module: ModuleId, name: &[u8]) -> VarId;

    /// The entry of a command.
    fn command(&mut self, name: &[u8]) -> CommandId;

    /// One shared string for each text, so that most comparisons are of addresses.
    fn text(&mut self, text: &[u8]) -> Str;

    /// Whether a global holds a proc whose parameters these arguments fill. The answer only says
    /// which commands are worth a direct call: the call checks again each time it runs.
    fn is_proc_taking(&self, id: VarId, shape: ProcShape) -> bool;

    fn has_shortcut(&self, shortcut: Shortcut) -> bool;
}

/// The state of lowering one [`Code`].
pub(crate) struct Lower<'a> {
    table: &'a mut dyn NameTable,
    /// What literal accessors take.
    text: &'a ysh_syntax::Source,
    surroundings: &'a Surroundings,
    /// That of the proc or func whose body this is.
    name: Str,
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
    /// The parts of a formula whose values are already in slots.
    stand_ins: Vec<(ysh_syntax::TextRange, crate::code::Reg)>,
}

impl<'a> Lower<'a> {
    fn new(table: &'a mut dyn NameTable, surroundings: &'a Surroundings) -> Self {
        Self {
            table,
            text: &surroundings.source.text,
            surroundings,
            name: Str::new(),
            names: Names::default(),
            registers: Allocator::default(),
            builder: Builder::default(),
            loops: 0,
            is_repeated: false,
            shares_frame: false,
            avoids_slots: false,
            stand_ins: Vec::new(),
        }
    }

    /// Lowers the code that `fill` emits, which must end by leaving its chunk.
    fn code(
        table: &mut dyn NameTable,
        surroundings: &Surroundings,
        fill: impl FnOnce(&mut Lower<'_>),
    ) -> Rc<Code> {
        let mut lower = Lower::new(table, surroundings);
        fill(&mut lower);
        if lower.registers.has_overflowed() {
            lower.builder = Builder::default();
            lower.fail(Reach::Script, emit::TOO_LARGE, Span::default());
        }
        lower.finish()
    }

    fn finish(mut self) -> Rc<Code> {
        self.optimise();
        Rc::new(Code {
            name: self.name,
            source: self.surroundings.source.clone(),
            module: self.surroundings.module,
            register_count: self.registers.count(),
            slots: self.names.slots.into(),
            main: Chunk { register_count: self.registers.count(), ..self.builder.chunk },
            const_slots: self.names.const_slots.into(),
        })
    }

    /// Commands that make up a whole chunk.
    fn main_list(&mut self, list: Option<ast::CommandList>) {
        self.list(list);
        self.end();
    }

    /// An expression that makes up a whole chunk.
    fn main_expr(&mut self, expr: Option<ast::Expr>) {
        let span: Span = expr.as_ref().map(|expr| expr.range().into()).unwrap_or_default();
        let src = self.operand(expr);
        self.emit(Op::Return { src }, span);
    }

    /// An expression, as a chunk of its own.
    fn expr_chunk(&mut self, expr: Option<ast::Expr>) -> Chunk {
        self.chunk(|lower| lower.main_expr(expr))
    }

    /// Commands, as a chunk of their own.
    fn list_chunk(&mut self, list: Option<ast::CommandList>) -> Chunk {
        self.chunk(|lower| lower.main_list(list))
    }

    /// One command. If it is not `is_checked`, its own failure triggers neither `errexit` nor the
    /// ERR trap, as for a stage of a pipeline, though those of commands inside it do.
    fn command_chunk(&mut self, command: &ast::Command, is_checked: bool) -> Chunk {
        self.chunk(|lower| {
            lower.command(command, if is_checked { Context::Checked } else { Context::Unchecked });
            lower.end();
        })
    }

    /// Lowers what `fill` emits as a chunk of its own, which may or may not run.
    fn chunk(&mut self, fill: impl FnOnce(&mut Self)) -> Chunk {
        let outer = std::mem::take(&mut self.builder);
        self.with_temporaries(|lower| lower.perhaps(fill));
        self.optimise();
        let chunk = std::mem::replace(&mut self.builder, outer).chunk;
        Chunk { register_count: self.registers.count(), ..chunk }
    }
}
