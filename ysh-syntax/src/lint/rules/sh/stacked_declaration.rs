//! The `stacked-declaration` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "stacked-declaration",
    shellcheck: &[2316],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Command("local declare typeset export readonly", check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
`local readonly x` and the like, which declare a variable named `readonly`.

Only the first word is a command. Flags such as `-r` and `-x` add the other attributes.

```bash faulty
export readonly LIMIT=3
```

Write instead:

```bash
declare -rx LIMIT=3
```
";

fn check(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let word = call
        .args
        .iter()
        .find(|arg| is_among(&cx.text(arg.range()), "local declare typeset export readonly"))?;
    cx.warn(
        Rule::StackedDeclaration,
        word.range(),
        format!("this declares a variable named '{}'", word.str()),
    )
    .help("use a flag such as -r or -x, or a second command");
    None
}
