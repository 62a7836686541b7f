//! What can be lowered. A definition keeps its code, so only the first request for it does any work.

use std::rc::Rc;

use ysh_syntax::ast::{self, CompareOp};
use ysh_value::Str;

use super::confinement::confinement;
use super::emit::TOO_LARGE;
use super::read_only::is_read_only;
use super::{Lower, NameTable};
use crate::base::error::{Result, Unwind};
use crate::code::definition::{Body, Definition, FunctionDefinition, Quoted};
use crate::code::process::Confined;
use crate::code::surroundings::Surroundings;
use crate::code::{Code, Context, Fragment, Op};

/// A command line of a script.
pub(crate) fn commands(
    table: &mut dyn NameTable,
    surroundings: &Surroundings,
    list: Option<ast::CommandList>,
) -> Rc<Code> {
    Lower::code(table, surroundings, |lower| lower.main_list(list))
}

/// The body of a proc or func.
#[inline]
pub(crate) fn callable<'a>(table: &mut dyn NameTable, definition: &'a Definition) -> &'a Rc<Code> {
    let Definition { signature, body, surroundings, code, .. } = definition;
    let fill = |lower: &mut Lower<'_>| {
        lower.name = definition.name.clone();
        let body = match body {
            Quoted::Literal(list) | Quoted::Commands(list) => list,
            Quoted::Expr(expr) => {
                let node = expr.as_ref().and_then(|expr| expr.element().into_node());
                let survey = lower.survey(node.as_ref());
                lower.enter_frame(&signature.ids, &survey);
                return lower.main_expr(expr.clone());
            }
        };
        let survey = lower.survey(body.as_ref().map(|list| list.syntax()));
        lower.enter_frame(&signature.ids, &survey);
        if !signature.is_func {
            return lower.main_list(body.clone());
        }
        // The statement that called it sets `$?` afterwards.
        (lower.builder.is_func_body, lower.builder.is_status_zero) = (true, true);
        lower.list(body.clone());
        lower.succeed();
        lower.main_expr(None);
    };
    code.get_or_init(|| Lower::code(table, surroundings, fill))
}

/// The body of a shell function.
#[inline]
pub(crate) fn function<'a>(
    table: &mut dyn NameTable,
    definition: &'a FunctionDefinition,
) -> &'a Rc<Code> {
    let fill = |lower: &mut Lower<'_>| {
        if let Some(body) = definition.syntax.body() {
            lower.command(&body, Context::Checked);
        }
        lower.end();
    };
    definition.code.get_or_init(|| Lower::code(table, &definition.surroundings, fill))
}

/// The commands of a shell function, if nothing else in it needs a real subshell.
pub(crate) fn function_confinement(definition: &FunctionDefinition) -> Option<&Confined> {
    let text = &definition.location.source.text;
    let survey = || confinement(definition.syntax.body()?.element().as_node()?, text, true);
    definition.confinement.get_or_init(survey).as_ref()
}

/// Whether a proc or func changes nothing but its own variables.
pub(crate) fn only_reads(definition: &Definition, parameters: impl FnOnce() -> Vec<Str>) -> bool {
    let Definition { body, surroundings, .. } = definition;
    *definition.only_reads.get_or_init(|| {
        let node = match body {
            Quoted::Literal(list) | Quoted::Commands(list) => {
                list.as_ref().map(|it| it.syntax().clone())
            }
            Quoted::Expr(expr) => expr.as_ref().and_then(|expr| expr.element().into_node()),
        };
        let text = &surroundings.source.text;
        surroundings.scopes_loops
            && node.is_none_or(|it| is_read_only(&it, text, Some(parameters())))
    })
}

/// A block or an unevaluated expression.
pub(crate) fn body<'a>(table: &mut dyn NameTable, body: &'a Body) -> &'a Rc<Code> {
    let fill = |lower: &mut Lower<'_>| match &body.quoted {
        Quoted::Literal(list) | Quoted::Commands(list) => lower.main_list(list.clone()),
        Quoted::Expr(expr) => lower.main_expr(expr.clone()),
    };
    body.code.get_or_init(|| Lower::code(table, &body.surroundings, fill))
}

/// If an expression is one comparison, its operator, and code that gives a list of its two sides.
pub(crate) fn sides<'a>(
    table: &mut dyn NameTable,
    body: &'a Body,
) -> Option<&'a (CompareOp, Rc<Code>)> {
    let sides = body.sides.get_or_init(|| {
        let Quoted::Expr(Some(ast::Expr::Compare(compare))) = &body.quoted else { return None };
        let [(op, _, right)] = compare.rest().collect::<Vec<_>>().try_into().ok()?;
        let fill = |lower: &mut Lower<'_>| {
            let (range, first) = (right.range(), lower.series(vec![compare.first(), Some(right)]));
            lower.emit(Op::List { dst: first, first, count: 2 }, range);
            lower.emit(Op::Return { src: first }, range);
        };
        Some((op, Lower::code(table, &body.surroundings, fill)))
    });
    sides.as_ref()
}

/// Whatever `fill` makes of some text that is not a script.
pub(crate) fn fragment<T>(
    table: &mut dyn NameTable,
    surroundings: &Surroundings,
    fill: impl FnOnce(&mut Lower<'_>) -> T,
) -> Result<Fragment<T>> {
    let mut lower = Lower::new(table, surroundings);
    let lowered = fill(&mut lower);
    if lower.registers.has_overflowed() {
        return Err(Unwind::limit(TOO_LARGE));
    }
    Ok(Fragment { code: lower.finish(), lowered })
}
