//! The `read-backslash` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "read-backslash",
    shellcheck: &[2162],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Command("read", check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A `while read` loop without `-r`.

`read` then removes backslashes from the data, and joins a line that ends in one to the next. A
`read` outside the test of a loop is reported only when the rule is selected.

```bash faulty
while read line; do
  echo "$line"
done
```

Write instead:

```bash
while read -r line; do
  echo "$line"
done
```
"#;

fn check(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let only_polls = call.value_of("-t").is_some_and(|it| it.str() == "0");
    if call.has_flag('r') || only_polls || call.args.iter().any(|arg| arg.str().starts_with("--")) {
        return None;
    }
    let is_loop_test =
        call.node.syntax().ancestors().nth(2)?.kind() == K::While && is_tested(call.node.syntax());
    let edit = Edit::replace(TextRange::empty(call.name_range.end()), " -r");
    cx.warn_or_doubt(
        Rule::ReadBackslash,
        is_loop_test,
        call.name_range,
        "without -r, read drops backslashes and joins lines",
    )
    .help("write read -r")
    .fix("Add -r", vec![edit], Trust::Guess);
    None
}
