//! The `bad-assignment` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "bad-assignment",
    shellcheck: &[
        1007, 1066, 1067, 1068, 1097, 2180, 2270, 2271, 2272, 2275, 2276, 2277, 2278, 2279, 2280,
        2281, 2282, 2283, 2284, 2285, 2290,
    ],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[
        Check::EveryCommand(command),
        Check::Command("local declare typeset export readonly", declaration),
        Check::Node(&[K::Assignment], |cx, node| value(cx, &ast::Assignment(node.clone()))),
    ],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
An sh assignment with spaces around `=`, or with something other than a name before it.

Either one turns the assignment into a command. `name= command`, which empties a variable for one
command, is reported only when the rule is selected.

```bash faulty
count = 1
```

Write instead:

```bash
count=1
echo "$count"
```
"#;

fn command(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    if cx.source.slice(call.name_range).contains(&b'=') {
        return glued(cx, call);
    }
    let operator = call.args.first()?;
    let text = cx.text(operator.range());
    if call.name.is_empty()
        && is_among(&text, "= ==")
        && call.args.len() == 2
        && call.node.syntax().ancestors().nth(2)?.kind() != K::Subshell
    {
        cx.warn(
            Rule::BadAssignment,
            operator.range(),
            "this runs the value on its left as a command",
        )
        .help("a comparison goes in [ ], and an assignment has no $ or spaces");
        return None;
    }
    if !text.starts_with('=') && !text.starts_with("+=") || !is_identifier(call.standard_name()) {
        return None;
    }
    let takes_text =
        cx.builtins.has_command(&call.name) || is_among(&call.name, "tr grep sed expr bc");
    let is_test = call.node.syntax().ancestors().nth(2)?.kind() == K::Subshell
        && is_tested(call.node.syntax());
    let lacks_value = text == "=" && call.args.len() == 1;
    if takes_text
        || lacks_value
        || is_test
        || text.starts_with("===")
        || cx.model.settings.is_ysh && !matches!(&*text, "=" | "+=")
    {
        return None;
    }
    let finding = cx.warn(
        Rule::BadAssignment,
        operator.range(),
        format!("with spaces, this runs the command '{}'", call.name),
    );
    if text == "==" {
        finding.help("a comparison goes in [ ]");
    } else if let ("=" | "+=", Some(value)) = (&*text, call.args.get(1)) {
        let edit =
            Edit::replace(TextRange::new(call.name_range.end(), value.range().start()), &*text);
        finding.help(format!("write {}{text}value", call.name)).fix(
            "Remove the spaces",
            vec![edit],
            Trust::Guess,
        );
    }
    None
}

/// A first word that holds an `=`, and yet is no assignment.
fn glued(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let word = cx.spell(&call.node.name()?);
    let (target, value) = word.bare.split_once('=').filter(|_| {
        call.callee.is_none()
            && !call.is_prefixed
            && !word.bare.starts_with("===")
            && !word.bare.starts_with('[')
    })?;
    let first = word.pieces.first()?;
    let name =
        first.plain_name().map(|it| it.0).filter(|_| target.split(['[', '+']).next() == Some("\0"));
    let (range, help) = match name {
        _ if value.starts_with('=') => {
            (word.range, "a comparison goes in [ ], with spaces".to_owned())
        }
        Some(name) if is_identifier(&name) => {
            cx.warn(
                Rule::BadAssignment,
                first.range(),
                "with a $, this runs a command instead of assigning",
            )
            .help(format!("write {name}=…"))
            .replace_with(&name, Trust::Guess);
            return None;
        }
        Some(_) => (word.range, "set the arguments with set -- a b".to_owned()),
        None if target.contains('/') || is_identifier(target) => return None,
        None if target.contains(HOLE) => {
            (word.range, "for a computed name, use declare or an associative array".to_owned())
        }
        None => (
            word.range,
            "a name is letters, digits and _, starts with no digit, and has no quotes".to_owned(),
        ),
    };
    cx.warn(Rule::BadAssignment, range, "this runs a command instead of assigning").help(help);
    None
}

fn declaration(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let is_operator =
        |arg: &&CallArg| matches!(cx.source.slice(arg.range()), [b'=', ..] | [b'+', b'=', ..]);
    cx.warn(
        Rule::BadAssignment,
        call.args.iter().find(is_operator)?.range(),
        "an assignment has no spaces around its =",
    );
    None
}

fn value(cx: &mut Checker<'_>, node: &Assignment) -> Option<()> {
    let value = node.value()?.range();
    if cx.source.slice(value).starts_with(b"=")
        && !cx.source.slice(value).starts_with(b"==")
        && value.len() > 1.into()
    {
        cx.warn(Rule::BadAssignment, inside(value, 0, 1), "this assigns text that starts with =")
            .help("use one = to assign, or [ ] to compare");
    } else if value.is_empty() && node.name()?.text() != "IFS" {
        let next = node
            .syntax()
            .next_sibling()
            .filter(|it| matches!(it.kind(), K::Word | K::Assignment))?;
        // Commands are seldom quoted, and never numbers.
        let is_text = match cx.source.slice(next.text_range()) {
            [b'"', letter, ..] => letter.is_ascii_alphabetic(),
            text => matches!(text, [b'\'' | b'0'..=b'9', ..]),
        };
        let is_value = next.kind() == K::Word && next.next_sibling().is_none() && is_text;
        cx.warn_or_doubt(
            Rule::BadAssignment,
            is_value,
            node.range(),
            "the space after = makes the value empty",
        )
        .help("remove the space, or write '' for an empty value");
    }
    None
}
