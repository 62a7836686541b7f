//! The `division-by-zero` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "division-by-zero",
    shellcheck: &[],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Node(&[K::ArithBinary], |cx, node| {
        arith_division(cx, &ast::ArithBinary(node.clone()))
    })],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A division or remainder by a literal zero.

It is a run-time error in both dialects.

```ysh faulty
echo $[10 % 0]
```

Write instead:

```ysh
echo $[10 % 3]
```
";

fn arith_division(cx: &mut Checker<'_>, chain: &ast::ArithBinary) -> Option<()> {
    for (op, range, right) in chain.rest() {
        let is_zero = matches!(&right, Arith::Number(number) if number.text() == "0");
        if is_zero
            && matches!(op, ArithOp::Div | ArithOp::Rem)
            && !chain.syntax().ancestors().any(|it| it.kind() == K::Subscript)
        {
            cx.report(
                Rule::DivisionByZero,
                is_fatal_arithmetic(chain.syntax()),
                range,
                "this divides by zero",
            );
        }
    }
    None
}
