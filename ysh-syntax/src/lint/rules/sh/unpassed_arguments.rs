//! The `unpassed-arguments` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "unpassed-arguments",
    shellcheck: &[2119, 2120],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::File(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A function that reads `$1` and is never given any arguments.

Inside a function, `$1` is the function's own argument and not the script's. A function that reads
only `$@`, or tests for its arguments, is reported only when the rule is selected.

```bash faulty
greet() { echo "hello $1"; }
greet
```

Write instead:

```bash
greet() { echo "hello $1"; }
greet "$@"
```
"#;

fn check(cx: &mut Checker<'_>) {
    let mut calls: HashMap<SymbolId, Vec<&Call>> = HashMap::new();
    for call in &cx.model.calls {
        if let Some(callee) = call.callee {
            calls.entry(callee).or_default().push(call);
        }
    }
    for (id, calls) in calls {
        let symbol = cx.model.symbol(id);
        if symbol.kind == SymbolKind::Function
            && symbol.file.is_none()
            && calls.iter().all(|call| call.args.is_empty())
        {
            function(cx, symbol, &calls);
        }
    }
}

fn function(cx: &mut Checker<'_>, symbol: &Symbol, calls: &[&Call]) -> Option<()> {
    let node = cx
        .model
        .parse
        .syntax()
        .covering_element(symbol.extent)
        .ancestors()
        .find(|it| it.kind() == K::Function)?;
    let scope = cx.model.scope_at(symbol.extent.end() - TextSize::from(1));
    let (mut is_read, mut is_needed, mut is_optional) = (false, false, false);
    for element in node.descendants_with_tokens() {
        let (parameter, has_default) = match WordPart::cast(element.clone()) {
            Some(WordPart::SimpleVar(var)) => (Some(var.parameter()), false),
            Some(WordPart::BracedVar(var)) => (
                var.parameter(),
                matches!(var.op(), Some(VarOp::Test { op, .. }) if op != TestOp::Error),
            ),
            _ if element.kind() == K::SimpleCommand
                && cx
                    .model
                    .call_at(element.text_range().start())
                    .is_some_and(|it| it.name == "set" && !it.operands(&["-o"]).is_empty()) =>
            {
                return None;
            }
            _ => continue,
        };
        if cx.model.scope_at(element.text_range().start()) != scope {
            continue;
        }
        let is_numbered = matches!(parameter, Some(Parameter::Positional(1..)));
        let is_argument =
            is_numbered || matches!(parameter, Some(Parameter::Special(b'@' | b'*' | b'#')));
        let is_in_test = || {
            element.ancestors().take(4).filter_map(Command::cast).any(|it| is_test_command(cx, &it))
                || element.ancestors().any(|it| it.kind() == K::CondCommand)
        };
        is_read |= is_argument && !has_default;
        is_needed |= is_numbered;
        is_optional |= is_argument && (has_default || is_in_test());
    }
    if is_read {
        let is_likely = is_needed
            && !is_optional
            && !cx.model.mentioned.contains(&symbol.name)
            && !cx.model.is_open;
        cx.warn_or_doubt(
            Rule::UnpassedArguments,
            is_likely,
            symbol.range,
            format!("'{}' reads its arguments, but no call passes any", symbol.name),
        )
        .help("pass \"$@\" to hand on the script's");
        for call in calls {
            cx.doubt(
                Rule::UnpassedArguments,
                call.name_range,
                format!("'{}' reads arguments, and gets none here", call.name),
            );
        }
    }
    None
}
