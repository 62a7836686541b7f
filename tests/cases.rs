//! Runs the scripts in `tests/cases`. `CASES=NAME` picks the files whose name contains `NAME`.

use std::os::unix::fs::symlink;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::sync::Mutex;
use std::{env, fs, thread};

use crate::support::case_file::{self, Case};
use crate::support::{OSH, Outcome, Sandbox, YSH, in_repository};

#[test]
fn ysh() {
    run_folder("ysh", YSH);
}

#[test]
fn osh() {
    run_folder("osh", OSH);
}

#[test]
fn osh_behaves_as_bash() {
    run_folder("bash", OSH);
}

/// With the test above, this keeps the expectations in `cases/bash` true to bash itself.
#[test]
fn bash_agrees() {
    run_folder("bash", "bash");
}

#[test]
fn named_bash_it_is_bash() {
    let links = links_to(OSH);
    run_folder("as-bash", links.path().join("bash").to_str().unwrap());
}

#[test]
fn bash_agrees_with_its_namesake() {
    let links = links_to("/bin/bash");
    run_folder("as-bash", links.path().join("bash").to_str().unwrap());
}

/// A folder in which `bash` and `sh` are both `shell`.
fn links_to(shell: &str) -> Sandbox {
    let links = Sandbox::new();
    for name in ["bash", "sh"] {
        symlink(shell, links.path().join(name)).unwrap();
    }
    links
}

fn run_folder(folder: &str, shell: &str) {
    let cases = load(folder);
    let (queue, failures) = (Mutex::new(cases.iter()), Mutex::new(Vec::new()));
    let next = || queue.lock().unwrap().next();
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| {
                while let Some((file, case)) = next() {
                    if let Some(mismatch) = run(case, shell) {
                        let Case { line, name, .. } = case;
                        failures.lock().unwrap().push(format!("{file}:{line}: {name}\n{mismatch}"));
                    }
                }
            });
        }
    });
    let mut failures = failures.into_inner().unwrap();
    failures.sort();
    let (failed, total) = (failures.len(), cases.len());
    assert!(failed == 0, "\n{}\n{failed} of {total} cases failed in {shell}", failures.join("\n"));
}

pub fn load(folder: &str) -> Vec<(String, Case)> {
    let filter = env::var("CASES").unwrap_or_default();
    let mut cases = Vec::new();
    for entry in fs::read_dir(in_repository("tests/cases").join(folder)).unwrap() {
        let entry = entry.unwrap();
        let name = entry.file_name().into_string().unwrap();
        if name.ends_with(".txt") && name.contains(&filter) {
            let file = format!("tests/cases/{folder}/{name}");
            let parsed = case_file::parse(&fs::read_to_string(entry.path()).unwrap());
            let parsed = parsed.unwrap_or_else(|error| panic!("{file}: {error}"));
            cases.extend(parsed.into_iter().map(|case| (file.clone(), case)));
        }
    }
    assert!(!cases.is_empty() || !filter.is_empty(), "no cases in tests/cases/{folder}");
    cases
}

/// Our own shells run it twice: with every shortcut, and with none.
pub fn run(case: &Case, shell: &str) -> Option<String> {
    let without_shortcuts = || {
        let mismatch = run_with(case, shell, &[("YSH_SHORTCUTS_OFF", "all")])?;
        Some(format!("--- with YSH_SHORTCUTS_OFF=all\n{mismatch}"))
    };
    run_with(case, shell, &[]).or_else(|| if shell == "bash" { None } else { without_shortcuts() })
}

/// The script lies outside the working folder, which therefore starts empty.
fn run_with(case: &Case, shell: &str, variables: &[(&str, &str)]) -> Option<String> {
    let (scripts, sandbox) = (Sandbox::new(), Sandbox::new());
    let script = scripts.write("case", &case.code).path().join("case");
    let mut command = sandbox.command(shell);
    if let Some(links) = shell.strip_suffix("/bash").map(Path::new) {
        command.env("PATH", format!("{}:/usr/bin:/bin", links.display())).arg0("bash");
    }
    let mut outcome = Outcome::of(command.arg(script).envs(variables.iter().copied()), "");
    // A message in bash's form starts with the script's path, which is new each time.
    outcome.stdout = outcome.stdout.replace(&format!("{}/", scripts.path().display()), "");
    case.mismatch(&outcome)
}
