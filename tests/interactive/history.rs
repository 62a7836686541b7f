//! Recalling and saving commands.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use super::terminal::Terminal;
use crate::support::{OSH, Sandbox, YSH};

#[test]
fn commands_outlive_a_killed_shell_and_come_back_whole() {
    let sandbox = Sandbox::new();
    let mut first = Terminal::start(&sandbox, YSH);
    first.send("if (true) {\r").expect("\n>").send("echo again }\r").expect("\nagain\nysh %>");
    drop(first);
    let file = sandbox.path().join(".local/share/oils/ysh_history");
    assert_eq!(fs::metadata(file).unwrap().permissions().mode() & 0o777, 0o600);
    let mut second = Terminal::start(&sandbox, YSH);
    second
        .send("\x1b[A")
        .expect("%> if (true) {\n> echo again }")
        .send("\r")
        .expect("\nagain\nysh %>");
}

#[test]
fn two_shells_share_a_file() {
    let sandbox = Sandbox::new();
    let (mut left, mut right) = (Terminal::start(&sandbox, OSH), Terminal::start(&sandbox, OSH));
    left.run(": left 1");
    right.run(": right");
    left.run(": left 2").run("history -n; history");
    left.expect("1  : left 1\n    2  : left 2\n    3  history -n; history\n    4  : right\n%>");
    let file = fs::read_to_string(sandbox.path().join(".local/share/oils/osh_history")).unwrap();
    assert_eq!(file, ": left 1\n: right\n: left 2\nhistory -n; history\n");
}

#[test]
fn a_bash_history_is_searched_and_suggested() {
    let sandbox = Sandbox::new();
    sandbox.write(".bash_history", "#1700000000\necho apples\necho pears\ntrue");
    let mut terminal =
        Terminal::of(sandbox.command(OSH).env("PS1", "%> ").env("HISTFILE", ".bash_history"));
    terminal
        .expect("%>")
        .send("\x12ppl")
        .expect("`ppl': echo apples")
        .run("")
        .expect("\napples\n%>");
    terminal.send("echo p").expect("%> echo pears").run("").expect("%> echo p\np\n%>");
    terminal.send("echo pe").expect("%> echo pears").run("\x1b[C").expect("\npears\n%>");
    let file = fs::read_to_string(sandbox.path().join(".bash_history")).unwrap();
    assert!(file.contains("\ntrue\necho apples\n"), "{file}");
}

#[test]
fn escape_keeps_the_match_of_a_search_and_ctrl_g_drops_it() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal.run("echo apples").run("echo apricots").run("true");
    terminal.send("\x12ap").expect("`ap': echo apricots").send("\x12").expect("`ap': echo apples");
    terminal.send("\x1b").expect("%> true\n%> echo apples").run("red ").expect("\nred apples\n%>");
    terminal.send("typed\x15kept\x12cotz").expect("(failed reverse-i-search)`cotz': echo apricots");
    terminal.send("\x07").expect("%> kept").send("\x12cot\x03").expect("^C\n%>");
}

#[test]
fn a_search_in_vi_shows_its_match_and_runs_nothing() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal.run("set -o vi").run("echo needle 1").run("echo needle 2").run("echo last");
    terminal
        .send("\x1bk/needle")
        .expect("last\n/needle")
        .send("\r")
        .expect("last\n%> echo needle 2");
    terminal.send("n").expect("last\n%> echo needle 1").send("N").expect("last\n%> echo needle 2");
    terminal.send("/nowhere\rA!").expect("\nlast\n%> echo needle 2!");
    assert_eq!(terminal.text().matches("\nlast").count(), 1);
}

#[test]
fn up_goes_to_the_commands_that_start_with_what_was_typed() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal
        .run("bind 'set suggest-from-history off'")
        .run(": a")
        .run("true")
        .run(": b")
        .run("false");
    terminal.send(":\x1b[A").expect("false\n%> : b").send("\x1b[A").expect("false\n%> : a");
    terminal.send("\x1b[B\x1b[B").expect("false\n%> :").send("\x10").expect("false\n%> false");
    terminal.send("\x0e\x15new\x1b[A\x1b[A").expect("false\n%> : b");
    terminal.send("\x1b[B\x1b[B").expect("false\n%> new");
}

#[test]
fn ctrl_o_runs_a_command_and_fetches_the_next() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal.run("echo 1").run("echo 2").send("\x10\x10\x0f").expect("2\n%> echo 1\n1\n%> echo 2");
}

#[test]
fn references_expand_in_osh_only() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal.run("echo a b").run("echo !$ !!").expect("\necho b echo a b\nb echo a b\n%>");
    terminal.run("!nonesuch").expect("!nonesuch: event not found\n%>");
    terminal.run("shopt -s histverify").send("!1\r").expect("%> !1\n%> echo a b");
    Terminal::start(&sandbox, YSH).run("echo a").run("echo !!").expect("\n!!\nysh %>");
}

#[test]
fn a_file_that_cannot_be_written_is_reported_once() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal.run("HISTFILE=no/such/file").run(": one").run(": two");
    assert_eq!(terminal.text().matches("history is not being saved").count(), 1);
}
