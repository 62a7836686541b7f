//! The `echo-escapes` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "echo-escapes",
    shellcheck: &[2028],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Command("echo", check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
`\n` or `\t` in the text of `echo`.

bash prints the backslash and dash does not. `printf` is the same everywhere. Under `#!/bin/sh`, and
in text that may be code for another program, it is reported only when the rule is selected.

```bash faulty
#!/bin/bash
echo "done\n"
```

Write instead:

```bash
#!/bin/bash
printf 'done\n\n'
```
"#;

fn check(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let settings = &cx.model.settings;
    let has_flag =
        call.args.first()?.str().strip_prefix('-').is_some_and(|it| it.contains(['e', 'E']));
    if has_flag
        || settings.is_ever_on("xpg_echo")
        || matches!(settings.shell, Some(Shell::Dash | Shell::Ksh))
    {
        return None;
    }
    for arg in call.args.iter().filter(|arg| cx.source.slice(arg.range()).contains(&b'\\')) {
        let text = cx.spell_arg(arg).text;
        let is_escape =
            |rest: &str| rest.starts_with(['n', 't', 'r', 'a', 'b', 'e', 'f', 'v', '0', 'x']);
        if text.split('\\').skip(1).any(is_escape) {
            let is_message = !text.contains(['"', '%', '\''])
                && (text.starts_with("\\n") || text.ends_with("\\n") || text.contains("\\033["));
            let is_likely = is_message
                && settings.shell == Some(Shell::Bash)
                && call.node.redirects().all(|it| it.op() == Some(RedirectOp::DupWrite));
            cx.warn_or_doubt(
                Rule::EchoEscapes,
                is_likely,
                arg.range(),
                "echo may print this backslash as it is",
            )
            .help("use printf");
        }
    }
    None
}
