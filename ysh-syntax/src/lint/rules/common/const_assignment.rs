//! The `const-assignment` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "const-assignment",
    shellcheck: &[],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
An assignment to a `const` or a `readonly` variable.

The name of a constant cannot be given another value, though the items of a constant List or Dict
can change.

```ysh faulty
const retries = 3
setvar retries = 5
echo $retries
```

Write instead:

```ysh
var retries = 3
setvar retries = 5
echo $retries
```
";

pub fn constants(cx: &mut Checker<'_>) {
    let can_be_lifted = cx.model.calls.iter().any(|call| call.has_word("+r"));
    for symbol in &cx.model.symbols {
        let constant =
            symbol.writes.iter().position(|write| write.is_constant() && write.subshell.is_none());
        let Some(index) = constant else { continue };
        let constant = &symbol.writes[index];
        for (other, write) in symbol.writes.iter().enumerate() {
            let follows = other > index && constant.list.contains_range(write.range);
            let is_deferred = write.form == Form::Setglobal
                && constant.form == Form::Const
                && write.scope != constant.scope;
            let assigns = !matches!(write.value, Value::Unset) && write.form != Form::Place;
            let is_marking = write.form == Form::Readonly
                && matches!(write.value, Value::Unknown | Value::Array);
            let is_hay = matches!(cx.model.scope(symbol.scope).kind, ScopeKind::Quoted { .. })
                && write.is_constant();
            if !(follows || is_deferred)
                || !assigns
                || is_marking
                || is_hay
                || write.form == Form::Definition
            {
                continue;
            }
            // A shell function may be assigning its caller's local.
            let is_certain =
                constant.form == Form::Const || write.scope == constant.scope && !can_be_lifted;
            let line = cx.source.line_of(constant.range.start());
            let keyword = if constant.form == Form::Const {
                "declare it with var instead"
            } else {
                "leave out readonly or -r"
            };
            cx.report(
                Rule::ConstAssignment,
                is_certain,
                write.range,
                format!("'{}' is a constant", symbol.name),
            )
            .help(format!("line {line} makes it one; to change it, {keyword}"));
        }
    }
}
