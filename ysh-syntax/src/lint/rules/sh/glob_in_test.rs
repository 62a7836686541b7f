//! The `glob-in-test` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "glob-in-test",
    shellcheck: &[2144, 2200, 2201, 2202, 2203, 2245],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Test(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A glob or braces as the operand of a test.

In `[ ]` it breaks the test when it gives more than one word, and `[[ ]]` does not expand it at all.

```bash faulty
if [ -f ./*.log ]; then echo found; fi
```

Write instead:

```bash
for file in ./*.log; do
  if [ -f "$file" ]; then echo found; fi
done
```
"#;

fn check(cx: &mut Checker<'_>, test: &Test) -> Option<()> {
    let is_pattern =
        |word: &Spelt| word.range == test.right.range && (test.is_equality() || test.op == "=~");
    for word in test.operands().filter(|_| test.op != "-v") {
        let is_arithmetic = test.is_double && test.is_numeric();
        let what = if word.brace_expansion().is_some() && test.op != "=~" {
            "braces"
        } else if word.has_glob() && !is_pattern(word) && !is_arithmetic {
            "a glob"
        } else {
            continue;
        };
        let message = if test.is_double {
            format!("[[ ]] does not expand {what}")
        } else {
            format!("[ ] takes one word here, and {what} may give several")
        };
        cx.warn(Rule::GlobInTest, word.range, message).help("loop over the words with for");
    }
    None
}
