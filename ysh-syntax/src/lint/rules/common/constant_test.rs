//! The `constant-test` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "constant-test",
    shellcheck: &[2050, 2070, 2077, 2078, 2157, 2158, 2159, 2160, 2161, 2193, 2194],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[
        Check::Test(test),
        Check::Node(&[K::Case], |cx, node| case(cx, &ast::Case(node.clone()))),
    ],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A test whose result is always the same.

The usual causes are a missing `$`, no spaces around `=`, `[ -n $x ]` without quotes, and in YSH
`===` between a Str and a number. Constants that may be deliberate or filled in from a template,
such as `[ true ]` and `[ yes = yes ]`, are reported only when the rule is selected.

```bash faulty
if [ "$1"="yes" ]; then echo agreed; fi
```

Write instead:

```bash
if [ "$1" = "yes" ]; then echo agreed; fi
```
"#;

fn test(cx: &mut Checker<'_>, test: &Test) -> Option<()> {
    let word = &test.right;
    match (&test.left, &*test.op) {
        (None, "") => lone_word(cx, word),
        (None, "-n" | "-z") if word.has_text() => {
            cx.warn_or_doubt(
                Rule::ConstantTest,
                is_identifier(&word.bare),
                word.range,
                "this text is never empty",
            )
            .help("a variable needs its $");
        }
        (None, "-n")
            if !test.is_double
                && word.bare == "\0"
                && cx.model.settings.splits_words()
                && content(cx, &word.lone()?.part, false, 0) != Content::Plain =>
        {
            cx.warn(
                Rule::ConstantTest,
                test.op_range,
                "without quotes around the operand, this is true even when it is empty",
            )
            .help("quote it, or use [[ ]]");
        }
        (Some(left), op) if !is_among(op, "-nt -ot -ef") => comparison(cx, test, left)?,
        _ => {}
    }
    None
}

fn lone_word(cx: &mut Checker<'_>, word: &Spelt) {
    if word.bare.contains('=') {
        let glued =
            word.pieces.iter().map(Piece::range).find(|&it| is_among(&cx.text(it), "= == !="));
        let edit = glued.map(|it| Edit::replace(it, format!(" {} ", cx.text(it))));
        let finding = cx.warn(
            Rule::ConstantTest,
            word.range,
            "without spaces around the =, this is one word and always true",
        );
        if let Some(edit) = edit {
            finding.fix("Add spaces", vec![edit], Trust::Guess);
        }
    } else if word.has_text()
        && !is_unary_operator(&word.bare)
        && !word.bare.starts_with("--")
        && word.bare != "!"
    {
        let is_likely = is_among(&word.bare, "false 0") || is_variable(cx, word);
        cx.warn_or_doubt(Rule::ConstantTest, is_likely, word.range, "any text is true, even this");
    }
}

fn comparison(cx: &mut Checker<'_>, test: &Test, left: &Spelt) -> Option<()> {
    let right = &test.right;
    if left.has_glob()
        || !test.is_double && right.has_glob()
        || test.operands().any(|it| it.bare.starts_with('~') || it.brace_expansion().is_some())
    {
        return None;
    }
    if left.is_constant() && right.is_constant() {
        // In `[[ ]]`, the operands of `-eq` are arithmetic, where a name is a variable.
        if !(test.is_double && test.is_numeric()) && (!right.has_glob() || is_variable(cx, left)) {
            let is_likely = is_variable(cx, left) && !test.is_numeric();
            let finding = cx.warn_or_doubt(
                Rule::ConstantTest,
                is_likely,
                left.range,
                "both sides of this test are constant",
            );
            if is_likely {
                finding.help(format!("write \"${}\" for the variable's value", left.text));
            }
        }
    } else if test.is_equality() {
        let pattern = if test.is_double { Glob::pattern(right)? } else { Glob::subject(right)? };
        if !Glob::subject(left)?.overlaps(&pattern) && !cx.model.settings.is_ever_on("nocasematch")
        {
            cx.warn(Rule::ConstantTest, left.range, "these two can never be equal")
                .help("compare the text around the expansions");
        }
    }
    None
}

fn case(cx: &mut Checker<'_>, case: &Case) -> Option<()> {
    let word = cx.spell(&case.word()?);
    if word.is_constant() && !word.bare.starts_with('~') {
        cx.warn_or_doubt(
            Rule::ConstantTest,
            is_variable(cx, &word),
            word.range,
            "this word is constant",
        )
        .help("a variable needs its $");
    }
    None
}

fn is_variable(cx: &Checker<'_>, word: &Spelt) -> bool {
    cx.model.find(&word.bare, cx.model.scope_at(word.range.start())).is_some()
}
