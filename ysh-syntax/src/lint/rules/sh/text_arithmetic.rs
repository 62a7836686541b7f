//! The `text-arithmetic` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "text-arithmetic",
    shellcheck: &[2099, 2100, 2255, 2324],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[
        Check::Node(&[K::Assignment], |cx, node| assignment(cx, &ast::Assignment(node.clone()))),
        Check::Test(test),
    ],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
Arithmetic outside `$(( ))`, where it is only text.

`n=$n+1` makes `1+1`, `n+=1` makes `11`, and `[ ]` does no sums.

```bash faulty
n=1
n=$n+1
echo "$n"
```

Write instead:

```bash
n=1
n=$((n + 1))
echo "$n"
```
"#;

fn assignment(cx: &mut Checker<'_>, node: &Assignment) -> Option<()> {
    let (name, value) = (node.name()?, node.value()?);
    let raw = cx.text(value.range());
    let next = || {
        node.syntax()
            .next_sibling()
            .filter(|it| it.kind() == K::Word)
            .map(|it| cx.text(it.text_range()))
    };
    if raw.starts_with('$') && next().is_some_and(|it| is_among(&it, "+ - * / %")) {
        cx.warn(
            Rule::TextArithmetic,
            node.range(),
            "this assigns the first word, and runs the operator as a command",
        )
        .help("put the sum in $(( ))");
        return None;
    }
    let own = raw
        .trim_start_matches(['$', '{'])
        .strip_prefix(name.text())
        .map(|it| it.trim_start_matches('}'));
    let step = own.and_then(|it| it.strip_prefix(['+', '*', '-'])).is_some_and(is_number);
    let is_other = |(other, step): (&str, &str)| {
        is_number(step)
            && other != name.text()
            && cx.model.find(other, cx.model.scope_at(node.range().start())).is_some()
    };
    if raw.split_once(['+', '*', '-']).is_some_and(is_other) {
        cx.doubt(Rule::TextArithmetic, node.range(), "this assigns text instead of computing")
            .help("put the sum in $(( ))");
    }
    let appends_number = node.is_append() && is_number(&raw) && node.subscript().is_none();
    if !step && !appends_number {
        return None;
    }
    let writes = &cx.model.named_at(name.range().start())?.writes;
    let is_integer = writes
        .iter()
        .take(64)
        .any(|it| matches!(it.value, Value::Number) && it.form != Form::Implicit);
    let holds_number = |write: &Write| match &write.value {
        Value::Word(word) => {
            is_number(&cx.text(word.range())) || cx.text(word.range()).starts_with("$((")
        }
        value => matches!(value, Value::Number),
    };
    let is_counter = writes.iter().take(64).any(holds_number) || step && raw.contains('+');
    if is_counter && !is_integer {
        cx.warn(Rule::TextArithmetic, node.range(), "this joins text instead of computing")
            .help(format!("write {0}=$(({0} + 1)), or declare -i {0}", name.text()));
    }
    None
}

fn test(cx: &mut Checker<'_>, test: &Test) -> Option<()> {
    for word in test.operands().filter(|_| test.is_numeric() && !test.is_double) {
        let mut terms = word.text.split(['+', '*', '/', '%', '-']);
        if terms.clone().count() > 1 && terms.all(|it| it == "\0" || is_number(it)) {
            cx.warn(Rule::TextArithmetic, word.range, "[ ] does no arithmetic")
                .help("put the sum in $(( ))");
        }
    }
    None
}
