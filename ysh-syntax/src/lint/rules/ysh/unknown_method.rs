//! The `unknown-method` rule.

use crate::lint::rules::prelude::*;
use crate::lint::rules::ysh::deprecated::old_io_method;
use crate::lint::rules::ysh::unknown_import::module_member;
use crate::lint::rules::ysh::wrong_arrow::wrong_arrow;
use crate::lint::types::is_target;

pub const RULE: Definition = Definition {
    code: "unknown-method",
    shellcheck: &[],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Node(&[K::AttrExpr], |cx, node| {
        cx.on_operands(node, |cx| attribute(cx, &ast::AttrExpr(node.clone())))
    })],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A method that the value's type does not have.

The type is inferred along the flow of the script. On a value of unknown type, a near miss of a builtin method is a warning.

```ysh faulty
echo $['a b'.split(' ')[0].uper()]
```

Write instead:

```ysh
echo $['a b'.split(' ')[0].upper()]
```
";

/// Methods of other languages, and what does their job here.
const FOREIGN: &[(&str, &str)] = &[
    ("contains", "includes"),
    ("delete", "erase"),
    ("find", "indexOf"),
    ("includes", "contains"),
    ("index", "indexOf"),
    ("indexOf", "find"),
    ("lstrip", "trimStart"),
    ("match", "leftMatch"),
    ("pop", "erase"),
    ("push", "append"),
    ("remove", "erase"),
    ("rfind", "findLast"),
    ("rstrip", "trimEnd"),
    ("splitlines", "lines"),
    ("strip", "trim"),
    ("toLowerCase", "lower"),
    ("toUpperCase", "upper"),
];

fn attribute(cx: &mut Checker<'_>, node: &ast::AttrExpr) -> Option<()> {
    let (base, op, token) = (node.base()?, node.op()?, node.name()?);
    let (name, builtins) = (token.text(), cx.builtins.clone());
    let is_called = node.syntax().parent().is_some_and(|it| it.kind() == K::CallExpr);
    let receiver = cx.model.type_of(&base);
    if op == AttrOp::FatArrow {
        return fat_arrow(cx, node, receiver.as_ref(), is_called);
    }
    let Some(receiver) = receiver else {
        if let Some(several) = cx.model.types_of(&base) {
            return method_of_none(cx, &token, &several, op);
        }
        return is_called.then(|| method_of_anything(cx, node))?;
    };
    // `type-mismatch` has `setvar x.key = …`.
    if is_target(&Expr::Attr(node.clone())) && !receiver.is_object() {
        return None;
    }
    // `Obj` is called as a func, but is an object with methods of its own.
    if matches!(&base, Expr::Var(it) if it.text() == "Obj") {
        return None;
    }
    if receiver.is("Obj") {
        return module_member(cx, &base, &token);
    }
    // A Dict's dot reads a key, which holds a func only if the script put one there.
    let is_key = receiver.is("Dict") && op == AttrOp::Dot;
    if is_key && (!is_called || cx.model.keys.contains(name))
        || receiver.is("io") && name == "stdin"
    {
        return None;
    }
    let is_certain = !is_key || !cx.model.is_open;
    match builtins.method(&receiver, name, op == AttrOp::ThinArrow) {
        _ if receiver.is("io")
            && op == AttrOp::ThinArrow
            && matches!(name, "captureStdout" | "evalToDict") =>
        {
            old_io_method(cx, node, name == "evalToDict");
        }
        Some(method) if method.is_mutating != (op == AttrOp::ThinArrow) => {
            wrong_arrow(cx, node, method, is_certain)
        }
        Some(_) => {}
        None => unknown_method(cx, &token, &receiver, is_certain),
    }
    None
}

fn unknown_method(cx: &mut Checker<'_>, token: &ast::Name, receiver: &Type, is_certain: bool) {
    let (name, builtins) = (token.text(), cx.builtins.clone());
    let own = || builtins.methods().filter(|it| receiver.is(it.receiver)).map(|it| it.name);
    let translated =
        FOREIGN.iter().find(|(foreign, ours)| *foreign == name && own().any(|it| it == *ours));
    let near = translated.map(|(_, ours)| *ours).or_else(|| cx.suggestion(name, own()));
    let func = match name {
        "length" | "size" | "count" => "len",
        _ => name,
    };
    let message = format!("{} has no method '{name}'", receiver.with_article());
    let finding = cx.report(Rule::UnknownMethod, is_certain, token.range(), message);
    if let Some(hint) =
        crate::foreign::method(receiver.name(), name).filter(|_| translated.is_none())
    {
        finding.help(hint);
    } else if builtins.func(func).is_some() {
        finding.help(format!("{func} is a func: write {func}(x)"));
    } else if receiver.is("Null") {
        finding.help("a func without a return, and a method that is called with ->, give null");
    } else {
        finding.suggest(near);
    }
}

