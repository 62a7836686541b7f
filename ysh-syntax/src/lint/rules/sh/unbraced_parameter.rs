//! The `unbraced-parameter` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "unbraced-parameter",
    shellcheck: &[1037],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Token(K::SimpleVar, |cx, token| {
        simple_var(cx, &ast::SimpleVar(token.clone()))
    })],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
`$10` or a later parameter without braces.

It means `$1` followed by `0`.

```bash faulty
echo "$10"
```

Write instead:

```bash
echo "${10}"
```
"#;

fn simple_var(cx: &mut Checker<'_>, var: &ast::SimpleVar) -> Option<()> {
    let range = var.range();
    let after = cx.source.bytes().get(usize::from(range.end())..)?;
    if matches!(var.parameter(), Parameter::Positional(1..)) && after.first()?.is_ascii_digit() {
        let digits = after.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let whole = TextRange::new(range.start(), range.end() + TextSize::from(digits as u32));
        let number = cx.excerpt(after_sigil(whole));
        let message = format!("${number} is ${} followed by text", var.name());
        cx.warn(Rule::UnbracedParameter, whole, message)
            .help(format!("write ${{{number}}}"))
            .replace_with(&format!("${{{number}}}"), Trust::Guess);
    }
    None
}
