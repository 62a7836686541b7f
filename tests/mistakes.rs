//! Holds the linter's verdicts on YSH against what the shell does with the same scripts.

use serde_json::Value;

use crate::support::{Outcome, Sandbox, YSH};

/// Each script of a file, with the line that names it.
fn scripts(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.split("#### ").filter_map(|case| case.split_once('\n'))
}

/// `severity code` for each finding.
fn lint(sandbox: &Sandbox, code: &str) -> Vec<String> {
    sandbox.write("a.ysh", format!("#!/usr/bin/env ysh\n{code}"));
    let outcome =
        sandbox.run(YSH, &["--lint", "--format=json", "--allow=unused-variable", "a.ysh"]);
    let findings = outcome.stdout.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    findings.map(|it| format!("{} {}", it["severity"], it["code"]).replace('"', "")).collect()
}

fn run(sandbox: &Sandbox) -> Outcome {
    sandbox.run(YSH, &["a.ysh"])
}

#[test]
fn planted_mistakes_are_found_and_each_error_does_fail() {
    let mut faults = Vec::new();
    for (name, code) in scripts(include_str!("mistakes/planted.txt")) {
        let (sandbox, expected) = (Sandbox::new(), name.split(':').next().unwrap());
        let found = lint(&sandbox, code);
        if found != [expected] {
            faults.push(format!("{name}: found {found:?}"));
        } else if expected.starts_with("error") && run(&sandbox).status == 0 {
            faults.push(format!("{name}: it runs"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn scripts_that_work_have_no_findings() {
    let mut faults = Vec::new();
    for (name, code) in scripts(include_str!("mistakes/correct.txt")) {
        let sandbox = Sandbox::new();
        let (found, outcome) = (lint(&sandbox, code), run(&sandbox));
        if !found.is_empty() || outcome.status != 0 {
            faults.push(format!("{name}: found {found:?}; {}", outcome.stderr));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// The linter knows a builtin's flags from its usage line, which must therefore list them all.
#[test]
fn each_flag_that_the_linter_refuses_is_refused_by_the_builtin() {
    let letters: Vec<_> = ('a'..='z').chain('A'..='Z').chain('0'..='9').collect();
    let builtins = ysh_runtime::catalogue::entries()
        .filter(|it| it.kind() == ysh_runtime::catalogue::Kind::Builtin);
    let names: Vec<_> =
        builtins.map(|entry| entry.name().to_owned()).filter(|name| name != "[").collect();
    let calls: Vec<_> = names
        .iter()
        .flat_map(|name| letters.iter().map(move |it| format!("{name} -{it}")))
        .collect();
    let sandbox = Sandbox::new();
    let report =
        sandbox.write("a.ysh", calls.join("\n")).run(YSH, &["--lint", "--format=json", "a.ysh"]);
    let findings = report.stdout.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let refused = findings
        .filter(|it| it["code"] == "builtin-usage")
        .map(|it| &calls[it["line"].as_u64().unwrap() as usize - 1]);
    let script: Vec<_> = refused
        .map(|call| {
            format!("try {{ {call} }} >/dev/null 2>&1; if (_error.code === 0) {{ echo '{call}' }}")
        })
        .collect();
    assert!(script.len() > 1000, "only {} were refused", script.len());
    let outcome = sandbox.write("a.ysh", script.join("\n") + "\necho end").run(YSH, &["a.ysh"]);
    assert_eq!(outcome.stdout, "end\n");
}
