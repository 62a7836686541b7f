//! The `arity` rule.

use crate::lint::rules::prelude::*;
use crate::lint::rules::ysh::unknown_capture::method_captures;
use crate::lint::rules::ysh::wrong_annotation::fits;
use crate::lint::rules::ysh::wrong_call::func_as_command;
use crate::lint::types::{Group, Parameter, Signature};

pub const RULE: Definition = Definition {
    code: "arity",
    shellcheck: &[],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::EveryCommand(proc_call)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A call whose arguments do not fit the signature.

It covers funcs, methods and procs: too many or too few arguments or words, an unknown or missing
named argument, and a missing or unwanted block.

```ysh faulty
func area(width, height) {
  return (width * height)
}
echo $[area(3)]
```

Write instead:

```ysh
func area(width, height) {
  return (width * height)
}
echo $[area(3, 4)]
```
";

/// The callee of a call that is being checked.
pub struct Callee<'a> {
    pub name: &'a str,
    pub range: TextRange,
    pub signature: &'a Signature,
    /// How many parameters something other than the arguments fills, as the left side of `=>` does.
    pub filled: usize,
}

fn proc_call(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let model = cx.model;
    if call.callee.is_none() {
        return func_as_command(cx, call);
    }
    let (mut callee, mut range, mut words) =
        (model.symbol(call.callee?), call.name_range, &call.args[..]);
    if callee.kind == SymbolKind::Module {
        let (first, members) = (words.first()?, model.members(call.callee?)?);
        let Some(&member) = members.get(first.text.as_deref()?) else {
            let near = cx.suggestion(first.str(), members.keys().map(|name| &**name));
            let message = format!("'{}' does not provide '{}'", call.name, first.str());
            cx.error(Rule::UnknownImport, first.range(), message).suggest(near);
            return None;
        };
        (callee, range, words) = (model.symbol(member), first.range(), &words[1..]);
    }
    let signature = callee.ty.as_ref().filter(|ty| ty.is("Proc"))?.signature()?;
    let is_defined =
        callee.file.is_some() || call.scope != callee.scope || callee.range.start() < range.start();
    let callee =
        is_defined.then_some(Callee { name: &callee.name, range, signature, filled: 0 })?;

    let splits = model.settings.splits_words();
    let certain = words.iter().filter(|word| word.is_one_word(cx.source, splits)).count();
    count(cx, &callee, &signature.words, certain, certain < words.len(), "word");
    let typed = call.node.typed_args();
    arguments(cx, &callee, typed.as_ref(), "typed argument");
    let has_block = call.node.block().is_some()
        || typed.iter().flat_map(ast::ArgList::args).any(|it| it.0 == ArgKind::Block);
    if !has_block && signature.block.fewest() > 0 {
        // The parameter is then null, which the proc may allow for.
        cx.warn(Rule::Arity, range, format!("'{}' needs a block", callee.name))
            .help(format!("its signature is {}", signature.text));
    } else if has_block && signature.block.most() == 0 {
        wrong_arity(cx, &callee, "takes no block".to_owned());
    }
    None
}

pub fn method_call(
    cx: &mut Checker<'_>,
    callee: &ast::AttrExpr,
    args: &ast::ArgList,
) -> Option<()> {
    let (op, token, builtins) = (callee.op()?, callee.name()?, cx.builtins.clone());
    let (name, range) = (token.text(), token.range());
    let receiver = cx.model.type_of(&callee.base()?).filter(|ty| !ty.is("Obj"))?;
    match builtins.method(&receiver, name, op == AttrOp::ThinArrow) {
        Some(method) if method.is_mutating == (op == AttrOp::ThinArrow) => {
            method_captures(cx, &receiver, name, args);
            let signature = method.signature.as_ref()?;
            arguments(cx, &Callee { name, range, signature, filled: 0 }, Some(args), "argument");
        }
        None if op == AttrOp::FatArrow => {
            let func = cx.model.type_of_name(name, cx.model.scope_at(range.start()))?;
            let signature = func.signature().filter(|_| func.is("Func") && !cx.model.is_open)?;
            let func = Callee { name, range, signature, filled: 1 };
            signature
                .positional
                .params
                .first()
                .and_then(|it| argument_type(cx, &func, it, &callee.base()?));
            arguments(cx, &func, Some(args), "argument");
        }
        _ => {}
    }
    None
}

