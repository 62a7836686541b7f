//! The `bad-character-class` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "bad-character-class",
    shellcheck: &[2101, 2102],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Word(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
Brackets in a glob that hold a word, a number range or a bare `[:class:]`.

Brackets match one character. A named class needs a second pair, as in `[[:digit:]]`.

```bash faulty
ls ./page[1-100]
```

Write instead:

```bash
ls ./page{1..100}
```
";

fn check(cx: &mut Checker<'_>, word: &Spelt) -> Option<()> {
    let (before, rest) = word.bare.split_once('[')?;
    let (class, _) = rest.split_once(']').filter(|it| !it.0.contains(['[', HOLE, QUOTED]))?;
    let place = word.place();
    let is_pattern = CondBinary::cast(word.node.parent()?)
        .is_some_and(|it| it.op() == Some(CondOp::Match))
        && word.node.prev_sibling().is_some();
    if !is_pattern && !matches!(place, Place::Command | Place::Item | Place::CasePattern)
        || place == Place::Command && is_among(word.call(cx)?.program(), "tr unset read let [ test")
    {
        return None;
    }
    let letters: Vec<_> = class.chars().take(256).filter(|&letter| letter != '-').collect();
    if class.len() > 2 && class.starts_with(':') && class.ends_with(':') {
        cx.warn(Rule::BadCharacterClass, word.range, "a named class needs two pairs of brackets")
            .help(format!("write [[{class}]]"));
    } else if letters.iter().enumerate().any(|(at, letter)| letters[..at].contains(letter))
        && !before.ends_with('=')
    {
        cx.warn(
            Rule::BadCharacterClass,
            word.range,
            "these brackets match one character, and repeat some",
        )
        .help("use braces for alternatives, or quote the word");
    }
    None
}
