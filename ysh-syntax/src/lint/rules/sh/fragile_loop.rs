//! The `fragile-loop` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "fragile-loop",
    shellcheck: &[2044, 2045, 2066],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Node(&[K::For], |cx, node| for_loop(cx, &ast::For(node.clone())))],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A `for` over the output of `ls` or `find`, or over a single word.

Splitting the output breaks file names with spaces, and quoting it leaves one word.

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

fn for_loop(cx: &mut Checker<'_>, node: &ast::For) -> Option<()> {
    let Iterable::Words(words) = node.iterable() else { return None };
    let word = only(words)?;
    let part = only(word.parts())?;
    match &part {
        WordPart::DoubleQuoted(string) => {
            let inner = only(string.parts())?;
            if matches!(inner, WordPart::CommandSub(_)) || cx.text(inner.range()) == "$*" {
                cx.warn(
                    Rule::FragileLoop,
                    word.range(),
                    "the quotes make one word, so this loop runs once",
                )
                .help("loop over \"$@\", or read lines with while read -r");
            }
        }
        WordPart::CommandSub(_) if !cx.model.settings.splits_words() => {
            cx.warn(
                Rule::FragileLoop,
                word.range(),
                "YSH does not split $( ), so this loop runs once",
            )
            .help("write @( ) to get the lines");
        }
        _ => {
            let name = only_command(cx, &part)?.standard_name();
            let help = match name {
                "ls" => "loop over a glob such as ./*",
                "find" => "use find -exec, or find -print0 with while read -r -d ''",
                _ => return None,
            };
            let message = format!("a file name with a space breaks this loop over {name}");
            cx.warn(Rule::FragileLoop, word.range(), message).help(help);
        }
    }
    None
}
