//! The `unmatchable-pattern` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "unmatchable-pattern",
    shellcheck: &[2221, 2222],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Node(&[K::Case], |cx, node| case_patterns(cx, &ast::Case(node.clone())))],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A `case` pattern that an earlier arm always takes first.

Arms are tried in order, so nothing after `*` or `(else)` matches, and neither does a repeated
pattern.

```bash faulty
case $1 in
  *) echo other ;;
  -h) echo help ;;
esac
```

Write instead:

```bash
case $1 in
  -h) echo help ;;
  *) echo other ;;
esac
```
";

fn case_patterns(cx: &mut Checker<'_>, case: &ast::Case) -> Option<()> {
    let mut seen = HashSet::new();
    let mut catch_all = None;
    for arm in case.arms() {
        let mut own = Vec::new();
        for pattern in arm.patterns() {
            let is_constant = match &pattern {
                CasePattern::Word(word) => word.constant(cx.source).is_some(),
                CasePattern::Expr(paren) => matches!(
                    paren.inner(),
                    Some(Expr::Int(_) | Expr::SingleQuoted(_) | Expr::Atom(_))
                ),
                CasePattern::Eggex(_) => false,
            };
            let text = cx.source.slice(pattern.range());
            if let Some(line) = catch_all {
                let message =
                    format!("this pattern is never tried, as line {line} matches everything");
                cx.warn(Rule::UnmatchablePattern, pattern.range(), message)
                    .help("move that arm to the end");
                return None;
            } else if is_constant && seen.contains(text) {
                cx.warn(
                    Rule::UnmatchablePattern,
                    pattern.range(),
                    "an earlier arm has the same pattern",
                );
            }
            own.push(text);
        }
        if matches!(arm.end(), None | Some(CaseEnd::Break)) {
            if arm.is_else() || own.contains(&&b"*"[..]) {
                catch_all = Some(cx.source.line_of(arm.range().start()));
            }
            seen.extend(own);
        } else {
            // Another arm runs after this one, whatever its pattern.
            return None;
        }
    }
    None
}
