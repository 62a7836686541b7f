//! The `getopts-mismatch` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "getopts-mismatch",
    shellcheck: &[2213, 2214, 2220],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Command("getopts", check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A `getopts` loop whose `case` does not fit its list of flags.

A flag with no arm is accepted and ignored, and an arm with no flag never runs. A missing arm for
unknown flags is reported only when the rule is selected.

```bash faulty
while getopts v flag; do
  case $flag in
    v) echo verbose ;;
    q) echo quiet ;;
    *) exit 2 ;;
  esac
done
```

Write instead:

```bash
while getopts vq flag; do
  case $flag in
    v) echo verbose ;;
    q) echo quiet ;;
    *) exit 2 ;;
  esac
done
```
";

fn check(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let [spec, name, ..] = &call.args[..] else { return None };
    let flags = spec.text.as_ref()?;
    let body = While::cast(call.node.syntax().ancestors().nth(2)?)?.body()?;
    let is_on_flag = |case: &Case| {
        case.word()
            .and_then(|it| cx.spell(&it).lone()?.plain_name())
            .is_some_and(|it| it.0 == name.str())
    };
    let case = only(body.commands().filter_map(|it| Case::cast(it.element())).filter(is_on_flag))?;
    let patterns: Vec<_> = case
        .arms()
        .flat_map(|arm| arm.patterns())
        .filter_map(|it| Word::cast(it.element()))
        .map(|it| cx.spell(&it))
        .collect();
    let keyword = inside(case.range(), 0, 4);
    for pattern in patterns.iter().filter(|it| {
        it.text.len() == 1
            && it.text.starts_with(char::is_alphanumeric)
            && !flags.contains(&it.text)
    }) {
        cx.warn(
            Rule::GetoptsMismatch,
            pattern.range,
            format!("getopts is not told of -{}", pattern.text),
        )
        .help("add it to the list of flags");
    }
    for pattern in patterns.iter().filter(|it| it.text.len() == 2 && it.text.starts_with('-')) {
        cx.warn(
            Rule::GetoptsMismatch,
            pattern.range,
            "getopts gives the letter without its hyphen",
        );
    }
    if patterns.iter().any(|it| it.has_glob() || !it.is_constant()) {
        return None;
    }
    let missing: Vec<_> = flags
        .chars()
        .filter(|&flag| flag != ':' && !patterns.iter().any(|it| it.text.starts_with(flag)))
        .map(|flag| format!("-{flag}"))
        .collect();
    if !missing.is_empty() {
        cx.warn(
            Rule::GetoptsMismatch,
            spec.range(),
            format!("no arm of the case handles {}", missing.join(" or ")),
        );
    }
    if !patterns.iter().any(|it| it.text == "?") {
        cx.doubt(Rule::GetoptsMismatch, keyword, "an unknown flag does not stop the script")
            .help("add a *) arm");
    }
    None
}
