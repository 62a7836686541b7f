//! The `contradictory-tests` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "contradictory-tests",
    shellcheck: &[2055, 2056, 2252, 2333, 2334],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[
        Check::Node(&[K::AndOr], |cx, node| list(cx, &ast::AndOr(node.clone()))),
        Check::Node(&[K::CondLogical], |cx, node| double(cx, &ast::CondLogical(node.clone()))),
        Check::Command("[ test", single),
        Check::Node(&[K::ArithBinary], |cx, node| arithmetic(cx, &ast::ArithBinary(node.clone()))),
    ],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
Two tests of one value that together are always true, or never.

Every value differs from `a` or from `b`, and none equals both.

```bash faulty
if [ "$1" != start ] || [ "$1" != stop ]; then echo unknown; fi
```

Write instead:

```bash
if [ "$1" != start ] && [ "$1" != stop ]; then echo unknown; fi
```
"#;

/// A comparison of something with a constant.
struct Claim {
    subject: String,
    is_equal: bool,
    value: String,
    range: TextRange,
}

fn claim(cx: &Checker<'_>, test: &Test) -> Option<Claim> {
    let left = test
        .left
        .as_ref()
        .filter(|it| it.pieces.iter().all(|it| !it.is_command()) && !it.is_constant())?;
    let is_plain = test.right.is_constant()
        && !test.right.has_glob()
        && (test.is_equality() || is_among(&test.op, "-eq -ne") && is_number(&test.right.text));
    is_plain.then(|| Claim {
        subject: cx.text(left.range).replace('"', ""),
        is_equal: is_among(&test.op, "= == -eq") != test.is_negated,
        value: test.right.text.clone(),
        range: test.op_range,
    })
}

fn compare(
    cx: &mut Checker<'_>,
    first: Option<&Claim>,
    is_and: bool,
    second: Option<&Claim>,
) -> Option<()> {
    let (first, second) = (first?, second?);
    if first.subject == second.subject
        && first.value != second.value
        && first.is_equal == is_and
        && second.is_equal == is_and
    {
        let (verdict, help) =
            if is_and { ("false", "join them with ||") } else { ("true", "join them with &&") };
        cx.warn(
            Rule::ContradictoryTests,
            second.range,
            format!("with the test before it, this is always {verdict}"),
        )
        .help(help);
    }
    None
}

fn list(cx: &mut Checker<'_>, list: &AndOr) -> Option<()> {
    let of = |cx: &Checker<'_>, command: &Command| claim(cx, &sole_test(cx, command)?);
    let mut steps = list.rest().peekable();
    let kind = steps.peek()?.0;
    if !is_test_command(cx, &steps.peek()?.2) {
        return None;
    }
    let mut previous = of(cx, &list.first()?);
    for (_, _, command) in steps.take_while(|step| step.0 == kind) {
        let current = of(cx, &command);
        compare(cx, previous.as_ref(), kind == AndOrOp::And, current.as_ref());
        previous = current;
    }
    None
}

fn double(cx: &mut Checker<'_>, node: &CondLogical) -> Option<()> {
    let of = |it: Cond| claim(cx, &Test::of_cond(cx, CondBinary::cast(it.element())?.syntax())?);
    let claims: Vec<_> = node.operands().map(of).collect();
    for pair in claims.windows(2) {
        compare(cx, pair[0].as_ref(), node.op()? == AndOrOp::And, pair[1].as_ref());
    }
    None
}

fn single(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let brackets = Brackets::of(cx, call)
        .filter(|_| !call.has_word("(") && (call.has_word("-a") != call.has_word("-o")))?;
    for (pair, joiner) in brackets.tests.windows(2).zip(brackets.joiners) {
        compare(
            cx,
            claim(cx, &pair[0]).as_ref(),
            joiner.str() == "-a",
            claim(cx, &pair[1]).as_ref(),
        );
    }
    None
}

fn arithmetic(cx: &mut Checker<'_>, chain: &ArithBinary) -> Option<()> {
    let kind = chain.rest().next()?.0;
    if !matches!(kind, ArithOp::And | ArithOp::Or) {
        return None;
    }
    let of = |operand: Arith| {
        let Arith::Binary(test) = operand else { return None };
        let (op @ (ArithOp::Eq | ArithOp::Ne), range, Arith::Number(value)) = only(test.rest())?
        else {
            return None;
        };
        Some(Claim {
            subject: cx.text(test.first()?.range()).into_owned(),
            is_equal: op == ArithOp::Eq,
            value: value.text().to_owned(),
            range,
        })
    };
    let claims: Vec<_> =
        chain.first().into_iter().chain(chain.rest().map(|it| it.2)).map(of).collect();
    for pair in claims.windows(2) {
        compare(cx, pair[0].as_ref(), kind == ArithOp::And, pair[1].as_ref());
    }
    None
}
