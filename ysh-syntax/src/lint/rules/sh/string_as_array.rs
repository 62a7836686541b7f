//! The `string-as-array` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "string-as-array",
    shellcheck: &[2178, 2179],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Node(&[K::Assignment], |cx, node| check(cx, &ast::Assignment(node.clone())))],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A string assigned or appended to an array.

It replaces or lengthens the first element, and leaves the others.

```bash faulty
flags=(-l)
flags+=-a
ls "${flags[@]}"
```

Write instead:

```bash
flags=(-l)
flags+=(-a)
ls "${flags[@]}"
```
"#;

fn check(cx: &mut Checker<'_>, node: &Assignment) -> Option<()> {
    let name = node.name().filter(|_| node.subscript().is_none() && node.value().is_some())?;
    let writes = &cx.model.named_at(name.range().start())?.writes;
    let index = writes.partition_point(|write| write.range.start() < name.range().start());
    let (own, before) = (writes.get(index)?, writes.get(index.checked_sub(1)?)?);
    if matches!(before.value, Value::Array)
        && matches!(own.value, Value::Word(_) | Value::Appended(_))
    {
        // `a=${a[0]}` and `a="${a[*]}"` reuse the name on purpose.
        let is_reused = cx.text(node.value()?.range()).contains(name.text());
        let message =
            format!("'{}' is an array, and this changes only its first element", name.text());
        cx.warn_or_doubt(
            Rule::StringAsArray,
            own.scope == before.scope && !is_reused,
            name.range(),
            message,
        )
        .help("put the value in ( )");
    }
    None
}
