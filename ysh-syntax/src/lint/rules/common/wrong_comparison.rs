//! The `wrong-comparison` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "wrong-comparison",
    shellcheck: &[2065, 2071, 2072, 2073, 2075, 2081, 2122, 2130, 2170, 2309, 2330],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Test(test), Check::Command("[ test", redirect)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A test with the wrong operator for its operands.

`-eq` and its kin compare integers. `<` and `>` compare text in `[[ ]]`, and are redirects in `[ ]`,
which does not match patterns either.

A quoted number beside `<`, and an unknown name beside `-eq` in `[[ ]]`, are reported only when the
rule is selected.

```bash faulty
if [[ $# > 9 ]]; then echo many; fi
```

Write instead:

```bash
if [[ $# -gt 9 ]]; then echo many; fi
```
";

fn test(cx: &mut Checker<'_>, test: &Test) -> Option<()> {
    let left = test.left.as_ref()?;
    let is_fraction = |word: &&Spelt| {
        word.text
            .trim_start_matches('-')
            .split_once('.')
            .is_some_and(|(whole, part)| is_number(whole) && is_number(part))
    };
    match &*test.op {
        "<" | ">" | "<=" | ">=" => {
            let numeric = match &*test.op {
                "<" => "-lt",
                ">" => "-gt",
                "<=" => "-le",
                _ => "-ge",
            };
            if test.op.len() == 2 {
                cx.warn(Rule::WrongComparison, test.op_range, format!("a test has no {}", test.op))
                    .help(format!("use {numeric} for numbers"));
            } else if test.operands().any(|it| is_number(&it.text)) {
                let is_likely = test.operands().any(|it| is_number(&it.bare));
                cx.warn_or_doubt(
                    Rule::WrongComparison,
                    is_likely,
                    test.op_range,
                    format!("{} compares text, so 10 comes before 9", test.op),
                )
                .help(format!("use {numeric}"))
                .replace_with(numeric, Trust::Guess);
            } else if let Some(word) = test.operands().find(is_fraction) {
                cx.warn(
                    Rule::WrongComparison,
                    word.range,
                    format!("{} compares text, so 1.10 comes before 1.9", test.op),
                )
                .help("compare fractions with awk, and versions with sort -V");
            }
        }
        _ if test.is_numeric() => {
            for word in [left, &test.right].into_iter().filter(|it| {
                if it.is_constant() {
                    it.text.trim().parse::<i64>().is_err()
                } else {
                    !test.is_double && it.text.contains(char::is_alphabetic)
                }
            }) {
                let message = format!(
                    "{} compares integers, and '{}' is not one",
                    test.op,
                    cx.excerpt(word.range).trim_matches(['"', '\''])
                );
                // `[[ ]]` takes any arithmetic, so only a fraction is certainly wrong there.
                let is_likely = !test.is_double || is_fraction(&word);
                if is_likely
                    || is_identifier(&word.text)
                        && cx
                            .model
                            .find(&word.text, cx.model.scope_at(word.range.start()))
                            .is_none()
                {
                    cx.warn_or_doubt(Rule::WrongComparison, is_likely, word.range, message)
                        .help("compare text with = or !=");
                }
            }
        }
        _ if test.is_equality() && test.right.has_glob() => {
            if !test.is_double {
                cx.warn(Rule::WrongComparison, test.right.range, "[ ] does not match patterns")
                    .help("use [[ ]] or case");
            } else if cx.model.settings.shell == Some(Shell::Busybox) {
                cx.doubt(
                    Rule::WrongComparison,
                    test.right.range,
                    "in older BusyBox, [[ ]] does not match patterns",
                )
                .help("use case");
            }
        }
        _ => {}
    }
    None
}

/// `[ $a > $b ]`, which writes a file.
fn redirect(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let last = call.args.last()?.range();
    let is_inside = |it: &Redirect| {
        call.name == "test" && call.args.len() == 1 || it.range().end() <= last.start()
    };
    let redirect = call.node.redirects().find(|it| is_inside(it) && it.descriptor().is_none())?;
    let op = match redirect.op()? {
        RedirectOp::Write => "-gt",
        RedirectOp::Read => "-lt",
        _ => return None,
    };
    cx.warn(
        Rule::WrongComparison,
        redirect.op_range(),
        "in a test command, this is a redirect and not a comparison",
    )
    .help(format!("use {op} for numbers, or [[ ]] for strings"))
    .replace_with(op, Trust::Guess);
    None
}
