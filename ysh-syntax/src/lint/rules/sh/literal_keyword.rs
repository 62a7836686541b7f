//! The `literal-keyword` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "literal-keyword",
    shellcheck: &[1010, 1081],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[
        Check::Node(&[K::For], |cx, node| loop_items(cx, &ast::For(node.clone()))),
        Check::EveryCommand(check),
    ],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A keyword that the shell takes for an ordinary word.

`then`, `do`, `done`, `fi` and `esac` count only at the start of a command, and only in lower case.
As a word to print, as in `echo done`, they are reported only when the rule is selected.

```bash faulty
for name in a b; do
  touch "$name" done
done
```

Write instead:

```bash
for name in a b; do
  touch "$name"
done
```
"#;

const KEYWORDS: &str = "then do done fi esac";

fn check(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    if call.name.starts_with(char::is_uppercase)
        && call.callee.is_none()
        && is_among(&call.name.to_lowercase(), "if then else elif fi for while do done case esac")
    {
        cx.warn(Rule::LiteralKeyword, call.name_range, "keywords are in lower case")
            .replace_with(&call.name.to_lowercase(), Trust::Guess);
    }
    for arg in call.args.iter().filter(|arg| (2..=4).contains(&arg.str().len())) {
        if is_among(arg.str(), KEYWORDS) && usize::from(arg.range().len()) == arg.str().len() {
            let is_last = arg.range() == call.args.last()?.range();
            let is_likely = is_last
                && call.callee.is_none()
                && (is_common_program(&call.name) || call.name == "[")
                && call.name != "echo";
            cx.warn_or_doubt(
                Rule::LiteralKeyword,
                is_likely,
                arg.range(),
                format!("here {} is an argument, not a keyword", arg.str()),
            )
            .help("put a ; before it, or quote it");
        }
    }
    None
}

fn loop_items(cx: &mut Checker<'_>, node: &For) -> Option<()> {
    let Iterable::Words(mut words) = node.iterable() else { return None };
    let word = words.find(|it| is_among(&cx.text(it.range()), KEYWORDS))?;
    cx.doubt(Rule::LiteralKeyword, word.range(), "here this is an item, not a keyword")
        .help("put a ; before it, or quote it");
    None
}
