//! The `missing-operand` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "missing-operand",
    shellcheck: &[2224, 2225, 2226],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Command("cp mv ln", check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
`cp`, `mv` or `ln` with one operand.

The destination is missing, often for want of a space. `ln target`, which links into the current
folder, is reported only when the rule is selected.

```bash faulty
cp notes.txt
```

Write instead:

```bash
cp notes.txt backup/
```
";

fn check(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let operand = only(call.args.iter().filter(|arg| !arg.str().starts_with('-')))?;
    let has_target = call.has_flag('t') || call.args.iter().any(|arg| arg.str().starts_with("--t"));
    if !has_target && operand.is_one_word(cx.source, true) {
        cx.warn_or_doubt(
            Rule::MissingOperand,
            call.program() != "ln",
            call.name_range,
            format!("this {} has no destination", call.name),
        );
    }
    None
}
