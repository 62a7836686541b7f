//! The `useless-cat` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "useless-cat",
    shellcheck: &[2002],
    kind: Kind::Taste,
    dialects: Dialects::Sh,
    checks: &[Check::Pipeline(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
`cat file | command`.

A redirect does the same with one process fewer.

```bash faulty
cat list | sort
```

Write instead:

```bash
sort <list
```
";

fn check(cx: &mut Checker<'_>, stages: &[Stage<'_>]) -> Option<()> {
    let call = stages[0].call.filter(|call| call.program() == "cat")?;
    let file = only(call.args.iter())?;
    if file.is_one_word(cx.source, true) && !file.str().starts_with('-') {
        cx.warn(Rule::UselessCat, call.name_range, "this cat only passes one file on")
            .help("redirect the next command's input with <");
    }
    None
}
