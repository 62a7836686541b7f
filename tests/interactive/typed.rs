//! What `ysh` does for typed commands, and not for scripts.

use super::terminal::Terminal;
use crate::support::{Sandbox, YSH};

#[test]
fn aliases_work_at_the_prompt_only() {
    let sandbox = Sandbox::new();
    sandbox.write(".config/oils/yshrc", "alias say='echo I say'").write("script.ysh", "say no");
    let mut terminal = Terminal::start(&sandbox, YSH);
    terminal.run("say a && say b").expect("\nI say a\nI say b\nysh %>");
    terminal.run("type say").expect("say is aliased to `echo I say'\nysh %>");
    terminal.run("source script.ysh").expect_somewhere("say: command not found (script.ysh:1)");
}

#[test]
fn a_glob_that_matches_nothing_is_an_error() {
    let sandbox = Sandbox::new();
    sandbox.write("script.ysh", "echo start a?b end");
    let mut terminal = Terminal::start(&sandbox, YSH);
    terminal.run("echo https://host/a?b=1").expect("in quotes: 'https://host/a?b=1'\nysh %>");
    terminal.run("echo *.ysh; source script.ysh").expect("\nscript.ysh\nstart end\nysh %>");
}

#[test]
fn a_list_of_dicts_is_a_table() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, YSH);
    terminal.run("var rows = [{name: 'Ann', age: 7}, {name: 'Robert', age: 41}]");
    terminal.run("= rows").expect("\nname    age\nAnn       7\nRobert   41\nysh %>");
    terminal.run("pp value (rows)").expect("age: 41}]\nysh %>");
    terminal.run("= [{a: 1}, 2]").expect("[{a: 1}, 2]\nysh %>");
}

#[test]
fn a_failed_command_gets_one_line_and_a_mistake_its_place() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, YSH);
    terminal.run("proc p { false; echo no }; proc q { p }");
    terminal.run("q").expect("%> q\nerror: false: command failed with status 1\nysh %>");
    terminal.run("cd nowhere").expect("\nerror: cd: nowhere: No such file or directory\nysh %>");
    terminal.run("= 1 / 0").expect("^\nysh %>");
}

#[test]
fn habits_from_bash_get_advice() {
    let sandbox = Sandbox::new();
    sandbox.write("activate", "[[ a ]]");
    let mut terminal = Terminal::start(&sandbox, YSH);
    terminal.run("EDITOR=vi").expect("setglobal ENV.EDITOR = 'vi'\nysh %>");
    terminal.run("HISTSIZE=9 n=1").expect("n=1\nysh %>");
    terminal.run("source activate").expect("use source-bash activate\nysh %>");
}
