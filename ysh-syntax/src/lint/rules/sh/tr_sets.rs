//! The `tr-sets` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "tr-sets",
    shellcheck: &[2018, 2019, 2020, 2021],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Command("tr", check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
`tr` given words, or brackets that it takes literally.

It replaces characters one by one, and its ranges need no brackets. Brackets in both sets, which
cancel out, and `a-z`, which misses accented letters, are reported only when the rule is selected.

```bash faulty
tr -d '[0-9]' <list
```

Write instead:

```bash
tr -d '0-9' <list
```
";

fn check(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let sets = call.operands(&[]);
    for set in sets {
        let text = set.str();
        let letters: Vec<_> = text.chars().take(256).filter(|it| it.is_alphabetic()).collect();
        let is_class = text.starts_with("[:") || text.starts_with("[=");
        if is_among(text, "a-z A-Z") {
            cx.doubt(Rule::TrSets, set.range(), "this range leaves out accented letters")
                .help("write '[:lower:]' or '[:upper:]'");
        } else if text.starts_with('[')
            && text.ends_with(']')
            && text.len() > 2
            && !is_class
            && !cx.spell_arg(set).has_glob()
            && !text.contains('*')
        {
            cx.warn_or_doubt(
                Rule::TrSets,
                sets.len() == 1 && text.contains('-'),
                set.range(),
                "tr takes these brackets as characters",
            )
            .help("leave them out");
        } else if !text.contains(['[', '-', '\\'])
            && letters.iter().enumerate().any(|(at, it)| letters[..at].contains(it))
        {
            cx.warn_or_doubt(
                Rule::TrSets,
                set.range() == sets[0].range(),
                set.range(),
                "tr replaces characters, not words",
            )
            .help("use sed to replace a word");
        }
    }
    None
}
