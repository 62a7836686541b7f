//! The `unknown-code` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "unknown-code",
    shellcheck: &[1107],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
An `allow` comment that names no rule, or a `shellcheck` comment with an unknown setting.

Such a comment silences nothing.

```bash faulty
echo "$1" # ysh: allow(unquoted-expansions)
```

Write instead:

```bash
echo $1 # ysh: allow(unquoted-expansion)
```
"#;
