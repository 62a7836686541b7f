//! Lowers definitions. A body is only noted here, and lowered when it first runs.

use std::cell::OnceCell;
use std::rc::Rc;

use ysh_syntax::{TextRange, ast};
use ysh_value::Str;

use super::Lower;
use super::survey::Survey;
use crate::base::source::Location;
use crate::code::definition::{Body, Definition, FunctionDefinition, Quoted};
use crate::code::signature::{Group, Signature};
use crate::code::surroundings::{Outer, Surroundings};
use crate::code::{Op, Part, Reg, VarId};

impl Lower<'_> {
    pub(super) fn func(&mut self, func: &ast::Func) {
        let doc_comment = func.doc_comment();
        self.define(true, func.name(), func.params(), func.body(), doc_comment);
    }

    pub(super) fn proc(&mut self, proc: &ast::Proc) {
        let doc_comment = proc.doc_comment();
        self.define(false, proc.name(), proc.params(), proc.body(), doc_comment);
    }

    fn define(
        &mut self,
        is_func: bool,
        name: Option<ast::Name>,
        params: Option<ast::ParamList>,
        body: Option<ast::BraceGroup>,
        doc_comment: Option<String>,
    ) {
        let (Some(name), Some(body)) = (name, body) else { return };
        let mut defaults = Vec::new();
        let mut signature = self.signature(is_func, params, &mut defaults);
        if !is_func {
            signature.argv = Some(signature.ids.len() as Reg);
            signature.ids.push(self.id(b"ARGV"));
        }
        let definition = Definition::new(
            name.text().into(),
            signature,
            doc_comment.map(Str::from),
            Quoted::Commands(body.body()),
            self.inner_surroundings(),
        );
        self.declare(&name, false, |lower, _| {
            let (dst, part) = (lower.temporary(), lower.part(Part::Definition(definition)));
            let first = lower.series(defaults);
            lower.emit(Op::Closure { dst, first, part }, name.range());
            dst
        });
    }

    /// `|a, b| a + b`
    pub(super) fn lambda(&mut self, lambda: &ast::QuotedExpr, dst: Reg) {
        let mut defaults = Vec::new();
        let signature = self.signature(true, lambda.params(), &mut defaults);
        let (part, first) = (self.nameless_func(signature, lambda.expr()), self.series(defaults));
        self.emit(Op::Closure { dst, first, part }, lambda.range());
    }

    /// The value of a part of a comprehension. If it makes a lambda, it runs in a frame of its own
    /// with copies of the loop's variables, so that each lambda keeps those of its turn.
    pub(super) fn in_turn(&mut self, expr: Option<ast::Expr>, names: &[ast::Name]) -> Reg {
        let node = expr.as_ref().and_then(|expr| expr.element().into_node());
        let mut quoted =
            node.iter().flat_map(|it| it.descendants()).filter_map(ast::QuotedExpr::cast);
        let Some(range) = quoted.find(|it| it.params().is_some()).map(|it| it.range()) else {
            return self.operand(expr);
        };
        let mut signature = Signature { is_func: true, ..Signature::default() };
        let first = self.registers.temporaries(1 + names.len());
        for (name, dst) in names.iter().zip(first + 1..Reg::MAX) {
            let var = self.var(name.text().as_bytes());
            self.load(var, false, dst, range);
            signature.ids.push(var.id);
            signature.positional.params.push((name.text().into(), None));
        }
        let (part, count) = (self.nameless_func(signature, expr), names.len() as Reg);
        self.emit(Op::Closure { dst: first, first, part }, range);
        self.emit(Op::Call { dst: first, first, count, site: range.start().into() }, range);
        first
    }

    fn nameless_func(&mut self, signature: Signature, body: Option<ast::Expr>) -> u32 {
        self.shares_frame = true;
        let (body, surroundings) = (Quoted::Expr(body), self.inner_surroundings());
        self.part(Part::Definition(Definition::new(
            "lambda".into(),
            signature,
            None,
            body,
            surroundings,
        )))
    }

    fn signature(
        &mut self,
        is_func: bool,
        params: Option<ast::ParamList>,
        defaults: &mut Vec<Option<ast::Expr>>,
    ) -> Signature {
        let mut signature =
            Signature { is_func, is_open: params.is_none(), ..Signature::default() };
        let Signature { words, positional, named, block, ids, .. } = &mut signature;
        let groups = [words, positional, named, block].into_iter().skip(is_func.into());
        for (group, syntax) in groups.zip(params.iter().flat_map(ast::ParamList::groups)) {
            *group = Group { first: ids.len() as Reg, ..Group::default() };
            for (param, name) in syntax.params().filter_map(|it| Some((it.clone(), it.name()?))) {
                ids.push(self.id(name.text().as_bytes()));
                if param.is_rest() {
                    group.has_rest = true;
                    continue;
                }
                let default = param.default().map(|expr| {
                    defaults.push(Some(expr));
                    defaults.len() - 1
                });
                group.params.push((name.text().into(), default));
            }
        }
        signature
    }

    /// Gives slots to the variables of a frame that holds its own.
    pub(super) fn enter_frame(&mut self, bound: &[VarId], survey: &Survey) {
        self.is_repeated = true;
        self.shares_frame = survey.makes_closures || survey.makes_places;
        self.avoids_slots = survey.changes_bindings;
        self.add_slots(bound, &survey.declared, false);
    }

    pub(super) fn shell_function(&mut self, function: &ast::Function) -> Rc<FunctionDefinition> {
        let name = function.name().and_then(|word| word.literal(self.text)).unwrap_or_default();
        let source = self.surroundings.source.clone();
        Rc::new(FunctionDefinition {
            name: name[..].into(),
            location: Location { source, span: function.range().into() },
            syntax: function.clone(),
            surroundings: Surroundings { outer: Outer::Globals, ..self.surroundings.clone() },
            code: OnceCell::new(),
            confinement: OnceCell::new(),
        })
    }

    /// A block or an expression as a value.
    pub(super) fn quote(&mut self, quoted: Quoted, dst: Reg, range: TextRange) {
        self.shares_frame = true;
        let body = Body::new(quoted, range.into(), self.inner_surroundings());
        let part = self.part(Part::Body(body));
        self.emit(Op::Quote { dst, part }, range);
    }
}
