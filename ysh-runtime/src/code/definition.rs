//! Code that is written in one place and runs later. It keeps its syntax, and gets its instructions
//! when it first runs.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use ysh_syntax::ast;
use ysh_value::Str;

use super::process::Confined;
use super::signature::{ProcShape, Signature};
use super::surroundings::Surroundings;
use super::{Code, Reg};
use crate::base::source::{Location, Span};

/// A proc or func as it was written.
pub(crate) struct Definition {
    pub(crate) name: Str,
    pub(crate) doc_comment: Option<Str>,
    pub(crate) signature: Signature,
    /// How many arguments a func takes straight into its first registers, and how many parameters
    /// it has. The range is empty if they always need binding.
    direct_counts: Range<Reg>,
    parameter_count: Reg,
    /// The same number if it is in that range, and otherwise one that no call has.
    exact_count: Reg,
    /// What a proc takes in the same way.
    direct_shape: Option<ProcShape>,
    /// Commands, or the expression of a lambda.
    pub(crate) body: Quoted,
    pub(crate) surroundings: Surroundings,
    pub(crate) code: OnceCell<Rc<Code>>,
    pub(crate) only_reads: OnceCell<bool>,
}

impl Definition {
    pub(crate) fn new(
        name: Str,
        signature: Signature,
        doc_comment: Option<Str>,
        body: Quoted,
        surroundings: Surroundings,
    ) -> Rc<Self> {
        let direct_counts = signature.direct_counts().unwrap_or_default();
        let parameter_count = signature.ids.len() as Reg;
        let is_exact = direct_counts.contains(&parameter_count);
        Rc::new(Self {
            direct_counts,
            parameter_count,
            exact_count: if is_exact { parameter_count } else { Reg::MAX },
            direct_shape: signature.direct_shape(),
            code: OnceCell::new(),
            only_reads: OnceCell::new(),
            name,
            doc_comment,
            signature,
            body,
            surroundings,
        })
    }

    /// The code of a func that has run before, if `count` arguments fill its parameters one by one.
    #[inline(always)]
    pub(crate) fn exact_code(&self, count: Reg) -> Option<&Rc<Code>> {
        self.code.get().filter(|_| count == self.exact_count)
    }

    /// The same if they need no binding, and the number of parameters after them, all of which have
    /// defaults.
    pub(crate) fn direct_code(&self, count: Reg) -> Option<(&Rc<Code>, Reg)> {
        let code = self.code.get().filter(|_| self.direct_counts.contains(&count))?;
        Some((code, self.parameter_count - count))
    }

    /// Whether it is a proc to which these arguments need no binding.
    #[inline(always)]
    pub(crate) fn takes_directly(&self, shape: ProcShape) -> bool {
        self.direct_shape == Some(shape)
    }

    /// The code, once it has run.
    #[inline(always)]
    pub(crate) fn code(&self) -> Option<&Rc<Code>> {
        self.code.get()
    }

    pub(crate) fn default_count(&self) -> usize {
        self.signature.defaults().count()
    }
}

/// A shell function as it was written.
pub(crate) struct FunctionDefinition {
    /// Empty if the name has quotes or expansions.
    pub(crate) name: Str,
    pub(crate) location: Location,
    pub(crate) syntax: ast::Function,
    pub(crate) surroundings: Surroundings,
    pub(crate) code: OnceCell<Rc<Code>>,
    pub(crate) confinement: OnceCell<Option<Confined>>,
}

#[derive(Clone)]
pub(crate) enum Quoted {
    /// `cmd { a }`
    Literal(Option<ast::CommandList>),
    /// `^(a)`
    Commands(Option<ast::CommandList>),
    Expr(Option<ast::Expr>),
}

/// A block or an expression as it was written.
pub(crate) struct Body {
    pub(crate) quoted: Quoted,
    pub(crate) span: Span,
    pub(crate) surroundings: Surroundings,
    pub(crate) code: OnceCell<Rc<Code>>,
    /// If it is one comparison, the operator, and code that gives a list of the two sides.
    pub(crate) sides: OnceCell<Option<(ast::CompareOp, Rc<Code>)>>,
    /// For an expression: the first names that were bound for it, and code with slots for them.
    pub(crate) bound: OnceCell<(Box<[Str]>, Rc<Code>)>,
}

impl Body {
    pub(crate) fn new(quoted: Quoted, span: Span, surroundings: Surroundings) -> Rc<Self> {
        let (code, sides, bound) = Default::default();
        Rc::new(Self { quoted, span, surroundings, code, sides, bound })
    }
}
