//! The files for Vim and Neovim, in those editors.

use std::fs;
use std::path::Path;

use crate::support::{Outcome, Sandbox, YSH, has_tool, in_repository};

fn check(editor: &str, batch_flag: &str) {
    if !has_tool(editor) {
        return;
    }
    let sandbox = Sandbox::new();
    let mut command = sandbox.command(editor);
    command.env("PATH", format!("{}:/usr/bin:/bin", Path::new(YSH).parent().unwrap().display()));
    command.args([batch_flag, "-i", "NONE", "-u", "NONE", "-S"]);
    let outcome = Outcome::of(command.arg(in_repository("ysh-cli/editors/tests/check.vim")), "");
    let failures = fs::read_to_string(sandbox.path().join("failures.txt")).expect(&outcome.stderr);
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn neovim() {
    check("/usr/bin/nvim", "--headless");
}

#[test]
fn vim() {
    check("/usr/bin/vim", "-es");
}
