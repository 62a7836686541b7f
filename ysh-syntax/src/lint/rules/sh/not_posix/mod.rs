//! The `not-posix` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "not-posix",
    shellcheck: &[
        2039, 2112, 2113, 2127, 2169, 2176, 2177, 2325, 3001, 3002, 3003, 3004, 3005, 3006, 3007,
        3008, 3009, 3010, 3011, 3012, 3014, 3015, 3016, 3017, 3018, 3019, 3020, 3021, 3022, 3023,
        3024, 3025, 3026, 3028, 3029, 3030, 3031, 3032, 3033, 3034, 3035, 3036, 3037, 3038, 3039,
        3040, 3041, 3042, 3043, 3044, 3045, 3046, 3047, 3048, 3049, 3050, 3051, 3052, 3053, 3054,
        3055, 3056, 3057, 3058, 3059, 3060, 3061, 3062, 3063, 3064, 3065, 3066, 3067,
    ],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::File(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A feature of bash in a script that starts with `#!/bin/sh`.

It works where `sh` is bash or osh, and fails where it is dash, as on Debian and Ubuntu. What POSIX
lacks but dash has, such as `local` and `echo -n`, is reported only when the rule is selected. A
script for dash or BusyBox may use what that shell has.

```bash faulty
#!/bin/sh
if [[ -n $1 ]]; then echo given; fi
```

Write instead:

```bash
#!/bin/sh
if [ -n "$1" ]; then echo given; fi
```
"#;

mod commands;
mod syntax;

/// The plainest shell that has a feature.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Needs {
    Dash,
    Busybox,
    Bash,
}

/// Most scripts are for bash, so the rule walks the tree itself when it has work to do.
fn check(cx: &mut Checker<'_>) {
    let model = cx.model;
    if !matches!(model.settings.shell, Some(Shell::Sh | Shell::Dash | Shell::Busybox)) {
        return;
    }
    for element in model.parse.syntax().descendants_with_tokens() {
        match element {
            rowan::NodeOrToken::Node(node) => syntax::node(cx, &node),
            rowan::NodeOrToken::Token(token) => syntax::token(cx, &token),
        };
    }
    for call in &model.calls {
        commands::check(cx, call);
    }
}

/// `number` is that of ShellCheck's check for the feature.
fn report(
    cx: &mut Checker<'_>,
    number: u16,
    needs: Needs,
    what: &str,
    range: TextRange,
) -> Option<()> {
    let shell = match cx.model.settings.shell? {
        Shell::Dash if needs > Needs::Dash => "dash",
        Shell::Busybox if needs > Needs::Busybox => "BusyBox",
        Shell::Sh => "sh",
        _ => return None,
    };
    let finding = cx.warn_or_doubt(
        Rule::NotPosix,
        needs > Needs::Dash,
        range,
        format!("the script asks for {shell}, which has no {what}"),
    );
    finding.help("start the script with #!/usr/bin/env bash or osh").number = Some(number);
    None
}
