//! The `clobbered-path` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "clobbered-path",
    shellcheck: &[2123],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Node(&[K::Assignment], |cx, node| check(cx, &ast::Assignment(node.clone())))],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
`PATH` used as an ordinary variable.

It is where the shell looks for programs, so after this it finds none.

```bash faulty
PATH=/srv/data
ls "$PATH"
```

Write instead:

```bash
folder=/srv/data
ls "$folder"
```
"#;

fn check(cx: &mut Checker<'_>, node: &Assignment) -> Option<()> {
    let name = node.name().filter(|name| name.text() == "PATH" && !node.is_append())?;
    let word = cx.spell(&node.value()?);
    let is_search_path = word.text.contains(':')
        || word.text.contains("bin")
        || cx.text(word.range).contains("PATH");
    if !is_search_path
        && (word.is_constant() || word.text.contains('/'))
        && word.call(cx)?.node.name().is_none()
    {
        cx.warn_or_doubt(
            Rule::ClobberedPath,
            word.has_text(),
            name.range(),
            "PATH is where the shell looks for programs",
        )
        .help("use another name");
    }
    None
}
