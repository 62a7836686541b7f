//! The `proc-in-condition` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "proc-in-condition",
    shellcheck: &[],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::EveryCommand(proc_in_condition)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A proc as the condition of `if` or `while`, or before `&&` or `||`.

A condition turns off `errexit`, which would hide failures inside the proc, so `strict_errexit`
refuses it.

```ysh faulty
proc build {
  echo building
}
if build {
  echo built
}
```

Write instead:

```ysh
proc build {
  echo building
}
try {
  build
}
if (_error.code === 0) {
  echo built
}
```
";

/// `if myproc`, which `strict_errexit` refuses because errors inside the proc would be ignored.
fn proc_in_condition(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let callee = cx.model.symbol(call.callee?);
    let is_proc = matches!(callee.kind, SymbolKind::Proc | SymbolKind::Function);
    let settings = &cx.model.settings;
    if is_proc
        && settings.stays_on("strict_errexit")
        && settings.stays_on("errexit")
        && is_tested(call.node.syntax())
    {
        let message =
            format!("'{}' cannot be a condition, as errors inside it would be ignored", call.name);
        cx.error(Rule::ProcInCondition, call.name_range, message)
            .help(format!("write try {{ {} }} and test _error.code, or make it a func", call.name));
    }
    None
}
