//! The `missing-shebang` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "missing-shebang",
    shellcheck: &[2148],
    kind: Kind::Taste,
    dialects: Dialects::Sh,
    checks: &[Check::File(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A script that does not say which shell it is for.

Without a `#!` line the choice of shell falls to whatever starts the script. A file that is only
sourced can say it with a `# shellcheck shell=bash` comment, or with a name that ends in `.bash`.

```bash faulty
echo hi
```

Write instead:

```bash
#!/bin/sh
echo hi
```
";

fn check(cx: &mut Checker<'_>) {
    let settings = &cx.model.settings;
    let has_attempt = cx.findings.iter().any(|it| it.rule == Rule::BadShebang);
    if !has_attempt && !settings.has_shebang && settings.shell.is_none() {
        cx.warn(
            Rule::MissingShebang,
            TextRange::default(),
            "nothing says which shell this script is for",
        )
        .help("start it with a line such as #!/usr/bin/env bash");
    }
}
