//! The `odd-command` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "odd-command",
    shellcheck: &[1035, 1127, 2083, 2211, 2215, 2273, 2274, 2286, 2287, 2288, 2289],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::EveryCommand(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A command whose name cannot be meant as one.

A flag, a glob, a folder, an empty string or a word that ends in punctuation is the trace of a
missing backslash, quote or `#`.

```bash faulty
ls -l
  -a
```

Write instead:

```bash
ls -l \
  -a
```
";

fn check(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let raw = cx.source.slice(call.name_range);
    let is_ordinary = raw.iter().all(|byte| byte.is_ascii_alphanumeric() || *byte == b'_');
    if is_ordinary || call.callee.is_some() || call.is_prefixed || raw.starts_with(b"[") {
        return None;
    }
    let word = cx.spell(&call.node.name()?);
    let name = &*word.text;
    let (message, help) = if name.starts_with("//") || name.starts_with("/*") {
        ("this is a command, not a comment", "a comment starts with #")
    } else if name.starts_with("===") {
        ("this line runs as a command", "put a # before it, or finish the merge that left it")
    } else if name.is_empty() {
        ("this runs a command with an empty name", "write true or : to do nothing")
    } else if word.bare.starts_with('!') && name.len() > 1 && !name.contains('/') {
        ("the ! needs a space after it", "write ! command")
    } else if name.starts_with('-') && !has_other_cause(call) {
        ("this flag runs as a command", "the line above may lack its backslash")
    } else if name.ends_with('/') {
        ("this runs a folder as a command", "the path may hold a stray space")
    } else if name.contains('=') {
        return None;
    } else if word.has_glob() {
        ("this runs whichever file the pattern matches first", "name the command")
    } else if name.contains(['\n', '\t']) {
        ("the name of this command holds a newline or a tab", "check the quotes")
    } else if name.len() > 1
        && name.ends_with([',', '.', '"', '\'', '(', ')', '{', '}', ']', '#', '<', '>'])
        && name != ".."
    {
        (
            "the name of this command ends in punctuation",
            "check the quotes, or put a # before prose",
        )
    } else {
        return None;
    };
    cx.warn(Rule::OddCommand, word.range, message).help(help);
    None
}

/// Whether another rule says why a flag comes first: `( -f x )`, `[ a && -f x ]`, `x=ls -l` or `time -v`.
fn has_other_cause(call: &Call) -> bool {
    let node = call.node.syntax();
    is_unary_operator(&call.name)
        && node.ancestors().nth(2).is_some_and(|it| it.kind() == K::Subshell)
        || call.args.last().is_some_and(|it| it.str() == "]")
        || call.node.assignments().next().is_some()
        || parent_kind(node) == Some(K::Timed)
}
