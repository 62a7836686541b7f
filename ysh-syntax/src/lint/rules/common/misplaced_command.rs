//! The `misplaced-command` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "misplaced-command",
    shellcheck: &[2104, 2105, 2106, 2168],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[
        Check::Command("break continue", outside_loop),
        Check::Command("break continue", in_subshell),
        Check::Command("local", outside_function),
    ],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
`break` or `continue` outside a loop, or `local` outside a function.

A function cannot leave the loop of its caller, so the command fails or does nothing.

```bash faulty
check() {
  [ -f "$1" ] || continue
  wc -l "$1"
}
```

Write instead:

```bash
check() {
  [ -f "$1" ] || return
  wc -l "$1"
}
```
"#;

fn outside_function(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    if call.scope == ScopeId::FILE && cx.model.settings.has_shebang {
        cx.warn(Rule::MisplacedCommand, call.name_range, "local is not inside a function");
    }
    None
}

fn outside_loop(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    // A block or a sourced file may be run by a loop elsewhere.
    let is_in_block = call
        .node
        .syntax()
        .ancestors()
        .skip(1)
        .any(|it| matches!(it.kind(), K::BlockExpr | K::SimpleCommand));
    let may_be_sourced =
        call.scope == ScopeId::FILE && !cx.model.settings.has_shebang && !cx.model.settings.is_ysh;
    if !is_in_loop(call.node.syntax()) && !is_in_block && !may_be_sourced {
        let help = if call.scope == ScopeId::FILE {
            "use exit to end the script"
        } else {
            "use return to leave a function"
        };
        cx.warn(
            Rule::MisplacedCommand,
            call.name_range,
            format!("{} is not inside a loop", call.name),
        )
        .help(help);
    }
    None
}

fn in_subshell(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let node = call.node.syntax();
    let forks = |it: &SyntaxNode| match it.kind() {
        K::Pipeline => Pipeline(it.clone()).commands().count() > 1,
        kind => matches!(kind, K::Subshell | K::CommandSub | K::Backtick | K::Background),
    };
    if is_in_loop(node)
        && !cx.model.settings.is_ysh
        && node.ancestors().take_while(|it| !is_loop(it)).any(|it| forks(&it))
    {
        cx.warn(
            Rule::MisplacedCommand,
            call.name_range,
            format!("{} leaves only the subshell, not the loop", call.name),
        );
    }
    None
}
