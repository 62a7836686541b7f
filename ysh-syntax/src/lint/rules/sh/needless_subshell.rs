//! The `needless-subshell` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "needless-subshell",
    shellcheck: &[2233, 2234, 2235],
    kind: Kind::Taste,
    dialects: Dialects::Sh,
    checks: &[Check::Node(&[K::Subshell], |cx, node| check(cx, &ast::Subshell(node.clone())))],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
Parentheses around nothing but tests.

They start a process. Braces group without one.

```bash faulty
if ([ -f a ] || [ -f b ]) && true; then echo found; fi
```

Write instead:

```bash
if { [ -f a ] || [ -f b ]; } && true; then echo found; fi
```
";

fn check(cx: &mut Checker<'_>, node: &Subshell) -> Option<()> {
    let assigns = || {
        node.syntax().descendants().any(|it| matches!(it.kind(), K::ArithSub))
            || cx.text(node.range()).contains(":=")
    };
    if is_only_tests(cx, &only(node.body()?.commands())?)
        && !assigns()
        && parent_kind(node.syntax()) != Some(K::Function)
    {
        cx.warn(
            Rule::NeedlessSubshell,
            inside(node.range(), 0, 1),
            "these parentheses start a subshell only to test",
        )
        .help("leave them out, or group with { }");
    }
    None
}

fn is_only_tests(cx: &Checker<'_>, command: &Command) -> bool {
    match command {
        Command::AndOr(list) => list
            .first()
            .into_iter()
            .chain(list.rest().map(|it| it.2))
            .all(|it| is_only_tests(cx, &it)),
        Command::Pipeline(negated) => {
            only(negated.commands()).is_some_and(|it| is_only_tests(cx, &it))
        }
        _ => is_test_command(cx, command),
    }
}
