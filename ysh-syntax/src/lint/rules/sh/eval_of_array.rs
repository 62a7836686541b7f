//! The `eval-of-array` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "eval-of-array",
    shellcheck: &[2293, 2294],
    kind: Kind::Taste,
    dialects: Dialects::Sh,
    checks: &[Check::Command("eval", check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
`eval "$@"`, or `eval` of an array.

`eval` joins the items and splits them again, which loses what the array kept apart.

```bash faulty
eval "$@"
```

Write instead:

```bash
"$@"
```
"#;

fn check(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    for word in call.args.iter().map(|arg| cx.spell_arg(arg)).collect::<Vec<_>>() {
        if let Some(list) = word.list().filter(|it| !cx.text(it.range()).ends_with("@Q}")) {
            cx.warn(Rule::EvalOfArray, list.range(), "eval reads these items again as code")
                .help("leave out eval, or write * in place of @ if they are code");
        }
    }
    None
}
