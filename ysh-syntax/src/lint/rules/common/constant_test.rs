//! The `constant-test` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "constant-test",
    shellcheck: &[2050, 2070, 2077, 2078, 2157],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A test whose result is always the same.

The usual causes are a missing `$`, no spaces around `=`, and in YSH `===` between a Str and a
number.

```bash faulty
if [ "$1"="yes" ]; then echo agreed; fi
```

Write instead:

```bash
if [ "$1" = "yes" ]; then echo agreed; fi
```
"#;

/// Whether the word has text of its own, so that it is never empty.
fn has_text(cx: &Checker<'_>, word: &Word) -> bool {
    let is_text = |part: &WordPart| part.constant(cx.source).is_some_and(|text| !text.is_empty());
    word.parts().any(|part| match &part {
        WordPart::DoubleQuoted(string) => string.parts().any(|part| is_text(&part)),
        _ => is_text(&part),
    })
}

pub fn lone_operand(cx: &mut Checker<'_>, word: &Word) -> Option<()> {
    let is_operator = |part: &WordPart| matches!(part, WordPart::Literal(it) if it.value(cx.source).contains(&b'='));
    if let Some(glued) = word.parts().find(is_operator) {
        let text = cx.text(glued.range());
        let finding = cx.warn(
            Rule::ConstantTest,
            word.range(),
            "without spaces around the =, this is one word and always true",
        );
        if matches!(&*text, "=" | "==" | "!=") {
            finding.fix(
                "Add spaces",
                vec![Edit::replace(glued.range(), format!(" {text} "))],
                Trust::Guess,
            );
        }
    } else if word.literal(cx.source).is_some_and(|it| &*it == b"false" || &*it == b"0") {
        cx.warn(Rule::ConstantTest, word.range(), "any text is true, even this");
    }
    None
}

pub fn emptiness(cx: &mut Checker<'_>, word: &Word) -> Option<()> {
    // A template's `@NAME@` is replaced before the script is installed.
    if has_text(cx, word)
        && word.literal(cx.source).is_some_and(|it| is_identifier(&String::from_utf8_lossy(&it)))
    {
        cx.warn(Rule::ConstantTest, word.range(), "this text is never empty")
            .help("a variable needs its $");
    }
    None
}
