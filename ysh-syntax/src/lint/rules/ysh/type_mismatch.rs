//! The `type-mismatch` rule.

use crate::lint::rules::prelude::*;
use crate::lint::rules::ysh::demands;
use crate::lint::rules::ysh::float_equality::floats_compared;
use crate::lint::rules::ysh::never_equal::{error_as_truth, never_equal};
use crate::lint::rules::ysh::unknown_capture::note_match;
use crate::lint::{Severity, types};

pub const RULE: Definition = Definition {
    code: "type-mismatch",
    shellcheck: &[],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[
        Check::Node(OPERATIONS, |cx, node| cx.on_operands(node, |cx| operands(cx, node))),
        Check::Node(&[K::IfArm, K::While], error_as_truth),
        Check::Node(&[K::Arg], demands::argument),
    ],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
An operator, loop or builtin given a value of the wrong type.

`+` and `<` take numbers, `++` joins values of one type, `in` takes a Dict, and a loop takes a List,
a Dict or a Range. `/` gives a Float, which is no index and no end of a range. It is a warning
when the script's own func or proc is given a value that its first lines cannot use.

```ysh faulty
echo $['left' + 'right']
```

Write instead:

```ysh
echo $['left' ++ 'right']
```
";

pub const NUMERIC: &[&str] = &["Int", "Float", "Str"];

const OPERATIONS: &[K] = &[
    K::BinaryExpr,
    K::UnaryExpr,
    K::CompareExpr,
    K::RangeExpr,
    K::IndexExpr,
    K::SliceExpr,
    K::CallExpr,
    K::Mutation,
    K::Comprehension,
    K::For,
    K::Case,
];

/// An operand: its type if that is known, and its expression unless it is the start of a chain.
struct Operand(Option<Type>, Option<Expr>);

fn operands(cx: &mut Checker<'_>, node: &SyntaxNode) -> Option<()> {
    let node = node.clone();
    match node.kind() {
        K::BinaryExpr => binary(cx, &BinaryExpr(node)),
        K::UnaryExpr => unary(cx, &UnaryExpr(node)),
        K::CompareExpr => comparison(cx, &CompareExpr(node)),
        K::RangeExpr => {
            let range = RangeExpr(node);
            whole(cx, range.start(), "the start of a range")
                .or_else(|| whole(cx, range.end(), "the end of a range"))
        }
        K::IndexExpr => index(cx, &IndexExpr(node)),
        K::SliceExpr => slice(cx, &SliceExpr(node)),
        K::CallExpr => conversion(cx, &CallExpr(node)),
        K::Mutation => mutation(cx, &Mutation(node)),
        K::Comprehension => comprehension(cx, &Comprehension(node)),
        K::Case => case(cx, &Case(node)),
        _ => for_items(cx, &For(node)),
    }
}

fn for_items(cx: &mut Checker<'_>, node: &ast::For) -> Option<()> {
    let Iterable::Expr(items) = node.iterable() else { return None };
    iteration(cx, Expr::Paren(items), node.names().count())
}

fn operand(cx: &Checker<'_>, expr: Expr) -> Operand {
    Operand(cx.model.type_of(&expr).filter(|ty| !ty.is_object()), Some(bare(expr)))
}

/// What the operand is, if arithmetic cannot use it.
fn not_a_number(cx: &Checker<'_>, operand: &Operand) -> Option<String> {
    let ty = operand.0.as_ref()?;
    let is_empty = || cx.model.constant_string(operand.1.as_ref()?).map(|it| it.trim().is_empty());
    if !ty.is_any(NUMERIC) {
        Some(ty.with_article())
    } else {
        (ty.is_prose() || is_empty() == Some(true)).then(|| "text that is not a number".to_owned())
    }
}

/// Reports an expression that must be an Int, and gives `Some` if it does.
fn whole(cx: &mut Checker<'_>, expr: Option<Expr>, role: &str) -> Option<()> {
    let value = operand(cx, expr?);
    let is_float = value.0.as_ref()?.is("Float");
    let what = if is_float { "a Float".to_owned() } else { not_a_number(cx, &value)? };
    let finding =
        cx.error(Rule::TypeMismatch, value.1?.range(), format!("{role} is an Int, not {what}"));
    if is_float {
        finding.help("/ always gives a Float: divide with //, or convert with int()");
    }
    Some(())
}

/// Only the first pattern is certain to be tried.
fn case(cx: &mut Checker<'_>, node: &Case) -> Option<()> {
    let subject = operand(cx, Expr::Paren(node.expr()?)).0.filter(|ty| !ty.may_be_null())?;
    match node.arms().next()?.patterns().next()? {
        CasePattern::Eggex(pattern) if !subject.is("Str") => {
            cx.error(
                Rule::TypeMismatch,
                pattern.range(),
                format!("an eggex matches a Str, not {}", subject.with_article()),
            );
        }
        CasePattern::Expr(value)
            if subject.is("Float") && cx.model.type_of(&value.inner()?)?.is("Float") =>
        {
            floats_compared(cx, "case", value.range());
        }
        _ => {}
    }
    None
}

fn unary(cx: &mut Checker<'_>, node: &UnaryExpr) -> Option<()> {
    let op = node.op().filter(|op| *op != UnaryOp::Not)?;
    let what = not_a_number(cx, &operand(cx, node.operand()?))?;
    cx.error(
        Rule::TypeMismatch,
        node.op_range(),
        format!("{} needs a number, not {what}", op.text()),
    );
    None
}

fn slice(cx: &mut Checker<'_>, node: &SliceExpr) -> Option<()> {
    match operand(cx, node.base()?).0 {
        Some(base) if !base.is_any(&["Str", "List"]) => {
            cx.error(
                Rule::TypeMismatch,
                node.base()?.range(),
                format!("{} cannot be sliced", base.with_article()),
            );
            None
        }
        _ => whole(cx, node.start(), "the start of a slice")
            .or_else(|| whole(cx, node.end(), "the end of a slice")),
    }
}

/// What the signatures of `int`, `float`, `str` and `join` cannot say.
fn conversion(cx: &mut Checker<'_>, call: &CallExpr) -> Option<()> {
    let Expr::Var(func) = call.callee()? else { return None };
    let args = call
        .args()
        .filter(|_| cx.model.id_at(func.range().start()).is_none() && !cx.model.is_open)?;
    let (value, count) = (
        args.args().next().filter(|it| it.0 == ArgKind::Positional)?.1.value()?,
        args.args().count(),
    );
    let ty = cx.model.type_of(&value).filter(|it| !it.may_be_null())?;
    let is_container = |it: &Type| it.is_any(&["List", "Dict"]) && !it.may_be_null();
    let (what, help) = match func.text() {
        "int" | "float" if ty.is_prose() && count == 1 => {
            ("text that is not a number".to_owned(), None)
        }
        "str" if is_container(&ty) => {
            (ty.with_article(), Some("use toJson(), or join() for a List"))
        }
        "join" => (
            format!(
                "an item that is {}",
                ty.items()?.iter().flatten().find(|it| is_container(it))?.with_article()
            ),
            None,
        ),
        _ => return None,
    };
    let message = format!("{}() cannot convert {what}", func.text());
    cx.report(Rule::TypeMismatch, ty.is_certain(), value.range(), message).help =
        help.map(str::to_owned);
    None
}

fn binary(cx: &mut Checker<'_>, chain: &ast::BinaryExpr) -> Option<()> {
    let mut left = operand(cx, chain.first()?);
    for (op, range, right) in chain.rest() {
        let right = operand(cx, right);
        operation(cx, &left, op, range, &right).is_none().then_some(())?;
        left = Operand(types::binary(left.0.as_ref(), op, right.0.as_ref()), None);
    }
    None
}

fn mutation(cx: &mut Checker<'_>, mutation: &ast::Mutation) -> Option<()> {
    for target in mutation.targets() {
        let (base, wanted) = match &target {
            Expr::Attr(it) => (it.base()?, "Dict"),
            Expr::Index(it) => (it.base()?, "List"),
            _ => continue,
        };
        // `index` has what cannot even be read.
        let is_fixed = |ty: &Type| if wanted == "Dict" { !ty.is("Dict") } else { ty.is("Str") };
        if let Some(ty) = operand(cx, base).0.filter(is_fixed) {
            let part = if wanted == "Dict" { "a key" } else { "a character" };
            let message = format!("{part} cannot be set in {}", ty.with_article());
            cx.report(Rule::TypeMismatch, ty.is_certain(), target.range(), message);
        }
    }
    let op = mutation.operation()?;
    let target = mutation.targets().next()?;
    let left = operand(cx, target);
    operation(cx, &left, op, mutation.op_range(), &operand(cx, mutation.value()?))
}

/// Gives `Some` if it reports the operation.
fn operation(
    cx: &mut Checker<'_>,
    left: &Operand,
    op: BinaryOp,
    range: TextRange,
    right: &Operand,
) -> Option<()> {
    let spelling = cx.text(range);
    if op == BinaryOp::Concat {
        let odd = [left, right]
            .into_iter()
            .filter_map(|it| it.0.as_ref())
            .find(|ty| !ty.is_any(&["Str", "List", "Dict"]));
        let (message, help) = match (odd, &left.0, &right.0) {
            (Some(ty), ..) => (
                format!("++ cannot join {}", ty.with_article()),
                "convert it with str(), or use \"$[x]\"",
            ),
            (_, Some(left), Some(right)) if !left.is(right.name()) => (
                format!("++ cannot join {} and {}", left.with_article(), right.with_article()),
                "both sides must have one type",
            ),
            _ => return None,
        };
        cx.error(Rule::TypeMismatch, range, message).help(help);
    } else if let Some(what) = not_a_number(cx, left).or_else(|| not_a_number(cx, right)) {
        let is_joinable = [left, right]
            .iter()
            .all(|it| it.0.as_ref().is_none_or(|ty| ty.is_any(&["Str", "List", "Dict"])));
        let finding =
            cx.error(Rule::TypeMismatch, range, format!("{spelling} needs numbers, not {what}"));
        if is_joinable && spelling == "+" {
            finding.help("use ++ to join strings or lists").replace_with("++", Trust::Guess);
        } else if is_joinable && spelling == "+=" {
            finding.help("to join strings or lists, write setvar x = x ++ y");
        }
    } else if !matches!(op, BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul | BinaryOp::Div)
        && [left, right].iter().any(|it| it.0.as_ref().is_some_and(|ty| ty.is("Float")))
    {
        cx.error(Rule::TypeMismatch, range, format!("{spelling} needs Ints, not a Float"));
    } else if matches!(op, BinaryOp::Div | BinaryOp::FloorDiv | BinaryOp::Rem)
        && is_zero(right.1.as_ref()?)
    {
        cx.error(Rule::DivisionByZero, range, "this divides by zero");
    } else {
        return None;
    }
    Some(())
}

fn comparison(cx: &mut Checker<'_>, chain: &ast::CompareExpr) -> Option<()> {
    let mut left = operand(cx, chain.first()?);
    for (op, range, expr) in chain.rest() {
        if matches!(op, CompareOp::Match | CompareOp::NotMatch) {
            note_match(cx, range.start(), Some(&expr));
        }
        let right = operand(cx, expr);
        compare(cx, &left, op, range, &right);
        left = right;
    }
    None
}

fn compare(
    cx: &mut Checker<'_>,
    left: &Operand,
    op: CompareOp,
    range: TextRange,
    right: &Operand,
) -> Option<()> {
    let text = op.text();
    match op {
        CompareOp::Eq | CompareOp::Ne => {
            let is_equal = op == CompareOp::Eq;
            if let Some((left, right)) = left.0.as_ref().zip(right.0.as_ref())
                && left.is("Float")
                && right.is("Float")
            {
                floats_compared(cx, text, range);
                if left.may_be_null() || right.may_be_null() {
                    cx.findings.last_mut()?.severity = Severity::Warning;
                }
            } else {
                let sides =
                    [(left.0.as_ref(), left.1.as_ref()), (right.0.as_ref(), right.1.as_ref())];
                never_equal(cx, sides, is_equal, range);
            }
        }
        CompareOp::Lt | CompareOp::Le | CompareOp::Gt | CompareOp::Ge => {
            let what = not_a_number(cx, left).or_else(|| not_a_number(cx, right))?;
            let finding =
                cx.error(Rule::TypeMismatch, range, format!("{text} compares numbers, not {what}"));
            if what.starts_with("text") {
                finding.help("order strings with strcmp(a, b)");
            }
        }
        CompareOp::In | CompareOp::NotIn => {
            if let Some(key) = left
                .0
                .as_ref()
                .filter(|ty| !ty.is("Str") && right.0.as_ref().is_none_or(|it| it.is("Dict")))
            {
                let message = format!("{text} needs a Str on its left, not {}", key.with_article());
                cx.error(Rule::TypeMismatch, range, message);
            }
            let container = right.0.as_ref().filter(|ty| !ty.is("Dict"))?;
            let finding = cx.error(
                Rule::TypeMismatch,
                range,
                format!("{text} needs a Dict, not {}", container.with_article()),
            );
            match container.name() {
                "List" => _ = finding.help("write items.includes(x)"),
                "Str" => _ = finding.help("write text.contains(x)"),
                _ => {}
            }
        }
        CompareOp::ApproxEq
        | CompareOp::Match
        | CompareOp::NotMatch
        | CompareOp::Glob
        | CompareOp::NotGlob => {
            let subject = left.0.as_ref().filter(|ty| !ty.is("Str"))?;
            cx.error(
                Rule::TypeMismatch,
                range,
                format!("{text} needs a Str on its left, not {}", subject.with_article()),
            );
        }
        CompareOp::Is | CompareOp::IsNot => {}
    }
    None
}

fn index(cx: &mut Checker<'_>, node: &ast::IndexExpr) -> Option<()> {
    let index = operand(cx, node.index()?);
    let Some(base) = cx.model.type_of(&node.base()?) else {
        // Nothing is indexed by a Float.
        let is_float = index.0?.is("Float") && !cx.model.keys.contains("__index__");
        return whole(cx, node.index().filter(|_| is_float), "an index");
    };
    if base.is_object() || matches!(node.base()?, Expr::Var(it) if it.text() == "Obj") {
        return None;
    }
    let message = match base.name() {
        "Str" | "List" => {
            return whole(cx, node.index(), &format!("the index of {}", base.with_article()));
        }
        "Dict" => format!(
            "the key of a Dict is a Str, not {}",
            index.0.filter(|ty| !ty.is("Str"))?.with_article()
        ),
        _ => format!("{} cannot be indexed", base.with_article()),
    };
    cx.error(Rule::TypeMismatch, node.index()?.range(), message);
    None
}

fn comprehension(cx: &mut Checker<'_>, node: &ast::Comprehension) -> Option<()> {
    iteration(cx, node.iterable()?, node.names().count())
}

fn iteration(cx: &mut Checker<'_>, iterable: Expr, variables: usize) -> Option<()> {
    let Operand(ty, expr) = operand(cx, iterable);
    let (ty, range) = (ty?, expr?.range());
    if !ty.is_any(&["List", "Dict", "Range"]) {
        let finding = cx.error(
            Rule::TypeMismatch,
            range,
            format!("a loop cannot go over {}", ty.with_article()),
        );
        match ty.name() {
            "Int" => _ = finding.help("write a range: 0 ..< n"),
            "Str" => _ = finding.help("cut it up with .split() or .lines()"),
            _ => {}
        }
    } else if variables > 2 && !ty.is("Dict") {
        cx.error(
            Rule::TypeMismatch,
            range,
            format!("a loop over {} has at most two variables", ty.with_article()),
        );
    }
    None
}

fn is_zero(expr: &Expr) -> bool {
    match expr {
        Expr::Int(number) => number.value() == Some(0),
        Expr::Float(number) => number.value() == 0.0,
        _ => false,
    }
}
