//! The `self-assignment` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "self-assignment",
    shellcheck: &[2269],
    kind: Kind::Taste,
    dialects: Dialects::Sh,
    checks: &[Check::Word(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A variable that is assigned its own value.

It changes nothing, so another name was probably meant.

```bash faulty
name=$1
name=$name
```

Write instead:

```bash
name=$1
echo "$name"
```
"#;

fn check(cx: &mut Checker<'_>, word: &Spelt) -> Option<()> {
    let (name, _) = word.lone()?.plain_name()?;
    let assignment = Assignment::cast(word.node.parent()?)?;
    if assignment.name()?.text() == name
        && assignment.subscript().is_none()
        && !assignment.is_append()
        && word.call(cx)?.node.name().is_none()
    {
        cx.warn(
            Rule::SelfAssignment,
            assignment.range(),
            format!("'{name}' is assigned to itself"),
        );
    }
    None
}
