//! The `quoted-regex` rule.

use crate::lint::rules::prelude::*;
use crate::lint::rules::ysh::unknown_capture::note_match;

pub const RULE: Definition = Definition {
    code: "quoted-regex",
    shellcheck: &[2076],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Test(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A regex in quotes after `=~`.

Quoted characters match themselves.

A quoted variable, or text with only a `.` or a `|`, is reported only when the rule is selected.

```bash faulty
if [[ $1 =~ "^[0-9]+$" ]]; then echo number; fi
```

Write instead:

```bash
if [[ $1 =~ ^[0-9]+$ ]]; then echo number; fi
```
"#;

fn check(cx: &mut Checker<'_>, test: &Test) -> Option<()> {
    if test.op != "=~" || !test.is_double {
        return None;
    }
    note_match(cx, test.op_range.start(), None);
    let (word, text) = (&test.right, &test.right.text);
    if word.bare.chars().all(|it| it == QUOTED)
        && matches!(cx.source.slice(word.range), [b'"' | b'\'', ..])
        && text.contains(['[', ']', '*', '.', '+', '(', ')', '|', '^', '$', HOLE])
    {
        let is_likely = word.is_constant()
            && text.len() > 1
            && (text.starts_with('^')
                || text.ends_with('$')
                || [".*", "]+", "]*"].iter().any(|it| text.contains(it)));
        cx.warn_or_doubt(
            Rule::QuotedRegex,
            is_likely,
            word.range,
            "in quotes, this is matched as plain text",
        )
        .help("leave out the quotes, or put the pattern in a variable");
    }
    None
}
