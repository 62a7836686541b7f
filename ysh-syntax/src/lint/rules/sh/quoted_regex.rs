//! The `quoted-regex` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "quoted-regex",
    shellcheck: &[2076],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A regex in quotes after `=~`.

Quoted characters match themselves.

```bash faulty
if [[ $1 =~ "^[0-9]+$" ]]; then echo number; fi
```

Write instead:

```bash
if [[ $1 =~ ^[0-9]+$ ]]; then echo number; fi
```
"#;

pub fn quoted_regex(cx: &mut Checker<'_>, pattern: &Word) -> Option<()> {
    let part = only(pattern.parts())
        .filter(|it| matches!(it, WordPart::SingleQuoted(_) | WordPart::DoubleQuoted(_)))?;
    let text = part.constant(cx.source)?;
    let has = |mark: &[u8]| memchr::memmem::find(&text, mark).is_some();
    if text.len() > 1
        && (text.starts_with(b"^")
            || text.ends_with(b"$")
            || has(b".*")
            || has(b"]+")
            || has(b"]*"))
    {
        cx.warn(Rule::QuotedRegex, pattern.range(), "in quotes, this is matched as plain text")
            .help("leave out the quotes, or put the pattern in a variable");
    }
    None
}
