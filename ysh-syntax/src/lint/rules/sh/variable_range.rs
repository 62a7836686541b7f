//! The `variable-range` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "variable-range",
    shellcheck: &[2051, 2175],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Word(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A variable in a brace range such as `{1..$n}`.

bash expands braces before variables, so the word stays as it is.

```bash faulty
for i in {1..$#}; do echo "$i"; done
```

Write instead:

```bash
for ((i = 1; i <= $#; i++)); do echo "$i"; done
```
"#;

fn check(cx: &mut Checker<'_>, word: &Spelt) -> Option<()> {
    let (from, to) = word.brace_expansion()?.split_once("..")?;
    let is_bound = |it: &str| {
        it.trim_matches([HOLE, QUOTED, '-', '.']).bytes().all(|byte| byte.is_ascii_digit())
    };
    let is_computed =
        !word.is_constant() && [from, to].iter().any(|it| it.contains([HOLE, QUOTED]));
    if is_computed && is_bound(from) && is_bound(to) && cx.model.settings.shell != Some(Shell::Ksh)
    {
        let is_evaluated = word.call(cx).is_some_and(|call| call.name == "eval");
        cx.warn_or_doubt(
            Rule::VariableRange,
            !is_evaluated,
            word.range,
            "braces are expanded before variables, so this is no range",
        )
        .help("use for (( )) or seq");
    }
    None
}
