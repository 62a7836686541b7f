//! One short script for each form of each mistake in shell code.
//!
//! A line of `forms.txt` has the codes of all the rules that report its script when every rule is
//! on, then ` | `, then the script. A `?` marks a rule that is silent by default. In the script `␤`
//! is a newline, and a prefix such as `sh:` names the shell, which is otherwise bash.

use std::collections::BTreeSet;

use super::*;

fn script(code: &str) -> String {
    let code = code.replace('␤', "\n") + "\n";
    match code.split_once(':') {
        Some(("none", code)) => code.to_owned(),
        Some(("busybox", code)) => format!("#!/bin/busybox sh\n{code}"),
        Some((shell @ ("sh" | "dash"), code)) => format!("#!/bin/{shell}\n{code}"),
        _ => format!("#!/bin/bash\n{code}"),
    }
}

fn rules(findings: Vec<Finding>) -> BTreeSet<&'static str> {
    findings.iter().map(|it| it.rule.code()).collect()
}

#[test]
fn each_form_gets_its_findings_and_no_others() {
    let mut everything = Selection::default();
    everything.select("all".parse().unwrap());
    let mut failures = String::new();
    for line in include_str!("forms.txt").lines() {
        let (expected, code) = line.split_once(" | ").unwrap();
        let analysis = analyse(&script(code), ParseOptions::OSH);
        let by_default = rules(analysis.findings());
        let marked = |code| format!("{code}{}", if by_default.contains(code) { "" } else { "?" });
        let found: Vec<_> =
            rules(analysis.findings_with(&everything)).into_iter().map(marked).collect();
        let found = if found.is_empty() { "-".to_owned() } else { found.join(" ") };
        if found != expected {
            failures += &format!("{found} | {code}\n  but not: {expected}\n");
        }
    }
    assert!(failures.is_empty(), "these scripts have other findings:\n{failures}");
}

#[test]
fn a_bashism_is_allowed_by_its_own_number() {
    let analysis = analyse("#!/bin/sh\nsource /dev/null\n[[ $1 ]]\n", ParseOptions::OSH);
    let count = |code: &str| {
        analysis.findings_with(Selection::default().allow(code.parse().unwrap())).len()
    };
    assert_eq!(
        [count("SC3001"), count("SC3010"), count("SC2039"), count("not-posix")],
        [2, 1, 0, 0]
    );
}
