//! The `ignored-negation` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "ignored-negation",
    shellcheck: &[2251, 2314, 2315],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Node(&[K::Pipeline], |cx, node| check(cx, &ast::Pipeline(node.clone())))],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
`! command` on its own under `set -e`.

`set -e` never acts on a negated command, so the line checks nothing.

```bash faulty
set -e
! grep -q error log
echo clean
```

Write instead:

```bash
set -e
if grep -q error log; then exit 1; fi
echo clean
```
";

fn check(cx: &mut Checker<'_>, pipeline: &Pipeline) -> Option<()> {
    let node = pipeline.syntax();
    if pipeline.is_negated()
        && cx.model.settings.is_ever_on("errexit")
        && parent_kind(node) == Some(K::CommandList)
        && is_ignored(node)
        && !next_reads_status(cx, node)
    {
        cx.warn(
            Rule::IgnoredNegation,
            inside(pipeline.range(), 0, 1),
            "set -e ignores a command after !",
        )
        .help("add || exit 1, or write || true to ignore a failure");
    }
    None
}

/// Whether the status is neither tested nor that of a function or of the script.
fn is_ignored(node: &SyntaxNode) -> bool {
    let is_last =
        |it: &SyntaxNode| parent_kind(it) != Some(K::CommandList) || next_command(it).is_none();
    let mut holders = node
        .ancestors()
        .take_while(|it| !matches!(it.kind(), K::Function | K::Subshell | K::CommandSub));
    !is_tested(node) && holders.any(|it| !is_last(&it) || is_loop(&it))
}
