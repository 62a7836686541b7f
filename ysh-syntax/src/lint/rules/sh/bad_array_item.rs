//! The `bad-array-item` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "bad-array-item",
    shellcheck: &[2042, 2054, 2190, 2191, 2192, 2258],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[
        Check::Node(&[K::ArrayLiteral], |cx, node| array(cx, &ast::ArrayLiteral(node.clone()))),
        Check::Node(&[K::For], |cx, node| loop_items(cx, &ast::For(node.clone()))),
    ],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A comma between the items of an array or a `for`, or a key that is not written `[key]=value`.

Items are separated by spaces, so a comma is part of an item. Commas inside a word, and `name=value`
items, are reported only when the rule is selected.

```bash faulty
colours=(red, green)
echo "${colours[@]}"
```

Write instead:

```bash
colours=(red green)
echo "${colours[@]}"
```
"#;

fn array(cx: &mut Checker<'_>, array: &ArrayLiteral) -> Option<()> {
    let call =
        array.syntax().ancestors().nth(2).and_then(|it| cx.model.call_at(it.text_range().start()));
    let declares =
        |write: &Write| cx.model.call_at(write.extent.start()).is_some_and(|it| it.has_flag('A'));
    let symbol = cx.model.named_at(array.syntax().parent()?.text_range().start());
    let is_associative = call.is_some_and(|call| call.has_flag('A'))
        || symbol.is_some_and(|it| it.writes.iter().take(64).any(declares));
    let count = array.items().count();
    for item in array.items() {
        match item {
            ArrayItem::Keyed(keyed) if keyed.value().is_none_or(|it| it.range().is_empty()) => {
                let is_followed =
                    keyed.syntax().next_sibling().is_some_and(|it| it.kind() == K::Word);
                cx.warn_or_doubt(
                    Rule::BadArrayItem,
                    is_followed,
                    keyed.range(),
                    "this key gets an empty value",
                )
                .help("remove the space after =, or write ''");
            }
            ArrayItem::Keyed(_) => {}
            ArrayItem::Word(word) => {
                let word = cx.spell(&word);
                let key = word.bare.split_once('=').map(|it| it.0);
                if key.is_some_and(|key| {
                    key.is_empty() || is_number(key) || is_associative && is_identifier(key)
                }) {
                    cx.warn_or_doubt(
                        Rule::BadArrayItem,
                        is_associative
                            || key != Some("")
                            || word.bare == "="
                                && word
                                    .node
                                    .prev_sibling()
                                    .is_some_and(|it| cx.text(it.text_range()).starts_with('[')),
                        word.range,
                        "this = is only text",
                    )
                    .help("write [key]=value with no spaces, or quote the item");
                } else if is_associative && word.is_constant() {
                    // Since 5.1, bash takes keys and values in turn.
                    cx.warn_or_doubt(
                        Rule::BadArrayItem,
                        count % 2 == 1,
                        word.range,
                        "an item of an associative array needs a key",
                    )
                    .help("write [key]=value");
                    return None;
                } else {
                    comma(cx, &word, count);
                }
            }
        }
    }
    None
}

fn loop_items(cx: &mut Checker<'_>, node: &For) -> Option<()> {
    let Iterable::Words(words) = node.iterable() else { return None };
    let count = words.clone().count();
    for word in words {
        let word = cx.spell(&word);
        if count == 1 || word.bare.ends_with(',') {
            comma(cx, &word, count);
        }
    }
    None
}

fn comma(cx: &mut Checker<'_>, word: &Spelt, count: usize) {
    if word.bare.contains(',') && !word.bare.contains('{') {
        let is_likely = word.bare.ends_with(',') || count == 1 && !word.bare.contains(['-', '=']);
        cx.warn_or_doubt(
            Rule::BadArrayItem,
            is_likely,
            word.range,
            "a comma does not separate items",
        )
        .help("use spaces, or quote the comma");
    }
}
