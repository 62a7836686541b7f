//! The `bad-status` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "bad-status",
    shellcheck: &[2151, 2152, 2241, 2242],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Command("exit return", status)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
`exit` or `return` with text, or with a number outside 0 to 255.

A status is one byte. A function hands back text by printing it.

```bash faulty
name() {
  return "Ada"
}
```

Write instead:

```bash
name() {
  echo "Ada"
}
```
"#;

fn status(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let arg = call.args.first().filter(|arg| arg.str() != "--")?;
    if call.args.len() > 1
        && call.args.iter().all(|it| it.is_one_word(cx.source, true))
        && arg.text.as_deref().is_none_or(is_number)
    {
        cx.warn(Rule::BadStatus, call.args[1].range(), format!("{} takes one status", call.name));
        return None;
    }
    let word = cx.spell_arg(arg);
    let text =
        arg.text.clone().or_else(|| word.text.contains(char::is_alphabetic).then_some(word.text));
    match text.as_ref()?.trim().parse::<i64>() {
        Ok(0..=255) => {}
        Ok(status) => {
            let message =
                format!("a status is from 0 to 255, so {status} becomes {}", status & 255);
            cx.warn(Rule::BadStatus, arg.range(), message);
        }
        Err(_) => {
            cx.warn(
                Rule::BadStatus,
                arg.range(),
                format!("{} takes a number, not text", call.name),
            )
            .help("print the text, and pass a status from 0 to 255");
        }
    }
    None
}
