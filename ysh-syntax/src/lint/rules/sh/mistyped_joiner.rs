//! The `mistyped-joiner` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "mistyped-joiner",
    shellcheck: &[2265, 2266],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Node(&[K::Background], background), Check::Pipeline(pipe)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
`&` or `|` after a test, where `&&` or `||` was meant.

One runs the test in the background and the other pipes its empty output, so its result is lost.

```bash faulty
[ -f a ] | [ -f b ]
```

Write instead:

```bash
[ -f a ] || [ -f b ]
```
";

fn background(cx: &mut Checker<'_>, node: &SyntaxNode) -> Option<()> {
    let last = match Background(node.clone()).command()? {
        Command::AndOr(list) => list.rest().last()?.2,
        command => command,
    };
    if is_test_command(cx, &last) {
        cx.warn(
            Rule::MistypedJoiner,
            node.last_token()?.text_range(),
            "this runs the test in the background",
        )
        .help("write &&");
    }
    None
}

fn pipe(cx: &mut Checker<'_>, stages: &[Stage<'_>]) -> Option<()> {
    let test = stages[..stages.len() - 1].iter().find(|it| {
        is_test_command(cx, &it.command)
            && (it.name() != "[" || it.call.is_some_and(|it| it.has_word("]")))
    })?;
    cx.warn(
        Rule::MistypedJoiner,
        test.command.range(),
        "this test is piped, so its result is lost",
    )
    .help("write ||");
    None
}
