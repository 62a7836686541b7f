//! Rules for source files that rustfmt and clippy do not check.

use std::fs;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::{layers, project};

/// A longer file has almost always taken on a second job.
const MAX_LINES: usize = 600;

/// Marks of unfinished work, in halves so that this file does not hold them.
const UNFINISHED: [(&str, &str); 6] = [
    ("TO", "DO"),
    ("FIX", "ME"),
    ("todo", "!("),
    ("unimplemented", "!("),
    ("#[", "ignore"),
    ("allow(", "dead_code"),
];

pub(crate) fn run() -> Result<()> {
    // A program kept from a release stays as it was written.
    let kept = ":!tests/released/*/*";
    let list = ["ls-files", "--cached", "--others", "--exclude-standard", "*.rs", kept];
    let mut faults = Vec::new();
    for path in project::output(Command::new("git").args(list))?.lines() {
        // A file that is deleted but not yet committed is still listed.
        if let Ok(text) = fs::read_to_string(project::root().join(path)) {
            let found = check(&text).into_iter().chain(layers::check(path, &text));
            faults.extend(found.map(|(line, fault)| format!("{path}:{line}: {fault}")));
        }
    }
    ensure!(faults.is_empty(), "untidy files\n{}", faults.join("\n"));
    Ok(())
}

fn check(text: &str) -> Vec<(usize, String)> {
    let mut faults = Vec::new();
    if !text.starts_with("//!") && !text.starts_with("#![doc") {
        faults.push((1, "start with a //! line that says what the file is for".into()));
    }
    if text.lines().count() > MAX_LINES {
        faults.push((MAX_LINES + 1, format!("split this file: it is over {MAX_LINES} lines")));
    }
    let marks = UNFINISHED.map(|(head, tail)| [head, tail].concat());
    for (number, line) in (1..).zip(text.lines()) {
        if let Some(mark) = marks.iter().find(|mark| line.contains(*mark)) {
            faults.push((number, format!("finish the work that `{mark}` marks")));
        }
    }
    faults
}

#[test]
fn each_rule_is_applied() {
    let lines = |text: &str| check(text).iter().map(|fault| fault.0).collect::<Vec<_>>();
    assert_eq!(lines("//! Fine.\nfn f() {}\n"), [0; 0]);
    assert_eq!(lines(concat!("fn f() {\n    todo", "!()\n}\n")), [1, 2]);
    assert_eq!(lines(&"//!\n".repeat(MAX_LINES + 1)), [MAX_LINES + 1]);
}
