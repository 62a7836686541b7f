//! The Tab key.

use super::terminal::Terminal;
use crate::support::{OSH, Sandbox, YSH, has_tool};

#[test]
fn file_names_are_completed_and_read_back() {
    let sandbox = Sandbox::new();
    sandbox.write("my dir/it's (1).txt", "found\n");
    for shell in [OSH, YSH] {
        let mut terminal = Terminal::start(&sandbox, shell);
        terminal
            .send("cat m\t\t")
            .expect(r"cat my\ dir/it\'s\ \(1\).txt")
            .run("")
            .expect_somewhere("\nfound\n");
        terminal.send("cat \"m\t\t").expect("cat \"my dir/it's (1).txt\"");
        drop(terminal);
        std::fs::remove_dir_all(sandbox.path().join(".local")).unwrap();
    }
}

#[test]
fn procs_variables_keys_and_methods_are_completed() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, YSH);
    terminal.run("proc deploy-all { echo deployed }; var config = {ports: [80]}");
    terminal.run("deploy-\t").expect("\ndeployed\nysh %>");
    terminal
        .run("call confi\t.po\t->app\t443)")
        .run("json write (config.ports, space=0)")
        .expect("\n[80,443]\nysh %>");
}

#[test]
fn a_function_sees_the_words_and_can_be_interrupted() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal.run(r#"f() { COMPREPLY=("$COMP_CWORD-$3"); }; complete -F f tool"#);
    terminal.send("tool a b\t").expect("%> tool a 2-a");
    terminal.run("\x15f() { echo -n looping; while :; do :; done; }");
    terminal
        .send("tool \t")
        .expect("looping")
        .send("\x03")
        .run("\x15echo back")
        .expect("\nback\n%>");
}

#[test]
fn programs_complete_with_no_set_up() {
    if !has_tool("/usr/share/bash-completion/completions/git") {
        return;
    }
    for shell in [OSH, YSH] {
        let sandbox = Sandbox::new();
        let mut terminal = Terminal::start(&sandbox, shell);
        terminal.run("git init -q 2>/dev/null; alias co='git checkout'");
        terminal.send("git che\t").expect_somewhere("cherry-pick");
        terminal.send("c\t--det\t").expect("%> git checkout --detach");
        terminal.send("\x15true && co --det\t").expect("%> true && co --detach");
        terminal.send("\x15command git stat\t").expect("%> command git status");
        terminal.send("\x15ls --human\t").expect("%> ls --human-readable");
        terminal.run("\x15type _init_completion").expect_somewhere("not found");
    }
}

#[test]
fn a_file_matches_in_another_case_if_none_matches_exactly() {
    let sandbox = Sandbox::new();
    sandbox.write("README", "").write("Makefile", "").write("main.c", "");
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal.send("cat rea\tma\t$HOME/mak\t").expect("%> cat README main.c $HOME/Makefile");
}

#[test]
fn a_variable_of_the_environment_is_read_from_env() {
    let sandbox = Sandbox::new();
    sandbox.write("notes", "");
    Terminal::start(&sandbox, YSH).send("cat $HOM\t/no\t").expect("%> cat $[ENV.HOME]/notes");
}

#[test]
fn candidates_are_described() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, YSH);
    terminal
        .run("alias zz1=ls; proc zz2 {\r### Ships.\r: }")
        .send("zz\t")
        .expect("zz1  alias for ls  zz2  Ships.");
    terminal.send("\x15= 'a'.trim\t").expect_somewhere(") -> Str");
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal
        .run("f() { COMPREPLY=('get    (Show one)' 'watch  (Follow one)'); }; complete -F f tool");
    terminal.send("tool \t\t").expect("%> tool get\nget    Show one    watch  Follow one");
}
