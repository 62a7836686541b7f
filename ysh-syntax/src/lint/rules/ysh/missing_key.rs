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
code that may change it. Those of `parseArgs` come from its `parser` block. `_error` has `code`,
`message`, and the fields that `error` is given.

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

/// `_error` is empty until a `try` has run.
fn without_try(cx: &mut Checker<'_>, range: TextRange) -> Option<()> {
    let model = cx.model;
    let is_alone = model.settings.has_shebang
        && model.loads.is_empty()
        && !model.takes_names
        && model.provided.is_none();
    if is_alone && !*cx.has_try.get_or_init(|| model.calls.iter().any(|it| it.name == "try")) {
        cx.warn(Rule::MissingKey, range, "_error is empty, as this script has no try")
            .help("run the command in try { }");
    }
    None
}

/// Where the failure comes from is not known, so a field that nothing here gives is a warning.
fn error_field(cx: &mut Checker<'_>, key: &str, range: TextRange) -> Option<()> {
    let model = cx.model;
    let near = match key {
        "code" | "message" => return without_try(cx, range),
        "status" | "exit_code" | "exitCode" | "returncode" | "errno" | "rc" => Some("code"),
        "msg" | "text" | "reason" => Some("message"),
        _ => cx.suggestion(key, ["code", "message"].into_iter()),
    };
    let is_alone = model.loads.is_empty() && !model.is_open && model.provided.is_none();
    let fields = cx.error_fields.get_or_init(|| error_fields(model));
    let is_given = fields.as_ref().is_none_or(|fields| fields.contains(key));
    if !is_given && (is_alone || near.is_some() && !model.keys.contains(key)) {
        let range = within(cx, range, key);
        let finding = cx.warn(Rule::MissingKey, range, format!("_error has no key '{key}'"));
        finding.help("it has code and message").suggest(near);
    }
    None
}

/// The fields that the script gives to `error` or asks about with `in`, unless they may be any.
fn error_fields(model: &Model) -> Option<HashSet<String>> {
    let tests = model.parse.syntax().descendants().filter_map(CompareExpr::cast);
    let mut fields: HashSet<_> =
        tests.filter_map(|it| model.constant_string(&it.first()?)).collect();
    let errors = model.calls.iter().filter(|call| call.name == "error");
    for (kind, _) in errors.filter_map(|call| call.node.typed_args()).flat_map(|list| list.args()) {
        match kind {
            ArgKind::Named(name) => _ = fields.insert(name.text().to_owned()),
            ArgKind::NamedSpread => return None,
            _ => {}
        }
    }
    Some(fields)
}
