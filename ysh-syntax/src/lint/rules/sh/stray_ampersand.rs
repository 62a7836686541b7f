//! The `stray-ampersand` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "stray-ampersand",
    shellcheck: &[1109, 1132],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Node(&[K::Background], check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
An `&` in the middle of a word, which starts the command in the background.

It comes from a URL without quotes, or from `&amp;` or `&gt;` in code copied out of a web page.

```bash faulty
curl https://example.com/a=1&more
```

Write instead:

```bash
curl 'https://example.com/a=1&more'
```
";

fn check(cx: &mut Checker<'_>, node: &SyntaxNode) -> Option<()> {
    let mark = node.last_token().filter(|it| it.text() == "&")?.text_range();
    let after = cx.source.bytes().get(usize::from(mark.end())..)?;
    if ["amp;", "lt;", "gt;", "quot;"].iter().any(|it| after.starts_with(it.as_bytes())) {
        cx.warn(Rule::StrayAmpersand, mark, "this is an HTML entity, which the shell reads as &")
            .help("write the character that it stands for");
    } else if after.first()?.is_ascii_alphabetic() || after.starts_with(b"_") {
        cx.warn(
            Rule::StrayAmpersand,
            mark,
            "this & ends the command, and runs it in the background",
        )
        .help("quote the word, or put a space after the &");
    }
    None
}
