//! The `output-as-command` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "output-as-command",
    shellcheck: &[2084, 2091, 2092],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::EveryCommand(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A `$( )` or `$(( ))` that stands alone, so that its result runs as a command.

To run the inner command, write it without the `$( )`. To run code that it prints, use `eval`.

```bash faulty
if $(grep -q root /etc/passwd); then echo found; fi
```

Write instead:

```bash
if grep -q root /etc/passwd; then echo found; fi
```
";

fn check(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    if !call.name.is_empty() || !call.args.is_empty() {
        return None;
    }
    let word = cx.spell(&call.node.name()?);
    let piece = word.lone()?;
    if matches!(piece.part, WordPart::ArithSub(_)) {
        cx.warn(
            Rule::OutputAsCommand,
            word.range,
            "the result of this arithmetic runs as a command",
        )
        .help("write (( )), or : $(( ))");
    } else if piece.is_command()
        && !piece.is_quoted
        && piece.commands()?.commands().next().is_some()
    {
        let is_lookup = cx.substituted(piece).is_some_and(|it| {
            is_among(it[0].name(), "which command type")
                || it[0].call.is_some_and(|it| it.callee.is_some())
                    && !is_tested(call.node.syntax())
                || parent_kind(call.node.syntax()) == Some(K::Pipeline)
        });
        cx.warn_or_doubt(
            Rule::OutputAsCommand,
            !is_lookup,
            word.range,
            "the output of this command runs as a command",
        )
        .help("leave out the $( ), or use eval");
    }
    None
}
