//! The `clobbered-input` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "clobbered-input",
    shellcheck: &[2094],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[Check::Redirects(check)],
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

/// How far back in a pipeline a reader is sought.
const MAX_STAGES: usize = 16;

fn check(cx: &mut Checker<'_>, redirects: &Redirects<'_>) -> Option<()> {
    for redirect in &redirects.list {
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
    let call = cx
        .call_of(&Command::cast(command.clone())?)
        .filter(|it| !is_among(&it.name, NOT_READERS))?;
    let position = call.args.iter().rposition(|it| file_name(cx, it.range()) == file)?;
    let is_pattern = call.operands(&[]).len() == 1 && is_among(&call.name, "awk grep jq sed");
    (!is_pattern).then(|| is_among(call.program(), READERS) && position + 1 == call.args.len())
}

/// A word without its quotes and braces, so that two spellings of a file compare equal.
fn file_name(cx: &Checker<'_>, word: TextRange) -> String {
    cx.text(word).replace(['"', '\'', '{', '}'], "")
}
