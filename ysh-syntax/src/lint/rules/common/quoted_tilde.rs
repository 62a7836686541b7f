//! The `quoted-tilde` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "quoted-tilde",
    shellcheck: &[2088, 2147],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Word(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A path that starts with `~/` inside quotes.

Only an unquoted tilde stands for the home folder.

```bash faulty
echo done >"~/my.log"
```

Write instead:

```bash
echo done >~/"my.log"
```
"#;

fn check(cx: &mut Checker<'_>, word: &Spelt) -> Option<()> {
    let text = cx.source.slice(word.range);
    if !text.contains(&b'~') {
        return None;
    }
    if word.assigned_to().is_some_and(|name| name.text() == "PATH")
        && word.text.matches('~').count() > word.bare.matches('~').count()
    {
        cx.warn(
            Rule::QuotedTilde,
            word.range,
            "a tilde in quotes is not the home folder, and few programs expand it in PATH",
        )
        .help("write $HOME");
        return None;
    }
    let [quote @ (b'"' | b'\''), b'~', b'/', ..] = *text else { return None };
    // Messages and patterns may well want the tilde itself.
    let is_path = match word.node.parent()?.kind() {
        K::SimpleCommand => !is_among(&word.call(cx)?.name, "echo printf write ssh"),
        K::Assignment | K::Redirect | K::CondUnary => true,
        _ => false,
    };
    let edit = Edit::replace(inside(word.range, 0, 3), format!("~/{}", char::from(quote)));
    cx.warn_or_doubt(
        Rule::QuotedTilde,
        is_path && !text.contains(&b' '),
        inside(word.range, 1, 1),
        "a tilde in quotes is not the home folder",
    )
    .help("put the ~/ before the quote")
    .fix("Move the tilde out of the quotes", vec![edit], Trust::Guess);
    None
}
