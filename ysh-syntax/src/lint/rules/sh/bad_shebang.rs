//! The `bad-shebang` rule.

use crate::lint::rules::prelude::*;

pub const RULE: Definition = Definition {
    code: "bad-shebang",
    shellcheck: &[1008, 1082, 1084, 1104, 1113, 1114, 1115, 1128, 2096, 2239, 2246],
    kind: Kind::Bug,
    dialects: Dialects::Sh,
    checks: &[Check::File(check)],
    explanation: EXPLANATION,
};

const EXPLANATION: &str = r"
A `#!` line that the system will ignore or misread.

It must be the first bytes of the file, and name a program by its absolute path. Linux passes all
the words after the program as one argument.

```bash faulty
#!/usr/bin/env bash -e
echo hi
```

Write instead:

```bash
#!/usr/bin/env bash
set -e
echo hi
```
";

fn check(cx: &mut Checker<'_>) {
    let mut start = 0;
    for line in cx.source.bytes().split(|&byte| byte == b'\n') {
        let text = String::from_utf8_lossy(line);
        let range = TextRange::at((start as u32).into(), (line.len() as u32).into());
        let fault = match text.strip_prefix("#!") {
            Some(command) if start == 0 => command_fault(cx, command),
            _ => mark_fault(&text),
        };
        if let Some(fault) = fault {
            cx.warn(Rule::BadShebang, range, fault);
        }
        let is_comment = text.trim_start().starts_with('#') || text.trim().is_empty();
        if fault.is_some() || !is_comment || text.starts_with("#!") {
            return;
        }
        start += line.len() + 1;
    }
}

fn command_fault(cx: &Checker<'_>, command: &str) -> Option<&'static str> {
    let words: Vec<_> = command.split_whitespace().collect();
    let program = *words.first()?;
    let splits = program.ends_with("env")
        && words.get(1).is_some_and(|it| it.starts_with("-S") || it.starts_with("--split-string"));
    // A template's `@SHELL@` is replaced when it is installed.
    Some(if program.contains('@') {
        return None;
    } else if program.ends_with('/') {
        "this names a folder, not a program"
    } else if !program.starts_with('/') {
        "this path is not absolute, so it depends on the current folder"
    } else if words.len() > 2 && !splits {
        "the words after the program reach it as one argument"
    } else if cx.model.settings.shell.is_none()
        && words.iter().all(|it| !it.contains("sh") && !it.contains("oil"))
    {
        "this does not name a shell"
    } else {
        return None;
    })
}

/// The fault of a line that looks like a `#!` line and is none.
fn mark_fault(line: &str) -> Option<&'static str> {
    let (mark, path) = line.split_at(line.find('/')?);
    let program = path.split_whitespace().next()?.rsplit('/').next()?;
    let is_shell = Shell::named(program).is_some() || program == "env";
    let is_alone = path.split_whitespace().count() <= 2;
    match mark.trim_end() {
        _ if !is_shell || !is_alone => None,
        "\u{feff}#!" => Some("a byte-order mark comes before the #!"),
        "#!" => Some("a #! line works only as the first line"),
        mark => match &*mark.replace([' ', '\t'], "") {
            "#!" => Some("the #! has no spaces before it or inside it"),
            "!#" | "!" | "#" => Some("this line should start with #!"),
            _ => None,
        },
    }
}
