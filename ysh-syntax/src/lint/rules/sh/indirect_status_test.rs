//! The `indirect-status-test` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "indirect-status-test",
    shellcheck: &[2181],
    kind: Kind::Taste,
    dialects: Dialects::Sh,
    checks: &[
        Check::Test(test),
        Check::Node(&[K::ArithCommand], |cx, node| {
            arithmetic(cx, &ast::ArithCommand(node.clone()))
        }),
    ],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A comparison of `$?` with zero.

`if` can test the command itself, which also works under `set -e`.

```bash faulty
make
if [ $? -ne 0 ]; then exit 1; fi
```

Write instead:

```bash
if ! make; then exit 1; fi
```
";

fn test(cx: &mut Checker<'_>, test: &Test) -> Option<()> {
    let status = test
        .operands()
        .find(|it| it.lone().and_then(Piece::plain_name).is_some_and(|it| it.0 == "?"))?;
    let holder = status.node.parent()?;
    let is_alone = if test.is_double {
        parent_kind(&holder) == Some(K::CondCommand)
    } else {
        status.call(cx)?.args.iter().filter(|it| it.str() != "!").count() <= 4
    };
    if is_alone && test.operands().any(|it| it.text == "0") {
        report(cx, &holder, status.range);
    }
    None
}

fn arithmetic(cx: &mut Checker<'_>, node: &ArithCommand) -> Option<()> {
    let arith = node.arith()?;
    if is_among(&cx.text(arith.range()).replace(' ', ""), "$? !$? $?==0 $?!=0 $?>0") {
        report(cx, node.syntax(), arith.range());
    }
    None
}

fn report(cx: &mut Checker<'_>, node: &SyntaxNode, range: TextRange) {
    // At the start of a function, it is the status from before the call.
    let is_nested = node
        .ancestors()
        .take_while(|it| it.kind() != K::Function)
        .any(|it| is_loop(&it) || it.kind() == K::CaseArm);
    if is_nested
        || status_source(node).is_some()
        || cx.model.scope_at(range.start()) == ScopeId::FILE
    {
        cx.warn(Rule::IndirectStatusTest, range, "this tests the last command by way of $?")
            .help("write if command; or if ! command;");
    }
}
