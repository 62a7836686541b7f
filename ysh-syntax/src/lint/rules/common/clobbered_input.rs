//! The `clobbered-input` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "clobbered-input",
    shellcheck: &[2094],
    kind: Kind::Bug,
    dialects: Dialects::Both,
    checks: &[],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A command that writes to the file that it reads.

The shell empties the file before the command starts, and the data is lost.

```bash faulty
sort names.txt >names.txt
```

Write instead:

```bash
sort names.txt >names.new && mv names.new names.txt
```
";

/// Commands that read the files that they are given.
const READERS: &[&str] =
    &["awk", "cat", "cut", "grep", "head", "iconv", "jq", "sed", "sort", "tac", "tail", "uniq"];

/// The files that the command reads, with those of the command that starts its pipeline.
pub fn input_files(cx: &Checker<'_>, call: &Call) -> HashSet<String> {
    let pipeline = call.node.syntax().parent().filter(|it| it.kind() == K::Pipeline);
    let first = pipeline.and_then(|it| cx.model.call_at(it.first_child()?.text_range().start()));
    let mut files = HashSet::new();
    for call in [Some(call), first].into_iter().flatten() {
        let inputs = call.node.redirects().filter(|it| it.op() == Some(RedirectOp::Read));
        files.extend(inputs.filter_map(|it| it.target()).map(|it| file_name(cx, it.range())));
        let is_pattern =
            call.operands(&[]).len() == 1 && matches!(&*call.name, "awk" | "grep" | "jq" | "sed");
        if READERS.contains(&call.standard_name()) && !is_pattern {
            files.extend(call.args.last().map(|it| file_name(cx, it.range())));
        }
    }
    files
}

/// A word without its quotes and braces, so that two spellings of a file compare equal.
pub fn file_name(cx: &Checker<'_>, word: TextRange) -> String {
    cx.text(word).replace(['"', '\'', '{', '}'], "")
}
