//! The Tab key.

use super::terminal::Terminal;
use crate::support::{OSH, Sandbox, YSH};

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
