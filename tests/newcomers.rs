//! Scripts as someone who knows Python and bash first writes them. Every error must teach.
//!
//! In `newcomers.txt`, `«wrong→right»` marks a mistake. The lines after a script give, in the same
//! order, a part of the error for each mistake.

use crate::support::{Outcome, Sandbox, YSH};

/// Runs the script with every mistake mended but the one at `kept`.
fn run(script: &str, kept: Option<usize>) -> Outcome {
    let mut pieces = script.split('«');
    let mut code = pieces.next().unwrap().to_owned();
    for (index, piece) in pieces.enumerate() {
        let (choice, rest) = piece.split_once('»').unwrap();
        let (wrong, right) = choice.split_once('→').unwrap();
        code += if Some(index) == kept { wrong } else { right };
        code += rest;
    }
    Sandbox::new().write("main.ysh", code).run(YSH, &["main.ysh"])
}

#[test]
fn each_error_names_the_right_spelling() {
    let mut faults = Vec::new();
    for case in include_str!("newcomers.txt")["=== ".len()..].split("\n=== ") {
        let (name, rest) = case.split_once('\n').unwrap();
        let mut sections = rest.split("\n--- ");
        let (script, hints) = (sections.next().unwrap(), Vec::from_iter(sections.map(str::trim)));
        assert_eq!(script.matches('«').count(), hints.len(), "{name}");
        let mended = run(script, None);
        if mended.status != 0 {
            faults.push(format!("{name}: it fails when mended\n{}", mended.stderr));
        }
        for (index, hint) in hints.into_iter().enumerate() {
            let stderr = run(script, Some(index)).stderr;
            // The quoted line of the script does not count.
            let mut messages =
                stderr.lines().filter(|it| it.contains("error:") || it.contains("help:"));
            if !messages.any(|line| line.contains(hint)) {
                faults.push(format!("{name}: expected {hint:?}\n{stderr}"));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
