//! The `x-prefix` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "x-prefix",
    shellcheck: &[2268],
    kind: Kind::Taste,
    dialects: Dialects::Sh,
    checks: &[Check::Test(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
An `x` before both sides of a comparison.

It guarded against faults that shells have not had for decades.

```bash faulty
[ "x$1" = xyes ] && echo agreed
```

Write instead:

```bash
[ "$1" = yes ] && echo agreed
```
"#;

fn check(cx: &mut Checker<'_>, test: &Test) -> Option<()> {
    let left = test.left.as_ref().filter(|_| test.is_equality())?;
    if ['x', 'X'].iter().any(|&mark| test.operands().all(|it| it.text.starts_with(mark)))
        && test.operands().any(|it| it.text[1..].starts_with(HOLE))
    {
        cx.warn(Rule::XPrefix, left.range, "the x before each side does nothing")
            .help("leave it out, and quote the variable");
    }
    None
}
