//! The `discarded-result` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "discarded-result",
    shellcheck: &[],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Node(&[K::ExprCommand], |cx, node| {
        discarded_result(cx, &ast::ExprCommand(node.clone()))
    })],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A `call` of something that only returns a value.

Strings never change, and `sorted` makes a new List.

```ysh faulty
var name = 'ada'
call name.upper()
echo $name
```

Write instead:

```ysh
var name = 'ada'
setvar name = name.upper()
echo $name
```
";

/// `call s.upper()` or `call sorted(items)`, which change nothing.
fn discarded_result(cx: &mut Checker<'_>, command: &ast::ExprCommand) -> Option<()> {
    let Expr::Call(call) = bare(command.expr().filter(|_| !command.prints())?) else {
        return None;
    };
    let (name, range) = match call.callee()? {
        Expr::Attr(it) if it.op() != Some(ast::AttrOp::ThinArrow) => {
            let receiver =
                cx.model.type_of(&it.base()?).filter(|ty| ty.is_any(&["Str", "List"]))?;
            let method = cx.builtins.method(&receiver, it.name()?.text(), false)?;
            (!method.is_mutating).then_some((method.name.to_owned(), it.name()?.range()))?
        }
        Expr::Var(it)
            if matches!(it.text(), "sorted" | "join")
                && cx.model.id_at(it.range().start()).is_none() =>
        {
            (it.text().to_owned(), it.range())
        }
        _ => return None,
    };
    // Inside `try`, the point may be to see whether it fails.
    let is_tried = command
        .syntax()
        .ancestors()
        .filter_map(ast::SimpleCommand::cast)
        .any(|it| cx.model.call_at(it.range().start()).is_some_and(|call| call.name == "try"));
    if !is_tried {
        cx.warn(
            Rule::DiscardedResult,
            range,
            format!("'{name}' changes nothing, and its result is thrown away"),
        )
        .help("assign the result with setvar");
    }
    None
}
