//! The `early-division` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "early-division",
    shellcheck: &[2017],
    kind: Kind::Taste,
    dialects: Dialects::Sh,
    checks: &[Check::Node(&[K::ArithBinary], |cx, node| {
        check(cx, &ast::ArithBinary(node.clone()))
    })],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A division before a multiplication in shell arithmetic.

Division drops the remainder, so `1 / 3 * 100` is 0.

```bash faulty
echo $(($1 / $2 * 100))
```

Write instead:

```bash
echo $(($1 * 100 / $2))
```
";

fn check(cx: &mut Checker<'_>, chain: &ArithBinary) -> Option<()> {
    let steps: Vec<_> = chain.rest().collect();
    for pair in steps.windows(2) {
        // `n / 8 * 8` rounds down on purpose.
        if (pair[0].0, pair[1].0) == (ArithOp::Div, ArithOp::Mul)
            && cx.text(pair[0].2.range()) != cx.text(pair[1].2.range())
        {
            cx.warn(
                Rule::EarlyDivision,
                pair[0].1,
                "this drops the remainder before the multiplication",
            )
            .help("multiply first");
        }
    }
    None
}
