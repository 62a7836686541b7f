//! The `osh-builtin` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "osh-builtin",
    shellcheck: &[],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Command("export alias unalias declare typeset local readonly", osh_builtin)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A builtin of sh that YSH turns off.

YSH declares variables with `var` and `const`, keeps the environment in `ENV`, and has procs in
place of aliases.

```ysh faulty
export EDITOR=vi
```

Write instead:

```ysh
setglobal ENV.EDITOR = 'vi'
```
";

/// The builtins that YSH turns off, with the option that does it and what to write instead.
const REPLACED: &[(&str, &str, &str)] = &[
    ("export", "no_exported", "write setglobal ENV.NAME = value"),
    ("alias", "no_osh_builtins", "define a proc"),
    ("unalias", "no_osh_builtins", "define a proc"),
    ("declare", "no_osh_builtins", "write var name = value"),
    ("typeset", "no_osh_builtins", "write var name = value"),
    ("local", "no_osh_builtins", "write var name = value"),
    ("readonly", "no_osh_builtins", "write const name = value"),
];

fn osh_builtin(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let (name, option, help) = REPLACED.iter().find(|(name, ..)| *name == call.standard_name())?;
    if cx.model.settings.stays_on(option) {
        cx.error(Rule::OshBuiltin, call.name_range, format!("YSH has no {name}")).help(*help);
    }
    None
}
