//! The `clobbered-input` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "clobbered-input",
    shellcheck: &[2094],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Command("tee", tee), Check::Redirects(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A command that writes to the file that it reads.

The shell empties the file before the command starts, and the data is lost. Appending to it, and
naming it as an argument of a command that may not read it, are reported only when the rule is
selected.

```bash faulty
sort names.txt >names.txt
```

Write instead:

```bash
sort names.txt >names.new && mv names.new names.txt
```
";

/// Commands that read the files that they are given.
const READERS: &str = "awk cat cut grep head iconv jq sed sort tac tail uniq";
const NOT_READERS: &str = "echo printf write mv rm cp ln touch chmod sponge basename [ test";

/// How far back in a pipeline a reader is sought, and for how many redirects.
const MAX_STAGES: usize = 16;

fn check(cx: &mut Checker<'_>, redirects: &Redirects<'_>) -> Option<()> {
    for redirect in redirects.list.iter().take(MAX_STAGES) {
        let (op @ (RedirectOp::Write | RedirectOp::Append), Some(target)) =
            (redirect.op()?, redirect.target())
        else {
            continue;
        };
        let file = file_name(cx, target.range());
        if file.starts_with("/dev/") {
            continue;
        }
        let is_piped = parent_kind(&redirects.node) == Some(K::Pipeline);
        let stages = std::iter::successors(Some(redirects.node.clone()), |it| {
            it.prev_sibling().filter(|_| is_piped)
        });
        if let Some(is_sure) = stages.take(MAX_STAGES).filter_map(|it| reads(cx, &it, &file)).max()
        {
            let message = if op == RedirectOp::Write {
                "this file is emptied before the command reads it"
            } else {
                "this file grows while the command reads it"
            };
            cx.warn_or_doubt(
                Rule::ClobberedInput,
                is_sure && op == RedirectOp::Write,
                target.range(),
                message,
            )
            .help("write to another file, then move that into place");
            return None;
        }
    }
    None
}

/// Whether the command certainly reads the file, or `None` if it does not name it.
fn reads(cx: &Checker<'_>, command: &SyntaxNode, file: &str) -> Option<bool> {
    let mut inputs = command
        .children()
        .filter_map(Redirect::cast)
        .filter(|it| it.op() == Some(RedirectOp::Read));
    if inputs.any(|it| it.target().is_some_and(|it| file_name(cx, it.range()) == file)) {
        return Some(true);
    }
    let (range, calls) = (command.text_range(), &cx.model.calls);
    let inside = &calls[calls.partition_point(|it| it.node.range().start() < range.start())..];
    // A substitution in a simple command has finished before the file is opened.
    let count = if command.kind() == K::Redirected { MAX_STAGES } else { 1 };
    let inside = inside.iter().take(count).take_while(|it| it.node.range().end() <= range.end());
    inside.filter_map(|call| names(cx, call, file)).max()
}

fn names(cx: &Checker<'_>, call: &Call, file: &str) -> Option<bool> {
    if is_among(&call.name, NOT_READERS) {
        return None;
    }
    let position = call.args.iter().rposition(|it| file_name(cx, it.range()) == file)?;
    let is_pattern = call.operands(&[]).len() == 1 && is_among(&call.name, "awk grep jq sed");
    (!is_pattern).then(|| is_among(call.program(), READERS) && position + 1 == call.args.len())
}

/// A word without its quotes and braces, so that two spellings of a file compare equal.
fn file_name(cx: &Checker<'_>, word: TextRange) -> String {
    cx.text(word).replace(['"', '\'', '{', '}'], "")
}

fn tee(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let target = only(call.args.iter())?.range();
    let (node, file) = (call.node.syntax(), file_name(cx, target));
    let earlier =
        std::iter::successors(node.prev_sibling(), SyntaxNode::prev_sibling).take(MAX_STAGES);
    if parent_kind(node) == Some(K::Pipeline) && !file.starts_with("/dev/") {
        let is_sure = earlier.filter_map(|it| reads(cx, &it, &file)).max()?;
        cx.warn_or_doubt(
            Rule::ClobberedInput,
            is_sure,
            target,
            "tee empties this file while the pipeline reads it",
        )
        .help("write to another file, then move that into place");
    }
    None
}
