//! The `misread-flag` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "misread-flag",
    shellcheck: &[2023, 2174, 2253],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[
        Check::Command("chmod", chmod),
        Check::Command("mkdir", mkdir),
        Check::Node(&[K::Timed], |cx, node| time(cx, &ast::Timed(node.clone()))),
    ],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A flag that does something else than it seems to.

`chmod -r` takes away the right to read, `mkdir -p -m` sets the mode of the last folder alone, and
the shell's `time` has no flag but `-p`.

```bash faulty
chmod -r 755 site
```

Write instead:

```bash
chmod -R 755 site
```
";

fn chmod(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let flag = call.args.iter().find(|arg| arg.str() == "-r")?;
    cx.warn_or_doubt(
        Rule::MisreadFlag,
        call.args.len() > 2,
        flag.range(),
        "-r takes away the right to read",
    )
    .help("write -R to recurse, or a-r");
    None
}

fn mkdir(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let has_mode =
        call.has_flag('m') || call.args.iter().any(|arg| arg.str().starts_with("--mode"));
    let is_deep = |arg: &CallArg| {
        arg.text.is_none()
            || arg.str().trim_start_matches(['.', '/']).trim_end_matches('/').contains('/')
    };
    if has_mode
        && (call.has_flag('p') || call.has_word("--parents"))
        && call.operands(&["-m"]).iter().any(is_deep)
    {
        cx.doubt(
            Rule::MisreadFlag,
            call.name_range,
            "with -p, the mode applies only to the last folder",
        )
        .help("set umask, or chmod the others");
    }
    None
}

fn time(cx: &mut Checker<'_>, node: &Timed) -> Option<()> {
    let call =
        cx.stages(&node.command()?).first()?.call.filter(|call| call.name.starts_with('-'))?;
    cx.warn(Rule::MisreadFlag, call.name_range, "the shell's own time has no such flag")
        .help("write command time");
    None
}
