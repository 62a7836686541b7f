//! The `unicode-punctuation` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "unicode-punctuation",
    shellcheck: &[1015, 1016, 1018, 1077, 1100, 1110, 1111, 1112],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Word(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A curly quote, a long dash or a no-break space where the shell wants the plain one.

Word processors and web pages put them in, and the shell reads them as ordinary letters. Curly
quotes inside plain ones are reported only when the rule is selected.

```bash faulty
ls –l
```

Write instead:

```bash
ls -l
```
";

fn check(cx: &mut Checker<'_>, word: &Spelt) -> Option<()> {
    if word.text.is_ascii() {
        return None;
    }
    for piece in word
        .pieces
        .iter()
        .filter(|it| matches!(it.part, WordPart::Literal(_) | WordPart::SingleQuoted(_)))
    {
        let text = str::from_utf8(cx.source.slice(piece.range())).ok()?;
        let is_single = matches!(piece.part, WordPart::SingleQuoted(_));
        for (at, letter) in text.char_indices() {
            let (plain, name) = match letter {
                '“' | '”' | '″' if !is_single => ("\"", "a quote"),
                '‘' | '’' if is_single || !piece.is_quoted => ("'", "a quote"),
                '´' if !piece.is_quoted => ("`", "a backtick"),
                '\u{a0}' | '\u{200b}' if !piece.is_quoted => (" ", "a space"),
                '‐' | '‑' | '–' | '—' | '−'
                    if !piece.is_quoted
                        && at == 0
                        && word.bare.starts_with(letter)
                        && text.len() > letter.len_utf8() =>
                {
                    ("-", "a hyphen")
                }
                _ => continue,
            };
            let message = format!("U+{:04X} only looks like {name}", u32::from(letter));
            cx.warn_or_doubt(
                Rule::UnicodePunctuation,
                !piece.is_quoted,
                inside(piece.range(), at, letter.len_utf8()),
                message,
            )
            .help("type it again")
            .replace_with(plain, Trust::Guess);
        }
    }
    None
}
