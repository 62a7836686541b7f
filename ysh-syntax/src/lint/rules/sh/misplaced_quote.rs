//! The `misplaced-quote` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "misplaced-quote",
    shellcheck: &[1003, 1011, 1078, 1079, 2026, 2027, 2140],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Word(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A quote that ends a string where it was meant to be part of it.

Quotes do not nest, an apostrophe closes a single-quoted string, and a backslash cannot stop it.
Forms that are often deliberate, such as `"a"b"c"` and `'a\'`, are reported only when the rule is
selected.

```bash faulty
echo "copying "$#" files"
```

Write instead:

```bash
echo "copying \"$#\" files"
```
"#;

fn check(cx: &mut Checker<'_>, word: &Spelt) -> Option<()> {
    if !cx.source.slice(word.range).iter().any(|byte| b"'\"".contains(byte)) {
        return None;
    }
    let parts: Vec<_> = Word(word.node.clone()).parts().collect();
    for (index, part) in parts.iter().enumerate() {
        if matches!(part, WordPart::SingleQuoted(_) | WordPart::DoubleQuoted(_)) {
            closing_quote(cx, part, parts.get(index + 1));
        }
    }
    for triple in parts.windows(3) {
        between_strings(cx, word, triple);
    }
    None
}

fn closing_quote(cx: &mut Checker<'_>, string: &WordPart, next: Option<&WordPart>) -> Option<()> {
    let text = cx.source.slice(string.range());
    let close = inside(string.range(), text.len() - 1, 1);
    let following = next.and_then(|it| cx.source.slice(it.range()).first());
    let is_single = text.starts_with(b"'");
    let is_glued = following.is_some_and(|it| it.is_ascii_alphabetic() || b"_%$".contains(it));
    if is_single && text.ends_with(b"\\'") {
        cx.doubt(
            Rule::MisplacedQuote,
            close,
            "a backslash does not keep this quote from ending the string",
        )
        .help("for an apostrophe, write '\\''");
    } else if is_single
        && following.is_some_and(u8::is_ascii_alphabetic)
        && text.iter().rev().nth(1)?.is_ascii_alphabetic()
    {
        cx.warn_or_doubt(
            Rule::MisplacedQuote,
            text.contains(&b' '),
            close,
            "this apostrophe ends the string",
        )
        .help("use double quotes, or write '\\''");
    } else if is_glued && text.contains(&b'\n') && text.get(1) != Some(&b'\n') {
        let message = format!(
            "this string runs on to line {}, and ends in the middle of a word",
            cx.source.line_of(close.start())
        );
        cx.warn_or_doubt(
            Rule::MisplacedQuote,
            !is_single && following != Some(&b'$'),
            inside(string.range(), 0, 1),
            message,
        )
        .help("a closing quote may be missing");
    }
    None
}

fn between_strings(cx: &mut Checker<'_>, word: &Spelt, triple: &[WordPart]) -> Option<()> {
    let middle = triple[1].range();
    let text = cx.text(middle);
    match triple {
        [
            WordPart::DoubleQuoted(before),
            WordPart::SimpleVar(_) | WordPart::BracedVar(_) | WordPart::CommandSub(_),
            WordPart::DoubleQuoted(_),
        ] => {
            let is_prose = cx.source.slice(before.range()).ends_with(b" \"");
            cx.warn_or_doubt(
                Rule::MisplacedQuote,
                is_prose,
                middle,
                format!("the quotes around {} take it out of the string", cx.excerpt(middle)),
            )
            .help("leave them out, or write \\\"");
        }
        [WordPart::DoubleQuoted(_), WordPart::Literal(_), WordPart::DoubleQuoted(_)] => {
            let is_pattern =
                word.has_glob() || matches!(word.place(), Place::Whole | Place::Operand);
            if !is_pattern && !matches!(&*text, "=" | ":") && !text.contains(['/', '{', '}']) {
                cx.doubt(
                    Rule::MisplacedQuote,
                    middle,
                    "this text is outside the quotes on either side of it",
                )
                .help("leave them out, or write \\\"");
            }
        }
        [WordPart::SingleQuoted(before), WordPart::Literal(_), WordPart::SingleQuoted(_)]
            if text.bytes().all(|it| it.is_ascii_alphanumeric()) =>
        {
            let is_prose = cx.source.slice(before.range()).ends_with(b" '");
            cx.warn_or_doubt(
                Rule::MisplacedQuote,
                is_prose,
                middle,
                "this word is outside the quotes, which do not nest",
            )
            .help("use double quotes for the outer string");
        }
        _ => {}
    }
    None
}
