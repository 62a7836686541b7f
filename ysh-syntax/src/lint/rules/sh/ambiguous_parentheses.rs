//! The `ambiguous-parentheses` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "ambiguous-parentheses",
    shellcheck: &[1102, 1105, 1106],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[
        Check::Node(&[K::Subshell, K::CommandSub], subshell),
        Check::Node(&[K::ArithText], |cx, node| arithmetic(cx, &ast::ArithText(node.clone()))),
    ],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
`((` that is not arithmetic, or `-lt` and its kin where it is.

Shells disagree on whether `((a) | b)` starts two subshells, so it needs a space. Arithmetic
compares with `<` and `==`.

```bash faulty
if (($# -lt 2)); then exit 1; fi
```

Write instead:

```bash
if (($# < 2)); then exit 1; fi
```
";

fn subshell(cx: &mut Checker<'_>, node: &SyntaxNode) -> Option<()> {
    let text = cx.source.slice(node.text_range());
    if text.starts_with(b"((") || text.starts_with(b"$((") {
        cx.warn_or_doubt(
            Rule::AmbiguousParentheses,
            cx.model.settings.is_posix(),
            inside(node.text_range(), 0, 2),
            "some shells read this as the start of arithmetic",
        )
        .help("put a space between the parentheses");
    }
    None
}

fn arithmetic(cx: &mut Checker<'_>, node: &ArithText) -> Option<()> {
    let text = cx.text(node.range());
    if node.expr().is_none() && !text.contains(['[', '`']) && !text.contains("$(") {
        let at = [" -eq ", " -ne ", " -lt ", " -le ", " -gt ", " -ge "]
            .iter()
            .find_map(|it| memchr::memmem::find(cx.source.slice(node.range()), it.as_bytes()))?;
        cx.warn(
            Rule::AmbiguousParentheses,
            inside(node.range(), at + 1, 3),
            "this operator belongs to tests, not to arithmetic",
        )
        .help("use <, >, == and so on");
    }
    None
}
