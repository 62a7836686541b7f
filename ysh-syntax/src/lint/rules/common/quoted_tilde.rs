//! The `quoted-tilde` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "quoted-tilde",
    shellcheck: &[2088],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Node(&[K::Word], |cx, node| quoted_tilde(cx, &ast::Word(node.clone())))],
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

fn quoted_tilde(cx: &mut Checker<'_>, word: &ast::Word) -> Option<()> {
    let text = cx.source.slice(word.range());
    matches!(text, [b'"' | b'\'', b'~', b'/', ..]).then_some(())?;
    // Messages and patterns may well want the tilde itself.
    let parent = word.syntax().parent()?;
    let is_path = match parent.kind() {
        K::SimpleCommand => !matches!(
            &*cx.model.call_at(parent.text_range().start())?.name,
            "echo" | "printf" | "write" | "ssh"
        ),
        K::Assignment | K::Redirect | K::CondUnary => true,
        _ => false,
    };
    if is_path && !text.contains(&b' ') {
        let tilde = TextRange::at(word.range().start() + TextSize::of('"'), TextSize::of('~'));
        let start = TextRange::at(word.range().start(), TextSize::of("'~/"));
        let moved = format!("~/{}", char::from(text[0]));
        cx.warn(Rule::QuotedTilde, tilde, "a tilde in quotes is not the home folder")
            .help("put the ~/ before the quote")
            .fix(
                "Move the tilde out of the quotes",
                vec![Edit::replace(start, moved)],
                Trust::Guess,
            );
    }
    None
}
