//! The `value-as-index` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "value-as-index",
    shellcheck: &[2302, 2303],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Node(&[K::For], |cx, node| check(cx, &ast::For(node.clone())))],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A loop over an array's values that uses them as its indexes.

`"${!array[@]}"` gives the indexes.

```bash faulty
names=(ann bo)
for i in "${names[@]}"; do echo "${names[i]}"; done
```

Write instead:

```bash
names=(ann bo)
for i in "${!names[@]}"; do echo "${names[i]}"; done
```
"#;

fn check(cx: &mut Checker<'_>, node: &For) -> Option<()> {
    let Iterable::Words(words) = node.iterable() else { return None };
    let word = cx.spell(&only(words)?);
    let WordPart::BracedVar(all) = &word.lone().filter(|it| it.is_list())?.part else {
        return None;
    };
    let (array, item) = (all.name().filter(|_| all.prefix().is_none())?, node.names().next()?);
    for element in node.body()?.syntax().descendants().filter_map(BracedVar::cast) {
        let Some(index) = element.subscript() else { continue };
        if element.name()?.text() == array.text()
            && cx.text(index.range()).trim_matches(['[', ']', '$', '{', '}', '"']) == item.text()
        {
            cx.warn(
                Rule::ValueAsIndex,
                element.range(),
                format!("'{}' is a value of the array, not an index", item.text()),
            )
            .help(format!("loop over \"${{!{}[@]}}\"", array.text()));
        }
    }
    None
}
