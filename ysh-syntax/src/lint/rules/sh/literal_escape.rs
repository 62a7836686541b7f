//! The `literal-escape` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "literal-escape",
    shellcheck: &[1001, 1012, 2141],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Word(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
`\n` or `\t` where the shell reads only the letter.

Outside `$'…'` and the format of `printf`, a backslash makes no newline or tab. A needless backslash
before any other letter is reported only when the rule is selected.

```bash faulty
IFS="\n" read -r line
echo "$line"
```

Write instead:

```bash
IFS=$'\n' read -r line
echo "$line"
```
"#;

fn check(cx: &mut Checker<'_>, word: &Spelt) -> Option<()> {
    if !cx.source.slice(word.range).contains(&b'\\') {
        return None;
    }
    if word.assigned_to().is_some_and(|name| name.text() == "IFS")
        && ["\\n", "\\t", "\\r"].iter().any(|it| word.text.contains(it))
    {
        cx.warn(Rule::LiteralEscape, word.range, "this splits at a backslash and at a letter")
            .help("write $'\\n' or $'\\t'");
    }
    // `\ls` avoids an alias, and a regex has escapes of its own.
    let is_name = word.place() == Place::Command && word.call(cx)?.name_range == word.range;
    if is_name
        || matches!(word.place(), Place::Other | Place::Operand)
        || parent_kind(&word.node) == Some(K::CondBinary)
            && CondBinary(word.node.parent()?).op() == Some(CondOp::Regex)
    {
        return None;
    }
    for escape in word.node.children_with_tokens().filter_map(Escaped::cast) {
        let &[letter] = escape.value(cx.source) else { continue };
        let message = format!("\\{0} is only {0} here", char::from(letter));
        if b"ntr".contains(&letter) {
            cx.warn(Rule::LiteralEscape, escape.range(), message)
                .help(format!("write $'\\{}'", char::from(letter)));
        } else if letter.is_ascii_alphanumeric() || b"_=:^-/%+@".contains(&letter) {
            cx.doubt(Rule::LiteralEscape, escape.range(), message)
                .help("leave out the backslash, or quote it");
        }
    }
    None
}
