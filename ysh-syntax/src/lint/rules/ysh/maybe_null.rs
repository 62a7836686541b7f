//! The `maybe-null` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "maybe-null",
    shellcheck: &[],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Node(&[K::AttrExpr, K::IndexExpr, K::SliceExpr], member)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A key, index or method of a value that may be null.

It reports a variable that a test has just found to be null, in a branch that then carries on. When
it is selected, it also reports every value that may be null and has not been tested, such as the
result of `search()`.

```ysh faulty
var found = ARGV[0].search(/ d+ /)
if (found === null) {
  echo 'no number'
}
echo $[found.group(0)]
```

Write instead:

```ysh
var found = ARGV[0].search(/ d+ /)
if (found === null) {
  error 'no number'
}
echo $[found.group(0)]
```
";

fn member(cx: &mut Checker<'_>, node: &SyntaxNode) -> Option<()> {
    // `x => f()` may call a func that takes null.
    if AttrExpr::cast(node.clone()).is_some_and(|it| it.op() == Some(AttrOp::FatArrow)) {
        return None;
    }
    let base = node.children_with_tokens().find_map(Expr::cast)?;
    let ty = cx.model.types_of(&base);
    let seen = cx.model.seen.get(&base.range().start()).filter(|_| matches!(base, Expr::Var(_)));
    let is_suspect = seen.is_some_and(|it| it.is_suspect);
    // What is certainly null is an error of another rule.
    if ty.as_ref().map_or(is_suspect, |ty| ty.may_be_null() && !ty.is("Null")) {
        let message = format!("'{}' may be null here", cx.excerpt(base.range()));
        let finding = cx.warn(Rule::MaybeNull, base.range(), message);
        finding.is_doubtful = !is_suspect;
        finding.help(match is_suspect {
            true => "the test above finds that, but does not stop or give it a value",
            false => "test it first, as in if (x !== null)",
        });
    }
    None
}
