//! The `fragile-loop` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "fragile-loop",
    shellcheck: &[2013, 2041, 2043, 2044, 2045, 2066],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Node(&[K::For], |cx, node| check(cx, &ast::For(node.clone())))],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A `for` over the output of `ls` or `find`, or over a single word.

Splitting the output breaks file names with spaces, and quoting it leaves one word. A loop over the
words of `cat` or `grep`, or over one plain word, is reported only when the rule is selected.

```bash faulty
for file in $(ls); do
  echo "$file"
done
```

Write instead:

```bash
for file in ./*; do
  echo "$file"
done
```
"#;

fn check(cx: &mut Checker<'_>, node: &For) -> Option<()> {
    let Iterable::Words(words) = node.iterable() else { return None };
    let word = cx.spell(&only(words)?);
    let splits = cx.model.settings.splits_words();
    if let Some(piece) = word.lone().filter(|it| it.is_command() && !it.is_quoted) {
        if splits {
            return output(cx, piece);
        }
        cx.warn(Rule::FragileLoop, word.range, "YSH does not split $( ), so this loop runs once")
            .help("write @( ) to get the lines");
        return None;
    }
    let is_several = word.bare.contains([HOLE, ','])
        && !word.lone().is_some_and(|it| matches!(it.part, WordPart::ArithSub(_)))
        || word.has_glob()
        || word.brace_expansion().is_some()
        || word.list().is_some()
        || cx.text(word.range).contains(['@', '!']);
    if is_several {
        return None;
    }
    if word.bare.contains(QUOTED) {
        let is_likely =
            word.lone().is_some_and(|it| it.is_command() || cx.text(it.range()) == "$*")
                || word.text.contains('*');
        cx.warn_or_doubt(
            Rule::FragileLoop,
            is_likely,
            word.range,
            "the quotes make one word, so this loop runs once",
        )
        .help("loop over \"$@\", or read lines with while read -r");
    } else if !splits && starts_like_expression(cx, &word.text, word.range) {
        cx.warn(Rule::FragileLoop, word.range, "this is one word, so this loop runs once")
            .help(format!("write ({}) to loop over its value", word.text));
    } else {
        let is_variable = is_variable(cx, &word.text, word.range);
        cx.warn_or_doubt(Rule::FragileLoop, is_variable, word.range, "this loop runs once")
            .help("a variable needs its $, and a folder its /*");
    }
    None
}

fn is_variable(cx: &Checker<'_>, name: &str, at: TextRange) -> bool {
    cx.model.find(name, cx.model.scope_at(at.start())).is_some()
}

/// Whether a word is `io.stdin`, or a variable with or without keys, that lacks its parentheses.
fn starts_like_expression(cx: &Checker<'_>, text: &str, at: TextRange) -> bool {
    text == "io.stdin" || is_variable(cx, text.split('.').next().unwrap_or(text), at)
}

fn output(cx: &mut Checker<'_>, piece: &Piece) -> Option<()> {
    let stages = cx.substituted(piece)?;
    let name = stages.first()?.name();
    let help = match name {
        "ls" if stages.len() == 1 => "loop over a glob such as ./*",
        "find" if stages.len() == 1 => "use find -exec, or find -print0 with while read -r -d ''",
        _ if stages
            .iter()
            .all(|it| is_among(it.name(), "cat grep egrep fgrep sed awk cut sort")) =>
        {
            cx.doubt(Rule::FragileLoop, piece.range(), "this loops over words, not lines")
                .help("use while read -r");
            return None;
        }
        _ => return None,
    };
    cx.warn(
        Rule::FragileLoop,
        piece.range(),
        format!("a file name with a space breaks this loop over {name}"),
    )
    .help(help);
    None
}
