//! Lowers calls, attributes and typed arguments.

use std::cell::Cell;

use ysh_syntax::ast::{self, ArgKind, AttrOp, Expr};
use ysh_syntax::{SyntaxKind, SyntaxNode};

use super::Lower;
use crate::base::shortcuts::Shortcut;
use crate::base::source::Span;
use crate::code::definition::Quoted;
use crate::code::signature::ProcShape;
use crate::code::{ArgShape, Home, Member, Op, Part, Reg, TypedArgsCode, VarRef};

/// The builtins that run no code and read no variable, when all their arguments are positional.
#[rustfmt::skip]
const PLAIN_FUNCS: &[&str] = &[
    "len", "get", "int", "float", "bool", "abs", "floor", "ceil", "round", "sqrt", "pow", "exp", "log",
    "min", "max", "sum", "isinf", "isnan", "floatsEqual",
];

impl Lower<'_> {
    pub(super) fn member(&mut self, attr: &ast::AttrExpr, shape: Option<Box<[ArgShape]>>) -> u32 {
        let arrow = attr.op().unwrap_or(AttrOp::Dot);
        let range = attr.name().map_or(attr.range(), |name| name.range());
        let text = self.text.slice(range);
        let name = self.table.text(text);
        let key = match arrow {
            AttrOp::ThinArrow => self.table.text(&[b"M/", text].concat()),
            _ => name.clone(),
        };
        let func = (arrow == AttrOp::FatArrow).then(|| self.var(text));
        let members = &mut self.builder.chunk.members;
        members.push(Member {
            name,
            key,
            arrow,
            span: range.into(),
            site: range.into(),
            shape,
            own_hint: Cell::new(0),
            inherited_hint: Cell::new(0),
            method: Cell::new((usize::MAX, None)),
            func,
        });
        members.len() as u32 - 1
    }

    pub(super) fn call(&mut self, call: &ast::CallExpr, dst: Reg) {
        let (shape, values) = arguments(call.args());
        let is_plain = is_positional(&shape);
        let count = values.len() as Reg;
        let brackets: Span = call.args().map_or(call.range(), |args| args.range()).into();
        let site = brackets.start;
        let Some(Expr::Attr(attr)) = call.callee() else {
            if is_plain && let Some(op) = self.global_call(call, &values, dst, brackets) {
                self.emit(op, call.range());
                return;
            }
            let first = self.series([call.callee()].into_iter().chain(values).collect());
            let op = if is_plain {
                Op::Call { dst, first, count, site }
            } else {
                Op::CallShaped { dst, first, part: self.part(Part::Shape(shape.into())) }
            };
            self.emit(op, if is_plain { call.range().into() } else { brackets });
            return;
        };
        let member = self.member(&attr, (!is_plain).then(|| shape.into()));
        let entry = &mut self.builder.chunk.members[member as usize];
        entry.site = Span::byte(site);
        let blamed = Span { start: entry.span.start, end: brackets.end };
        let op = match &values[..] {
            [item] if is_plain && entry.key == "M/append" => {
                let base = self.operand_before(attr.base(), item.as_ref());
                Op::AppendItem { dst, base, src: self.operand(item.clone()), member, exit: 0 }
            }
            _ => {
                let first = self.registers.temporaries(values.len() + 2);
                let operands = [attr.base()].into_iter().chain(values);
                for (value, reg) in operands.zip(first + 1..Reg::MAX) {
                    self.expr(value, reg);
                }
                Op::CallMethod { dst, first, count, member }
            }
        };
        self.emit(op, blamed);
    }

    /// A call that fetches its callee after the arguments, if none of them runs code that could
    /// redefine it.
    fn global_call(
        &mut self,
        call: &ast::CallExpr,
        values: &[Option<Expr>],
        dst: Reg,
        brackets: Span,
    ) -> Option<Op> {
        let Some(Expr::Var(name)) = call.callee() else { return None };
        let (VarRef { id, home }, site) = (self.var(name.text().as_bytes()), brackets.start);
        let count = u8::try_from(values.len()).ok()?;
        if home != Home::Global || call.args().is_some_and(|args| runs_code(args.syntax())) {
            return None;
        }
        if PLAIN_FUNCS.contains(&name.text()) {
            self.builder.plain_callees.push(id);
        }
        Some(match (name.text(), values) {
            ("len", [only]) if self.table.has_shortcut(Shortcut::DirectLen) => {
                Op::Len { dst, src: self.operand(only.clone()), id, site }
            }
            // The instruction has no room for the site, and takes it to follow the name.
            ("get", [base, key, default @ ..])
                if default.len() <= 1
                    && site == name.range().end().into()
                    && !self.shares_frame
                    && self.table.has_shortcut(Shortcut::DirectGet) =>
            {
                let (base, key) = (self.operand(base.clone()), self.operand(key.clone()));
                let default = self.operand(default.first().cloned().flatten());
                Op::Get { count, dst, base, key, default, id }
            }
            _ => Op::CallGlobal { count, dst, first: self.series(values.to_vec()), id, site },
        })
    }

    /// What follows a command's words, if anything does.
    pub(super) fn typed_args(
        &mut self,
        command: &ast::SimpleCommand,
    ) -> Option<Box<TypedArgsCode>> {
        let (list, block) = (command.typed_args(), command.block());
        let span =
            list.as_ref().map(|it| it.range()).or(block.as_ref().map(|it| it.range()))?.into();
        let (mut shape, _) = arguments(list);
        let typed = u8::try_from(shape.len()).ok().filter(|_| is_positional(&shape));
        let plain_shape =
            typed.map(|typed| ProcShape { words: 0, typed, has_block: block.is_some() });
        shape.extend(block.map(|_| ArgShape::Block));
        let mut first = 0;
        let chunk = self.chunk(|lower| {
            lower.builder.leaves_values = true;
            first = lower.registers.temporaries(shape.len());
            lower.typed_values(command, first);
            lower.end();
        });
        Some(Box::new(TypedArgsCode { chunk, first, shape: shape.into(), plain_shape, span }))
    }

    /// Evaluates a command's typed arguments and block into the registers from `first` on.
    pub(super) fn typed_values(&mut self, command: &ast::SimpleCommand, first: Reg) {
        let is_lazy = command.typed_args().is_some_and(|list| list.is_lazy());
        let mut regs = first..Reg::MAX;
        for (value, dst) in arguments(command.typed_args()).1.into_iter().zip(&mut regs) {
            match value.as_ref().map(Expr::range) {
                Some(range) if is_lazy => self.quote(Quoted::Expr(value), dst, range),
                _ => self.expr(value, dst),
            }
        }
        if let Some((block, dst)) = command.block().zip(regs.next()) {
            self.quote(Quoted::Literal(block.body()), dst, block.range());
        }
    }
}

fn arguments(list: Option<ast::ArgList>) -> (Vec<ArgShape>, Vec<Option<Expr>>) {
    let shape_of = |kind| match kind {
        ArgKind::Positional => ArgShape::Positional,
        ArgKind::Spread => ArgShape::Spread,
        ArgKind::Named(name) => ArgShape::Named(name.text().into()),
        ArgKind::NamedSpread => ArgShape::NamedSpread,
        ArgKind::Block => ArgShape::Block,
    };
    list.iter()
        .flat_map(ast::ArgList::args)
        .map(|(kind, arg)| (shape_of(kind), arg.value()))
        .unzip()
}

fn is_positional(shape: &[ArgShape]) -> bool {
    shape.iter().all(|shape| matches!(shape, ArgShape::Positional))
}

pub(super) fn runs_code(node: &SyntaxNode) -> bool {
    use SyntaxKind::{Backtick, CallExpr, CommandSplice, CommandSub};
    node.descendants()
        .any(|it| matches!(it.kind(), CallExpr | CommandSub | CommandSplice | Backtick))
}
