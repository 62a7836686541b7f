//! The history files that each release wrote open whole.

use std::fs;

use crate::support::{OSH, Outcome, Sandbox, YSH, in_repository};

#[test]
fn history_files_are_listed_as_their_release_listed_them() {
    for (program, name) in [(YSH, "ysh_history"), (OSH, "osh_history")] {
        let saved = in_repository("tests/released/a55bebb").join(name);
        let sandbox = Sandbox::new();
        sandbox.write(&format!(".local/share/oils/{name}"), fs::read(&saved).unwrap());
        let outcome = Outcome::of(sandbox.command(program).args(["--norc", "-i"]), "history\n");
        let listed = fs::read_to_string(saved.with_extension("listed")).unwrap();
        let before = outcome.stdout.split_once("   10  history\n").map(|(before, _)| before);
        assert_eq!(before, Some(&*listed), "{outcome:?}");
    }
}
