//! Blocks and unevaluated expressions.

use std::rc::Rc;

use ysh_syntax::{Parse, ParseOptions, ast};
use ysh_value::{Dict, Gc, OpaqueType, Str, Trace, Tracer, Value};

use crate::base::error::{Result, Unwind};
use crate::base::shortcuts::Shortcut;
use crate::base::source::{Location, Origin, Span};
use crate::code::Chunk;
use crate::code::definition::{Body, Quoted};
use crate::code::surroundings::{Outer, Surroundings};
use crate::eval::Interp;
use crate::lower;
use crate::state::frame::{Frame, Scope, locals_of};
use crate::state::store::ModuleId;

/// More variables than this are declared one by one.
const MOST_BOUND: usize = 64;

impl Body {
    /// The value that it has when written in `frame`.
    pub(crate) fn capture(self: &Rc<Self>, frame: Option<Gc<Frame>>) -> Value {
        let captured = Captured { body: self.clone(), frame };
        match self.quoted {
            Quoted::Expr(_) => Value::opaque(QuotedExpr(captured)),
            Quoted::Commands(_) => Value::opaque(Block { captured, literal: None }),
            Quoted::Literal(_) => {
                let literal =
                    Some(Location { source: self.surroundings.source.clone(), span: self.span });
                Value::opaque(Block { captured, literal })
            }
        }
    }
}

struct Captured {
    body: Rc<Body>,
    frame: Option<Gc<Frame>>,
}

/// A `Command` value.
pub(crate) struct Block {
    captured: Captured,
    /// A literal block's place, braces included.
    pub(crate) literal: Option<Location>,
}

/// An `Expr` value.
pub(crate) struct QuotedExpr(Captured);

/// Names bound while a block or expression is evaluated.
#[derive(Default)]
pub(crate) struct Bindings {
    pub(crate) dollar0: Option<Str>,
    pub(crate) positional: Option<Vec<Str>>,
    pub(crate) vars: Vec<(Str, Value)>,
}

/// Where the variables that a block declares go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Run {
    InCapturedFrame,
    InNewFrame,
}

impl Block {
    pub(crate) fn expect(value: &Value) -> Result<&Self> {
        value.downcast_ref().ok_or_else(|| {
            Unwind::type_error(format!("expected a block (a Command), got {}", value.type_name()))
        })
    }

    /// The commands as they were written.
    pub(crate) fn commands(&self) -> Option<&ast::CommandList> {
        match &self.captured.body.quoted {
            Quoted::Literal(list) | Quoted::Commands(list) => list.as_ref(),
            Quoted::Expr(_) => None,
        }
    }

    /// The same commands, as if they were written in `frame`, or else at the top of `module`.
    pub(crate) fn rebound(&self, module: ModuleId, frame: Option<Gc<Frame>>) -> Value {
        let Body { quoted, span, surroundings, .. } = &*self.captured.body;
        let surroundings = Surroundings { module, outer: Outer::Unknown, ..surroundings.clone() };
        Body::new(quoted.clone(), *span, surroundings).capture(frame)
    }

    /// What `Command.sourceCode()` gives. Spaces keep the first line's columns.
    pub(crate) fn source_code(&self) -> Option<Dict> {
        let Location { source, span } = self.literal.as_ref()?;
        let inside = ysh_syntax::TextRange::new((span.start + 1).into(), (span.end - 1).into());
        let before = source.slice(Span { start: 0, end: span.start + 1 });
        let column = before.iter().rev().take_while(|&&byte| byte != b'\n').count();
        let code = [&vec![b' '; column][..], &source.text.unaliased(inside)].concat();
        let line = i64::from(self.literal.as_ref()?.line());
        Some(Dict::from_iter([
            ("location_str", source.name().into()),
            ("location_start_line", line.into()),
            ("code_str", code.into()),
        ]))
    }
}

impl QuotedExpr {
    pub(crate) fn of(value: &Value) -> Option<&Self> {
        value.downcast_ref()
    }

    /// The expression, and the place and the frame that it was written in.
    pub(crate) fn parts(&self) -> (Option<ast::Expr>, &Surroundings, Option<&Gc<Frame>>) {
        let Captured { body, frame } = &self.0;
        let expr = if let Quoted::Expr(expr) = &body.quoted { expr.clone() } else { None };
        (expr, &body.surroundings, frame.as_ref())
    }
}

impl Interp {
    /// Runs a builtin's block in the scope that it was written in.
    pub(crate) fn run_block(&mut self, block: &Block) -> Result<()> {
        self.eval_block(block, Run::InCapturedFrame, &Bindings::default())
    }

    /// Runs a block as the last thing that this process does.
    pub(crate) fn run_block_last(&mut self, block: &Block) -> Result<()> {
        let code = lower::body(self, &block.captured.body);
        self.note_last(&code.main);
        self.run_block(block)
    }

    /// The same, in a scope of its own.
    pub(in crate::eval) fn eval_block_last(
        &mut self,
        block: &Block,
        with: &Bindings,
    ) -> Result<()> {
        let code = lower::body(self, &block.captured.body);
        self.note_last(&code.main);
        self.eval_block(block, Run::InNewFrame, with)
    }

    /// Gives `look` a block's code, with the variables in place that the block would see.
    pub(crate) fn in_scope_of<T>(
        &mut self,
        block: &Block,
        with: &Bindings,
        look: impl FnOnce(&mut Self, &Chunk) -> T,
    ) -> Result<T> {
        let frame = self.block_frame(block, Run::InNewFrame);
        self.in_frame(frame.clone(), |interp| {
            interp.declare_all(&with.vars)?;
            Ok(look(interp, &frame.code().main))
        })
    }

