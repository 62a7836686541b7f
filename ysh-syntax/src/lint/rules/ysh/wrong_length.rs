//! The `wrong-length` rule.

use crate::lint::rules::prelude::*;
use crate::lint::types::constant_int;

pub const RULE: Definition = Definition {
    code: "wrong-length",
    shellcheck: &[],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[
        Check::Node(&[K::IndexExpr], |cx, node| index(cx, &IndexExpr(node.clone()))),
        Check::Node(&[K::AttrExpr], |cx, node| pop(cx, &AttrExpr(node.clone()))),
        Check::Node(&[K::VarDecl], |cx, node| {
            let node = VarDecl(node.clone());
            unpacking(cx, node.bindings().count(), &node.value()?)
        }),
        Check::Node(&[K::Mutation], |cx, node| {
            let node = Mutation(node.clone());
            unpacking(cx, node.targets().count(), &node.value()?)
        }),
    ],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
An index past the end of a List, or a List unpacked into too many or too few variables.

A List's length is known from its literal and from `->append()`, until the List is given to code
that may change it. Indexes start at 0, so the last is one less than the length.

```ysh faulty
var pair = ['key', 'value']
echo $[pair[2]]
```

Write instead:

```ysh
var pair = ['key', 'value']
echo $[pair[1]]
```
";

fn index(cx: &mut Checker<'_>, node: &IndexExpr) -> Option<()> {
    let (base, index) = (node.base()?, bare(node.index()?));
    if is_length_of(cx, &index, &base) {
        cx.error(Rule::WrongLength, index.range(), "this index is one past the end")
            .help("the last item is [-1], and ->append() adds one");
        return None;
    }
    let (at, list) = (constant_int(&index)?, cx.model.type_of(&base)?);
    let length = list.items()?.len();
    if !(-(length as i64)..length as i64).contains(&at) {
        let message = format!("the index {at} is outside a List of {}", counted(length, "item"));
        cx.report(Rule::WrongLength, list.is_certain(), index.range(), message).help(
            match length {
                0 => "->append() adds an item".to_owned(),
                _ => format!("its last index is {}", length - 1),
            },
        );
    }
    None
}

fn pop(cx: &mut Checker<'_>, node: &AttrExpr) -> Option<()> {
    let name = node.name().filter(|it| it.text() == "pop")?;
    let list = cx.model.type_of(&node.base()?)?;
    if list.items()?.is_empty() && node.syntax().parent()?.kind() == K::CallExpr {
        cx.report(Rule::WrongLength, list.is_certain(), name.range(), "this List is empty");
    }
    None
}

/// Whether this is `len(items)` in `items[len(items)]`.
fn is_length_of(cx: &Checker<'_>, index: &Expr, base: &Expr) -> bool {
    let (Expr::Call(call), Expr::Var(name)) = (index, base) else { return false };
    cx.text(call.range()) == format!("len({})", name.text())
        && cx.model.id_at(call.range().start()).is_none()
        && cx.model.type_of(base).is_none_or(|ty| ty.is_any(&["List", "Str"]))
        && !cx.model.keys.contains("__index__")
}

fn unpacking(cx: &mut Checker<'_>, count: usize, value: &Expr) -> Option<()> {
    if count < 2 {
        return None;
    }
    let ty = cx.model.type_of(value).filter(|ty| !ty.is_object())?;
    let (rule, what) = match ty.items() {
        Some(items) if items.len() != count => {
            (Rule::WrongLength, format!("a List of {}", counted(items.len(), "item")))
        }
        None if !ty.is("List") => (Rule::TypeMismatch, ty.with_article()),
        _ => return None,
    };
    cx.report(
        rule,
        ty.is_certain(),
        value.range(),
        format!("{what} cannot be unpacked into {count} variables"),
    );
    None
}
