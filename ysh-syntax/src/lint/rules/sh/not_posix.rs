//! The `not-posix` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "not-posix",
    shellcheck: &[
        2039, 2112, 2113, 3001, 3003, 3005, 3006, 3010, 3011, 3014, 3020, 3030, 3044, 3046, 3054,
        3057, 3059, 3060,
    ],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[
        Check::Node(
            &[
                K::CondCommand,
                K::ArithCommand,
                K::ForArith,
                K::ArrayLiteral,
                K::ProcessSub,
                K::Select,
                K::Function,
                K::Assignment,
                K::Redirect,
                K::BracedVar,
            ],
            posix_construct,
        ),
        Check::Token(K::SingleQuoted, |cx, token| {
            posix_string(cx, &ast::SingleQuoted(token.clone()))
        }),
        Check::EveryCommand(posix_command),
    ],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A feature of bash in a script that starts with `#!/bin/sh`.

It works where `sh` is bash or osh, and fails where it is dash, as on Debian and Ubuntu.

```bash faulty
#!/bin/sh
if [[ -n $1 ]]; then echo given; fi
```

Write instead:

```bash
#!/bin/sh
if [ -n "$1" ]; then echo given; fi
```
"#;

fn posix_construct(cx: &mut Checker<'_>, node: &SyntaxNode) -> Option<()> {
    let first = || node.first_token().map(|token| token.text_range());
    let (what, range) = match node.kind() {
        K::CondCommand => ("[[ ]]", first()?),
        K::ArithCommand | K::ForArith => ("(( ))", first()?),
        K::ArrayLiteral => ("arrays", first()?),
        K::ProcessSub => ("process substitution", first()?),
        K::Select => ("select", first()?),
        K::Function if node.first_token()?.kind() == K::Keyword => ("function keyword", first()?),
        K::Assignment if ast::Assignment(node.clone()).is_append() => ("+=", first()?),
        K::Redirect => {
            let redirect = ast::Redirect(node.clone());
            let op = redirect.op().filter(|op| {
                matches!(
                    op,
                    RedirectOp::HereString | RedirectOp::WriteBoth | RedirectOp::AppendBoth
                )
            })?;
            (op.text(), redirect.op_range())
        }
        K::BracedVar => {
            let var = ast::BracedVar(node.clone());
            let what = match var.op() {
                _ if var.is_bad() => return None,
                _ if var.subscript().is_some() => "arrays",
                _ if var.prefix() == Some(VarPrefix::Indirect) => "${!name}",
                Some(VarOp::Replace { .. }) => "${name/old/new}",
                Some(VarOp::Slice { .. }) => "${name:offset}",
                Some(VarOp::Case(..)) => "case conversion in ${ }",
                _ => return None,
            };
            (what, var.range())
        }
        _ => return None,
    };
    not_posix(cx, what, range)
}

fn posix_string(cx: &mut Checker<'_>, string: &ast::SingleQuoted) -> Option<()> {
    (string.style() == QuoteStyle::Dollar)
        .then(|| not_posix(cx, "$'…' in many versions", string.range()))?
}

fn posix_command(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    match call.standard_name() {
        name @ ("source" | "declare" | "typeset" | "let" | "shopt" | "pushd" | "popd"
        | "mapfile" | "readarray") => not_posix(cx, name, call.name_range),
        "[" | "test" => {
            not_posix(cx, "==", call.args.iter().find(|arg| arg.str() == "==")?.range())
        }
        _ => None,
    }
}

fn not_posix(cx: &mut Checker<'_>, what: &str, range: TextRange) -> Option<()> {
    if !cx.model.settings.is_posix() {
        return None;
    }
    cx.warn(Rule::NotPosix, range, format!("the first line asks for sh, which has no {what}"))
        .help("start the script with #!/usr/bin/env bash or osh");
    None
}
