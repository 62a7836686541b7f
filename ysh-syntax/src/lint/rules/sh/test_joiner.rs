//! The `test-joiner` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "test-joiner",
    shellcheck: &[2166, 2331, 2332],
    kind: Kind::Taste,
    dialects: Dialects::Sh,
    checks: &[Check::Command("[", joiners), Check::Test(unary)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
`-a` or `-o` in `[ ]`.

POSIX has dropped them, since an operand such as `!` or `(` changes how they parse. `[ ! -a file ]`
is always true for that reason.

```bash faulty
[ -f a -a -f b ] && echo both
```

Write instead:

```bash
[ -f a ] && [ -f b ] && echo both
```
";

fn joiners(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    if !call.has_word("-a") && !call.has_word("-o") {
        return None;
    }
    for joiner in Brackets::of(cx, call)?.joiners {
        let better = if joiner.str() == "-a" { "&&" } else { "||" };
        cx.warn(
            Rule::TestJoiner,
            joiner.range(),
            format!("{} between tests is ambiguous", joiner.str()),
        )
        .help(format!("write [ a ] {better} [ b ]"));
    }
    None
}

fn unary(cx: &mut Checker<'_>, test: &Test) -> Option<()> {
    if test.op == "-a" {
        cx.warn(Rule::TestJoiner, test.op_range, "-a also means 'and'")
            .help("write -e to test for a file");
    } else if test.op == "-o" && test.is_negated && !test.is_double {
        cx.warn(Rule::TestJoiner, test.op_range, "after !, this -o means 'or'")
            .help("put the ! before the [");
    }
    None
}
