//! The `missing-file` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "missing-file",
    shellcheck: &[1091],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::File(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A `use` or `source` of a file that is not there.

Only bundled libraries and paths from the script's own folder, such as `$_this_dir/lib.ysh` and
`"$(dirname "$0")/lib.sh"`, are checked. Any other path depends on where the script runs.

```ysh faulty
use $LIB_YSH/maths.ysh
```

Write instead:

```ysh
use $LIB_YSH/math.ysh
```
"#;

fn check(cx: &mut Checker<'_>) {
    for import in &cx.model.imports {
        if let Import::Missing { range, path } = import {
            let is_bundled = path.as_os_str().as_encoded_bytes().starts_with(b"///");
            cx.report(
                Rule::MissingFile,
                is_bundled,
                *range,
                format!("there is no file {}", path.display()),
            );
        }
    }
}
