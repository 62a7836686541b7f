//! The `unquoted-expansion` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "unquoted-expansion",
    shellcheck: &[2046, 2048, 2068, 2086, 2206, 2223, 2231],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[
        Check::EveryCommand(unquoted_arguments),
        Check::Node(&[K::ArrayLiteral], |cx, node| {
            array_items(cx, &ast::ArrayLiteral(node.clone()))
        }),
        Check::Node(&[K::For], |cx, node| loop_items(cx, &ast::For(node.clone()))),
    ],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
In sh, a `$x` or `$( )` outside double quotes.

The value is split at spaces and each piece is expanded as a glob. Numbers, and variables that only
ever hold plain words, are left out. A script may rely on the splitting, so only
`--unsafe-fixes` adds the quotes.

```bash faulty
wc -l $1
```

Write instead:

```bash
wc -l "$1"
```
"#;

fn loop_items(cx: &mut Checker<'_>, node: &ast::For) -> Option<()> {
    let Iterable::Words(words) = node.iterable() else { return None };
    for word in words {
        list_item(cx, &word);
    }
    None
}

fn unquoted_arguments(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    if !cx.model.settings.splits_words() || matches!(&*call.name, "eval" | "let") {
        return None;
    }
    let takes_single_values = matches!(
        call.standard_name(),
        "cd" | "pushd" | "echo" | "[" | "test" | "basename" | "dirname"
    );
    for arg in &call.args {
        if let Argument::Word(word) = &arg.node {
            // `set -- $line` is how sh splits on purpose.
            let is_deliberate = call.name == "set"
                && word.parts().count() == 1
                && !cx.text(word.range()).contains('@');
            if !is_deliberate {
                unquoted(cx, word, takes_single_values);
            }
        }
    }
    None
}

fn array_items(cx: &mut Checker<'_>, array: &ast::ArrayLiteral) -> Option<()> {
    array.items().for_each(|item| {
        if let ArrayItem::Word(word) = item {
            list_item(cx, &word);
        }
    });
    None
}

/// An item of a `for` or an array, where a lone `$x` is there to be split.
fn list_item(cx: &mut Checker<'_>, word: &ast::Word) {
    let text = cx.text(word.range());
    let is_all = matches!(&*text, "$@" | "$*" | "${@}")
        || text.ends_with("[@]}") && !text.starts_with("${!");
    let is_path = word
        .parts()
        .any(|part| matches!(part, WordPart::Literal(it) if it.value(cx.source).contains(&b'/')));
    if cx.model.settings.splits_words() && (is_all || is_path) {
        unquoted(cx, word, false);
    }
}

/// `is_single` says that the word's place takes one value, whatever the variable holds.
pub fn unquoted(cx: &mut Checker<'_>, word: &ast::Word, is_single: bool) {
    let parts: Vec<_> = word.parts().collect();
    for (index, part) in parts.iter().enumerate() {
        let is_command = matches!(part, WordPart::CommandSub(_) | WordPart::Backtick(_));
        if !is_command && !matches!(part, WordPart::SimpleVar(_) | WordPart::BracedVar(_)) {
            continue;
        }
        let held = content(cx, part, false, 0);
        if held == Content::Plain {
            continue;
        }
        let (range, shown) = (part.range(), cx.excerpt(part.range()));
        let starts_path = parts
            .get(index + 1)
            .is_some_and(|next| cx.source.slice(next.range()).starts_with(b"/"));
        // Quotes change the meaning of quotes and backslashes inside.
        let inner = cx.source.slice(range);
        let is_wrappable = matches!(part, WordPart::CommandSub(_))
            || !inner.iter().any(|byte| b"\"'\\~".contains(byte));
        let is_safe =
            is_wrappable && (held == Content::Single || starts_path || is_single && !is_command);
        let help = match held {
            Content::Words if !is_safe => {
                format!("write \"{shown}\", or use an array if it is meant as several words")
            }
            _ => format!("write \"{shown}\""),
        };
        cx.warn(
            Rule::UnquotedExpansion,
            range,
            format!("{shown} is split at spaces and expanded as a glob"),
        )
        .help(help)
        .fix(
            "Add double quotes",
            Edit::wrap(range, "\"", "\""),
            Trust::Intended.when(is_safe),
        );
    }
}
