//! The `value-as-name` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "value-as-name",
    shellcheck: &[2163, 2229],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Command("export read", check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
`export $name` or `read $name`, where the name itself was probably meant.

With the `$`, the value is taken as the name. Write `${name?}` where that is meant. A name that is
only passed in, and so may well be a name, is reported only when the rule is selected.

```bash faulty
editor=/usr/bin/vi
export "$editor"
```

Write instead:

```bash
editor=/usr/bin/vi
export editor
```
"#;

fn check(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let with_value: &[&str] =
        if call.name == "read" { &["-d", "-i", "-n", "-N", "-p", "-t", "-u"] } else { &[] };
    for arg in
        call.operands(with_value).iter().filter(|arg| arg.text.is_none() && arg.word().is_some())
    {
        let Some((name, range)) = cx.spell_arg(arg).lone().and_then(Piece::plain_name) else {
            continue;
        };
        if !is_identifier(&name) && call.name == "read" || name == "@" {
            continue;
        }
        let is_no_name = |write: &Write| {
            let Value::Word(value) = &write.value else { return false };
            let text = cx.spell(value).text;
            let name = text.split('=').next().unwrap_or_default();
            name.contains(['/', ' ', '.']) || is_number(name)
        };
        let is_likely = match cx.model.named_at(range.start()) {
            Some(symbol) => symbol.writes.iter().take(64).all(is_no_name),
            None => is_identifier(&name),
        };
        cx.warn_or_doubt(
            Rule::ValueAsName,
            is_likely,
            arg.range(),
            format!("this takes the value of '{name}' as a name"),
        )
        .help(format!("leave out the $, or write ${{{name}?}} if that is meant"));
    }
    None
}
