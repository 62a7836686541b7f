//! The `bad-number` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "bad-number",
    shellcheck: &[2079, 2080],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Token(K::ArithNumber, |cx, token| {
        arith_number(cx, &ast::ArithNumber(token.clone()))
    })],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A fraction, or a leading zero before an 8 or a 9, in shell arithmetic.

Shell arithmetic has only integers, and reads a leading zero as octal.

```bash faulty
echo $((09 + 1))
```

Write instead:

```bash
echo $((9 + 1))
```
";

fn arith_number(cx: &mut Checker<'_>, number: &ast::ArithNumber) -> Option<()> {
    let text = number.text();
    let is_decimal = text.bytes().all(|byte| byte.is_ascii_digit());
    // A subscript may be the key of an associative array.
    let is_key = || number.syntax().parent_ancestors().any(|node| node.kind() == K::Subscript);
    if is_decimal && text.starts_with('0') && text.contains(['8', '9']) && !is_key() {
        let digits = text.trim_start_matches('0');
        cx.report(
            Rule::BadNumber,
            is_fatal_arithmetic(&number.syntax().parent()?),
            number.range(),
            format!("a leading zero makes {text} octal, which has no 8 or 9"),
        )
        .help(format!("write {digits}"))
        .replace_with(digits, Trust::Intended);
    }
    None
}
