//! The `expr-arguments` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "expr-arguments",
    shellcheck: &[2304, 2305, 2306, 2307],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Command("expr", check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
Arguments of `expr` that the shell expands, or that are joined into one.

Each number and operator must be a word of its own, and `*` and regexes need quotes.

```bash faulty
expr 2 * 3
```

Write instead:

```bash
echo $((2 * 3))
```
";

fn check(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    for arg in &call.args {
        let word = cx.spell_arg(arg);
        if word.has_glob() {
            cx.warn(
                Rule::ExprArguments,
                word.range,
                "the shell expands this to file names before expr sees it",
            )
            .help("put it in quotes");
        } else if call.args.len() == 1
            && word.text.contains([' ', '+', '*'])
            && !word.bare.contains(HOLE)
        {
            cx.warn(
                Rule::ExprArguments,
                word.range,
                "expr takes this as one string, and prints it",
            )
            .help("pass each number and operator as a word of its own");
        }
    }
    None
}
