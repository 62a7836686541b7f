//! The `parentheses-as-test` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "parentheses-as-test",
    shellcheck: &[2204, 2205],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Node(&[K::Subshell], |cx, node| check(cx, &ast::Subshell(node.clone())))],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A test in `( )` instead of `[ ]`.

Parentheses start a subshell, which runs the first word as a command.

```bash faulty
if ( -f notes ); then echo found; fi
```

Write instead:

```bash
if [ -f notes ]; then echo found; fi
```
";

fn check(cx: &mut Checker<'_>, node: &Subshell) -> Option<()> {
    let call = cx.call_of(&only(node.body()?.commands())?)?;
    let is_comparison = call.args.len() == 2
        && is_binary_operator(call.args[0].str())
        && call.callee.is_none()
        && !is_common_program(&call.name);
    if is_unary_operator(&call.name) || is_comparison && is_tested(node.syntax()) {
        cx.warn(
            Rule::ParenthesesAsTest,
            inside(node.range(), 0, 1),
            "( ) is a subshell, not a test",
        )
        .help("use [ ]");
    }
    None
}
