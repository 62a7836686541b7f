//! The `read-backslash` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "read-backslash",
    shellcheck: &[2162],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Command("read", read)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A `while read` loop without `-r`.

`read` then removes backslashes from the data, and joins a line that ends in one to the next.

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

/// `while read line`, which drops the backslashes in its input.
fn read(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let is_loop_test =
        call.node.syntax().ancestors().nth(2)?.kind() == K::While && is_tested(call.node.syntax());
    if is_loop_test
        && !call.has_flag('r')
        && !call.args.iter().any(|arg| arg.str().starts_with("--"))
    {
        let edit = Edit::replace(TextRange::empty(call.name_range.end()), " -r");
        cx.warn(
            Rule::ReadBackslash,
            call.name_range,
            "without -r, read drops backslashes and joins lines",
        )
        .help("write read -r")
        .fix("Add -r", vec![edit], Trust::Guess);
    }
    None
}
