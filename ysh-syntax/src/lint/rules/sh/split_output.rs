//! The `split-output` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "split-output",
    shellcheck: &[2207],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Word(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
An array filled by splitting the output of a command.

The output is split at every space, and each piece is expanded as a glob. `mapfile` keeps lines
whole. Completions, the output of `seq`, and any in a script that sets `IFS`, is reported only when
the rule is selected.

```bash faulty
files=($(git ls-files))
echo "${files[@]}"
```

Write instead:

```bash
mapfile -t files < <(git ls-files)
echo "${files[@]}"
```
"#;

fn check(cx: &mut Checker<'_>, word: &Spelt) -> Option<()> {
    let piece = word.pieces.iter().find(|it| it.is_command() && !it.is_quoted)?;
    if parent_kind(&word.node) == Some(K::ArrayLiteral) {
        let is_for_words = cx.text(piece.range()).contains("compgen")
            || content(cx, &piece.part, false, 0) == Content::Plain;
        let is_reply =
            Assignment::cast(word.node.parent()?.parent()?)?.name()?.text() == "COMPREPLY";
        let sets_ifs = cx.model.find("IFS", cx.model.scope_at(word.range.start())).is_some();
        cx.warn_or_doubt(
            Rule::SplitOutput,
            !is_for_words && !is_reply && !sets_ifs,
            piece.range(),
            "this output is split at spaces and expanded as a glob",
        )
        .help("use mapfile -t for lines, or read -ra for words");
    }
    None
}
