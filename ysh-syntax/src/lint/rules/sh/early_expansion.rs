//! The `early-expansion` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "early-expansion",
    shellcheck: &[2097, 2098, 2318],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[
        Check::EveryCommand(prefix),
        Check::Command("local declare typeset export readonly", declaration),
    ],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r#"
A variable that is read in the command that assigns it, before it has the new value.

The shell expands all the words of a command first. So `x=1 echo "$x"` and `local a=1 b=$a` see the
old value.

```bash faulty
name=Ada echo "hello $name"
```

Write instead:

```bash
name=Ada
echo "hello $name"
```
"#;

/// The reads of variables within `range`.
fn reads_in<'a>(cx: &Checker<'a>, range: TextRange) -> impl Iterator<Item = &'a Read> + use<'a> {
    let reads = &cx.model.reads;
    let first = reads.partition_point(|read| read.range.start() < range.start());
    reads[first..]
        .iter()
        .take_while(move |read| read.range.start() < range.end())
        .filter(|read| matches!(read.usage, Usage::Word | Usage::Arith))
}

fn prefix(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let words = TextRange::new(call.node.name()?.range().start(), call.node.range().end());
    let names: HashSet<_> = call
        .node
        .assignments()
        .filter(|it| !is_passed_on(cx, it))
        .filter_map(|it| Some(it.name()?.text().to_owned()))
        .collect();
    if names.is_empty() {
        return None;
    }
    let root = call.node.syntax();
    for read in reads_in(cx, words).filter(|read| names.contains(&*read.name)) {
        let mut holders = root.covering_element(read.range).ancestors();
        if holders.find(|it| it.kind() == K::SimpleCommand).as_ref() == Some(root) {
            cx.warn_or_doubt(
                Rule::EarlyExpansion,
                read.symbol.is_none(),
                read.range,
                format!("this is expanded before '{}' is assigned", read.name),
            )
            .help("assign it in a command of its own");
        }
    }
    None
}

/// `x=$x command`, which only exports the value that is there.
fn is_passed_on(cx: &Checker<'_>, assignment: &Assignment) -> bool {
    let read = assignment.value().and_then(|it| cx.spell(&it).lone()?.plain_name());
    read.zip(assignment.name()).is_some_and(|(read, name)| read.0 == name.text())
}

fn declaration(cx: &mut Checker<'_>, call: &Call) -> Option<()> {
    let mut earlier = HashSet::new();
    for arg in &call.args {
        let Argument::Assignment(assignment) = &arg.node else { continue };
        if let Some(read) = reads_in(cx, arg.range()).find(|read| earlier.contains(&*read.name)) {
            cx.warn(
                Rule::EarlyExpansion,
                read.range,
                format!("this is expanded before '{}' is assigned", read.name),
            )
            .help(format!("use a second {}", call.name));
        }
        earlier.insert(assignment.name()?.text().to_owned());
    }
    None
}
