//! The `duplicate-key` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "duplicate-key",
    shellcheck: &[],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Node(&[K::DictExpr], |cx, node| {
        duplicate_keys(cx, &ast::DictExpr(node.clone()))
    })],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A key that is written twice in one Dict literal.

The later value replaces the earlier one.

```ysh faulty
json write ({width: 1, width: 2})
```

Write instead:

```ysh
json write ({width: 1, height: 2})
```
";

fn duplicate_keys(cx: &mut Checker<'_>, dict: &ast::DictExpr) -> Option<()> {
    let mut seen = HashSet::new();
    for entry in dict.entries() {
        let key = match entry.key() {
            Some(DictKey::Name(name)) => Some(name),
            Some(DictKey::Expr(key)) => cx.model.constant_string(&key),
            None => None,
        };
        if let Some(key) = key.and_then(|key| seen.replace(key)) {
            let range = entry.syntax().first_token()?.text_range();
            cx.warn(
                Rule::DuplicateKey,
                range,
                format!("the key '{key}' is repeated, and its first value is lost"),
            );
        }
    }
    None
}
