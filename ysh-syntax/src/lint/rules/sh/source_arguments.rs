//! The `source-arguments` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "source-arguments",
    shellcheck: &[2240],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Command(".", check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
Arguments after the file of a `.` command, under `#!/bin/sh`.

dash ignores them, and the file sees the script's own arguments.

```bash faulty
#!/bin/sh
. ./lib.sh quiet
```

Write instead:

```bash
#!/bin/sh
set -- quiet
. ./lib.sh
```
";

fn check(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    if cx.model.settings.is_posix() {
        let arg = call.args.get(1)?;
        cx.warn_or_doubt(
            Rule::SourceArguments,
            cx.text(arg.range()) != "\"$@\"",
            arg.range(),
            "in sh, . passes no arguments",
        )
        .help("set variables for the file instead");
    }
    None
}
