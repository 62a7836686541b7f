//! Evaluates the tree of an arithmetic expression.

use ysh_syntax::ast::ArithOp;
use ysh_value::{Str, Value};

use super::operators::apply;
use crate::base::error::{Result, Unwind};
use crate::base::integers::decimal_of;
use crate::base::options::Opt;
use crate::code::arith::{Assign, Expr, Name, Node, Place, fill};
use crate::eval::Interp;
use crate::eval::variables::{VarRef, is_name, not_a_name};
use crate::eval::words::Element;

impl Interp {
    /// Evaluates an expression whose substitutions gave `holes`.
    #[inline]
    pub(super) fn eval_expanded(&mut self, expr: &Expr, holes: &[Str]) -> Result<i64> {
        match expr.tree_for(holes) {
            Some(tree) => self.eval_node(tree, holes),
            None => self.compute_text(&fill(&expr.template, holes)?),
        }
    }

    /// Half of all nodes are leaves, which this reads without a call.
    #[inline(always)]
    pub(super) fn eval_node(&mut self, node: &Node, holes: &[Str]) -> Result<i64> {
        match node {
            Node::Number(number) => Ok(*number),
            Node::Var(var) => self.integer_variable(*var),
            Node::Binary(op, operands) => self.binary(*op, operands, holes),
            _ => self.branch(node, holes),
        }
    }

    fn binary(&mut self, op: ArithOp, [left, right]: &[Node; 2], holes: &[Str]) -> Result<i64> {
        let left = self.eval_node(left, holes)?;
        let right = self.eval_node(right, holes)?;
        apply(op, left, right).map_err(|message| self.arith_fault(message))
    }

    fn branch(&mut self, node: &Node, holes: &[Str]) -> Result<i64> {
        match node {
            Node::Number(number) => Ok(*number),
            Node::Var(var) => self.integer_variable(*var),
            Node::Binary(op, operands) => self.binary(*op, operands, holes),
            Node::Hole(hole) => self.compute_text(&holes[*hole]),
            Node::Spelt(template) => self.compute_text(&fill(template, holes)?),
            Node::Element(place) => {
                let (var, element) = self.locate_place(place, holes)?;
                self.integer_at(var, element.as_ref())
            }
            Node::Negate(inner) => self.branch(inner, holes).map(i64::wrapping_neg),
            Node::Not(inner) => self.branch(inner, holes).map(|value| i64::from(value == 0)),
            Node::Complement(inner) => self.branch(inner, holes).map(|value| !value),
            Node::Chain(first, rest) => self.chain(first, rest, holes),
            Node::Choice(nodes) => {
                let [condition, then, otherwise] = &**nodes;
                let chosen = if self.branch(condition, holes)? != 0 { then } else { otherwise };
                self.branch(chosen, holes)
            }
            Node::Assign(assign) => self.assign_integer(assign, holes),
            Node::NoSubscript => Err(Unwind::usage("the subscript is missing")
                .with_status(if self.language().is_bash() { 1 } else { 2 })),
            Node::Invalid(fault) => Err(self.arith_fault(&fault.0).at(fault.1)),
        }
    }

    #[inline(never)]
    fn chain(&mut self, first: &Node, rest: &[(ArithOp, Node)], holes: &[Str]) -> Result<i64> {
        let mut left = self.eval_node(first, holes)?;
        for (op, right) in rest {
            match op {
                ArithOp::And if left == 0 => return Ok(0),
                ArithOp::Or if left != 0 => return Ok(1),
                _ => {
                    let right = self.eval_node(right, holes)?;
                    left = apply(*op, left, right).map_err(|message| self.arith_fault(message))?;
                }
            }
        }
        Ok(left)
    }

