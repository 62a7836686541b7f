//! The `early-trap-expansion` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "early-trap-expansion",
    shellcheck: &[2064],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Command("trap", trap)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A trap action in double quotes that expands something too soon.

Double quotes are expanded when the trap is set, before `$?`, `$LINENO` or a later variable has the
value that is wanted.

```bash faulty
trap "echo status $?" EXIT
```

Write instead:

```bash
trap 'echo status $?' EXIT
```
"#;

/// `trap "echo $?" EXIT`, which is expanded when the trap is set.
fn trap(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let WordPart::DoubleQuoted(action) = call.operands(&[]).first()?.word()?.parts().next()? else {
        return None;
    };
    let is_too_early = |part: &WordPart| {
        let name = match part {
            WordPart::SimpleVar(var) => after_sigil(var.range()),
            WordPart::BracedVar(var) => var.name().map_or(var.range(), |name| name.range()),
            _ => return false,
        };
        let first = cx.model.named_at(name.start()).and_then(|symbol| symbol.writes.first());
        matches!(&*cx.text(name), "?" | "LINENO" | "BASH_COMMAND" | "SECONDS")
            || first.is_some_and(|write| {
                write.scope == call.scope && write.range.start() > name.start()
            })
    };
    let part = action.parts().find(is_too_early)?;
    let message = format!("{} is expanded now, not when the trap runs", cx.excerpt(part.range()));
    cx.warn(Rule::EarlyTrapExpansion, part.range(), message)
        .help("put the action in single quotes");
    None
}
