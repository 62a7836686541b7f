//! The `overwritten-status` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "overwritten-status",
    shellcheck: &[2319, 2320],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Token(K::SimpleVar, check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
`$?` after `echo`, `printf` or a test, which have replaced the status that was wanted.

Every command sets `$?`. Save it in a variable at once.

```bash faulty
make
echo "make has finished"
exit $?
```

Write instead:

```bash
make
status=$?
echo "make has finished"
exit $status
```
"#;

fn check(cx: &mut Checker<'_>, token: &SyntaxToken) -> Option<()> {
    if token.text() != "$?" {
        return None;
    }
    let source = status_source(&token.parent()?)?;
    let node = source.element().into_node()?;
    if let Some(call) = cx.call_of(&source).filter(|it| is_among(it.standard_name(), "echo printf"))
    {
        // Writing to a file can fail, and that is worth a check. So is `echo; exit $?`.
        let line_end = source.range().end();
        let is_idiom = cx.text(TextRange::new(line_end, token.text_range().start().max(line_end)))
            == "; exit ";
        let is_to_file = call.node.redirects().any(|it| it.op() != Some(RedirectOp::DupWrite));
        cx.warn_or_doubt(
            Rule::OverwrittenStatus,
            !is_to_file && !is_idiom && !is_tested(&node),
            token.text_range(),
            format!("this is the status of the {} before it", call.name),
        )
        .help("save $? in a variable first");
    } else if is_test_command(cx, &source) && is_tested(&node) {
        let is_reread = cx.text(source.range()).contains("$?");
        cx.warn_or_doubt(
            Rule::OverwrittenStatus,
            is_reread,
            token.text_range(),
            "this is the status of the test before it",
        )
        .help("save $? in a variable first");
    }
    None
}
