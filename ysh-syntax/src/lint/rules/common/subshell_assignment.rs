//! The `subshell-assignment` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "subshell-assignment",
    shellcheck: &[2030, 2031],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::File(lost_in_subshells)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A read of a variable that was last assigned in a subshell.

Parentheses, `$( )`, `&` and the parts of a pipeline run in copies of the shell, whose variables are
lost. bash does this to the last part of a pipeline too, unless `lastpipe` is on.

When the rule is selected, it also marks the assignment, and changes that may be local on purpose.

```bash faulty
n=0
seq 3 | while read -r _; do n=$((n + 1)); done
echo "$n"
```

Write instead:

```bash
n=0
while read -r _; do n=$((n + 1)); done < <(seq 3)
echo "$n"
```
"#;

/// A read whose nearest write before it was in a subshell that has ended.
fn lost_in_subshells(cx: &mut Checker<'_>) {
    let mut reported: HashMap<TextRange, HashSet<&str>> = HashMap::new();
    for read in &cx.model.reads {
        let Some(symbol) = read.symbol.map(|id| cx.model.symbol(id)) else { continue };
        let before =
            symbol.writes.partition_point(|write| write.range.start() <= read.range.start());
        let Some(write) = symbol.writes[..before].last() else { continue };
        let Some(subshell) = write.subshell.filter(|it| it.end() <= read.range.start()) else {
            continue;
        };
        // `(x=1; …)` and `$(IFS=:; …)` keep a change local on purpose.
        let is_deliberate =
            matches!(cx.source.slice(subshell).first(), Some(b'(' | b'$' | b'`' | b'<'))
                && (before > 1
                    || cx.builtins.has_variable(&read.name)
                    || read.name.starts_with(char::is_uppercase));
        let is_reused = before > 1 && matches!(write.value, Value::Input | Value::OneOf(_));
        if read.range.is_empty() || write.form == Form::Place || &*read.name == "IFS" {
            continue;
        }
        let is_likely = !is_deliberate && !is_reused && write.scope == read.scope;
        if reported.entry(subshell).or_default().insert(&read.name) {
            cx.doubt(
                Rule::SubshellAssignment,
                write.range,
                format!("this change to '{}' ends with its subshell", read.name),
            );
            let line = cx.source.line_of(write.range.start());
            let message =
                format!("line {line} assigns '{}' in a subshell, so the change is lost", read.name);
            cx.warn_or_doubt(Rule::SubshellAssignment, is_likely, read.range, message).help(
                "the parts of a pipeline run in subshells; feed a loop with < <(command) instead",
            );
        }
    }
}
