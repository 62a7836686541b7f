//! The `ignored-pipe` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "ignored-pipe",
    shellcheck: &[2008, 2216, 2217],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Pipeline(pipe), Check::Redirects(redirect)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A pipe or a redirect into a command that does not read its input.

`rm`, `echo`, `kill` and the like take only arguments.

```bash faulty
find . -name '*.tmp' | rm
```

Write instead:

```bash
find . -name '*.tmp' -exec rm {} +
```
";

/// Commands that never read standard input.
const DEAF: &str = "\
    alias basename cd chgrp chmod chown cp df dirname du echo export kill ln locale ls mkdir mv \
    printf pwd rm rmdir set sleep touch trap ulimit unalias uname write";

fn is_deaf(call: &Call) -> bool {
    // A substitution in its words, or a question from `rm -i`, does read the input.
    is_among(call.program(), DEAF)
        && !call.has_flag('i')
        && !call.args.iter().any(|arg| arg.str().ends_with("=-"))
        && !call
            .node
            .syntax()
            .descendants()
            .skip(1)
            .any(|it| matches!(it.kind(), K::CommandList | K::ExprSub))
}

fn pipe(cx: &mut Checker<'_>, stages: &[Stage<'_>]) -> Option<()> {
    for call in stages[1..].iter().filter_map(|it| it.call).filter(|call| is_deaf(call)) {
        cx.warn_or_doubt(
            Rule::IgnoredPipe,
            call.name != "sleep",
            call.name_range,
            format!("{} does not read what is piped to it", call.name),
        )
        .help("pass the data as arguments, with xargs or $( )");
    }
    None
}

fn redirect(cx: &mut Checker<'_>, redirects: &Redirects<'_>) -> Option<()> {
    let is_input = |it: &&Redirect| {
        descriptors(it) == [0]
            && !cx.text(it.range()).ends_with("/dev/null")
            && it.op() != Some(RedirectOp::DupRead)
    };
    let input = redirects.list.iter().find(is_input)?;
    let call = redirects.call.filter(|call| is_deaf(call))?;
    cx.warn(Rule::IgnoredPipe, input.range(), format!("{} does not read its input", call.name))
        .help("use cat, or pass the data as arguments");
    None
}
