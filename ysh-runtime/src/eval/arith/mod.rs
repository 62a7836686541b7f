//! Shell arithmetic.
//!
//! bash expands the text and then parses it. Here the text is parsed once, with holes where the
//! substitutions stand. Only if one of them gives more than a single operand is the text parsed anew.

mod bash_errors;
pub(crate) mod eval;
pub(crate) mod operators;
pub(crate) mod text;

use crate::base::error::{Reach, Result, Unwind};
use crate::base::options::Opt;
use crate::code::arith::{Arith, Expr, fill};
use crate::eval::Interp;
pub(crate) use text::State;
use ysh_value::Str;

impl Interp {
    /// Errors end the script. `(( ))` makes them failures of its own.
    #[inline]
    pub(in crate::eval) fn eval_arith(&mut self, arith: &Arith) -> Result<i64> {
        self.compute(arith).map_err(|error| error.at(arith.span).into_fatal())
    }

    /// `(( ))`, or a clause of `for (( ))`: traces it, and gives its status.
    #[inline]
    pub(in crate::eval) fn run_arith_command(&mut self, arith: &Arith) -> Result<i32> {
        let traces = self.options.has(Opt::XTrace);
        match if traces { self.compute_traced(arith) } else { self.compute(arith) } {
            Ok(value) => Ok(i32::from(value == 0)),
            Err(error) if error.reach() == Some(Reach::Command) => {
                Ok(self.report(self.name_arith_command(error.at(arith.span), "((")))
            }
            Err(error) => Err(error.at(arith.span)),
        }
    }

    #[cold]
    fn compute_traced(&mut self, arith: &Arith) -> Result<i64> {
        if !self.language().is_bash() {
            let text = [b"(( ", self.source().slice(arith.span).trim_ascii(), b" ))"].concat();
            self.trace_text(&text);
            return self.compute(arith);
        }
        self.with_holes(arith, |interp, holes| {
            interp.trace_text(&[b"(( ", &fill(&arith.expr.template, holes)?[..], b" ))"].concat());
            interp
                .eval_expanded(&arith.expr, holes)
                .map_err(|it| interp.blame_expr(it, &arith.expr, holes))
        })
    }

    /// Evaluates text that is known only at run time. Errors end the script.
    #[inline]
    pub(crate) fn eval_arith_text(&mut self, text: &[u8]) -> Result<i64> {
        self.compute_text(&text.into()).map_err(Unwind::into_fatal)
    }

    /// A subscript as the key of an associative array.
    pub(in crate::eval) fn subscript_key(&mut self, subscript: &Arith) -> Result<Str> {
        self.with_holes(subscript, |_, holes| fill(&subscript.expr.template, holes))
    }

    /// The value. A fault of the arithmetic itself only fails the command.
    #[inline]
    pub(in crate::eval) fn compute(&mut self, arith: &Arith) -> Result<i64> {
        match &arith.expr.tree {
            Some(tree) if arith.holes.is_empty() => {
                self.eval_node(tree, &[]).map_err(|it| self.blame_expr(it, &arith.expr, &[]))
            }
            _ => self.with_holes(arith, |interp, holes| {
                interp
                    .eval_expanded(&arith.expr, holes)
                    .map_err(|it| interp.blame_expr(it, &arith.expr, holes))
            }),
        }
    }

    #[cold]
    fn blame_expr(&self, unwind: Unwind, expr: &Expr, holes: &[Str]) -> Unwind {
        self.blame_arith(unwind, &fill(&expr.template, holes).unwrap_or_default(), 0)
    }

    #[inline(never)]
    fn with_holes<T>(
        &mut self,
        arith: &Arith,
        body: impl FnOnce(&mut Self, &[Str]) -> Result<T>,
    ) -> Result<T> {
        let (mut few, mut many) = ([const { Str::new() }; 4], Vec::new());
        let holes = few.get_mut(..arith.holes.len()).unwrap_or_else(|| {
            many.resize(arith.holes.len(), Str::new());
            &mut many
        });
        for (hole, word) in holes.iter_mut().zip(&arith.holes) {
            *hole = self.expand_word(word)?;
        }
        body(self, holes)
    }
}
