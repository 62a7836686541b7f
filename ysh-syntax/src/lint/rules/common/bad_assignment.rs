//! The `bad-assignment` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "bad-assignment",
    shellcheck: &[1007, 1066, 2281, 2283],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[
        Check::EveryCommand(bad_assignment),
        Check::Command("local declare typeset export readonly", spaced_declaration),
    ],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
An sh assignment with spaces around `=`, or with `$` before the name.

Either one turns the assignment into a command.

```bash faulty
count = 1
```

Write instead:

```bash
count=1
echo "$count"
```
"#;

fn spaced_declaration(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    if let Some(operator) = call.args.iter().find(|arg| arg.str() == "=") {
        cx.warn(Rule::BadAssignment, operator.range(), "an assignment has no spaces around its =");
    }
    None
}

/// `x = 1`, `x= 1` and `$x=1`.
fn bad_assignment(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let word = call.node.name()?;
    let mut parts = word.parts();
    if let (Some(WordPart::SimpleVar(var)), Some(WordPart::Literal(next))) =
        (parts.next(), parts.next())
        && next.value(cx.source).starts_with(b"=")
        && is_identifier(var.name())
    {
        cx.warn(
            Rule::BadAssignment,
            var.range(),
            "with a $, this runs a command instead of assigning",
        )
        .help(format!("write {}=…", var.name()))
        .replace_with(var.name(), Trust::Guess);
    } else if is_identifier(call.standard_name())
        && matches!(&*cx.text(call.args.first()?.range()), "=" | "+=")
    {
        let takes_text = cx.builtins.has_command(&call.name)
            || matches!(&*call.name, "tr" | "grep" | "sed" | "expr" | "bc");
        let operator = call.args.first().filter(|_| !takes_text)?;
        let end = call.args.get(1)?.range().start();
        let edit = Edit::replace(TextRange::new(call.name_range.end(), end), operator.str());
        cx.warn(
            Rule::BadAssignment,
            operator.range(),
            format!("with spaces, this runs the command '{}'", call.name),
        )
        .help(format!("write {}{}value", call.name, operator.str()))
        .fix("Remove the spaces", vec![edit], Trust::Guess);
    }
    None
}
