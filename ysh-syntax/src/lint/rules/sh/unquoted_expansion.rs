//! The `unquoted-expansion` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "unquoted-expansion",
    shellcheck: &[2046, 2048, 2068, 2086, 2206, 2223, 2231],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[
        Check::Word(deliberate),
        Check::Redirects(targets),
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

Where splitting is often the point, as in `set -- $line` and `words=($line)`, it is reported only
when the rule is selected.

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
    if matches!(&*call.name, "eval" | "let") {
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
    if is_all || is_path {
        unquoted(cx, word, false);
    }
}

/// `is_single` says that the word's place takes one value, whatever the variable holds.
fn unquoted(cx: &mut Checker<'_>, word: &ast::Word, is_single: bool) {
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

fn targets(cx: &mut Checker<'_>, redirects: &Redirects<'_>) -> Option<()> {
    for redirect in redirects
        .list
        .iter()
        .filter(|it| !matches!(it.op(), Some(RedirectOp::HereDoc | RedirectOp::HereString)))
    {
        unquoted(cx, &redirect.target()?, true);
    }
    None
}

/// The places where splitting is often the point.
fn deliberate(cx: &mut Checker<'_>, word: &Spelt) -> Option<()> {
    if !word.bare.contains(HOLE) {
        return None;
    }
    let parent = word.node.parent()?.kind();
    let call = word.call(cx).filter(|_| parent == K::SimpleCommand);
    let is_name = call.is_some_and(|call| call.name_range == word.range);
    for piece in word.pieces.iter().filter(|it| !it.is_quoted) {
        let text = cx.text(piece.range());
        let is_all = piece.is_list()
            || text == "$*"
            || text.starts_with("${*") && !text.contains('+')
            || text.ends_with("[*]}") && !text.starts_with("${#");
        let is_split = match parent {
            K::ArrayLiteral | K::SimpleCommand | K::For if is_all => true,
            K::ArrayLiteral => {
                piece.is_variable()
                    && !text.starts_with("${#")
                    && !text.contains('+')
                    && !piece.plain_name().is_some_and(|it| is_among(&it.0, "# ? $ ! -"))
            }
            K::Redirect => {
                piece.is_variable()
                    && word.place() == Place::Whole
                    && content(cx, &piece.part, false, 0) != Content::Plain
            }
            // Older versions of dash split the value in `export a=$b`.
            K::Assignment => {
                cx.model.settings.is_posix()
                    && word.call(cx).is_some_and(|it| is_among(&it.name, "export local readonly"))
                    && (piece.is_command()
                        || piece.is_variable()
                            && content(cx, &piece.part, false, 0) != Content::Plain)
            }
            K::SimpleCommand if is_name => false,
            K::SimpleCommand if piece.is_command() => {
                cx.substituted(piece).is_none_or(|it| !is_among(it[0].name(), "seq pgrep"))
            }
            K::SimpleCommand => {
                piece.is_variable()
                    && is_among(&call?.name, "eval set let")
                    && content(cx, &piece.part, false, 0) != Content::Plain
            }
            _ => false,
        };
        if is_split {
            let message =
                format!("{} is split at spaces and expanded as a glob", cx.excerpt(piece.range()));
            cx.doubt(Rule::UnquotedExpansion, piece.range(), message)
                .help("quote it, or split it with read -ra");
        }
    }
    None
}
