//! The `wrong-annotation` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "wrong-annotation",
    shellcheck: &[],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[
        Check::Node(&[K::VarDecl], |cx, node| {
            let node = VarDecl(node.clone());
            let binding = only(node.bindings())?;
            initial(cx, &binding.name()?, &binding.ty()?, &node.value()?)
        }),
        Check::Node(&[K::Param], |cx, node| {
            let param = Param(node.clone());
            initial(cx, &param.name()?, &param.ty()?, &param.default()?)
        }),
        Check::Node(&[K::Mutation], |cx, node| assignment(cx, &Mutation(node.clone()))),
        Check::Node(&[K::Return], |cx, node| result(cx, &Return(node.clone()))),
    ],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A value of another type than its annotation says.

It covers arguments, defaults, results and variables. The shell does not check annotations, so this
is a warning. An Int may stand for a Float, and null for anything but an argument.

```ysh faulty
func double(n Int) {
  return (n * 2)
}
echo $[double('four')]
```

Write instead:

```ysh
func double(n Int) {
  return (n * 2)
}
echo $[double(4)]
```
";

/// Whether a value of the type `actual` may be what `wanted` asks for.
pub fn fits(actual: &Type, wanted: &Type) -> bool {
    let is_same = |case: &Type| case.is(wanted.name()) || case.is("Int") && wanted.is("Float");
    let items_fit = match (actual.item(), wanted.item()) {
        // A builtin converts the items that it is given.
        (Some(actual), Some(item)) if !wanted.is_certain() => {
            actual.cases().is_empty() || fits(&actual, &item)
        }
        _ => true,
    };
    actual.is_object() && !actual.is("Either") || actual.cases().iter().any(is_same) && items_fit
}

fn compare(cx: &mut Checker<'_>, subject: &str, annotation: &TypeExpr, value: &Expr) -> Option<()> {
    let (wanted, actual) = (Type::annotated(annotation)?, cx.model.types_of(value)?);
    if !actual.is("Null") && !fits(&actual, &wanted) {
        let message =
            format!("{subject} is declared as {wanted}, but this is {}", actual.described());
        cx.warn(Rule::WrongAnnotation, value.range(), message);
    }
    None
}

fn initial(cx: &mut Checker<'_>, name: &Name, annotation: &TypeExpr, value: &Expr) -> Option<()> {
    compare(cx, &format!("'{}'", name.text()), annotation, value)
}

fn assignment(cx: &mut Checker<'_>, node: &Mutation) -> Option<()> {
    let Expr::Var(name) = only(node.targets()).filter(|_| node.op() == Some(AssignOp::Assign))?
    else {
        return None;
    };
    let symbol = cx.model.named_at(name.range().start()).filter(|it| it.file.is_none())?;
    let binding = Binding::cast(cx.model.parse.syntax().covering_element(symbol.range).parent()?)?;
    initial(cx, &binding.name()?, &binding.ty()?, &node.value()?)
}

fn result(cx: &mut Checker<'_>, node: &Return) -> Option<()> {
    let func = node.syntax().ancestors().find_map(Func::cast)?;
    let subject = format!("the result of '{}'", func.name()?.text());
    compare(cx, &subject, &func.return_type()?, &bare(node.value()?))
}
