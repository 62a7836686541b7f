//! The `printf-arguments` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "printf-arguments",
    shellcheck: &[2059, 2182, 2183],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Command("printf", printf)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A `printf` format that does not fit its values.

Missing values print as nothing, extra ones repeat the format, and a `%` in a value that is part of
the format garbles the output.

A variable in the format, other than an argument of the script, is reported only when the rule is
selected.

```bash faulty
printf '%s: %s\n' "$1"
```

Write instead:

```bash
printf '%s: %s\n' "$1" "$2"
```
"#;

fn printf(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let (format, values) = call.operands(&["-v"]).split_first()?;
    let Some(text) = &format.text else {
        let word = cx.spell_arg(format);
        let is_input = |piece: &&Piece| match &piece.part {
            WordPart::SimpleVar(var) => matches!(var.parameter(), Parameter::Positional(1..)),
            _ => false,
        };
        let input = word.pieces.iter().find(is_input);
        let piece = input.or(word.pieces.iter().find(|it| it.is_variable() || it.is_command()));
        let piece = piece.filter(|_| values.is_empty() || !word.text.contains('%'))?;
        let message = "a % or a backslash in this value is read as part of the format";
        cx.warn_or_doubt(
            Rule::PrintfArguments,
            input.is_some() && values.is_empty(),
            piece.range(),
            message,
        )
        .help("put %s in the format, and pass the value after it");
        return None;
    };
    let wanted = conversions(text)?;
    let splits = cx.model.settings.splits_words();
    if wanted == 0 && !values.is_empty() {
        cx.warn(
            Rule::PrintfArguments,
            format.range(),
            "the format takes no values, so the words after it are lost",
        );
        return None;
    }
    let given =
        values.iter().all(|value| value.is_one_word(cx.source, splits)).then_some(values.len())?;
    let is_padding = given == 0 && text.contains(|it: char| it.is_ascii_digit());
    if !given.is_multiple_of(wanted) || given == 0 && wanted > 0 && !is_padding {
        let message = format!("the format takes {}, but gets {given}", counted(wanted, "value"));
        cx.warn(Rule::PrintfArguments, format.range(), message);
    }
    None
}

/// How many values a `printf` format takes, unless it has conversions whose value is optional.
fn conversions(format: &str) -> Option<usize> {
    let (mut count, mut letters) = (0, format.chars());
    while letters.any(|letter| letter == '%') {
        let conversion = letters.find(|&letter| {
            count += usize::from(letter == '*');
            !"-+ #0123456789.*'lhjztL".contains(letter)
        });
        match conversion? {
            '%' => {}
            // A time is optional when it comes last.
            '(' => {
                letters.find(|&letter| letter == ')')?;
                if !letters.as_str().contains('%') {
                    return None;
                }
                count += 1;
            }
            '$' => return None,
            _ => count += 1,
        }
    }
    Some(count)
}
