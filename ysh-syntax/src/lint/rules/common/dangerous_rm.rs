//! The `dangerous-rm` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "dangerous-rm",
    shellcheck: &[2114, 2115],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Command("rm", removal)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A recursive `rm` that reaches the root if a variable is empty.

`${name:?}` stops the script when the variable is empty or unset.

```bash faulty
clean() {
  rm -rf "$1"/*
}
```

Write instead:

```bash
clean() {
  rm -rf "${1:?}"/*
}
```
"#;

/// `rm -r "$dir"/*`, which is `rm -r /*` if the variable is empty.
fn removal(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    (call.has_flag('r') || call.has_flag('R') || call.has_word("--recursive")).then_some(())?;
    for word in call.args.iter().filter_map(CallArg::word) {
        let mut parts = word.parts().flat_map(|part| match part {
            WordPart::DoubleQuoted(string) => string.parts().collect(),
            part => vec![part],
        });
        let (range, name) = match parts.next() {
            Some(WordPart::SimpleVar(var)) => (var.range(), after_sigil(var.range())),
            Some(WordPart::BracedVar(var)) if !matches!(var.op(), Some(VarOp::Test { .. })) => {
                (var.range(), var.name()?.range())
            }
            _ => continue,
        };
        let Some(rest) = parts.map(|part| part.constant(cx.source)).collect::<Option<Vec<_>>>()
        else {
            continue;
        };
        let rest = String::from_utf8_lossy(&rest.concat()).into_owned();
        let system = ["", "bin", "boot", "dev", "etc", "home", "lib", "usr", "var"];
        let is_vital = rest.starts_with('/') && system.contains(&rest.trim_matches(['/', '*']));
        let has_text = |value: &Value| matches!(value, Value::Word(it) if cx.source.slice(it.range()).contains(&b'/') && !cx.text(it.range()).contains("$("));
        let is_filled = cx
            .model
            .named_at(name.start())
            .is_some_and(|it| it.writes.iter().take(64).all(|it| has_text(&it.value)));
        if is_vital && !is_filled && !cx.model.settings.is_ever_on("nounset") {
            let guarded = format!("${{{}:?}}", cx.excerpt(name));
            let message = format!("if {} is empty, this removes {rest}", cx.excerpt(range));
            cx.warn(Rule::DangerousRm, range, message)
                .help(format!("write {guarded}, which stops the script instead"))
                .replace_with(&guarded, Trust::Guess);
        }
    }
    None
}
