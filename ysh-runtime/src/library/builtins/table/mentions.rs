//! Finds the names that an expression mentions, and so the columns that it needs.

use ysh_syntax::ast::{self, ArgKind, AttrOp, Expr};
use ysh_syntax::{SyntaxElement, SyntaxKind, SyntaxNode, TextRange};
use ysh_value::Str;

/// One use of a name.
pub(super) struct Mention {
    pub(super) name: Str,
    pub(super) range: TextRange,
    pub(super) role: Role,
    /// Whether it is surely in the expression's own frame and scope, not a closure's or a loop's.
    pub(super) is_direct: bool,
    /// Whether the name has to be a column or an outer variable.
    pub(super) is_required: bool,
}

#[derive(PartialEq, Eq)]
pub(super) enum Role {
    /// The `f` of `f(x)`.
    Callee,
    /// The `x` of `f(x)`, with the name `f` and the place of the whole call.
    OnlyArgument(Str, TextRange),
    Other,
}

#[derive(Default)]
pub(super) struct Mentions {
    pub(super) all: Vec<Mention>,
    pub(super) has_calls: bool,
    /// Whether it runs commands, or a func that is not among the mentions.
    pub(super) runs_other_code: bool,
    /// The variables that it declares itself.
    locals: Vec<Str>,
}

impl Mentions {
    pub(super) fn of(expr: Option<Expr>) -> Self {
        let mut mentions = Self::default();
        if let Some(expr) = expr {
            mentions.visit(expr.element(), true);
        }
        for mention in &mut mentions.all {
            mention.is_required &= !mentions.locals.contains(&mention.name);
            mention.is_direct &= mentions.locals.is_empty();
        }
        mentions
    }

    fn visit(&mut self, element: SyntaxElement, is_direct: bool) {
        let token = match element {
            SyntaxElement::Token(token) => token,
            SyntaxElement::Node(node) => {
                self.has_calls |= node.kind() == SyntaxKind::CallExpr;
                self.runs_other_code |= runs_other_code(&node);
                let is_direct = is_direct && is_evaluated_in_place(node.kind());
                return node.children_with_tokens().for_each(|child| self.visit(child, is_direct));
            }
        };
        let (range, parent) = (token.text_range(), token.parent());
        let (name, is_required) = match (token.kind(), parent.as_ref().map(SyntaxNode::kind)) {
            (SyntaxKind::NameRef, _) => (token.text(), true),
            (SyntaxKind::SimpleVar, _) => (token.text().trim_start_matches('$'), false),
            (SyntaxKind::Name, Some(SyntaxKind::BracedVar)) => (token.text(), false),
            (
                SyntaxKind::Name,
                Some(SyntaxKind::AttrExpr | SyntaxKind::Arg | SyntaxKind::DictEntry),
            ) => return,
            (SyntaxKind::Name, _) => return self.locals.push(token.text().into()),
            _ => return,
        };
        let role = parent.filter(|_| is_required).and_then(|it| role_in(it, range));
        let (name, role) = (name.into(), role.unwrap_or(Role::Other));
        self.all.push(Mention { name, range, role, is_direct, is_required });
    }
}

fn role_in(parent: SyntaxNode, range: TextRange) -> Option<Role> {
    if parent.kind() == SyntaxKind::CallExpr {
        return Some(Role::Callee);
    }
    let call = ast::CallExpr::cast(parent.parent()?.parent()?)?;
    let (Expr::Var(func), list) = (call.callee()?, call.args()?) else { return None };
    match &list.args().collect::<Vec<_>>()[..] {
        [(ArgKind::Positional, only)] if only.value()?.range() == range => {
            Some(Role::OnlyArgument(func.text().into(), call.range()))
        }
        _ => None,
    }
}

fn is_evaluated_in_place(kind: SyntaxKind) -> bool {
    use SyntaxKind::*;
    matches!(
        kind,
        ParenExpr
            | TupleExpr
            | ListExpr
            | DictExpr
            | DictEntry
            | UnaryExpr
            | BinaryExpr
            | LogicalExpr
            | CompareExpr
            | RangeExpr
            | TernaryExpr
            | CallExpr
            | IndexExpr
            | SliceExpr
            | AttrExpr
            | ArgList
            | Arg
            | DoubleQuoted
            | ExprSub
    )
}

fn runs_other_code(node: &SyntaxNode) -> bool {
    use SyntaxKind::*;
    match node.kind() {
        CommandSub | Backtick | ProcessSub | CommandSplice | BlockExpr => true,
        // More than `${`, a name and `}` may be a formatter.
        BracedVar => node.children_with_tokens().count() > 3,
        _ => ast::AttrExpr::cast(node.clone()).and_then(|it| it.op()) == Some(AttrOp::FatArrow),
    }
}
