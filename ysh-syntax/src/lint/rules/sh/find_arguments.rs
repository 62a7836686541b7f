//! The `find-arguments` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "find-arguments",
    shellcheck: &[2014, 2067, 2146, 2150, 2156, 2185],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Command("find", check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A `find` whose `-exec` or `-o` does not do what it seems to.

`-exec` runs one program, without a shell, up to a `\;` or `+`. An action after `-o` applies only to
the last alternative. `{}` inside `sh -c` makes code of a file's name. A missing folder, which only
GNU find allows, is reported only when the rule is selected.

```bash faulty
find . -name '*.o' -o -name '*.a' -delete
```

Write instead:

```bash
find . \( -name '*.o' -o -name '*.a' \) -delete
```
";

const RUNNERS: &str = "-exec -execdir -ok -okdir";

fn check(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let first = call.args.iter().find(|it| {
        !is_among(it.str(), "-H -L -P -E -X -d -s -x -f") && !it.str().starts_with("-O")
    });
    if first.is_none_or(|it| it.str().starts_with(['-', '(', '!']) && !it.str().starts_with("--")) {
        cx.doubt(Rule::FindArguments, call.name_range, "only GNU find works without a folder")
            .help("write find .");
    }
    alternatives(cx, call);
    let mut rest = &call.args[..];
    while let Some(start) = rest.iter().position(|it| is_among(it.str(), RUNNERS)) {
        let words = &rest[start + 1..];
        let Some(end) = words.iter().position(|it| matches!(it.str(), ";" | "+")) else {
            // A variable at the end may hold the terminator.
            if words.last().is_none_or(|it| it.text.is_some()) {
                cx.warn(
                    Rule::FindArguments,
                    rest[start].range(),
                    "this has no \\; or + at its end",
                )
                .help("a ;, | or && without quotes ends all of find");
            }
            return None;
        };
        executed(cx, &words[..end]);
        rest = &words[end..];
    }
    None
}

fn executed(cx: &mut Checker<'_>, words: &[CallArg]) -> Option<()> {
    let program = cx.spell_arg(words.first()?);
    if words.len() == 1 && program.text.contains([' ', '|', ';']) {
        cx.warn(
            Rule::FindArguments,
            program.range,
            "-exec runs no shell, so all of this is the program's name",
        )
        .help("pass separate words, or use sh -c");
    }
    for pair in words.windows(2) {
        let word = cx.spell_arg(&pair[1]);
        if pair[0].str() == "-c" && program.text.ends_with("sh") && word.text.contains("{}") {
            cx.warn(Rule::FindArguments, word.range, "a file's name becomes part of this code")
                .help("pass it as an argument: sh -c '… \"$1\"' sh {}");
        } else if let Some(piece) =
            word.pieces.iter().find(|it| it.is_command() && cx.text(it.range()).contains("{}"))
        {
            cx.warn(
                Rule::FindArguments,
                piece.range(),
                "this runs once, before find, and not for each file",
            )
            .help("use sh -c");
        }
    }
    None
}

/// `-name a -o -name b -delete`
fn alternatives(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let is_action = |it: &CallArg| {
        is_among(it.str(), RUNNERS)
            || is_among(it.str(), "-delete -print -print0 -printf -ls -prune")
    };
    let action = call.args.iter().position(is_action)?;
    let before = &call.args[..action];
    let or = before.iter().rposition(|it| is_among(it.str(), "-o -or"))?;
    if !before[or..].iter().any(|it| {
        it.str() == ")"
            || it.text.is_none() && it.range() == before[action - 1].range() && action == or + 2
    }) && !before.iter().any(|it| it.str() == "(")
    {
        cx.warn(
            Rule::FindArguments,
            call.args[action].range(),
            "this applies only to what follows the last -o",
        )
        .help("put the alternatives in \\( \\)");
    }
    None
}
