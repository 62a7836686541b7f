//! The `early-trap-expansion` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "early-trap-expansion",
    shellcheck: &[2064],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Command("trap", check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A trap action in double quotes that expands something too soon.

Double quotes are expanded when the trap is set, before `$?`, `$LINENO` or a later variable has the
value that is wanted. Other expansions are reported only when the rule is selected.

```bash faulty
trap "echo status $?" EXIT
```

Write instead:

```bash
trap 'echo status $?' EXIT
```
"#;

fn check(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let action = cx.spell_arg(call.operands(&[]).first()?);
    for piece in action.pieces.iter().filter(|it| {
        it.is_quoted
            && (it.is_variable() || it.is_command() || matches!(it.part, WordPart::ArithSub(_)))
    }) {
        let name = match &piece.part {
            WordPart::BracedVar(var) => var.name().map_or(var.range(), |name| name.range()),
            _ => after_sigil(piece.range()),
        };
        let first = cx.model.named_at(name.start()).and_then(|symbol| symbol.writes.first());
        let is_too_early = is_among(&cx.text(name), "? LINENO BASH_COMMAND SECONDS")
            || first.is_some_and(|write| {
                write.scope == call.scope && write.range.start() > name.start()
            });
        let message =
            format!("{} is expanded now, not when the trap runs", cx.excerpt(piece.range()));
        cx.warn_or_doubt(Rule::EarlyTrapExpansion, is_too_early, piece.range(), message)
            .help("put the action in single quotes");
    }
    None
}
