//! The `old-command` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "old-command",
    shellcheck: &[2003, 2007, 2186, 2196, 2197, 2219, 2267, 2308],
    kind: Kind::Taste,
    dialects: Dialects::Sh,
    checks: &[
        Check::Command("egrep fgrep tempfile expr let xargs", command),
        Check::Token(K::Punct, brackets),
    ],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A command or a form that has a standard successor.

These are `egrep`, `fgrep`, `tempfile`,  `expr`, `let`, `xargs -i` and `$[ ]`.

```bash faulty
egrep 'a|b' list
```

Write instead:

```bash
grep -E 'a|b' list
```
";

fn command(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let better = match call.program() {
        "egrep" => "grep -E",
        "fgrep" => "grep -F",
        "tempfile" => "mktemp",

        "let" if !cx.model.settings.is_posix() => "(( ))",
        "expr" if is_among(call.args.first()?.str(), "length match substr index") => {
            "${#x}, ${x#pattern} or expr x : regex"
        }
        // The shell has no regexes, and cannot order text everywhere.
        "expr" if !call.args.iter().any(|it| is_among(it.str(), ": < > <= >=")) => "$(( )) or [ ]",
        "xargs" => {
            let flag = call
                .args
                .iter()
                .take_while(|it| it.str().starts_with('-'))
                .find(|it| it.str().starts_with("-i") || it.str() == "-0i")?;
            cx.warn(Rule::OldCommand, flag.range(), "xargs -i is out of date").help("write -I {}");
            return None;
        }
        _ => return None,
    };
    cx.warn(Rule::OldCommand, call.name_range, format!("{} has a standard successor", call.name))
        .help(format!("write {better}"));
    None
}

fn brackets(cx: &mut Checker<'_>, token: &SyntaxToken) -> Option<()> {
    if token.text() == "$[" && token.parent()?.kind() == K::ArithSub {
        cx.warn(Rule::OldCommand, token.text_range(), "$[ ] is the old form of $(( ))")
            .help("write $(( ))");
    }
    None
}
