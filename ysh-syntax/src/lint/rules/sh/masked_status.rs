//! The `masked-status` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "masked-status",
    shellcheck: &[2155],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Command("local declare typeset export readonly", declaration)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
`local`, `declare` or `export` with a `$( )` whose status is wanted.

The builtin's own success replaces the command's status, so neither `set -e` nor `$?` sees a
failure.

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

fn declaration(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let is_watched = cx.model.settings.is_ever_on("errexit")
        || next_reads_status(cx, call.node.syntax())
        || is_tested(call.node.syntax());
    let has_command = |part: &WordPart| match part {
        WordPart::DoubleQuoted(string) => {
            string.parts().any(|it| matches!(it, WordPart::CommandSub(_)))
        }
        _ => matches!(part, WordPart::CommandSub(_) | WordPart::Backtick(_)),
    };
    // YSH checks every substitution, and a constant cannot be assigned afterwards.
    if !is_watched
        || !cx.model.settings.splits_words()
        || call.name == "readonly"
        || call.has_flag('r')
    {
        return None;
    }
    for arg in &call.args {
        let Argument::Assignment(assignment) = &arg.node else { continue };
        if assignment.value().is_some_and(|word| word.parts().any(|part| has_command(&part))) {
            let name = assignment.name()?;
            let message = format!("{} succeeds even if the command in this value fails", call.name);
            cx.warn(Rule::MaskedStatus, name.range(), message).help(format!(
                "write {} {} first, and assign it on the next line",
                call.name,
                name.text()
            ));
        }
    }
    None
}
