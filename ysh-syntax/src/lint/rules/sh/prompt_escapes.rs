//! The `prompt-escapes` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "prompt-escapes",
    shellcheck: &[2025],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Word(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A colour code in `PS1` that is not between `\[` and `\]`.

The shell then counts it as text, and long command lines wrap in the wrong place.

```bash faulty
PS1='\e[1m\w\e[0m '
```

Write instead:

```bash
PS1='\[\e[1m\]\w\[\e[0m\] '
```
";

fn check(cx: &mut Checker<'_>, word: &Spelt) -> Option<()> {
    word.assigned_to().filter(|name| name.text() == "PS1")?;
    let mut pieces = word.text.split("\\[");
    let first = pieces.next();
    let mut counted =
        first.into_iter().chain(pieces.filter_map(|it| Some(it.split_once("\\]")?.1)));
    if counted.any(|text| {
        ["\\e[", "\\033[", "\\x1b[", "\\x1B[", "\x1b["].iter().any(|it| text.contains(it))
    }) {
        cx.warn(
            Rule::PromptEscapes,
            word.range,
            "this escape sequence is counted in the width of the prompt",
        )
        .help("put it between \\[ and \\]");
    }
    None
}
