//! The `roundabout-pipe` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "roundabout-pipe",
    shellcheck: &[2000, 2001, 2009, 2126, 2143],
    kind: Kind::Taste,
    dialects: Dialects::Sh,
    checks: &[Check::Pipeline(pipe), Check::Command("sed", here_string), Check::Test(test)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A pipeline that one command, or the shell itself, can replace.

These are `grep | wc -l`, `ps | grep`, `echo "$x" | wc -c`, `echo "$x" | sed s/a/b/`, and a test of
whether `grep` printed anything.

```bash faulty
grep error log | wc -l
```

Write instead:

```bash
grep -c error log
```
"#;

fn pipe(cx: &mut Checker<'_>, stages: &[Stage<'_>]) -> Option<()> {
    for pair in stages.windows(2) {
        let (Some(first), Some(second)) = (pair[0].call, pair[1].call) else { continue };
        let flag = only(second.args.iter()).map_or("", CallArg::str);
        let is_variable = || {
            stages.len() == 2
                && only(first.args.iter())
                    .is_some_and(|it| cx.spell_arg(it).lone().is_some_and(Piece::is_variable))
        };
        let help = match (first.program(), second.program()) {
            ("grep", "wc") if flag == "-l" && !"loLrRABC".chars().any(|it| first.has_flag(it)) => {
                "write grep -c"
            }
            ("ps", "grep")
                if !first.has_flag('p') && !first.has_flag('q') && !first.has_word("--pid") =>
            {
                "use pgrep"
            }
            ("echo", "wc") if is_among(flag, "-c -m") && is_variable() => "write ${#name}",
            ("echo", "sed")
                if stages.len() == 2 && first.args.len() == 1 && is_substitution(cx, second) =>
            {
                "write ${name//old/new}"
            }
            _ => continue,
        };
        cx.warn(
            Rule::RoundaboutPipe,
            first.name_range,
            format!("{} | {} has a shorter form", first.name, second.name),
        )
        .help(help);
    }
    None
}

fn is_substitution(cx: &Checker<'_>, sed: &Call) -> bool {
    let ([script] | [_, script]) = &sed.args[..] else { return false };
    let script = cx.spell_arg(script).text;
    let mut letters = script.chars();
    let (Some('s'), Some(mark)) = (letters.next(), letters.next()) else { return false };
    let fields: Vec<_> = letters.as_str().split(mark).collect();
    !cx.model.settings.is_posix()
        && (sed.args.len() == 1 || sed.args[0].str() == "-e")
        && matches!(fields[..], [_, _, "" | "g"])
}

fn here_string(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    if call.node.redirects().any(|it| it.op() == Some(RedirectOp::HereString))
        && is_substitution(cx, call)
    {
        cx.warn(Rule::RoundaboutPipe, call.name_range, "the shell may be able to do this itself")
            .help("write ${name//old/new}");
    }
    None
}

fn test(cx: &mut Checker<'_>, test: &Test) -> Option<()> {
    let stages =
        cx.substituted(test.right.lone().filter(|_| matches!(&*test.op, "" | "-n" | "-z"))?)?;
    let last = stages.last()?.name();
    if is_grep(last) || last == "pgrep" {
        cx.warn(
            Rule::RoundaboutPipe,
            test.right.range,
            format!("the status of {last} says whether it found anything"),
        )
        .help("test grep -q itself");
    }
    None
}
