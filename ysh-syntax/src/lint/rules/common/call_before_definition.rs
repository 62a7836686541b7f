//! The `call-before-definition` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "call-before-definition",
    shellcheck: &[2218],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::EveryCommand(call_order)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A top-level call of a proc or function that is defined further down.

A definition is a command, and takes effect when it runs.

```bash faulty
greet
greet() { echo hi; }
```

Write instead:

```bash
greet() { echo hi; }
greet
```
";

/// A top-level call of a function that is only defined further down.
fn call_order(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let callee = cx.model.symbol(call.callee?);
    let first =
        callee.writes.first().filter(|_| callee.file.is_none() && call.scope == ScopeId::FILE)?;
    let is_late = first.scope == ScopeId::FILE && first.range.start() > call.node.range().end();
    let is_repeated = call
        .node
        .syntax()
        .ancestors()
        .any(|it| is_loop(&it) && it.text_range().contains_range(first.range));
    // A definition under a condition is a fallback for a program that may be there.
    let is_fallback = cx.model.parse.root().list().is_some_and(|top| top.range() != first.list);
    if is_late
        && !is_fallback
        && !is_repeated
        && !cx.model.is_open
        && !cx.builtins.has_command(&call.name)
    {
        let line = cx.source.line_of(first.range.start());
        cx.warn(
            Rule::CallBeforeDefinition,
            call.name_range,
            format!("'{}' is not defined until line {line}", call.name),
        )
        .help("move the definition above its first call");
    }
    None
}
