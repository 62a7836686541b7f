//! The `masked-status` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "masked-status",
    shellcheck: &[2155],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Command("local declare typeset export readonly", check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
`local`, `declare` or `export` with a `$( )` whose status is wanted.

The builtin's own success replaces the command's status, so neither `set -e` nor `$?` sees a
failure. Where nothing looks at the status, it is reported only when the rule is selected.

```bash faulty
set -e
size() {
  local bytes=$(wc -c <"$1")
  echo "$bytes"
}
```

Write instead:

```bash
set -e
size() {
  local bytes
  bytes=$(wc -c <"$1")
  echo "$bytes"
}
```
"#;

fn check(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    // A constant cannot be assigned afterwards, and a local one cannot be made constant later.
    let is_constant = call.name == "readonly" || call.has_flag('r');
    if call.has_flag('r') && call.scope != ScopeId::FILE && !call.has_flag('g') {
        return None;
    }
    for arg in &call.args {
        let Argument::Assignment(assignment) = &arg.node else { continue };
        if assignment
            .value()
            .is_some_and(|word| cx.spell(&word).pieces.iter().any(Piece::is_command))
        {
            let node = call.node.syntax();
            let is_watched = cx.model.settings.is_ever_on("errexit")
                || next_reads_status(cx, node)
                || is_tested(node);
            let name = assignment.name()?;
            let message = format!("{} succeeds even if the command in this value fails", call.name);
            cx.warn_or_doubt(Rule::MaskedStatus, is_watched && !is_constant, name.range(), message)
                .help(format!("assign {} in a command of its own", name.text()));
        }
    }
    None
}
