//! The `missing-key` rule.

use crate::lint::rules::prelude::*;
use crate::lint::types::is_target;

pub const RULE: Definition = Definition {
    code: "missing-key",
    shellcheck: &[],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Node(&[K::AttrExpr, K::IndexExpr], lookup)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A key that a Dict does not have.

The keys are known from a Dict's literal and from what `setvar` adds, until the Dict is given to
code that may change it. `_error` has `code`, `message`, and the fields that `error` is given.

```ysh faulty
var user = {name: 'ann'}
echo $[user.nmae]
```

Write instead:

```ysh
var user = {name: 'ann'}
echo $[user.name]
```
";

/// How many keys a hint lists.
const MAX_LISTED: usize = 8;

fn lookup(cx: &mut Checker<'_>, node: &SyntaxNode) -> Option<()> {
    let expr = Expr::cast(node.clone())?;
    let (base, range) = match &expr {
        Expr::Attr(it) => (it.base()?, it.name()?.range()),
        Expr::Index(it) => (it.base()?, it.index()?.range()),
        _ => return None,
    };
    let key = cx.model.constant_key(&expr)?;
    let update = Mutation::cast(node.parent()?).filter(|_| is_target(&expr)).map(|it| it.op());
    if update == Some(Some(AssignOp::Assign)) {
        return None;
    } else if cx.model.is_error_register(&base) {
        return error_field(cx, &key, range);
    }
    // `unknown-method` has more to say of `d.keys()`.
    let is_method = node.parent()?.kind() == K::CallExpr && !cx.model.keys.contains(&*key);
    let dict = cx.model.type_of(&base).filter(|it| it.lacks_key(&key) && !is_method)?;
    let near = cx.suggestion(&key, dict.keys());
    let message = format!("'{}' has no key '{key}'", cx.excerpt(base.range()));
    let range = within(cx, range, &key);
    let finding = cx.report(Rule::MissingKey, dict.is_certain(), range, message);
    let keys: Vec<_> = dict.keys().collect();
    match keys.len() {
        _ if near.is_some() => finding.suggest(near),
        _ if update.is_some() => {
            _ = finding.help("->inc() and ->accum() start a key that is missing")
        }
        1..=MAX_LISTED => _ = finding.help(format!("its keys are {}", keys.join(", "))),
        _ => _ = finding.help("get(d, key, default) allows for a missing key"),
    }
    None
}

/// The key itself, inside any quotes.
fn within(cx: &Checker<'_>, range: TextRange, key: &str) -> TextRange {
    let start = cx.text(range).rfind(key).map(|at| range.start() + TextSize::from(at as u32));
    start
        .and_then(|start| TextRange::at(start, TextSize::of(key)).intersect(range))
        .unwrap_or(range)
}

/// Where the failure comes from is not known, so a field that nothing here gives is a warning.
fn error_field(cx: &mut Checker<'_>, key: &str, range: TextRange) -> Option<()> {
    let model = cx.model;
    let near = match key {
        "code" | "message" => return None,
        "status" | "exit_code" | "exitCode" | "returncode" | "errno" | "rc" => Some("code"),
        "msg" | "text" | "reason" => Some("message"),
        _ => cx.suggestion(key, ["code", "message"].into_iter()),
    };
    // Each key is judged once, since that takes a look at the whole script.
    if !cx.error_fields.insert(key.to_owned()) {
        return None;
    }
    let errors = model.calls.iter().filter(|call| call.name == "error");
    let is_given = errors
        .filter_map(|call| call.node.typed_args())
        .flat_map(|list| list.args())
        .any(|(kind, _)| {
            matches!(&kind, ArgKind::Named(name) if name.text() == key)
                || kind == ArgKind::NamedSpread
        });
    let is_alone = model.loads.is_empty() && !model.is_open && model.provided.is_none();
    let root = model.parse.syntax();
    let mut tests = root.descendants().filter_map(CompareExpr::cast).filter_map(|it| it.first());
    let is_asked = tests.any(|it| model.constant_string(&it).as_deref() == Some(key));
    if !is_given && !is_asked && (is_alone || near.is_some() && !model.keys.contains(key)) {
        let range = within(cx, range, key);
        let finding = cx.warn(Rule::MissingKey, range, format!("_error has no key '{key}'"));
        finding.help("it has code and message").suggest(near);
    }
    None
}
