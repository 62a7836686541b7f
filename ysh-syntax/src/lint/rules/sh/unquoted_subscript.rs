//! The `unquoted-subscript` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "unquoted-subscript",
    shellcheck: &[2184, 2208, 2313],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Command("unset read", command), Check::Test(test)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
An array element as an unquoted argument of `unset`, `read` or `[ -v ]`.

`a[1]` is a glob there, and becomes `a1` if there is such a file.

```bash faulty
items=(a b)
unset items[1]
```

Write instead:

```bash
items=(a b)
unset 'items[1]'
```
";

fn command(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    for arg in call.operands(&["-d", "-i", "-n", "-N", "-p", "-t", "-u"]) {
        element(cx, &cx.spell_arg(arg));
    }
    None
}

fn test(cx: &mut Checker<'_>, test: &Test) -> Option<()> {
    if test.op == "-v" && !test.is_double {
        element(cx, &test.right);
    }
    None
}

fn element(cx: &mut Checker<'_>, word: &Spelt) {
    if word.has_glob() {
        cx.warn(Rule::UnquotedSubscript, word.range, "this is expanded as a glob")
            .help("put it in quotes");
    }
}
