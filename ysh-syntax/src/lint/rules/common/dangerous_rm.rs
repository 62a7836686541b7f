//! The `dangerous-rm` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "dangerous-rm",
    shellcheck: &[2114, 2115],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Command("rm", check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A recursive `rm` of a system folder, or one that reaches it if a variable is empty.

`${name:?}` stops the script when the variable is empty or unset. A variable that the script always
fills, or that `set -u` guards, is reported only when the rule is selected.

```bash faulty
clean() {
  rm -rf "$1"/*
}
```

Write instead:

```bash
clean() {
  rm -rf "${1:?}"/*
}
```
"#;

const SYSTEM: &str =
    "bin boot dev etc home lib media mnt opt usr usr/bin usr/lib usr/local usr/share var";

fn check(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let is_recursive = call.has_flag('r') || call.has_flag('R') || call.has_word("--recursive");
    if !is_recursive || call.has_word("--no-preserve-root") {
        return None;
    }
    for arg in &call.args {
        let word = cx.spell_arg(arg);
        let rest = word.text.replace(HOLE, "");
        let folder = rest.trim_matches(['/', '*']);
        if !rest.starts_with('/') || !folder.is_empty() && !is_among(folder, SYSTEM) {
            continue;
        }
        if word.is_constant() {
            cx.warn(Rule::DangerousRm, word.range, format!("this removes {rest}"))
                .help("check for a stray space");
        } else if !word.pieces.iter().any(is_guarded) {
            variable(cx, &word, &rest);
        }
    }
    None
}

fn is_guarded(piece: &Piece) -> bool {
    matches!(&piece.part, WordPart::BracedVar(var) if matches!(var.op(), Some(VarOp::Test { .. })))
}

fn variable(cx: &mut Checker<'_>, word: &Spelt, rest: &str) -> Option<()> {
    let Some(piece) = word.pieces.iter().find(|it| it.is_variable()) else {
        cx.doubt(
            Rule::DangerousRm,
            word.range,
            format!("if the command prints nothing, this removes {rest}"),
        );
        return None;
    };
    let name = match &piece.part {
        WordPart::BracedVar(var) => var.name()?.range(),
        _ => after_sigil(piece.range()),
    };
    let has_text = |value: &Value| {
        let Value::Word(word) = value else { return false };
        let text = cx.text(word.range());
        text.contains('/') && !text.contains("$(")
    };
    let is_filled = cx
        .model
        .named_at(name.start())
        .is_some_and(|it| it.writes.iter().take(64).all(|it| has_text(&it.value)));
    let is_likely = !is_filled
        && !cx.model.settings.is_ever_on("nounset")
        && word.text.starts_with(HOLE)
        && word.text.matches(HOLE).count() == 1;
    let guarded = format!("${{{}:?}}", cx.excerpt(name));
    let message = format!("if {} is empty, this removes {rest}", cx.excerpt(piece.range()));
    let finding = cx
        .warn_or_doubt(Rule::DangerousRm, is_likely, piece.range(), message)
        .help(format!("write {guarded}, which stops the script instead"));
    if piece.plain_name().is_some() {
        finding.replace_with(&guarded, Trust::Guess);
    }
    None
}
