//! The `literal-brace` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "literal-brace",
    shellcheck: &[1083],
    kind: Kind::Taste,
    dialects: Dialects::Sh,
    checks: &[Check::Word(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A brace that is neither a group nor an expansion.

It stands for itself, which may hide a missing `;` or `$`. Quotes show that it is meant.

```bash faulty
git log @{u}
```

Write instead:

```bash
git log '@{u}'
```
";

fn check(cx: &mut Checker<'_>, word: &Spelt) -> Option<()> {
    let rest = word.bare.replace("{}", "");
    let is_expanded = word.brace_expansion().is_some() || rest.contains(',') && rest.contains('{');
    if !rest.contains(['{', '}'])
        || is_expanded
        || matches!(word.place(), Place::Operand | Place::Other)
        || parent_kind(&word.node) == Some(K::CondBinary)
    {
        return None;
    }
    cx.warn(Rule::LiteralBrace, word.range, "this brace is only text")
        .help("quote it, or add the ; or $ that it lacks");
    None
}
