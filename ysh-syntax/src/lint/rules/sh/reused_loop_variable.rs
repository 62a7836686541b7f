//! The `reused-loop-variable` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "reused-loop-variable",
    shellcheck: &[2165, 2167],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Node(&[K::For, K::ForArith], check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A loop inside another that has the same variable.

The inner loop overwrites it, which derails an outer loop that counts.

```bash faulty
for ((i = 0; i < 3; i++)); do
  for ((i = 0; i < 2; i++)); do echo "$i"; done
done
```

Write instead:

```bash
for ((i = 0; i < 3; i++)); do
  for ((j = 0; j < 2; j++)); do echo "$i $j"; done
done
```
"#;

fn variable(node: &SyntaxNode) -> Option<SyntaxToken> {
    match node.kind() {
        K::For => Some(For(node.clone()).names().next()?.syntax().clone()),
        K::ForArith => ArithAssign::cast(ForArith(node.clone()).init()?.expr()?.element())?
            .syntax()
            .first_token(),
        _ => None,
    }
}

fn check(cx: &mut Checker<'_>, node: &SyntaxNode) -> Option<()> {
    let name = variable(node).filter(|name| name.text() != "_")?;
    let mut outer = node
        .ancestors()
        .skip(1)
        .take_while(|it| !matches!(it.kind(), K::Function | K::Subshell | K::CommandSub));
    let outer = outer.find(|it| variable(it).is_some_and(|it| it.text() == name.text()))?;
    let message = format!(
        "the loop on line {} uses '{}' too",
        cx.source.line_of(outer.text_range().start()),
        name.text()
    );
    cx.warn_or_doubt(
        Rule::ReusedLoopVariable,
        outer.kind() == K::ForArith || next_command(node).is_some(),
        name.text_range(),
        message,
    )
    .help("use another name");
    None
}
