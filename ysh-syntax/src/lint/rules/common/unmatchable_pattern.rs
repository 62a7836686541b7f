//! The `unmatchable-pattern` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "unmatchable-pattern",
    shellcheck: &[2195, 2221, 2222],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Node(&[K::Case], |cx, node| check(cx, &ast::Case(node.clone())))],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A `case` pattern that an earlier arm always takes first, or that cannot fit the subject.

Arms are tried in order, so nothing after `*` or `(else)` matches, and neither does `ab` after `a*`.
When the rule is selected, it also marks the earlier pattern, and overlaps within one arm.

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

/// How many earlier patterns with wildcards each pattern is compared with.
const MAX_WILDCARDS: usize = 64;

fn check(cx: &mut Checker<'_>, case: &Case) -> Option<()> {
    let is_exact = !cx.model.settings.is_ever_on("nocasematch");
    let subject = case
        .word()
        .map(|it| cx.spell(&it))
        .filter(|it| it.has_text() && !it.is_constant() && is_exact)
        .and_then(|it| Glob::subject(&it));
    let mut constants = HashMap::new();
    let mut wildcards: Vec<(Glob, TextRange)> = Vec::new();
    let mut catch_all = None;
    for arm in case.arms() {
        for pattern in arm.patterns() {
            let range = pattern.range();
            if let Some(earlier) = catch_all {
                let message = format!(
                    "this pattern is never tried, as line {} matches everything",
                    cx.source.line_of(TextRange::start(earlier))
                );
                cx.warn(Rule::UnmatchablePattern, range, message).help("move that arm to the end");
                cx.doubt(Rule::UnmatchablePattern, earlier, "this hides the arms after it");
                return None;
            }
            let word = Word::cast(pattern.element()).map(|it| cx.spell(&it));
            let is_constant = match &pattern {
                CasePattern::Expr(paren) => matches!(
                    paren.inner(),
                    Some(Expr::Int(_) | Expr::SingleQuoted(_) | Expr::Atom(_))
                ),
                _ => word.as_ref().is_some_and(Spelt::is_constant),
            };
            let glob = word.as_ref().and_then(Glob::pattern);
            let same = is_constant
                .then(|| *constants.entry(cx.source.slice(range)).or_insert(range))
                .filter(|&first| first != range);
            let wider = || {
                wildcards
                    .iter()
                    .find(|it| glob.as_ref().is_some_and(|glob| it.0.covers(glob)))
                    .map(|it| it.1)
            };
            if let Some(earlier) = same.or_else(wider) {
                let message = format!(
                    "{} on line {} matches this first",
                    cx.excerpt(earlier),
                    cx.source.line_of(earlier.start())
                );
                cx.warn_or_doubt(
                    Rule::UnmatchablePattern,
                    !arm.range().contains_range(earlier),
                    range,
                    message,
                );
                cx.doubt(Rule::UnmatchablePattern, earlier, "this hides a later pattern");
            }
            let Some(glob) = glob else { continue };
            if subject.as_ref().is_some_and(|it| !it.overlaps(&glob)) {
                cx.warn(
                    Rule::UnmatchablePattern,
                    range,
                    "this pattern cannot fit the text around the subject's expansions",
                );
            }
            if word?.has_glob() && wildcards.len() < MAX_WILDCARDS {
                wildcards.push((glob, range));
            }
        }
        // Otherwise another arm runs after this one, whatever its pattern.
        if !matches!(arm.end(), None | Some(CaseEnd::Break)) {
            return None;
        }
        if arm.is_else() || arm.patterns().any(|it| cx.source.slice(it.range()) == b"*") {
            catch_all = Some(TextRange::empty(arm.range().start()));
        }
    }
    None
}
