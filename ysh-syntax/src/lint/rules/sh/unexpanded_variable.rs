//! The `unexpanded-variable` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "unexpanded-variable",
    shellcheck: &[2016],
    kind: Kind::Taste,
    dialects: Dialects::Sh,
    checks: &[Check::Word(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
`$name` or `$( )` inside single quotes, where it is not expanded.

Arguments of commands that take code, such as `awk`, `trap` and `sh -c`, are left out.

```bash faulty
echo 'home is $HOME'
```

Write instead:

```bash
echo "home is $HOME"
```
"#;

const TAKE_CODE: &str = "\
    alias awk bash dash docker dpkg-query envsubst eval expect gawk jq ksh mawk mumps nawk oc \
    perl php podman rename ruby sh ssh su sudo trap unset xprop zsh";

fn check(cx: &mut Checker<'_>, word: &Spelt) -> Option<()> {
    for piece in &word.pieces {
        let text = cx.source.slice(piece.range());
        if !matches!(piece.part, WordPart::SingleQuoted(_)) || !text.starts_with(b"'") {
            continue;
        }
        let starts_expansion = |pair: &[u8]| {
            pair[0] == b'$' && (pair[1].is_ascii_alphanumeric() || b"{(_".contains(&pair[1]))
        };
        let has_expansion = text.windows(2).any(starts_expansion)
            || text.iter().filter(|&&byte| byte == b'`').count() > 1;
        if has_expansion && !is_code(cx, word) {
            cx.warn(
                Rule::UnexpandedVariable,
                piece.range(),
                "nothing is expanded inside single quotes",
            )
            .help("use double quotes, with \\$ for a real dollar sign");
        }
    }
    None
}

fn is_code(cx: &Checker<'_>, word: &Spelt) -> bool {
    let is_prompt = word
        .assigned_to()
        .is_some_and(|name| is_among(name.text(), "PS0 PS1 PS2 PS3 PS4 PROMPT_COMMAND"));
    is_prompt
        || word.call(cx).is_some_and(|call| match call.program() {
            // `$d` and `$p` address the last line.
            "sed" => word.text.split('$').skip(1).all(|rest| {
                rest.starts_with(['d', 'p', 's', 'a', 'i', 'c', '{'])
                    && !rest.get(1..).is_some_and(|it| it.starts_with(char::is_alphabetic))
                    || !rest.starts_with(char::is_alphanumeric) && !rest.starts_with(['(', '{'])
            }),
            "busybox" | "find" | "xargs" | "exec" | "env" | "timeout" => {
                call.args.iter().any(|arg| is_among(arg.str(), TAKE_CODE))
            }
            "git" => call.has_word("filter-branch") || call.has_word("foreach"),
            "[" | "test" => call.has_word("-v"),
            name => is_among(name, TAKE_CODE),
        })
}
