//! Lowers an expression whose inputs arrive in slots, as the cells of a row do.

use std::rc::Rc;

use ysh_syntax::{TextRange, ast};
use ysh_value::{Str, Value};

use super::{Lower, NameTable};
use crate::code::definition::{Body, Quoted};
use crate::code::surroundings::Surroundings;
use crate::code::{Code, Reg};

/// What a slot of a formula stands for.
#[derive(Clone)]
pub(crate) enum Input {
    /// A variable of this name, which hides any outer one.
    Named(Str),
    /// The part of the expression that is written here. That part is then not evaluated.
    InPlaceOf(TextRange),
}

/// The code of a formula. Its first registers are `inputs`, in order.
pub(crate) fn formula(
    table: &mut dyn NameTable,
    surroundings: &Surroundings,
    expr: Option<ast::Expr>,
    inputs: &[Input],
) -> Rc<Code> {
    Lower::code(table, surroundings, |lower| {
        let mut ids = Vec::new();
        for (input, reg) in inputs.iter().zip(0..=Reg::MAX) {
            ids.push(match input {
                Input::Named(name) => lower.id(name),
                Input::InPlaceOf(range) => {
                    lower.stand_ins.push((*range, reg));
                    lower.id(format!("#{reg}").as_bytes())
                }
            });
        }
        let survey = lower.survey(expr.as_ref().and_then(|it| it.element().into_node()).as_ref());
        lower.enter_frame(&ids, &survey);
        lower.main_expr(expr);
    })
}

/// The code of an expression whose first registers are these variables. Only the names that it
/// is first asked for have such code.
pub(crate) fn bound<'a>(
    table: &mut dyn NameTable,
    body: &'a Body,
    vars: &[(Str, Value)],
) -> Option<&'a Rc<Code>> {
    let Quoted::Expr(expr) = &body.quoted else { return None };
    let given = || vars.iter().map(|(name, _)| name);
    let (names, code) = body.bound.get_or_init(|| {
        let inputs: Vec<_> = given().cloned().map(Input::Named).collect();
        (given().cloned().collect(), formula(table, &body.surroundings, expr.clone(), &inputs))
    });
    (names.iter().eq(given()) && code.slots.len() >= vars.len()).then_some(code)
}
