//! An `Expr` value that is lowered once and evaluated for many sets of inputs.

use std::rc::Rc;

use ysh_value::{Gc, Value};

use super::QuotedExpr;
use crate::base::error::{Result, Unwind};
use crate::code::Code;
use crate::eval::Interp;
use crate::eval::variables::{Home, VarRef};
use crate::lower::{self, Input};
use crate::state::frame::{Frame, Scope};

pub(crate) struct Formula {
    code: Rc<Code>,
    frame: Option<Gc<Frame>>,
}

impl Interp {
    /// Lowers an expression once, with its inputs in slots.
    pub(crate) fn lower_formula(&mut self, expr: &QuotedExpr, inputs: &[Input]) -> Result<Formula> {
        let (syntax, surroundings, frame) = expr.parts();
        let code = lower::formula(self, surroundings, syntax, inputs);
        if code.slots.len() < inputs.len() {
            return Err(Unwind::limit("the expression is over the limit of variables"));
        }
        Ok(Formula { code, frame: frame.cloned() })
    }

    /// `input` gives the value of each input, by its position.
    #[inline]
    pub(crate) fn eval_formula(
        &mut self,
        formula: &Formula,
        count: usize,
        mut input: impl FnMut(usize) -> Result<Value>,
    ) -> Result<Value> {
        let frame = self.machine.spare.take(&formula.code, formula.frame.clone(), Scope::Block);
        for index in 0..count {
            frame.set(index as _, input(index)?);
        }
        self.nested(|it| it.in_frame(frame, |it| it.run_chunk(&formula.code.main)))
    }

    /// What `name` means where the expression was written: `Unset` if it is neither a variable nor
    /// a builtin.
    pub(crate) fn lookup_around(&mut self, expr: &QuotedExpr, name: &[u8]) -> Result<Value> {
        let (_, surroundings, frame) = expr.parts();
        let id = self.store.intern(surroundings.module, name);
        let written_in = frame.cloned().unwrap_or_else(Frame::outermost);
        let running = std::mem::replace(&mut self.frame, written_in);
        let value = self.lookup(VarRef { id, home: Home::Unknown });
        self.frame = running;
        value
    }
}
