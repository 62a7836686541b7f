//! The `wrong-comparison` rule.

use crate::lint::rules::common::constant_test::emptiness;
use crate::lint::rules::common::constant_test::lone_operand;
use crate::lint::rules::prelude::*;
use crate::lint::rules::sh::quoted_regex::quoted_regex;
use crate::lint::rules::ysh::unknown_capture::note_match;

pub const RULE: Definition = Definition {
    code: "wrong-comparison",
    shellcheck: &[2071, 2072, 2073, 2081, 2170],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Node(&[K::CondWord, K::CondUnary, K::CondBinary], cond)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A test with the wrong operator for its operands.

`-eq` and its kin compare integers. `<` and `>` compare text in `[[ ]]`, and are redirects in `[ ]`,
which does not match patterns either.

```bash faulty
if [[ $# > 9 ]]; then echo many; fi
```

Write instead:

```bash
if [[ $# -gt 9 ]]; then echo many; fi
```
";

/// `[ $a > $b ]`, which writes a file.
pub fn redirect_as_comparison(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let close = call.args.last().filter(|_| call.name == "[")?.range();
    let redirect = call
        .node
        .redirects()
        .find(|it| it.range().end() <= close.start() && it.descriptor().is_none())?;
    let op = match redirect.op()? {
        ast::RedirectOp::Write => "-gt",
        ast::RedirectOp::Read => "-lt",
        _ => return None,
    };
    cx.warn(
        Rule::WrongComparison,
        redirect.op_range(),
        "inside [ ], this is a redirect and not a comparison",
    )
    .help(format!("use {op} for numbers, or [[ ]] for strings"))
    .replace_with(op, Trust::Guess);
    None
}

fn cond(cx: &mut Checker<'_>, node: &SyntaxNode) -> Option<()> {
    match ast::Cond::cast(node.clone())? {
        ast::Cond::Word(test) => lone_operand(cx, &test.word()?),
        ast::Cond::Unary(test) if matches!(test.op(), Some(b'n' | b'z')) => {
            emptiness(cx, &test.operand()?)
        }
        ast::Cond::Binary(test) => {
            let (op, left, right) = (test.op()?, test.left()?, test.right()?);
            let is_number = |word: &Word| {
                word.literal(cx.source)
                    .is_some_and(|it| !it.is_empty() && it.iter().all(u8::is_ascii_digit))
            };
            match op {
                CondOp::Regex => {
                    note_match(cx, test.op_range().start(), None);
                    quoted_regex(cx, &right)
                }
                CondOp::Before | CondOp::After if is_number(&left) || is_number(&right) => {
                    let numeric = if op == CondOp::Before { "-lt" } else { "-gt" };
                    let message = format!("{} compares text, so 10 comes before 9", op.text());
                    cx.warn(Rule::WrongComparison, test.op_range(), message)
                        .help(format!("use {numeric}"))
                        .replace_with(numeric, Trust::Guess);
                    None
                }
                _ => operands(cx, &left, op, &right, true),
            }
        }
        _ => None,
    }
}

pub fn operands(
    cx: &mut Checker<'_>,
    left: &Word,
    op: CondOp,
    right: &Word,
    is_double: bool,
) -> Option<()> {
    let constant =
        |word: &Word| word.constant(cx.source).map(|it| String::from_utf8_lossy(&it).into_owned());
    if matches!(op, CondOp::Eq | CondOp::Ne | CondOp::Lt | CondOp::Le | CondOp::Gt | CondOp::Ge) {
        for (word, text) in [left, right].map(|word| (word, constant(word))) {
            let Some(text) = text.filter(|text| text.trim().parse::<i64>().is_err()) else {
                continue;
            };
            // `[[ ]]` takes any arithmetic, so only a fraction is certainly wrong there.
            if !is_double || text.contains('.') && text.parse::<f64>().is_ok() {
                let message = format!(
                    "{} compares integers, and '{}' is not one",
                    op.text(),
                    cx.excerpt(word.range()).trim_matches(['"', '\''])
                );
                cx.warn(Rule::WrongComparison, word.range(), message)
                    .help("compare text with = or !=");
            }
        }
    } else if matches!(op, CondOp::Match | CondOp::NotMatch) {
        let name = String::from_utf8_lossy(&left.literal(cx.source)?).into_owned();
        let is_variable = cx.model.find(&name, cx.model.scope_at(left.range().start())).is_some();
        if is_variable && constant(right).is_some() {
            cx.warn(Rule::ConstantTest, left.range(), "both sides of this test are constant")
                .help(format!("write \"${name}\" for the variable's value"));
        }
    }
    None
}
