//! The `overridden-stream` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "overridden-stream",
    shellcheck: &[2259, 2260, 2261, 2327, 2328],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::Redirects(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
Two redirects, or a redirect and a pipe, for the same stream.

Only the last one takes effect, so the pipe, the substitution or the first file gets nothing. `tee`
writes to several places.

```bash faulty
ls >list | wc -l
```

Write instead:

```bash
printf '%s\n' ./* | tee list | wc -l
```
";

fn check(cx: &mut Checker<'_>, redirects: &Redirects<'_>) -> Option<()> {
    let (node, list) = (&redirects.node, &redirects.list);
    if redirects.call.is_some_and(|call| call.name == "exec" || call.node.name().is_none()) {
        return None;
    }
    empty_substitution(cx, redirects);
    // A copy such as `2>&1` or `3>&1` keeps the stream in use.
    if list.iter().any(|it| matches!(it.op(), Some(RedirectOp::DupRead | RedirectOp::DupWrite))) {
        return None;
    }
    let mut last = HashMap::new();
    for redirect in list {
        for descriptor in descriptors(redirect) {
            if last.insert(descriptor, redirect.range()).is_some() {
                cx.warn(
                    Rule::OverriddenStream,
                    redirect.range(),
                    "this overrides an earlier redirect of the same stream",
                )
                .help("use tee to write to both, or cat to read both");
            }
        }
    }
    let parent = node.parent()?;
    let output = last.get(&1).copied();
    if parent.kind() == K::Pipeline {
        if let Some(&range) = last.get(&0).filter(|_| previous_command(node).is_some()) {
            cx.warn(Rule::OverriddenStream, range, "this overrides the pipe into the command")
                .help("leave out one of them");
        }
        let keeps_errors = node
            .siblings_with_tokens(rowan::Direction::Next)
            .find(|it| it.kind() == K::Operator)
            .is_some_and(|it| cx.text(it.text_range()) == "|&");
        if let Some(range) = output.filter(|_| next_command(node).is_some() && !keeps_errors) {
            cx.warn(Rule::OverriddenStream, range, "this overrides the pipe, which gets nothing")
                .help("use tee to write to both");
        }
    }
    None
}

fn empty_substitution(cx: &mut Checker<'_>, redirects: &Redirects<'_>) -> Option<()> {
    let mut holder = redirects.node.clone();
    if parent_kind(&holder) == Some(K::Pipeline) && next_command(&holder).is_none() {
        holder = holder.parent()?;
    }
    let is_alone = parent_kind(&holder) == Some(K::CommandList)
        && previous_command(&holder).is_none()
        && next_command(&holder).is_none();
    if !is_alone || !matches!(holder.ancestors().nth(2)?.kind(), K::CommandSub | K::Backtick) {
        return None;
    }
    // An earlier `2>&1` sends the errors there instead.
    let mut uncopied = redirects.list.iter().take_while(|it| !cx.text(it.range()).ends_with("&1"));
    let output = uncopied.find(|it| descriptors(it).contains(&1))?;
    cx.warn(
        Rule::OverriddenStream,
        output.range(),
        "this takes the output, so the substitution is empty",
    )
    .help("use tee to keep both");
    None
}
