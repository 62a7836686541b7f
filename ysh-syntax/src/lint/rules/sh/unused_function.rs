//! The `unused-function` rule.

use crate::lint::rules::common::unreachable_code::{MAX_CALL_DEPTH, exits};
use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "unused-function",
    shellcheck: &[2329],
    kind: Kind::Taste,
    dialects: Dialects::Sh,
    checks: &[Check::File(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A function that a script never calls before it exits.

A file that does not end in `exit` may be a library, and is left out.

```bash faulty
tidy() { rm -f lock; }
exit 0
```

Write instead:

```bash
tidy() { rm -f lock; }
tidy
exit 0
```
";

fn check(cx: &mut Checker<'_>) {
    let model = cx.model;
    if !model.parse.root().commands().any(|it| exits(cx, &it, MAX_CALL_DEPTH)) {
        return;
    }
    for symbol in
        model.symbols.iter().filter(|it| it.kind == SymbolKind::Function && it.file.is_none())
    {
        if symbol.occurrences.len() == symbol.writes.len()
            && !model.mentioned.contains(&symbol.name)
        {
            cx.warn(
                Rule::UnusedFunction,
                symbol.range,
                format!("'{}' is never called", symbol.name),
            );
        }
    }
}
