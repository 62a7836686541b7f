//! The `unfollowed-source` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "unfollowed-source",
    shellcheck: &[1090, 1091, 1094],
    kind: Kind::Taste,
    dialects: Dialects::Sh,
    checks: &[Check::File(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A `source` whose file the linter cannot find.

Any name may then be defined or used there, so less is reported. A comment can say where the file
is.

```bash faulty
. "$1"
```

Write instead:

```bash
# shellcheck source=/dev/null
. "$1"
```
"#;

fn check(cx: &mut Checker<'_>) {
    let is_missing = |range| {
        cx.model
            .imports
            .iter()
            .any(|it| matches!(it, Import::Missing { range: missing, .. } if *missing == range))
    };
    let lost: Vec<_> = cx
        .model
        .loads
        .iter()
        .filter(|it| {
            it.path.is_none()
                && !it.is_module
                && cx.text(it.range) != "/dev/null"
                && !is_missing(it.range)
        })
        .collect();
    for load in lost {
        cx.warn(Rule::UnfollowedSource, load.range, "the linter cannot find this file")
            .help("name it in a comment above: # shellcheck source=lib.sh");
    }
}
