//! The `else-if` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "else-if",
    shellcheck: &[1075],
    kind: Kind::Taste,
    dialects: Dialects::Sh,
    checks: &[Check::Node(&[K::Else], |cx, node| check(cx, &ast::Else(node.clone())))],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
`else if` in place of `elif`.

It opens a second `if`, which needs a `fi` of its own.

```bash faulty
if [ -f a ]; then echo a; else if [ -f b ]; then echo b; fi; fi
```

Write instead:

```bash
if [ -f a ]; then echo a; elif [ -f b ]; then echo b; fi
```
";

fn check(cx: &mut Checker<'_>, node: &Else) -> Option<()> {
    let Command::If(inner) = node.body()?.commands().next()? else { return None };
    let words = TextRange::new(node.range().start(), inner.range().start() + TextSize::of("if"));
    if !cx.source.slice(words).contains(&b'\n') {
        cx.warn(Rule::ElseIf, words, "this opens a second if").help("write elif");
    }
    None
}
