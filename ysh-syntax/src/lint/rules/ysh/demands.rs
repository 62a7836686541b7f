//! Arguments that `type-mismatch` reports because of what the proc or func then does with them.

use crate::lint::rules::prelude::*;
use crate::lint::types::is_target;

/// How many uses of a parameter are looked at for each call.
const MAX_USES: usize = 8;

/// Checks the argument against the uses of its parameter that every call reaches.
pub fn argument(cx: &mut Checker<'_>, node: &SyntaxNode) -> Option<()> {
    let (model, arg) = (cx.model, Arg(node.clone()));
    let param = model.symbol(model.parameter_for(&arg)?);
    // `wrong-annotation` has the parameters whose type is declared.
    let is_open = matches!(&param.writes[..], [only] if matches!(only.value, Value::Unknown));
    let value = arg.value().filter(|_| is_open)?;
    let ty =
        model.type_of(&value).filter(|ty| !ty.is_object() && !ty.may_be_null() || ty.is("Null"))?;
    let root = model.parse.syntax();
    let uses = param.occurrences.iter().skip(1).take(MAX_USES);
    let mut uses = uses.filter_map(|&range| Expr::cast(root.covering_element(range)));
    // After the first use, a container may have gained keys.
    let problem =
        uses.next().filter(is_always_reached).and_then(|first| refusal(cx, &first, &ty)).or_else(
            || {
                uses.take_while(is_always_reached)
                    .find_map(|it| refusal(cx, &it, &ty).filter(|_| !ty.is("Dict")))
            },
        )?;
    let message = format!("this is {}, but '{}' {problem}", ty.with_article(), param.name);
    cx.warn(Rule::TypeMismatch, value.range(), message);
    None
}

/// Whether nothing in its proc or func can keep the expression from being evaluated.
fn is_always_reached(expr: &Expr) -> bool {
    let mut around = std::iter::successors(expr.element().parent(), SyntaxNode::parent);
    let is_plain = |it: &SyntaxNode| {
        matches!(
            it.kind(),
            K::AttrExpr
                | K::CallExpr
                | K::IndexExpr
                | K::BinaryExpr
                | K::ParenExpr
                | K::Arg
                | K::ListExpr
                | K::DictEntry
                | K::DictExpr
                | K::Word
                | K::DoubleQuoted
                | K::ExprSub
        ) || ArgList::cast(it.clone()).is_some_and(|list| !list.is_lazy())
    };
    let Some(command) = around.find(|it| !is_plain(it)) else { return false };
    let is_straight =
        |it: &SyntaxNode| matches!(it.kind(), K::VarDecl | K::Mutation | K::ExprCommand);
    let mut earlier = std::iter::successors(command.prev_sibling(), SyntaxNode::prev_sibling);
    (is_straight(&command) || matches!(command.kind(), K::Return | K::SimpleCommand))
        && around.nth(2).is_some_and(|it| matches!(it.kind(), K::Func | K::Proc))
        && earlier.by_ref().take(MAX_USES).all(|it| is_straight(&it))
        && earlier.next().is_none()
}

/// Why this use of a parameter fails for a value of that type, if it does.
fn refusal(cx: &Checker<'_>, name: &Expr, ty: &Type) -> Option<String> {
    // A parameter of an outer func, used in an inner one, is not reached by this call.
    let model = cx.model;
    let symbol = model.named_at(name.range().start())?;
    if model.scope_at(name.range().start()) != symbol.scope {
        return None;
    }
    let whole = Expr::cast(name.element().parent()?)?;
    let is_first = whole.range().start() == name.range().start();
    match &whole {
        _ if ty.is("Dict") && is_first && !matches!(whole, Expr::Binary(_)) => {
            let key =
                model.constant_key(&whole).filter(|key| ty.lacks_key(key) && !is_target(&whole))?;
            Some(format!("needs the key '{key}'"))
        }
        Expr::Attr(it) if it.op()? != AttrOp::FatArrow => {
            let (member, is_thin) = (it.name()?, it.op()? == AttrOp::ThinArrow);
            let is_missing = cx.builtins.method(ty, member.text(), is_thin).is_none();
            is_missing.then(|| {
                format!("is used with {}{}", if is_thin { "->" } else { "." }, member.text())
            })
        }
        Expr::Index(_) if is_first && !ty.is_any(&["List", "Str"]) => Some("is indexed".to_owned()),
        Expr::Binary(chain) => {
            // The operator that is applied to it directly.
            let (op, ..) =
                chain.rest().find(|(_, _, right)| is_first || right.range() == name.range())?;
            let fits = match op {
                BinaryOp::Concat => {
                    let other = if is_first { chain.rest().next()?.2 } else { chain.first()? };
                    ty.is_any(&["Str", "List", "Dict"])
                        && model.type_of(&other).is_none_or(|it| it.is(ty.name()))
                }
                _ => ty.is_any(&["Int", "Float", "Str"]) && !ty.is_prose(),
            };
            (!fits).then(|| format!("is used in {}", cx.excerpt(whole.range())))
        }
        _ => None,
    }
}
