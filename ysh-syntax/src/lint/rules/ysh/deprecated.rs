//! The `deprecated` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "deprecated",
    shellcheck: &[],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::File(old_variables), Check::Command("fopen source .", old_command)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
An older spelling that still works.

These are `_io`, `io->captureStdout`, `io->evalToDict`, `s => upper` without a call,
`OIL_VERSION`, `fopen`, `source --builtin` and the `oil:` option
groups.

```ysh faulty
call _io->eval(^(echo hi))
```

Write instead:

```ysh
call io->eval(^(echo hi))
```
";

/// Older names of variables, with the current ones.
pub const RENAMED: &[(&str, &str)] =
    &[("_io", "io"), ("_match", "_group"), ("OIL_VERSION", "OILS_VERSION")];

fn old_variables(cx: &mut Checker<'_>) {
    let model = cx.model;
    for read in model.reads.iter().filter(|read| read.symbol.is_none()) {
        let Some((old, new)) = RENAMED.iter().find(|(old, _)| **old == *read.name) else {
            continue;
        };
        // A script that tests for the old name may be asking which release runs it.
        if read.usage == Usage::Guarded {
            continue;
        }
        let message = format!("'{old}' is the old name of '{new}'");
        // In `{_io}` the name is a key too, and under bash it comes from the environment.
        let holder = model.parse.syntax().covering_element(read.range).parent();
        let is_key =
            holder.and_then(ast::DictEntry::cast).is_some_and(|it| it.range() == read.range);
        let is_free =
            model.settings.is_ysh && !is_key && cx.is_unclaimed(old) && cx.is_unclaimed(new);
        cx.warn(Rule::Deprecated, read.range, message)
            .help(format!("write {new}"))
            .replace_with(new, Trust::Exact.when(is_free));
    }
}

fn old_command(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    match call.standard_name() {
        "fopen" if call.node.block().is_some() => {
            let trust = Trust::Exact.when(cx.is_unclaimed("redir"));
            cx.warn(Rule::Deprecated, call.name_range, "fopen is the old name of redir")
                .help("write redir")
                .replace_with("redir", trust);
        }
        "source" | "." => {
            let flag = call.args.first().filter(|arg| arg.str() == "--builtin")?;
            cx.warn(
                Rule::Deprecated,
                flag.range(),
                "--builtin is the old way to name a bundled library",
            )
            .help("write source ///osh/name.sh, or use $LIB_OSH or $LIB_YSH");
        }
        _ => {}
    }
    None
}

pub fn old_io_method(cx: &mut Checker<'_>, node: &ast::AttrExpr, is_eval: bool) {
    if is_eval {
        let range = node.name().map_or(node.range(), |name| name.range());
        cx.warn(
            Rule::Deprecated,
            range,
            "evalToDict is the old spelling of eval with to_dict=true",
        )
        .help("write io->eval(block, to_dict=true)");
    } else {
        cx.warn(
            Rule::Deprecated,
            node.op_range(),
            "io->captureStdout is the old spelling of io.captureStdout",
        )
        .help("write io.captureStdout")
        .replace_with(".", Trust::Exact);
    }
}
