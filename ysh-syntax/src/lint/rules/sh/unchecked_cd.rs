//! The `unchecked-cd` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "unchecked-cd",
    shellcheck: &[2164],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Command("cd pushd popd", unchecked_cd)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
In sh, a `cd` or `pushd` whose failure goes unnoticed.

The commands after it would run in the wrong folder. A script under `set -e` is left out.

`popd`, and a `cd` that ends a function, are reported only when the rule is selected.

```bash faulty
cd build
make clean
```

Write instead:

```bash
cd build || exit
make clean
```
";

fn unchecked_cd(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let node = call.node.syntax();
    let target = call.operands(&[]).first();
    let cannot_fail = target.is_some_and(|it| {
        !it.str().is_empty() && it.str().split('/').all(|part| matches!(part, "" | "." | ".."))
    });
    if cx.model.settings.is_ever_on("errexit")
        || cannot_fail
        || call.node.block().is_some()
        || call.name == "pushd" && (target.is_none() || call.has_flag('n'))
        || call.name == "popd" && call.has_flag('n')
        || is_tested(node)
        || next_reads_status(cx, node)
    {
        return None;
    }
    let leave = if call.scope == ScopeId::FILE { "exit" } else { "return" };
    let end = TextRange::empty(call.node.range().end());
    let stands_alone = node.parent().is_some_and(|parent| parent.kind() == K::CommandList);
    // `exit` in a sourced file would end the user's shell.
    let is_safe = stands_alone && (call.scope != ScopeId::FILE || cx.model.settings.has_shebang);
    let message = format!("if {} fails, the script carries on in the wrong folder", call.name);
    cx.warn_or_doubt(
        Rule::UncheckedCd,
        call.name != "popd" && !is_result_of_function(node),
        call.name_range,
        message,
    )
    .help(format!("add || {leave}"))
    .fix(
        format!("Add || {leave}"),
        vec![Edit::replace(end, format!(" || {leave}"))],
        Trust::Intended.when(is_safe),
    );
    None
}
