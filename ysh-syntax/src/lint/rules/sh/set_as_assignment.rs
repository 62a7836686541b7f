//! The `set-as-assignment` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "set-as-assignment",
    shellcheck: &[2121],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Command("set", check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
`set name=value`, which assigns no variable.

That is how csh and Windows assign. In sh, `set` replaces the script's arguments. `set name value`
is reported only when the rule is selected.

```bash faulty
set count=1
```

Write instead:

```bash
count=1
echo "$count"
```
"#;

fn check(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let first = call.args.first()?;
    let word = cx.spell_arg(first);
    let is_glued = word.text.split_once('=').is_some_and(|(name, _)| is_identifier(name));
    if is_glued || is_identifier(first.str()) && call.args.len() > 1 {
        let is_spaced = call.args.get(1).is_some_and(|it| it.str() == "=");
        cx.warn_or_doubt(
            Rule::SetAsAssignment,
            is_glued || is_spaced,
            first.range(),
            "set replaces the arguments, and assigns no variable",
        )
        .help("write name=value, or set -- for the arguments");
    }
    None
}
