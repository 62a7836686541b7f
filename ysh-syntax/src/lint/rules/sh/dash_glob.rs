//! The `dash-glob` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "dash-glob",
    shellcheck: &[2035],
    kind: Kind::Taste,
    dialects: Dialects::Sh,
    checks: &[Check::EveryCommand(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A glob that starts with `*`, as an argument.

A file whose name starts with a hyphen would be taken for a flag.

```bash faulty
rm *.o
```

Write instead:

```bash
rm ./*.o
```
";

fn check(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let mut words = call.args.iter().take_while(|arg| !matches!(arg.str(), "--" | ":::"));
    let glob = words.find(|arg| matches!(cx.source.slice(arg.range()), [b'*' | b'?', ..]))?;
    if !is_among(call.program(), "echo printf [ test") {
        cx.warn(Rule::DashGlob, glob.range(), "a file named -x would be taken for a flag")
            .help("start the glob with ./, or put -- before it");
    }
    None
}
