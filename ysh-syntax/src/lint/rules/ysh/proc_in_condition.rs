//! The `proc-in-condition` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "proc-in-condition",
    shellcheck: &[],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[
        Check::EveryCommand(proc_in_condition),
        Check::EveryCommand(substitution),
        Check::Node(&[K::Pipeline], pipeline),
    ],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A proc, a pipeline or `$( )` in the condition of `if` or `while`, or before `&&` or `||`.

A condition turns off `errexit`, which would hide failures inside them, so `strict_errexit`
refuses them.

```ysh faulty
proc build {
  echo building
}
if build {
  echo built
}
```

Write instead:

```ysh
proc build {
  echo building
}
try {
  build
}
if (_error.code === 0) {
  echo built
}
```
";

/// `if myproc`, which `strict_errexit` refuses because errors inside the proc would be ignored.
fn proc_in_condition(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let callee = cx.model.symbol(call.callee?);
    let is_proc = matches!(callee.kind, SymbolKind::Proc | SymbolKind::Function);
    if is_proc && is_refused(cx, call.node.syntax()) {
        let message =
            format!("'{}' cannot be a condition, as errors inside it would be ignored", call.name);
        cx.error(Rule::ProcInCondition, call.name_range, message)
            .help(format!("write try {{ {} }} and test _error.code, or make it a func", call.name));
    }
    None
}

fn is_refused(cx: &Checker<'_>, command: &SyntaxNode) -> bool {
    let settings = &cx.model.settings;
    settings.stays_on("strict_errexit") && settings.stays_on("errexit") && is_tested(command)
}

fn pipeline(cx: &mut Checker<'_>, node: &SyntaxNode) -> Option<()> {
    let pipeline = Pipeline(node.clone());
    let pipe = node
        .children_with_tokens()
        .find(|it| it.kind() == K::Operator && it.to_string().starts_with('|'))?;
    if pipeline.commands().count() > 1 && is_refused(cx, node) {
        cx.error(
            Rule::ProcInCondition,
            pipe.text_range(),
            "a pipeline cannot be a condition, as errors inside it would be ignored",
        )
        .help("run it in try { }, then write if failed");
    }
    None
}

fn substitution(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    if cx.model.settings.splits_words() || !is_refused(cx, call.node.syntax()) {
        return None;
    }
    let parts = call.args.iter().flat_map(|arg| arg.node.word_parts());
    let mut parts = parts.flat_map(|part| match part {
        WordPart::DoubleQuoted(string) => string.parts().collect(),
        part => vec![part],
    });
    let found =
        parts.find(|part| matches!(part, WordPart::CommandSub(_) | WordPart::CommandSplice(_)))?;
    cx.error(
        Rule::ProcInCondition,
        found.range(),
        "a command substitution cannot be in a condition, as its errors would be ignored",
    )
    .help("assign it to a variable first");
    None
}
