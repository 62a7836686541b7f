//! The `and-or-as-if` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "and-or-as-if",
    shellcheck: &[2015],
    kind: Kind::Taste,
    dialects: Dialects::Sh,
    checks: &[Check::Node(&[K::AndOr], |cx, node| check(cx, &ast::AndOr(node.clone())))],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
`a && b || c` in place of `if`.

`c` also runs when `a` succeeds and `b` fails.

```bash faulty
[ -d out ] && rm out/log || mkdir out
```

Write instead:

```bash
if [ -d out ]; then rm out/log; else mkdir out; fi
```
";

fn check(cx: &mut Checker<'_>, list: &AndOr) -> Option<()> {
    let steps: Vec<_> = list.rest().collect();
    let [.., (AndOrOp::And, range, then), (AndOrOp::Or, _, otherwise)] = &steps[..] else {
        return None;
    };
    let is_harmless = cx.call_of(otherwise).is_some_and(|it| {
        is_among(&it.name, "echo exit return printf true :") || it.node.name().is_none()
    });
    if !is_harmless && !is_test_command(cx, then) && !is_tested(list.syntax()) {
        cx.warn(
            Rule::AndOrAsIf,
            *range,
            "the command after || also runs if the one after && fails",
        )
        .help("use if and else");
    }
    None
}
