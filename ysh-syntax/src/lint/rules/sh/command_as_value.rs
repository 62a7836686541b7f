//! The `command-as-value` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "command-as-value",
    shellcheck: &[2036, 2037, 2209],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::EveryCommand(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
An assignment of a command's name, where its output was probably wanted.

Only `$( )` runs a command and gives its output. A name with no flags or pipe after it, as in
`pager=cat`, is reported only when the rule is selected.

```bash faulty
COUNT=ls | wc -l
```

Write instead:

```bash
COUNT=$(ls | wc -l)
```
"#;

fn check(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let assignment = only(call.node.assignments())?;
    let value = assignment.value()?;
    let is_program = is_common_program(&cx.text(value.range()));
    let node = call.node.syntax();
    let starts_pipeline = parent_kind(node) == Some(K::Pipeline)
        && node.prev_sibling().is_none()
        && next_command(node).is_some();
    let is_bare = call.node.name().is_none();
    if is_bare && starts_pipeline {
        cx.warn(
            Rule::CommandAsValue,
            assignment.range(),
            "this assigns only the first word, and pipes nothing",
        )
        .help("put the whole pipeline in $( )");
    } else if call.name.starts_with('-') && !value.range().is_empty() {
        cx.warn(
            Rule::CommandAsValue,
            assignment.range(),
            "this assigns the first word, and runs the flag as a command",
        )
        .help("put the command in $( )");
    } else if is_program {
        cx.doubt(
            Rule::CommandAsValue,
            assignment.range(),
            "this assigns the name of the command, not its output",
        )
        .help("put it in $( ), or quote the name");
    }
    None
}
