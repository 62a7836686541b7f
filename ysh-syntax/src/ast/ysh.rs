//! YSH's own commands: declarations, mutation, procs and funcs.

use super::support::{child, is_mark};
use super::*;
use crate::{SyntaxKind, SyntaxNode};

operators! {
    /// The operator of a [`Mutation`].
    AssignOp {
        Assign = "=",
        Add = "+=",
        Sub = "-=",
        Mul = "*=",
        Div = "/=",
        FloorDiv = "//=",
        Rem = "%=",
        Pow = "**=",
        BitAnd = "&=",
        BitOr = "|=",
        BitXor = "^=",
        Shl = "<<=",
        Shr = ">>=",
    }
}

impl AssignOp {
    /// The operation that an augmented assignment applies.
    pub fn binary(self) -> Option<BinaryOp> {
        BinaryOp::from_text(self.text().strip_suffix('=')?)
    }
}

nodes! {
    /// `var x = 1`, `var x`, `var a, b = 1, 2` or `const x: Int = 1`
    VarDecl {
        /// Whether it is `const`.
        is_const: bool [has "const"],
        /// The variables. Several of them unpack the value.
        bindings: Binding [*],
        /// The value.
        value: Expr,
    }
    /// `x` or `x: Int` in a [`VarDecl`].
    Binding {
        /// The variable.
        name: Name,
        /// Its annotation.
        ty: TypeExpr,
    }
    /// `Int` or `Dict[Str, Int]`
    TypeExpr {
        /// The type's name.
        name: Name,
        /// The types in brackets.
        params: TypeExpr [*],
    }
    /// `x = 1` in a Hay block.
    BareDecl {
        /// The attribute.
        name: Name,
        /// The value.
        value: Expr,
    }
    /// `setvar x += 1`, `setvar a[i], d.k = 1, 2` or `setglobal x = 1`
    Mutation {
        /// Whether it is `setglobal`.
        is_global: bool [has "setglobal"],
    }
    /// `call f(x)` or `= x`
    ExprCommand {
        /// Whether it is `=`, which prints the value.
        prints: bool [has "="],
        /// The expression.
        expr: Expr,
    }
    /// `return (x)`
    Return {
        /// The value, with its parentheses.
        value: Expr,
    }
    /// `proc p (word, ...rest; typed; named=1; block) { a }`
    Proc {
        /// The name, which may hold hyphens.
        name: Name,
        /// The signature. A proc without one takes any words, in `ARGV`.
        params: ParamList,
        /// The body.
        body: BraceGroup,
    }
    /// `func f(x, ...rest; named=1): Int { a }`
    Func {
        /// The name.
        name: Name,
        /// The signature.
        params: ParamList,
        /// The annotation of the result.
        return_type: TypeExpr,
        /// The body.
        body: BraceGroup,
    }
    /// `(a, b; c; d)`
    ParamList {
        /// The groups that `;` divides, empty ones too: word, typed, named and block parameters for
        /// a proc, positional and named ones for a func.
        groups: ParamGroup [*],
    }
    /// `a, b=1, ...rest`
    ParamGroup {
        /// The parameters, of which only the last can be a rest parameter.
        params: Param [*],
    }
    /// `x`, `x Int = 1` or `...rest`
    Param {
        /// Whether it collects the remaining arguments.
        is_rest: bool [has "..."],
        /// The name.
        name: Name,
        /// Its annotation.
        ty: TypeExpr,
        /// Its default.
        default: Expr,
    }
}

impl Mutation {
    /// The operator, unless it is `++=`. [`operation`](Self::operation) knows that one too.
    pub fn op(&self) -> Option<AssignOp> {
        Some(support::operator(&self.0, AssignOp::from_text)?.0)
    }

    /// The place of the operator.
    pub fn op_range(&self) -> crate::TextRange {
        let assigns = |text: &str| text.ends_with('=').then_some(());
        support::operator(&self.0, assigns).map_or(self.range(), |(_, range)| range)
    }

    /// What an operator such as `+=` or `++=` applies. It is `None` for `=`.
    pub fn operation(&self) -> Option<BinaryOp> {
        Some(support::operator(&self.0, |text| BinaryOp::from_text(text.strip_suffix('=')?))?.0)
    }

    /// What is assigned: each a variable, an index or an attribute. Several unpack the value.
    pub fn targets(&self) -> impl Iterator<Item = Expr> + use<> {
        let elements = self.0.children_with_tokens();
        elements.take_while(|e| e.kind() != SyntaxKind::Operator).filter_map(Expr::from_element)
    }

    /// The value.
    pub fn value(&self) -> Option<Expr> {
        let elements = self.0.children_with_tokens();
        elements.skip_while(|e| e.kind() != SyntaxKind::Operator).find_map(Expr::from_element)
    }
}

/// The text of the `###` comment with which the body of `definition` starts.
fn doc_comment(definition: &SyntaxNode) -> Option<String> {
    let body = match child(definition)? {
        Command::Redirected(redirected) => redirected.command()?,
        command => command,
    };
    let open =
        body.element().into_node()?.first_token().filter(|t| is_mark(&t.clone().into(), "{"))?;
    let comment = std::iter::successors(open.next_token(), |token| token.next_token())
        .take_while(|token| token.kind().is_trivia())
        .find(|token| token.kind() == SyntaxKind::DocComment)?;
    Some(comment.text().trim_start_matches('#').trim().to_owned())
}

macro_rules! documented {
    ($($name:ident)*) => {$(
        impl $name {
            /// The text of the `###` comment with which the body starts.
            pub fn doc_comment(&self) -> Option<String> {
                doc_comment(&self.0)
            }
        }
    )*};
}

documented!(Proc Func Function);
