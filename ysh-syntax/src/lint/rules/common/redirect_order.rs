//! The `redirect-order` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "redirect-order",
    shellcheck: &[2069],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Redirects(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
`2>&1` before the redirect of standard output.

Redirects apply from left to right, so errors go where standard output went before.

```bash faulty
date 2>&1 >date.log
```

Write instead:

```bash
date >date.log 2>&1
```
";

fn check(cx: &mut Checker<'_>, redirects: &Redirects<'_>) -> Option<()> {
    let (copy, later) =
        redirects.list.split_first().filter(|it| cx.source.slice(it.0.range()) == b"2>&1")?;
    let is_to_file = |it: &Redirect| {
        descriptors(it) == [1] && matches!(it.op(), Some(RedirectOp::Write | RedirectOp::Append))
    };
    // In a pipeline or a substitution, this is how standard error alone is captured.
    let is_captured = || {
        redirects.node.ancestors().any(|it| {
            matches!(
                it.kind(),
                K::Pipeline | K::CommandSub | K::Backtick | K::ProcessSub | K::CommandSplice
            )
        })
    };
    if later.iter().any(is_to_file)
        && !later.iter().any(|it| descriptors(it) == [2])
        && !is_captured()
    {
        cx.warn(
            Rule::RedirectOrder,
            copy.range(),
            "errors still go to the old standard output, not to the file",
        )
        .help("put 2>&1 after the other redirect");
    }
    None
}
