//! The `unknown-option` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "unknown-option",
    shellcheck: &[],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Command("set shopt", options)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
An option that `set` or `shopt` does not have.

The command fails, and the script goes on without the option.

```bash faulty
set -o pipfail
```

Write instead:

```bash
set -o pipefail
```
";

fn options(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let builtins = cx.builtins.clone();
    let names: Vec<&CallArg> = if call.name == "shopt" {
        call.operands(&[]).iter().collect()
    } else {
        let flags = call.args.windows(2).take_while(|pair| pair[0].str() != "--");
        let is_long = |flag: &str| flag.starts_with(['-', '+']) && flag.ends_with('o');
        flags
            .filter(|pair| is_long(pair[0].str()) && !pair[1].str().starts_with(['-', '+']))
            .map(|pair| &pair[1])
            .collect()
    };
    // A script that hides the complaint is probing for the option.
    let is_probe = call.node.redirects().next().is_some() || is_tested(call.node.syntax());
    // After `&&` the option may be one that another shell has, so only a near miss is evidence.
    let is_conditional = call.node.syntax().parent().is_some_and(|it| it.kind() == K::AndOr);
    for arg in names.into_iter().filter(|arg| arg.is_one_word(cx.source, true)) {
        let Some(name) = arg.text.as_deref() else { continue };
        if let Some(group) = name.strip_prefix("oil:") {
            let current = format!("ysh:{group}");
            cx.warn(Rule::Deprecated, arg.range(), format!("{name} is the old name of {current}"))
                .help(format!("write {current}"))
                .replace_with(&current, Trust::Exact);
        } else if !is_probe
            && !builtins.options().contains(name)
            && !matches!(name, "ysh:all" | "ysh:upgrade" | "strict:all")
        {
            let near = cx.suggestion(name, builtins.options().iter().copied());
            if near.is_some() || !is_conditional {
                cx.warn(Rule::UnknownOption, arg.range(), format!("there is no option '{name}'"))
                    .suggest(near);
            }
        }
    }
    None
}
