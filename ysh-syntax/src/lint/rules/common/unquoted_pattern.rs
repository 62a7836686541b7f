//! The `unquoted-pattern` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "unquoted-pattern",
    shellcheck: &[2060, 2061, 2062],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Command("find grep egrep fgrep zgrep tr", unquoted_pattern)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
An unquoted pattern for `find`, `grep` or `tr`.

If a file in the current folder happens to match, the command gets its name instead. YSH drops a
glob that matches nothing.

```bash faulty
find . -name *.txt
```

Write instead:

```bash
find . -name '*.txt'
```
";

/// `find -name *.c`, `grep a.*b` or `tr [a-z] [A-Z]`, which the shell expands first.
fn unquoted_pattern(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let patterns: Vec<&CallArg> = match call.program() {
        "find" => {
            let takes_pattern = |flag: &str| {
                ["name", "lname", "path", "regex", "wholename"]
                    .contains(&flag.trim_start_matches("-i").trim_start_matches('-'))
            };
            let pairs = call
                .args
                .windows(2)
                .filter(|pair| pair[0].str().starts_with('-') && takes_pattern(pair[0].str()));
            pairs.map(|pair| &pair[1]).collect()
        }
        "tr" => call.operands(&[]).iter().collect(),

        _ => grep_pattern(call).into_iter().collect(),
    };
    for word in patterns.into_iter().filter_map(CallArg::word) {
        let is_glob = |part| match part {
            WordPart::Literal(it) => it.value(cx.source).iter().any(|byte| b"*?[".contains(byte)),
            _ => false,
        };
        if word.parts().any(is_glob) && !cx.model.settings.is_ever_on("noglob") {
            let is_plain = word
                .literal(cx.source)
                .is_some_and(|text| !text.iter().any(|byte| b"{~".contains(byte)));
            let message = format!("the shell expands this pattern before {} sees it", call.name);
            let finding =
                cx.warn(Rule::UnquotedPattern, word.range(), message).help("put it in quotes");
            if is_plain {
                finding.fix(
                    "Add single quotes",
                    Edit::wrap(word.range(), "'", "'"),
                    Trust::Intended,
                );
            }
        }
    }
    None
}
