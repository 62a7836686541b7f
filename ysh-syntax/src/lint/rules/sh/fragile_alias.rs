//! The `fragile-alias` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "fragile-alias",
    shellcheck: &[2139, 2142, 2262, 2263],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Command("alias", check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
An alias that takes arguments, expands too soon, or is used before it exists.

An alias has no `$1`, and takes effect only after the whole command that defines it has been read. A
function has neither limit. Expansions in double quotes are reported only when the rule is selected.

```bash faulty
alias greet='echo "hello $1"'
```

Write instead:

```bash
greet() { echo "hello $1"; }
```
"#;

/// How many later commands are searched for a use.
const MAX_CALLS: usize = 256;

fn check(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    for arg in &call.args {
        let word = cx.spell_arg(arg);
        let Some((name, value)) = word.text.split_once('=') else { continue };
        if value
            .split('$')
            .skip(1)
            .any(|it| it.trim_start_matches('{').starts_with(['1', '2', '3', '@', '*']))
        {
            cx.warn_or_doubt(
                Rule::FragileAlias,
                !value.contains("()") && !value.contains("awk") && !value.contains(" -c"),
                word.range,
                "an alias has no arguments of its own",
            )
            .help("define a function");
        } else if value.contains(HOLE) {
            cx.doubt(
                Rule::FragileAlias,
                word.range,
                "this is expanded when the alias is defined, not when it is used",
            )
            .help("use single quotes");
        }
        let top = call
            .node
            .syntax()
            .ancestors()
            .find(|it| it.ancestors().nth(2).is_some_and(|it| it.kind() == K::Root))?
            .text_range();
        let line = cx.source.line_of(top.end());
        let later = &cx.model.calls[cx
            .model
            .calls
            .partition_point(|it| it.name_range.start() <= call.name_range.start())..];
        let mut unit = later
            .iter()
            .take(MAX_CALLS)
            .take_while(|it| cx.source.line_of(it.name_range.start()) <= line);
        if let Some(early) = unit.find(|it| !it.is_prefixed && cx.text(it.name_range) == name) {
            cx.warn_or_doubt(
                Rule::FragileAlias,
                !is_common_program(name),
                early.name_range,
                format!("this is read before the alias '{name}' exists"),
            )
            .help("define a function");
        }
    }
    None
}
