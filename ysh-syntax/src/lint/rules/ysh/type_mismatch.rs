//! The `type-mismatch` rule.

use crate::lint::rules::prelude::*;
use crate::lint::rules::ysh::float_equality::floats_compared;
use crate::lint::rules::ysh::unknown_capture::note_match;
use crate::lint::types;

pub const RULE: Definition = Definition {
    code: "type-mismatch",
    shellcheck: &[],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[
        Check::Node(&[K::BinaryExpr], |cx, node| binary(cx, &ast::BinaryExpr(node.clone()))),
        Check::Node(&[K::Mutation], |cx, node| mutation(cx, &ast::Mutation(node.clone()))),
        Check::Node(&[K::CompareExpr], |cx, node| comparison(cx, &ast::CompareExpr(node.clone()))),
        Check::Node(&[K::IndexExpr], |cx, node| index(cx, &ast::IndexExpr(node.clone()))),
        Check::Node(&[K::Comprehension], |cx, node| {
            comprehension(cx, &ast::Comprehension(node.clone()))
        }),
        Check::Node(&[K::For], |cx, node| for_items(cx, &ast::For(node.clone()))),
    ],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
An operator, loop or builtin given a value of the wrong type.

`+` and `<` take numbers, `++` joins values of one type, `in` takes a Dict, and a loop takes a List,
a Dict or a Range.

```ysh faulty
echo $['left' + 'right']
```

Write instead:

```ysh
echo $['left' ++ 'right']
```
";

pub const NUMERIC: &[&str] = &["Int", "Float", "Str"];

/// An operand: its type if that is known, and its expression unless it is the start of a chain.
struct Operand(Option<Type>, Option<Expr>);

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
    if !ty.is_any(NUMERIC) {
        return Some(ty.with_article());
    }
    let text = match operand.1.as_ref()? {
        // Literal text around a substitution is enough to tell.
        Expr::DoubleQuoted(string) if string.parts().count() > 1 => {
            let literals = string.parts().filter_map(|part| part.constant(cx.source));
            let is_numeric = |byte: &u8| byte.is_ascii_hexdigit() || b" \t\n_.+-xo".contains(byte);
            return (!literals.into_iter().all(|it| it.iter().all(is_numeric)))
                .then(|| "text that is not a number".to_owned());
        }
        expr => cx.model.constant_string(expr)?,
    };
    let could_be = text.trim().replace('_', "").parse::<f64>().is_ok()
        || text.trim_start_matches([' ', '-']).starts_with('0');
    (!could_be).then(|| "text that is not a number".to_owned())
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
    let op = mutation.op()?.binary()?;
    let target = mutation.targets().next()?;
    // The variable's own type is unknown once this very write spoils it, so take its first value.
    let first =
        cx.model.named_at(target.range().start()).filter(|_| matches!(target, Expr::Var(_)));
    let left = first.and_then(|symbol| cx.model.type_before_updates(symbol));
    let left = Operand(left.filter(|ty| !ty.is_object()), None);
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
            let (left, right) = (left.0.as_ref()?, right.0.as_ref()?);
            let verdict = if op == CompareOp::Eq { "false" } else { "true" };
            if left.is("Float") && right.is("Float") {
                floats_compared(cx, text, range);
            } else if !left.is(right.name()) && left.is_any(NUMERIC) && right.is_any(NUMERIC) {
                let message = format!(
                    "this is always {verdict}: {} never equals {}",
                    left.with_article(),
                    right.with_article()
                );
                cx.warn(Rule::ConstantTest, range, message)
                    .help("convert one side, as with int(x)");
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
    let (base, index) = (operand(cx, node.base()?).0?, operand(cx, node.index()?));
    let message = match base.name() {
        "Str" | "List" => format!(
            "the index of {} is an Int, not {}",
            base.with_article(),
            not_a_number(cx, &index)?
        ),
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
