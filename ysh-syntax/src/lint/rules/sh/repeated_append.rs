//! The `repeated-append` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "repeated-append",
    shellcheck: &[2129],
    kind: Kind::Taste,
    dialects: Dialects::Sh,
    checks: &[Check::Node(&[K::CommandList], |cx, node| {
        check(cx, &ast::CommandList(node.clone()))
    })],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
Three or more commands in a row that each append to one file.

A group opens the file once.

```bash faulty
date >>log
id >>log
pwd >>log
```

Write instead:

```bash
{
  date
  id
  pwd
} >>log
```
";

fn check(cx: &mut Checker<'_>, list: &CommandList) -> Option<()> {
    if memchr::memmem::find_iter(cx.source.slice(list.range()), b">>").take(3).count() < 3 {
        return None;
    }
    let target = |command: Command| {
        let append = redirects_of(&command).find(|it| it.op() == Some(RedirectOp::Append))?;
        Some((cx.source.slice(append.target()?.range()), append.range()))
    };
    let targets: Vec<_> = list.commands().map(target).collect();
    for run in targets
        .chunk_by(|a, b| a.zip(*b).is_some_and(|(a, b)| a.0 == b.0))
        .filter(|run| run.len() > 2)
    {
        cx.warn(
            Rule::RepeatedAppend,
            run[0]?.1,
            format!("{} commands in a row append to this file", run.len()),
        )
        .help("write { …; } >>file");
    }
    None
}