    #[inline(never)]
    fn assign_integer(&mut self, assign: &Assign, holes: &[Str]) -> Result<i64> {
        let (var, element, old, new);
        if let Some(op) = assign.op {
            (var, element) = self.locate_place(&assign.place, holes)?;
            old = self.integer_at(var, element.as_ref())?;
            let right = self.eval_node(&assign.value, holes)?;
            new = apply(op, old, right).map_err(|message| self.arith_fault(message))?;
        } else {
            // In `a[i] = i++` the subscript sees the change.
            new = self.eval_node(&assign.value, holes)?;
            (var, element) = self.locate_place(&assign.place, holes)?;
            old = new;
        }
        match element {
            None => self.set_var(var, Str::from_int(new).into())?,
            Some(element) => self.set_element(var, &element, Str::from_int(new))?,
        }
        Ok(if assign.gives_old_value { old } else { new })
    }

    #[inline(always)]
    fn locate_place(&mut self, place: &Place, holes: &[Str]) -> Result<(VarRef, Option<Element>)> {
        let var = match &place.name {
            Name::Fixed(var) => *var,
            Name::Spelt(template) => self.spelt_variable(&fill(template, holes)?)?,
        };
        let Some(subscript) = &place.subscript else { return Ok((var, None)) };
        Ok((var, Some(self.inner_subscript(var, subscript, holes)?)))
    }

    fn spelt_variable(&mut self, name: &[u8]) -> Result<VarRef> {
        if is_name(name) { Ok(self.var(name)) } else { Err(not_a_name(name)) }
    }

    fn inner_subscript(&mut self, var: VarRef, subscript: &Expr, holes: &[Str]) -> Result<Element> {
        if self.is_assoc(var)? {
            fill(&subscript.template, holes).map(Element::Key)
        } else {
            self.eval_expanded(subscript, holes).map(Element::Index)
        }
    }

    #[inline(always)]
    fn integer_at(&mut self, var: VarRef, element: Option<&Element>) -> Result<i64> {
        match element {
            None => self.integer_variable(var),
            Some(element) => self.integer_element(var, element),
        }
    }

    fn integer_element(&mut self, var: VarRef, element: &Element) -> Result<i64> {
        match self.element_of(var, element)? {
            Some(text) => self.compute_text(&text),
            None if self.get_var(var)?.is_unset() => self.unset_integer(var),
            None => Ok(0),
        }
    }

    #[inline(always)]
    pub(super) fn integer_variable(&mut self, var: VarRef) -> Result<i64> {
        if let Some(Value::Str(text)) = self.plain_value(var)
            && let Some(number) = decimal_of(text)
        {
            return Ok(number);
        }
        self.integer_variable_slowly(var)
    }

    #[inline(never)]
    fn integer_variable_slowly(&mut self, var: VarRef) -> Result<i64> {
        match self.get_var(var)? {
            Value::Int(number) => Ok(number),
            Value::Str(text) => self.compute_text(&text),
            Value::Unset => self.unset_integer(var),
            array @ (Value::BashArray(_) | Value::BashAssoc(_)) => match self.scalar(var, array)? {
                Some(text) if self.language().is_bash() => self.compute_text(&text),
                // It was most likely meant as a whole, which arithmetic cannot do.
                Some(text) => self.compute_text(&text).map_err(Unwind::into_fatal),
                None => Ok(0),
            },
            other => {
                let (name, kind) = (self.store.name(var.id), other.type_name());
                Err(Unwind::fatal(format!(
                    "shell arithmetic needs a 64-bit integer, but '{name}' is a {kind}"
                )))
            }
        }
    }

    fn unset_integer(&mut self, var: VarRef) -> Result<i64> {
        if self.options.has(Opt::NoUnset) || self.options.has(Opt::StrictArith) {
            return Err(self.unbound_variable(var));
        }
        Ok(0)
    }

    #[cold]
    pub(super) fn arith_fault(&self, message: &str) -> Unwind {
        let fault = Unwind::failure(message);
        if self.options.has(Opt::StrictArith) { fault.into_fatal() } else { fault }
    }
}
