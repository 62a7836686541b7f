//! The `lone-redirect` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "lone-redirect",
    shellcheck: &[2188, 2189],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Redirects(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A redirect with no command.

It usually belongs to the line above. `>file` alone empties a file, which `: >file` says more
plainly, and is reported only when the rule is selected.

```bash faulty
printf 'a\n' | >list
```

Write instead:

```bash
printf 'a\n' >list
```
";

fn check(cx: &mut Checker<'_>, redirects: &Redirects<'_>) -> Option<()> {
    redirects
        .call
        .filter(|call| call.node.name().is_none() && call.node.assignments().next().is_none())?;
    let first = redirects.list.first()?;
    let is_piped = parent_kind(&redirects.node) == Some(K::Pipeline);
    let is_read = first.op() == Some(RedirectOp::Read)
        && matches!(redirects.node.ancestors().nth(2)?.kind(), K::CommandSub | K::Backtick);
    if !is_read {
        cx.warn_or_doubt(
            Rule::LoneRedirect,
            is_piped,
            first.range(),
            "this redirect has no command",
        )
        .help("move it to its command, or write : before it");
    }
    None
}
