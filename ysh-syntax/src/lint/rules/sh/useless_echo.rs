//! The `useless-echo` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "useless-echo",
    shellcheck: &[2005, 2116, 2291],
    kind: Kind::Taste,
    dialects: Dialects::Sh,
    checks: &[Check::Command("echo", check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
`echo $(command)`, `$(echo words)`, or runs of spaces that `echo` never sees.

The first two give back what they were given. The shell drops spaces between words.

```bash faulty
echo "$(date)"
```

Write instead:

```bash
date
```
"#;

fn check(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let node = call.node.syntax();
    let is_alone = parent_kind(node) == Some(K::CommandList)
        && node.prev_sibling().is_none()
        && node.next_sibling().is_none();
    let is_substituted =
        is_alone && matches!(node.ancestors().nth(2)?.kind(), K::CommandSub | K::Backtick);
    if is_substituted
        && !call.args.first()?.str().starts_with('-')
        && call.node.redirects().next().is_none()
        && !call.args.iter().any(|it| cx.spell_arg(it).has_glob())
    {
        cx.warn(
            Rule::UselessEcho,
            call.name_range,
            "this substitution gives back the words of echo",
        )
        .help("write the words themselves");
    } else if let [arg] = &call.args[..]
        && cx.spell_arg(arg).lone().is_some_and(Piece::is_command)
        && !cx.text(arg.range()).contains("(<")
    {
        cx.warn(Rule::UselessEcho, call.name_range, "this echo prints what the command prints")
            .help("run the command itself");
    }
    for pair in call.args.windows(2) {
        let gap = TextRange::new(pair[0].range().end(), pair[1].range().start());
        if gap.len() > 3.into() && cx.source.slice(gap).iter().all(|&byte| byte == b' ') {
            cx.warn(Rule::UselessEcho, gap, "echo prints these spaces as one").help("quote them");
        }
    }
    None
}
