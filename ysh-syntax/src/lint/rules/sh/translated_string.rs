//! The `translated-string` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "translated-string",
    shellcheck: &[2247, 2256],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Node(&[K::DoubleQuoted], |cx, node| {
        check(cx, &ast::DoubleQuoted(node.clone()))
    })],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
`$"name"` or `$"(command)"`, with the `$` outside the quotes.

`$"…"` is a string to translate, and expands no variable of that name.

```bash faulty
echo $"(date)"
```

Write instead:

```bash
echo "$(date)"
```
"#;

fn check(cx: &mut Checker<'_>, string: &DoubleQuoted) -> Option<()> {
    let inner = cx.source.slice(string.range()).strip_prefix(b"$\"")?.strip_suffix(b"\"")?;
    let is_variable = cx
        .model
        .find(str::from_utf8(inner).ok()?, cx.model.scope_at(string.range().start()))
        .is_some();
    if is_variable || matches!(inner, [b'(', .., b')'] | [b'{', .., b'}',]) {
        let start = inside(string.range(), 0, 2);
        cx.warn(Rule::TranslatedString, start, "with the $ outside the quotes, this is plain text")
            .help("write \"$")
            .replace_with("\"$", Trust::Guess);
    }
    None
}
