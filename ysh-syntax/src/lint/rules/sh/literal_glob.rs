//! The `literal-glob` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "literal-glob",
    shellcheck: &[2125],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Word(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A glob or braces in an assignment, where they are not expanded.

The variable holds the pattern itself. An array holds the matches, and quotes show that the pattern
is meant.

```bash faulty
files=*.txt
echo "$files"
```

Write instead:

```bash
files=(*.txt)
echo "${files[@]}"
```
"#;

fn check(cx: &mut Checker<'_>, word: &Spelt) -> Option<()> {
    if (word.has_glob() || word.brace_expansion().is_some())
        && parent_kind(&word.node) == Some(K::Assignment)
    {
        let is_likely = word.bare.contains("*.")
            || word.bare.contains("/*")
            || word.brace_expansion().is_some();
        cx.warn_or_doubt(
            Rule::LiteralGlob,
            is_likely,
            word.range,
            "an assignment does not expand globs or braces",
        )
        .help("use an array, or quote the pattern");
    }
    None
}