    fn declare_all(&mut self, vars: &[(Str, Value)]) -> Result<()> {
        vars.iter().try_for_each(|(name, value)| {
            let id = self.var(name).id;
            self.declare(id, value.clone(), false)
        })
    }

    /// Runs a block with some names bound.
    pub(crate) fn eval_block(&mut self, block: &Block, run: Run, with: &Bindings) -> Result<()> {
        let frame = self.block_frame(block, run);
        self.run_block_frame(frame, with)
    }

    fn block_frame(&mut self, block: &Block, run: Run) -> Gc<Frame> {
        let Captured { body, frame } = &block.captured;
        let scope = if run == Run::InNewFrame { Scope::Block } else { Scope::Transparent };
        let code = lower::body(self, body);
        self.machine.spare.take(code, frame.clone(), scope)
    }

    fn run_block_frame(&mut self, frame: Gc<Frame>, with: &Bindings) -> Result<()> {
        // The code that evaluates it may be in a loop, which is known only when a `break` gets there.
        let loops = self.exec.loop_depth;
        self.exec.loop_depth = loops.max(1);
        let result = self.run_with(frame, with, &with.vars);
        self.exec.loop_depth = loops;
        result.map(drop)
    }

    /// Runs a block in a scope of its own, and gives the variables that it set there, less those
    /// that end in `_` or were bound for it.
    pub(crate) fn eval_block_to_dict(&mut self, block: &Block, with: &Bindings) -> Result<Dict> {
        let frame = self.block_frame(block, Run::InNewFrame);
        self.run_block_frame(frame.clone(), with)?;
        let all =
            locals_of(&frame).into_iter().map(|(id, it)| (self.store.name(id).clone(), it.get()));
        let is_hidden =
            |name: &Str| name.ends_with(b"_") || with.vars.iter().any(|it| it.0 == *name);
        Ok(all.filter(|(name, value)| !is_hidden(name) && !value.is_unset()).collect())
    }

    /// Evaluates an expression where it was written, with some names bound.
    pub(crate) fn eval_expr(&mut self, expr: &QuotedExpr, with: &Bindings) -> Result<Value> {
        let code = lower::body(self, &expr.0.body);
        if (1..=MOST_BOUND).contains(&with.vars.len())
            && self.shortcuts.has(Shortcut::BoundSlots)
            && let Some(code) = lower::bound(self, &expr.0.body, &with.vars)
        {
            let frame = self.machine.spare.take(code, expr.0.frame.clone(), Scope::Block);
            (0..).zip(&with.vars).for_each(|(reg, (_, value))| frame.set(reg, value.clone()));
            return self.run_with(frame, with, &[]);
        }
        let scope = if with.vars.is_empty() { Scope::Transparent } else { Scope::Block };
        let frame = self.machine.spare.take(code, expr.0.frame.clone(), scope);
        self.run_with(frame, with, &with.vars)
    }

    /// If the expression is one comparison, its operator and a list of the values of its two sides.
    pub(crate) fn eval_sides(
        &mut self,
        expr: &QuotedExpr,
    ) -> Result<Option<(ast::CompareOp, Value)>> {
        let Captured { body, frame } = &expr.0;
        let Some((op, code)) = lower::sides(self, body) else { return Ok(None) };
        let frame = self.machine.spare.take(code, frame.clone(), Scope::Transparent);
        Ok(Some((*op, self.run_with(frame, &Bindings::default(), &[])?)))
    }

    /// `vars` are those of the bindings that are not in the frame already.
    fn run_with(
        &mut self,
        frame: Gc<Frame>,
        with: &Bindings,
        vars: &[(Str, Value)],
    ) -> Result<Value> {
        self.refuse_on_trial()?;
        let dollar0 = with.dollar0.clone().map(|name| self.positional.replace_dollar0(name));
        let run = |interp: &mut Self| match &with.positional {
            Some(arguments) => interp.with_positional(arguments, Self::run_main_chunk),
            None => interp.run_main_chunk(),
        };
        let body = |interp: &mut Self| {
            if interp.frame.scope() == Scope::Transparent && !vars.is_empty() {
                return interp.with_variables(vars, run);
            }
            interp.declare_all(vars)?;
            run(interp)
        };
        let result = self.nested(|interp| interp.in_frame(frame, body));
        dollar0.map(|name| self.positional.replace_dollar0(name));
        result
    }

    /// Parses a whole text as a `Command` value. A syntax error has `Reach::Syntax`.
    pub(crate) fn parse_block(
        &mut self,
        origin: Origin,
        text: &[u8],
        options: ParseOptions,
    ) -> Result<Value> {
        let parse = ysh_syntax::parse(text, options);
        self.quote_parse(&origin, &parse, Quoted::Commands(parse.root().list()))
    }

    /// A part of a parse as a value that sees the variables of the running code.
    pub(crate) fn quote_parse(
        &mut self,
        origin: &Origin,
        parse: &Parse,
        quoted: Quoted,
    ) -> Result<Value> {
        crate::eval::commands::check_syntax(origin, parse)?;
        let surroundings = self.surroundings(origin, parse, Outer::Unknown);
        Ok(Body::new(quoted, Span::default(), surroundings).capture(self.enclosing_frame()))
    }
}

macro_rules! captures {
    ($type:ty, $field:tt, $name:literal) => {
        impl Trace for $type {
            fn trace(&self, tracer: &mut Tracer) {
                self.$field.frame.iter().for_each(|frame| tracer.gc(frame));
            }

            fn clear(&self) {}
        }

        impl OpaqueType for $type {
            fn type_name(&self) -> &'static str {
                $name
            }
        }
    };
}

captures!(Block, captured, "Command");
captures!(QuotedExpr, 0, "Expr");
