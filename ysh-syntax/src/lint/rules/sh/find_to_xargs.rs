//! The `find-to-xargs` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "find-to-xargs",
    shellcheck: &[2038],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Pipeline(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
`find | xargs` without `-print0` and `-0`.

`xargs` splits at spaces and reads quotes, so one file name becomes several.

```bash faulty
find . -name '*.o' | xargs rm
```

Write instead:

```bash
find . -name '*.o' -print0 | xargs -0 rm
```
";

fn check(cx: &mut Checker<'_>, stages: &[Stage<'_>]) -> Option<()> {
    let pair =
        stages.windows(2).find(|pair| pair[0].name() == "find" && pair[1].name() == "xargs")?;
    let (find, xargs) = (pair[0].call?, pair[1].call?);
    let has_delimiter = xargs.has_flag('0')
        || xargs.has_flag('d')
        || xargs.args.iter().any(|it| it.str() == "--null" || it.str().starts_with("--delim"));
    if !has_delimiter && !find.has_word("-print0") && !find.has_word("-printf") {
        cx.warn(
            Rule::FindToXargs,
            find.name_range,
            "a file name with a space or a quote breaks this pipe to xargs",
        )
        .help("use -print0 with xargs -0, or -exec … {} +");
    }
    None
}
