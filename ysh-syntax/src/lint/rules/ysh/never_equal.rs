//! YSH comparisons that `constant-test` reports, as their types decide them.

use crate::lint::rules::prelude::*;

/// The names that `type()` gives for the types of literals.
const TYPE_NAMES: [&str; 7] = ["Bool", "Dict", "Float", "Int", "List", "Null", "Str"];

/// What other languages call them.
const FOREIGN_NAMES: &[(&str, &str)] = &[
    ("array", "List"),
    ("boolean", "Bool"),
    ("integer", "Int"),
    ("map", "Dict"),
    ("none", "Null"),
    ("number", "Int"),
    ("string", "Str"),
];

/// One side of `===`: its type and its expression, where they are known.
type Side<'a> = (Option<&'a Type>, Option<&'a Expr>);

pub fn never_equal(
    cx: &mut Checker<'_>,
    sides: [Side<'_>; 2],
    is_equal: bool,
    range: TextRange,
) -> Option<()> {
    let verdict = format!("this is always {}", if is_equal { "false" } else { "true" });
    let [(left, left_expr), (right, right_expr)] = sides;
    if let Some((call, name)) = left_expr.zip(right_expr).filter(|(call, _)| is_type_call(cx, call))
    {
        let meant = type_meant(cx, name)?;
        let message =
            format!("{verdict}: {} gives a Str, such as '{meant}'", cx.excerpt(call.range()));
        cx.warn(Rule::ConstantTest, name.range(), message)
            .replace_with(&format!("'{meant}'"), Trust::Guess);
        return None;
    }
    let (left, right) = (left?, right?);
    let is_literal = |ty: &Type| ty.is_any(&TYPE_NAMES) && !ty.is("Null");
    if !left.is(right.name())
        && is_literal(left)
        && is_literal(right)
        && !(left.may_be_null() && right.may_be_null())
    {
        let message =
            format!("{verdict}: {} never equals {}", left.with_article(), right.with_article());
        let help = match left_expr {
            Some(it) if cx.model.is_error_register(it) => "compare _error.code",
            _ if left.is_any(&["List", "Dict"]) => "did you mean len(x)?",
            _ => "convert one side, as with int(x)",
        };
        cx.warn(Rule::ConstantTest, range, message).help(help);
    }
    None
}

fn is_type_call(cx: &Checker<'_>, expr: &Expr) -> bool {
    let Expr::Call(call) = expr else { return false };
    matches!(call.callee(), Some(Expr::Var(it)) if it.text() == "type" && cx.model.id_at(it.range().start()).is_none())
}

/// The name that was meant by `Int` without quotes, or by `'int'`.
fn type_meant(cx: &Checker<'_>, name: &Expr) -> Option<&'static str> {
    if let Expr::Var(it) = name {
        let is_builtin = cx.model.id_at(it.range().start()).is_none();
        return TYPE_NAMES.into_iter().find(|known| is_builtin && *known == it.text());
    }
    let text = cx.model.constant_string(name).filter(|it| !TYPE_NAMES.contains(&&**it))?;
    let names = TYPE_NAMES.into_iter().map(|it| (it, it)).chain(FOREIGN_NAMES.iter().copied());
    names.into_iter().find(|(spelt, _)| spelt.eq_ignore_ascii_case(&text)).map(|(_, name)| name)
}

/// `if (_error)`, which is a Dict that always has a `code`.
pub fn error_as_truth(cx: &mut Checker<'_>, node: &SyntaxNode) -> Option<()> {
    let test = match bare(Expr::Paren(node.children().find_map(ParenExpr::cast)?)) {
        Expr::Unary(not) if not.op()? == UnaryOp::Not => not.operand()?,
        test => test,
    };
    if cx.model.is_error_register(&test) {
        cx.warn(
            Rule::ConstantTest,
            test.range(),
            "after any try, _error is a Dict that counts as true",
        )
        .help("write if failed, or test _error.code")
        .replace_with("_error.code", Trust::Intended);
    }
    None
}
