//! Prompts and start-up files.

use super::terminal::Terminal;
use crate::support::{OSH, Sandbox, YSH};

#[test]
fn ysh_shows_the_folder_with_no_set_up() {
    let sandbox = Sandbox::new();
    let sign = if nix::unistd::geteuid().is_root() { '#' } else { '$' };
    Terminal::of(&mut sandbox.command(YSH)).expect(&format!("ysh ~{sign}"));
}

#[test]
fn the_usual_prompt_shows_the_branch_and_a_failure() {
    let sandbox = Sandbox::new();
    sandbox.write("app/.git/HEAD", "ref: refs/heads/fix/$(id)\n").write("app/src/a", "");
    sandbox.write("tree/.git", "gitdir: ../store\n").write("store/HEAD", "0123456789abcdef\n");
    let sign = if nix::unistd::geteuid().is_root() { '#' } else { '$' };
    for (shell, name) in [(YSH, "ysh"), (OSH, "osh")] {
        let mut terminal = Terminal::of(&mut sandbox.command(shell));
        terminal.expect(&format!("~{sign}")).send("cd app/src; sh -c 'exit 3'\r");
        terminal.expect(&format!("{name} ~/app/src (fix/$(id)) [3]{sign}"));
        terminal.send("cd ~/tree\r").expect(&format!("{name} ~/tree (0123456){sign}"));
        terminal
            .wait_for_sleep()
            .send("\x03")
            .expect(&format!("^C\n{name} ~/tree (0123456){sign}"));
    }
}

#[test]
fn only_the_first_start_says_where_help_is() {
    let sandbox = Sandbox::new();
    for is_first in [true, false] {
        let mut terminal = Terminal::of(&mut sandbox.command(YSH));
        let text = terminal.expect_somewhere("ysh ~").text();
        assert_eq!(text.starts_with("Type 'help'"), is_first, "{text}");
    }
}

#[test]
fn a_login_ysh_takes_its_environment_from_the_profile() {
    let sandbox = Sandbox::new();
    sandbox.write(".profile", "[ -z \"$PS1\" ] && export FROM=`echo profile`; PS1=no; ls() { :; }");
    let mut terminal = Terminal::of(sandbox.command(YSH).arg("-l").env("PS1", "%> "));
    terminal
        .expect("ysh %>")
        .run("printenv FROM; ls .profile")
        .expect("\nprofile\n.profile\nysh %>");
}

#[test]
fn start_up_files_run_in_order_and_may_be_broken() {
    let sandbox = Sandbox::new();
    sandbox.write(".config/oils/yshrc", "var order = 'rc'\necho $[1 / 0]\n");
    sandbox.write(
        ".config/oils/yshrc.d/2",
        "func renderPrompt(io) { return (\"$order $[io.promptVal('w')]>\") }",
    );
    sandbox.write(".config/oils/yshrc.d/1", "setvar order = order ++ ' one'");
    Terminal::of(&mut sandbox.command(YSH)).expect("rc one ~>").expect_somewhere("yshrc:2:");
}

#[test]
fn marked_parts_of_a_prompt_take_no_room() {
    let sandbox = Sandbox::new();
    sandbox.write(".config/oils/oshrc", r"PS1='\[\e]0;title\a\e[32m\]top\n\! %>\[\e[0m\] '");
    let mut terminal = Terminal::of(&mut sandbox.command(OSH));
    terminal
        .expect("top\n1 %>")
        .send("x")
        .wait_until("column 6", |it| it.screen().cursor_position() == (1, 6));
}

#[test]
fn hooks_run_around_each_command() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal.run(r"PROMPT_COMMAND=('echo was $?' 'echo then'); PS0='go\n'");
    terminal.run("(exit 3)").expect("\ngo\nwas 3\nthen\n%>").run("unset PROMPT_COMMAND PS0");
    terminal
        .run("trap 'echo \"<$BASH_COMMAND>\"' DEBUG")
        .run("echo hi")
        .expect("\n<echo hi>\nhi\n%>");
}

#[test]
fn a_login_shell_reads_the_profile() {
    let sandbox = Sandbox::new();
    sandbox.write(".profile", "PS1='profile %> '");
    let mut terminal = Terminal::of(sandbox.command(OSH).arg("-l"));
    assert_eq!(terminal.expect("profile %>").send("logout 4\r").status(), Some(4));
    sandbox.write(".bash_profile", "PS1='only this %> '");
    Terminal::of(sandbox.command(OSH).arg("-login")).expect("only this %>");
}

#[test]
fn errors_are_coloured_on_a_terminal_unless_that_is_unwanted() {
    let sandbox = Sandbox::new();
    for (name, value, is_coloured) in
        [("NO_COLOR", "", true), ("NO_COLOR", "1", false), ("TERM", "dumb", false)]
    {
        let mut terminal =
            Terminal::of(sandbox.command(YSH).env(name, value).args(["-c", "= 1 / 0"]));
        let column = terminal.expect("^").text().find("error").unwrap().try_into().unwrap();
        let colour = terminal.screen().cell(0, column).unwrap().fgcolor();
        assert_eq!(colour != vt100::Color::Default, is_coloured, "{name}={value}");
    }
}
