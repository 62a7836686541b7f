//! The `backticks` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "backticks",
    shellcheck: &[2006],
    kind: Kind::Taste,
    dialects: Dialects::Sh,
    checks: &[Check::Node(&[K::Backtick], |cx, node| check(cx, &ast::Backtick(node.clone())))],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A command substitution written with backticks.

`$( )` nests, and does not change the meaning of the backslashes inside it.

```bash faulty
echo "today is `date`"
```

Write instead:

```bash
echo "today is $(date)"
```
"#;

fn check(cx: &mut Checker<'_>, node: &ast::Backtick) -> Option<()> {
    let code = cx.source.slice(node.range());
    let inner = String::from_utf8_lossy(code.get(1..code.len() - 1)?);
    // Backslashes, comments, here-documents and the `)` of a case pattern are read differently.
    let is_same = !inner.contains(['\\', '#', '(', ')', '\u{fffd}'])
        && !inner.contains("<<")
        && node.body().is_some();
    let finding = cx
        .warn(Rule::Backticks, node.range(), "backticks are the old form of $( )")
        .help("write $( )");
    if is_same {
        finding.fix(
            "Write $( )",
            vec![Edit::replace(node.range(), format!("$({inner})"))],
            Trust::Intended,
        );
    }
    None
}
