//! Runs the example programs in `tests/programs`, as the `cases.txt` in each folder says.

use std::fs;

use crate::support::{Sandbox, YSH, case_file, in_repository};

#[test]
fn task_runner() {
    run_cases("tasks");
}

#[test]
fn log_report() {
    run_cases("log-report");
}

#[test]
fn duplicate_finder() {
    run_cases("duplicates");
}

#[test]
fn hay_services() {
    run_cases("services");
}

/// Each case starts in a fresh copy of the folder.
fn run_cases(program: &str) {
    let folder = in_repository("tests/programs").join(program);
    let cases = case_file::parse(&fs::read_to_string(folder.join("cases.txt")).unwrap()).unwrap();
    assert!(!cases.is_empty());
    for case in cases {
        let sandbox = Sandbox::new();
        for file in fs::read_dir(&folder).unwrap().map(Result::unwrap) {
            sandbox.write(file.file_name().to_str().unwrap(), fs::read(file.path()).unwrap());
        }
        if let Some(mismatch) = case.mismatch(&sandbox.run(YSH, &["-c", &case.code])) {
            panic!("{program}/cases.txt:{}: {}\n{mismatch}", case.line, case.name);
        }
    }
}
