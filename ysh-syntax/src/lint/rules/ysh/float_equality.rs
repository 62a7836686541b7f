//! The `float-equality` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "float-equality",
    shellcheck: &[],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
`===` or `!==` between two Floats.

YSH refuses the comparison, since rounding makes it unreliable.

```ysh faulty
echo $[1 / 2 === 0.5]
```

Write instead:

```ysh
echo $[floatsEqual(1 / 2, 0.5)]
```
";

pub fn floats_compared(cx: &mut Checker<'_>, text: &str, range: TextRange) {
    cx.error(Rule::FloatEquality, range, format!("{text} does not compare Floats"))
        .help("use floatsEqual(a, b), or test that the difference is small");
}
