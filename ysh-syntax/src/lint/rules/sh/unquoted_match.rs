//! The `unquoted-match` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "unquoted-match",
    shellcheck: &[2053, 2254, 2295],
    kind: Kind::Taste,
    dialects: Dialects::Sh,
    checks: &[Check::Word(word), Check::Test(test)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
An unquoted variable where it is matched as a pattern.

After `==` in `[[ ]]`, in a `case` pattern and in `${x#pattern}`, any `*` or `?` in the value is a
wildcard. Quotes make it plain text.

```bash faulty
[[ $1 == $2 ]] && echo same
```

Write instead:

```bash
[[ $1 == "$2" ]] && echo same
```
"#;

fn word(cx: &mut Checker<'_>, word: &Spelt) -> Option<()> {
    if !word.bare.contains(HOLE) {
        return None;
    }
    let is_stripped = || {
        BracedVar::cast(word.node.parent()?).filter(|it| matches!(it.op(), Some(VarOp::Strip(..))))
    };
    if word.place() == Place::CasePattern && !word.has_glob() || is_stripped().is_some() {
        report(cx, word);
    }
    None
}

fn test(cx: &mut Checker<'_>, test: &Test) -> Option<()> {
    if test.is_double && test.is_equality() && test.right.lone().is_some_and(Piece::is_variable) {
        report(cx, &test.right);
    }
    None
}

fn report(cx: &mut Checker<'_>, word: &Spelt) {
    for piece in
        word.pieces.iter().filter(|it| !it.is_quoted && (it.is_variable() || it.is_command()))
    {
        if !cx.text(piece.range()).starts_with("${#")
            && !piece.plain_name().is_some_and(|it| is_among(&it.0, "# ? $ !"))
        {
            cx.warn(
                Rule::UnquotedMatch,
                piece.range(),
                format!("{} is matched as a pattern", cx.excerpt(piece.range())),
            )
            .help("quote it to match it as text")
            .fix(
                "Add double quotes",
                Edit::wrap(piece.range(), "\"", "\""),
                Trust::Guess,
            );
        }
    }
}
