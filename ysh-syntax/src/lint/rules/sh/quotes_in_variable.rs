//! The `quotes-in-variable` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "quotes-in-variable",
    shellcheck: &[2089, 2090],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Word(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
Quotes inside a variable that is later split into arguments.

Quotes that come out of an expansion are plain text, so they group nothing and reach the command. An
array keeps each argument whole.

```bash faulty
flags='-name "a b"'
# shellcheck disable=SC2086
find . $flags
```

Write instead:

```bash
flags=(-name "a b")
find . "${flags[@]}"
```
"#;

fn check(cx: &mut Checker<'_>, word: &Spelt) -> Option<()> {
    for piece in word.pieces.iter().filter(|it| !it.is_quoted && it.is_variable()) {
        let Some((name, range)) = piece.plain_name() else { continue };
        if word.place() != Place::Command || is_among(word.call(cx)?.program(), "eval ssh su") {
            return None;
        }
        let writes = &cx.model.named_at(range.start())?.writes;
        let before = &writes[..writes.partition_point(|write| write.range.start() < range.start())];
        for write in before.iter().rev().take(8) {
            let (Value::Word(value) | Value::Appended(value)) = &write.value else { break };
            if has_quoting(&cx.spell(value).text) {
                let is_likely = word.call(cx)?.name != "echo";
                cx.warn_or_doubt(
                    Rule::QuotesInVariable,
                    is_likely,
                    value.range(),
                    format!("these inner quotes are plain text when ${name} is expanded"),
                )
                .help("use an array");
                cx.warn_or_doubt(
                    Rule::QuotesInVariable,
                    is_likely,
                    piece.range(),
                    format!("the quotes inside '{name}' group nothing here"),
                )
                .help("use an array");
                break;
            }
            if matches!(write.value, Value::Word(_)) && !cx.text(value.range()).contains(&name) {
                break;
            }
        }
    }
    None
}

fn has_quoting(text: &str) -> bool {
    text.contains('"')
        || text.contains("\\ ")
        || text.starts_with('\'')
        || [" '", "='"].iter().any(|it| text.contains(it))
}