/// Checks the positional and named arguments.
pub fn arguments(
    cx: &mut Checker<'_>,
    callee: &Callee<'_>,
    args: Option<&ast::ArgList>,
    noun: &str,
) {
    let signature = callee.signature;
    let is_lazy = args.is_some_and(ast::ArgList::is_lazy);
    let (mut given, mut has_spread, mut has_named_spread) = (callee.filled, false, false);
    let mut names = Vec::new();
    for (kind, arg) in args.into_iter().flat_map(ast::ArgList::args) {
        match kind {
            ArgKind::Positional => {
                let param =
                    signature.positional.params.get(given).filter(|_| !has_spread && !is_lazy);
                if let Some((param, value)) = param.zip(arg.value()) {
                    argument_type(cx, callee, param, &value);
                }
                given += 1;
            }
            ArgKind::Spread => has_spread = true,
            ArgKind::Named(name) => {
                let param =
                    signature.named.params.iter().find(|it| it.name == name.text() && !is_lazy);
                if let Some((param, value)) = param.zip(arg.value()) {
                    argument_type(cx, callee, param, &value);
                }
                names.push(name);
            }
            ArgKind::NamedSpread => has_named_spread = true,
            ArgKind::Block => {}
        }
    }
    let declared = || signature.named.params.iter().map(|param| &*param.name);
    if let Some(name) = names
        .iter()
        .find(|name| !signature.named.has_rest && !declared().any(|it| it == name.text()))
    {
        let near = cx.suggestion(name.text(), declared());
        wrong_arity(cx, callee, format!("has no named parameter '{}'", name.text()));
        if let Some((near, finding)) = near.zip(cx.findings.last_mut()) {
            finding.help(format!("did you mean '{near}'?"));
        }
    }
    count(cx, callee, &signature.positional, given, has_spread, noun);
    let required =
        signature.named.params.iter().filter(|param| !param.is_optional && !has_named_spread);
    if let Some(param) =
        required.into_iter().find(|param| !names.iter().any(|name| name.text() == param.name))
    {
        wrong_arity(cx, callee, format!("needs the named argument '{}'", param.name));
    }
}

fn count(
    cx: &mut Checker<'_>,
    callee: &Callee<'_>,
    group: &Group,
    given: usize,
    may_be_more: bool,
    noun: &str,
) {
    let (fewest, most) = (group.fewest(), group.most());
    let (bound, wanted) = if given > most {
        ("at most ", most)
    } else if given < fewest && !may_be_more {
        ("at least ", fewest)
    } else {
        return;
    };
    let bound = if fewest == most { "" } else { bound };
    wrong_arity(cx, callee, format!("takes {bound}{}, but gets {given}", counted(wanted, noun)));
}

fn wrong_arity(cx: &mut Checker<'_>, callee: &Callee<'_>, problem: String) {
    cx.error(Rule::Arity, callee.range, format!("'{}' {problem}", callee.name))
        .help(format!("its signature is {}", callee.signature.text));
}

fn argument_type(
    cx: &mut Checker<'_>,
    callee: &Callee<'_>,
    param: &Parameter,
    value: &Expr,
) -> Option<()> {
    let (first, actual) = (param.types.first()?, cx.model.types_of(value)?);
    let takes_null = param.is_optional || param.types.iter().any(|it| it.is("Null"));
    if actual.may_be_null() && takes_null || param.types.iter().any(|wanted| fits(&actual, wanted))
    {
        return None;
    }
    let name = |ty: &Type| if first.is_certain() { ty.with_article() } else { ty.described() };
    let wanted: Vec<_> = param.types.iter().map(name).collect();
    let message =
        format!("'{}' needs {} here, not {}", callee.name, wanted.join(" or "), name(&actual));
    let rule = if first.is_certain() { Rule::TypeMismatch } else { Rule::WrongAnnotation };
    cx.report(rule, first.is_certain() && actual.is_certain(), value.range(), message)
        .help(format!("its signature is {}", callee.signature.text));
    None
}
