//! The `local-expansion` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "local-expansion",
    shellcheck: &[2029, 2087],
    kind: Kind::Taste,
    dialects: Dialects::Sh,
    checks: &[Check::Command("ssh", check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
An expansion in a command for `ssh`, which happens on this machine.

The other machine then reads the value as code.

```bash faulty
ssh host "echo $HOME"
```

Write instead:

```bash
ssh host 'echo $HOME'
```
"#;

fn check(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let is_local = |part: &WordPart| {
        matches!(
            part,
            WordPart::SimpleVar(_)
                | WordPart::BracedVar(_)
                | WordPart::CommandSub(_)
                | WordPart::Backtick(_)
        )
    };
    for redirect in call.node.redirects() {
        if redirect.here_doc(cx.source).is_some_and(|body| body.parts().any(|it| is_local(&it))) {
            cx.warn(
                Rule::LocalExpansion,
                redirect.range(),
                "this here-document is expanded on this machine",
            )
            .help("quote the delimiter to expand it on the other one");
        }
    }
    let [_, .., last] = &call.args[..] else { return None };
    if !call.args.iter().any(|arg| arg.str().starts_with('-')) {
        let word = cx.spell_arg(last);
        let piece = word.pieces.iter().find(|it| it.is_quoted && is_local(&it.part))?;
        cx.warn(Rule::LocalExpansion, piece.range(), "this is expanded on this machine")
            .help("write \\$ to expand it on the other one");
    }
    None
}