/// The receiver has one of several types, and the method must be missing from them all.
fn method_of_none(
    cx: &mut Checker<'_>,
    token: &ast::Name,
    receiver: &Type,
    op: AttrOp,
) -> Option<()> {
    let has = |ty: &Type| {
        ty.is("Dict") && op == AttrOp::Dot || cx.builtins.method(ty, token.text(), false).is_some()
    };
    if !receiver.cases().iter().any(has) {
        let message =
            format!("this is {}, and has no method '{}'", receiver.with_article(), token.text());
        cx.error(Rule::UnknownMethod, token.range(), message);
    }
    None
}

/// Of an unknown receiver, only a name that no object in the script has can be judged.
fn method_of_anything(cx: &mut Checker<'_>, node: &ast::AttrExpr) -> Option<()> {
    let (model, builtins, token) = (cx.model, cx.builtins.clone(), node.name()?);
    let has_foreign_objects = model.is_open || model.binds_anything || model.provided.is_some();
    let is_type = matches!(node.base()?, Expr::Var(it) if builtins.has_variable(it.text()));
    if has_foreign_objects
        || is_type
        || model.keys.contains(token.text())
        || model.find(token.text(), model.scope_at(token.range().start())).is_some()
    {
        return None;
    }
    let is_thin = node.op()? == AttrOp::ThinArrow;
    let namesakes = || builtins.methods().filter(|it| it.name == token.text());
    match namesakes().min_by_key(|method| method.is_mutating != is_thin) {
        Some(method) if method.is_mutating != is_thin && method.receiver != "io" => {
            wrong_arrow(cx, node, method, false)
        }
        Some(_) => {}
        None => {
            let near = cx.suggestion(token.text(), builtins.methods().map(|it| it.name))?;
            let message = format!("no type has a method '{}'", token.text());
            cx.warn(Rule::UnknownMethod, token.range(), message).suggest(Some(near));
        }
    }
    None
}

/// `x => f` is a method of `x` if there is one, and else a func that takes `x` first.
fn fat_arrow(
    cx: &mut Checker<'_>,
    node: &ast::AttrExpr,
    receiver: Option<&Type>,
    is_called: bool,
) -> Option<()> {
    let (model, builtins, base, token) =
        (cx.model, cx.builtins.clone(), node.base()?, node.name()?);
    let (name, scope) = (token.text(), model.scope_at(token.range().start()));
    let method = match receiver {
        Some(receiver) => builtins.method(receiver, name, false),
        None => builtins.methods().find(|method| method.name == name),
    };
    let is_own = model.find(name, scope).is_some();
    let between = TextRange::new(base.range().end(), token.range().start());
    let is_on_one_line = !cx.source.slice(between).contains(&b'\n');
    match method {
        Some(method)
            if method.is_mutating
                && receiver.is_some()
                && !is_own
                && builtins.func(name).is_none() =>
        {
            let message = format!("'{name}' changes its receiver, so it is called with ->");
            let edit = Edit::replace(if is_on_one_line { between } else { node.op_range() }, "->");
            let trust = cx.trust_in_repair();
            cx.error(Rule::WrongArrow, node.op_range(), message)
                .help(format!("write ->{name}"))
                .fix("Write ->", vec![edit], trust);
        }
        Some(method) if !is_called && !method.is_mutating => {
            let edit = Edit::replace(if is_on_one_line { between } else { node.op_range() }, ".");
            cx.warn(
                Rule::Deprecated,
                node.op_range(),
                format!("=> {name} is the old way to bind a method"),
            )
            .help(format!("write .{name}"))
            .fix(
                "Write .",
                vec![edit],
                Trust::Exact.when(receiver.is_some_and(|ty| ty.is_any(&["Str", "List"]))),
            );
        }
        None if !is_own
            && builtins.func(name).is_none()
            && !model.is_open
            && !model.mentioned.contains(name) =>
        {
            let methods =
                builtins.methods().filter(|it| receiver.is_none_or(|ty| ty.is(it.receiver)));
            let names = methods.map(|it| it.name).chain(builtins.names());
            let near = cx.suggestion(name, names.chain(model.visible(scope).map(Symbol::name)));
            let is_certain = receiver.is_some_and(|ty| !ty.is("Obj"));
            if is_certain || !model.keys.contains(name) {
                let message = format!("there is no method or func '{name}'");
                cx.report(Rule::UnknownMethod, is_certain, token.range(), message).suggest(near);
            }
        }
        _ => {}
    }
    None
}
