//! The `bad-signal` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "bad-signal",
    shellcheck: &[2172, 2173],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Command("trap", check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A `trap` for a signal that cannot be caught.

Nothing catches `KILL` or `STOP`. A number whose meaning differs between systems is reported only
when the rule is selected.

```bash faulty
trap 'rm -f lock' TERM KILL
```

Write instead:

```bash
trap 'rm -f lock' TERM
```
";

fn check(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    for signal in call.operands(&[]).get(1..)? {
        let name = signal.str().to_ascii_uppercase();
        if is_among(name.trim_start_matches("SIG"), "KILL STOP 9") {
            cx.warn(Rule::BadSignal, signal.range(), "this signal cannot be caught");
        } else if is_number(&name) && !is_among(&name, "0 1 2 3 6 14 15") {
            cx.doubt(
                Rule::BadSignal,
                signal.range(),
                "POSIX does not say which signal has this number",
            )
            .help("write its name");
        }
    }
    None
}
