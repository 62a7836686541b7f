//! The `glob-as-regex` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "glob-as-regex",
    shellcheck: &[2022, 2049, 2063],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Test(test), Check::Command("grep egrep zgrep", grep)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A glob where a regex is wanted.

In a regex, `*` repeats the character before it, and `.*` is any text. `name*`, which also matches
`nam`, is reported only when the rule is selected.

```bash faulty
grep '*.txt' list
```

Write instead:

```bash
grep '\.txt$' list
```
";

fn test(cx: &mut Checker<'_>, test: &Test) -> Option<()> {
    if test.op == "=~" && (test.right.bare.starts_with('*') || is_plain_glob(&test.right.bare)) {
        cx.warn_or_doubt(
            Rule::GlobAsRegex,
            test.right.bare.starts_with('*'),
            test.right.range,
            "=~ takes a regex, and this is a glob",
        )
        .help("use == to match a glob");
    }
    None
}

fn grep(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let pattern =
        grep_pattern(call).filter(|_| !call.has_flag('F') && !call.has_word("--fixed-strings"))?;
    let text = cx.spell_arg(pattern).text;
    if text.starts_with('*') && text.len() > 1 || is_plain_glob(&text) {
        cx.warn_or_doubt(
            Rule::GlobAsRegex,
            text.starts_with('*') && !text.starts_with("* "),
            pattern.range(),
            "grep takes a regex, and this is a glob",
        )
        .help("write .* for any text");
    }
    None
}

/// Whether it is only letters and stars, such as `name*` or `a*z`.
fn is_plain_glob(text: &str) -> bool {
    text.contains('*')
        && text.starts_with(char::is_alphanumeric)
        && text.chars().all(|it| it.is_alphanumeric() || "*_".contains(it))
}
