//! The `wrong-sigil` rule.

use crate::lint::rules::prelude::*;
use crate::lint::rules::ysh::type_mismatch::NUMERIC;

pub const RULE: Definition = Definition {
    code: "wrong-sigil",
    shellcheck: &[],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[
        Check::Token(K::SimpleVar, |cx, token| simple_variable(cx, &ast::SimpleVar(token.clone()))),
        Check::Node(&[K::BracedVar], |cx, node| braced_variable(cx, &ast::BracedVar(node.clone()))),
        Check::Token(K::Splice, |cx, token| splice(cx, &ast::Splice(token.clone()))),
        Check::Node(&[K::ExprSub, K::ExprSplice], expr_sigil),
    ],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
`$` on a List or a Dict, or `@` on anything but a List.

`$` makes one word from a simple value, and `@` makes a word from each item of a List.

```ysh faulty
var names = :| ann bo |
echo $names
```

Write instead:

```ysh
var names = :| ann bo |
echo @names
```
";

fn simple_variable(cx: &mut Checker<'_>, var: &ast::SimpleVar) -> Option<()> {
    stringified(cx, var.name(), after_sigil(var.range()), &var.syntax().clone().into())
}

fn braced_variable(cx: &mut Checker<'_>, var: &ast::BracedVar) -> Option<()> {
    let name = var.name().filter(|_| !var.is_bad())?;
    let ty = cx.model.type_of_variable(name.text(), name.range());
    let is_length = var.prefix() == Some(VarPrefix::Length);
    if let Some(ty) =
        ty.filter(|it| it.is_any(&["List", "Dict"]) && (is_length || var.subscript().is_some()))
    {
        let (name, is_certain) =
            (name.text(), is_certainly(&ty) && !cx.model.settings.splits_words());
        let help = match var.subscript() {
            _ if is_length => format!("write $[len({name})]"),
            Some(subscript) if subscript.all().is_some() => format!("write @{name}"),
            _ => format!("write $[{name}[…]]"),
        };
        let message = format!("{} is not a shell array", ty.with_article());
        cx.model.id_at(var.name()?.range().start())?;
        cx.report(Rule::WrongSigil, is_certain, var.range(), message).help(help);
        return None;
    } else if var.subscript().is_some() || var.prefix().is_some() || var.op().is_some() {
        return None;
    }
    stringified(cx, name.text(), name.range(), &var.syntax().clone().into())
}

/// `$x`, where `x` cannot become a string.
fn stringified(
    cx: &mut Checker<'_>,
    name: &str,
    name_range: TextRange,
    whole: &crate::SyntaxElement,
) -> Option<()> {
    let ty = cx
        .model
        .type_of_variable(name, name_range)
        .filter(|_| cx.model.id_at(name_range.start()).is_some())?;
    let is_word = whole
        .parent()
        .is_some_and(|it| it.kind() == K::Word && it.text_range() == whole.text_range());
    let finding = not_a_word(cx, &ty, whole.text_range(), name)?;
    if ty.is("List") && is_word {
        finding.replace_with(&format!("@{name}"), Trust::Guess);
    }
    None
}

/// Null can become a word.
fn is_certainly(ty: &Type) -> bool {
    ty.is_certain() && !ty.may_be_null()
}

fn not_a_word<'c>(
    cx: &'c mut Checker<'_>,
    ty: &Type,
    range: TextRange,
    name: &str,
) -> Option<&'c mut Finding> {
    let help = match ty.name() {
        "List" => format!("splice its items with @{name}, or use $[join({name}, ' ')]"),
        "Dict" => format!("pick a key with $[{name}.key], or use $[toJson({name})]"),
        "Func" if name.is_empty() => "add () to call it".to_owned(),
        "Func" => format!("call it with $[{name}()]"),
        "Range" | "Proc" | "Command" | "Place" | "Expr" => {
            "only strings, numbers, Bools and null can".to_owned()
        }
        _ => return None,
    };
    Some(
        cx.report(
            Rule::WrongSigil,
            is_certainly(ty),
            range,
            format!("{} cannot become a word", ty.with_article()),
        )
        .help(help),
    )
}

fn splice(cx: &mut Checker<'_>, splice: &ast::Splice) -> Option<()> {
    let ty = cx.model.type_of_variable(splice.name(), after_sigil(splice.range()))?;
    spliced(cx, &ty, splice.range())
}

fn spliced(cx: &mut Checker<'_>, ty: &Type, range: TextRange) -> Option<()> {
    if !ty.is("List") && !ty.is_object() {
        let finding = cx.report(
            Rule::WrongSigil,
            ty.is_certain(),
            range,
            format!("@ splices a List, not {}", ty.with_article()),
        );
        if ty.is_any(NUMERIC) {
            let sigil = TextRange::at(range.start(), TextSize::of('@'));
            finding.help("use $ for a single value").fix(
                "Write $",
                vec![Edit::replace(sigil, "$")],
                Trust::Guess,
            );
        }
    } else if let Some(item) = ty.items()?.iter().flatten().find(|it| it.is_any(&["List", "Dict"]))
    {
        let message =
            format!("this List holds {}, which cannot become a word", item.with_article());
        cx.report(Rule::WrongSigil, ty.is_certain() && is_certainly(item), range, message);
    }
    None
}

fn expr_sigil(cx: &mut Checker<'_>, node: &SyntaxNode) -> Option<()> {
    let expr = node.children_with_tokens().find_map(Expr::cast)?;
    let ty = cx.model.type_of(&expr)?;
    let string = node.parent().filter(|it| it.kind() == K::DoubleQuoted);
    let is_tagged =
        string.and_then(|it| it.last_token()).is_some_and(|last| last.kind() == K::Name);
    if node.kind() == K::ExprSplice {
        spliced(cx, &ty, node.text_range());
    } else if !is_tagged {
        let other = if ty.is("Func") { "" } else { "x" };
        let name = if let Expr::Var(name) = &expr { name.text() } else { other };
        not_a_word(cx, &ty, node.text_range(), name);
    }
    None
}
