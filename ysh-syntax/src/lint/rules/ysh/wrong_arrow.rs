//! The `wrong-arrow` rule.

use crate::lint::rules::prelude::*;
use crate::lint::types::Method;

pub const RULE: Definition = Definition {
    code: "wrong-arrow",
    shellcheck: &[],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
`.` on a method that changes its receiver, or `->` on one that does not.

The arrow makes every mutation visible where it happens.

```ysh faulty
var items = []
call items.append(1)
```

Write instead:

```ysh
var items = []
call items->append(1)
```
";

pub fn wrong_arrow(cx: &mut Checker<'_>, node: &ast::AttrExpr, method: &Method, is_certain: bool) {
    let (right, reason) =
        if method.is_mutating { ("->", "changes") } else { (".", "does not change") };
    let message = format!("'{}' {reason} its receiver, so it is called with {right}", method.name);
    let trust = cx.trust_in_repair().when(is_certain);
    cx.report(Rule::WrongArrow, is_certain, node.op_range(), message)
        .help(format!("write {right}{}", method.name))
        .replace_with(right, trust);
}
