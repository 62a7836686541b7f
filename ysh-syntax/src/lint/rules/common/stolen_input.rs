//! The `stolen-input` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "stolen-input",
    shellcheck: &[2095],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Command("ssh ffmpeg mplayer HandBrakeCLI", stolen_input)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
`ssh` or `ffmpeg` in a `while read` loop.

They read standard input, which is the rest of the loop's lines, so the loop runs once.

```bash faulty
while read -r host; do
  ssh "$host" uptime
done
```

Write instead:

```bash
while read -r host; do
  ssh -n "$host" uptime
done
```
"#;

/// `ssh` in a `while read` loop, where it swallows the rest of the loop's input.
fn stolen_input(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let (flag, is_quiet) = match call.program() {
        "ssh" => ("-n", call.has_flag('n') || call.has_flag('f')),
        "ffmpeg" => ("-nostdin", call.has_word("-nostdin")),
        _ => ("", call.has_word("-noconsolecontrols")),
    };
    let has_input = |node: &SyntaxNode| {
        let is_input = |it: ast::Redirect| it.op().is_some_and(|op| op.text().starts_with('<'));
        node.children().filter_map(ast::Redirect::cast).any(is_input)
            || node.prev_sibling().is_some()
                && node.parent().is_some_and(|it| it.kind() == K::Pipeline)
    };
    let mut outer = call
        .node
        .syntax()
        .ancestors()
        .take_while(|it| it.kind() == K::While || !has_input(it) && it.kind() != K::Background);
    let Condition::Commands(test) =
        outer.find_map(ast::While::cast).filter(|_| !is_quiet)?.condition()?
    else {
        return None;
    };
    let read = cx.model.call_at(test.commands().next()?.range().start())?;
    if read.name == "read" && !read.has_flag('u') && read.node.redirects().next().is_none() {
        cx.warn(
            Rule::StolenInput,
            call.name_range,
            format!("{} reads the rest of the loop's input", call.name),
        )
        .help(if flag.is_empty() {
            "add < /dev/null".to_owned()
        } else {
            format!("add {flag}, or < /dev/null")
        });
    }
    None
}
