//! The `parsed-ls` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "parsed-ls",
    shellcheck: &[2010, 2011, 2012],
    kind: Kind::Taste,
    dialects: Dialects::Sh,
    checks: &[Check::Pipeline(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
The output of `ls` piped to another command.

It is made for people, and loses file names with newlines or odd characters. Globs and `find` do
not.

```bash faulty
ls | grep '\.txt$'
```

Write instead:

```bash
printf '%s\n' ./*.txt
```
";

fn check(cx: &mut Checker<'_>, stages: &[Stage<'_>]) -> Option<()> {
    for pair in stages.windows(2).filter(|pair| pair[0].name() == "ls") {
        let call = pair[0].call.filter(|call| !call.has_flag('N'))?;
        let help = if pair[1].name() == "xargs" { "use find -exec" } else { "use a glob, or find" };
        cx.warn(Rule::ParsedLs, call.name_range, "the output of ls garbles some file names")
            .help(help);
    }
    None
}
