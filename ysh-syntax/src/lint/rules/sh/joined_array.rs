//! The `joined-array` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "joined-array",
    shellcheck: &[2124, 2145, 2198, 2199],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Word(word), Check::Test(test)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
`$@` or `${a[@]}` where only one word fits.

In `"a $@"` the text sticks to the first item and the others become words of their own. An
assignment or `[[ ]]` joins the items, and `[ ]` fails on them. `$*` joins them on purpose. The
harmless forms, in `eval`, assignments and `[[ ]]`, are reported only when the rule is selected.

```bash faulty
printf '%s\n' "failed: $@"
```

Write instead:

```bash
printf '%s\n' "failed: $*"
```
"#;

fn word(cx: &mut Checker<'_>, word: &Spelt) -> Option<()> {
    let list = word.list()?;
    let shown = cx.excerpt(list.range());
    match word.place() {
        Place::Value => {
            _ = cx
                .doubt(
                    Rule::JoinedArray,
                    list.range(),
                    format!("the items of {shown} are joined into one string"),
                )
                .help("use an array, or * in place of @")
        }
        Place::Command if word.pieces.len() > 1 => {
            let is_code = word.call(cx)?.name == "eval";
            cx.warn_or_doubt(
                Rule::JoinedArray,
                !is_code,
                list.range(),
                format!(
                    "the text beside {shown} sticks to one item, and the rest are separate words"
                ),
            )
            .help("use * in place of @, or make it a word of its own");
        }
        _ => {}
    }
    None
}

fn test(cx: &mut Checker<'_>, test: &Test) -> Option<()> {
    for list in test.operands().filter_map(Spelt::list) {
        let effect = if test.is_double {
            "is joined into one string"
        } else {
            "breaks the test unless it has exactly one item"
        };
        cx.warn_or_doubt(
            Rule::JoinedArray,
            !test.is_double,
            list.range(),
            format!("{} {effect}", cx.excerpt(list.range())),
        )
        .help("loop over the items, or use * in place of @");
    }
    None
}
