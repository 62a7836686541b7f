//! The `endless-wrapper` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "endless-wrapper",
    shellcheck: &[2264],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::EveryCommand(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A function that always calls itself.

A wrapper reaches the program of its own name with `command`.

```bash faulty
ls() { ls -l "$@"; }
```

Write instead:

```bash
ls() { command ls -l "$@"; }
```
"#;

fn check(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let callee = cx.model.symbol(call.callee?);
    if callee.file.is_some() || !callee.extent.contains_range(call.name_range) {
        return None;
    }
    let mut node = call.node.syntax().clone();
    while node.kind() != K::Function {
        let parent = node.parent()?;
        // Any earlier command may return, or redefine the function.
        let is_reached = matches!(
            parent.kind(),
            K::Pipeline | K::Background | K::BraceGroup | K::Subshell | K::Redirected | K::Function
        ) || matches!(parent.kind(), K::CommandList | K::AndOr)
            && previous_command(&node).is_none();
        if !is_reached {
            return None;
        }
        node = parent;
    }
    if node.text_range() == callee.extent {
        cx.warn(
            Rule::EndlessWrapper,
            call.name_range,
            format!("'{}' calls itself without end", call.name),
        )
        .help(format!("write command {}", call.name));
    }
    None
}
