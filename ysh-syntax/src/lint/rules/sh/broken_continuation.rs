//! The `broken-continuation` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "broken-continuation",
    shellcheck: &[1101, 1143],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Token(K::Escaped, trailing_space), Check::Token(K::Comment, comment)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A backslash that fails to join a line to the next.

It must be the last character of its line, and in a comment it does nothing.

```bash faulty
ls -l \
  # -a \
  docs
```

Write instead:

```bash
ls -l \
  docs
```
";

fn trailing_space(cx: &mut Checker<'_>, token: &SyntaxToken) -> Option<()> {
    let after = cx.source.bytes().get(usize::from(token.text_range().end())..)?;
    if matches!(token.text(), "\\ " | "\\\t")
        && token.parent()?.text_range().start() == token.text_range().start()
        && *after.iter().find(|byte| !b" \t".contains(byte))? == b'\n'
    {
        cx.warn(
            Rule::BrokenContinuation,
            token.text_range(),
            "a space follows this backslash, so the command ends here",
        )
        .help("remove the spaces at the end of the line");
    }
    None
}

fn comment(cx: &mut Checker<'_>, token: &SyntaxToken) -> Option<()> {
    if !token.text().ends_with('\\') {
        return None;
    }
    let mut before = std::iter::successors(token.prev_token(), SyntaxToken::prev_token);
    if before.find(|it| it.kind() != K::Whitespace)?.kind() == K::Continuation {
        cx.warn(
            Rule::BrokenContinuation,
            token.text_range(),
            "this comment ends the command, in spite of its backslash",
        )
        .help("move the comment above the command");
    }
    None
}
