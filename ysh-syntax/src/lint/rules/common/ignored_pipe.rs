//! The `ignored-pipe` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "ignored-pipe",
    shellcheck: &[2216],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Node(&[K::Pipeline], |cx, node| pipeline(cx, &ast::Pipeline(node.clone())))],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A pipe into a command that does not read its input.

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
const DEAF: &[&str] = &[
    "basename", "cd", "chmod", "chown", "dirname", "echo", "kill", "ls", "mkdir", "printf", "rm",
    "touch", "write",
];

fn pipeline(cx: &mut Checker<'_>, pipeline: &ast::Pipeline) -> Option<()> {
    for command in pipeline.commands().skip(1) {
        let Command::Simple(command) = command else { continue };
        let call = cx.model.call_at(command.range().start())?;
        // A substitution in its words, or a question from `rm -i`, does read the pipe.
        let may_read = command
            .syntax()
            .descendants()
            .skip(1)
            .any(|it| matches!(it.kind(), K::CommandList | K::ExprSub))
            || call.has_flag('i');
        if DEAF.contains(&call.standard_name()) && !may_read {
            cx.warn(
                Rule::IgnoredPipe,
                call.name_range,
                format!("{} does not read what is piped to it", call.name),
            )
            .help("pass the data as arguments, with xargs or $( )");
        }
    }
    None
}
