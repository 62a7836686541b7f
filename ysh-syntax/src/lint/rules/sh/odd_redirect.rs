//! The `odd-redirect` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "odd-redirect",
    shellcheck: &[2210, 2227, 2238, 2257],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Redirects(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A redirect that does not go where it seems to.

`>2` writes a file named `2`, `>grep` one named `grep`, and a redirect among the words of `find
-exec` applies to all of `find`. A change to a variable in the file's name may be lost.

```bash faulty
echo failed >2
```

Write instead:

```bash
echo failed >&2
```
";

fn check(cx: &mut Checker<'_>, redirects: &Redirects<'_>) -> Option<()> {
    if redirects.call.is_some_and(|call| is_among(&call.name, "[ test")) {
        return None;
    }
    for redirect in &redirects.list {
        let (op, target) = (redirect.op()?, redirect.target()?);
        let name = cx.text(target.range());
        let is_file = matches!(op, RedirectOp::Write | RedirectOp::Append | RedirectOp::Read);
        if is_file && is_number(&name) {
            cx.warn(Rule::OddRedirect, target.range(), format!("this is a file named {name}"))
                .help("write & before a descriptor, and compare numbers in (( ))");
        } else if is_file && is_common_program(&name) {
            cx.warn_or_doubt(
                Rule::OddRedirect,
                !is_among(&name, "hostname id env date diff stat"),
                target.range(),
                format!("this is a file named {name}, not the command"),
            )
            .help("use | for a pipe, or quote the name");
        } else if let Some(change) = target.syntax().descendants().find(is_change) {
            let is_program = redirects
                .call
                .is_some_and(|call| call.callee.is_none() && !cx.builtins.has_command(&call.name));
            cx.warn_or_doubt(
                Rule::OddRedirect,
                is_program,
                change.text_range(),
                "a redirect may be expanded in a subshell, where this change is lost",
            )
            .help("change the variable in a command of its own");
        }
        let Some(call) = redirects.call.filter(|call| call.program() == "find") else {
            continue;
        };
        if redirect.range().end() < call.args.last()?.range().start() {
            cx.warn_or_doubt(
                Rule::OddRedirect,
                name != "/dev/null" && call.has_word("-exec"),
                redirect.range(),
                "this applies to all of find, not to each command",
            )
            .help("move it to the end, or use sh -c");
        }
    }
    None
}

fn is_change(node: &SyntaxNode) -> bool {
    node.kind() == K::ArithAssign
        || ArithUnary::cast(node.clone()).is_some_and(|it| {
            matches!(it.op(), Some(ArithUnaryOp::Increment | ArithUnaryOp::Decrement))
        })
}
