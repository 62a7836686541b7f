//! Typing, moving about and changing the line.

use vt100::Color;

use super::terminal::Terminal;
use crate::support::{OSH, Sandbox, YSH};

#[test]
fn emacs_keys_move_kill_and_yank() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal.run("one two\x17\x01echo \x19 \x05\x7f!").expect("%> echo two one!\ntwo one!\n%>");
    terminal.run("echo a\x1b.").expect("aone!\n%>");
    terminal.send("echo \x1b.").expect("%> echo aone!").send("\x1b.").expect("%> echo one!");
}

#[test]
fn vi_keys_work_after_set_o_vi() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal.run("set -o vi").run("echo one two\x1bbcwsix").expect("\none six\n%>");
    terminal.run("\x1bk0wdw").expect("\nsix\n%>");
}

#[test]
fn an_unfinished_command_continues_on_the_next_line() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, YSH);
    terminal.send("for x in a b {\r").expect("{\n>").send("echo $x\r").expect("$x\n>");
    terminal.send("}\r").expect("> }\na\nb\nysh %>");
    terminal.send("if (true) {\r").expect("{\n>").send("\x03").expect("%>");
    terminal.run("echo $?").expect("\n130\nysh %>");
}

#[test]
fn the_earlier_lines_of_an_unfinished_command_can_be_changed() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, YSH);
    terminal.send("for x in a b {\recho $x\r").expect("$x\n>");
    terminal.send("\x1b[A\x1b[A\x05\x02c \x1b[B\x1b[B}\r");
    terminal.expect("ysh %> for x in a b c {\n> echo $x\n> }\na\nb\nc\nysh %>");
}

#[test]
fn ctrl_d_ends_a_here_document() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal.send("tr a b <<END\raaa\r\x04").expect("\nbbb\n%>").run("echo on").expect("\non\n%>");
}

#[test]
fn a_long_line_wraps_and_shrinks_again() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, OSH);
    let row = "x".repeat(77);
    terminal.send(&row).wait_until("a new row", |it| it.screen().cursor_position() == (1, 0));
    terminal.send("yz\x01w").expect(&format!("%> w{}\nxyz", &row[1..]));
    terminal.send("\x0b").expect("%> w");
    assert_eq!(terminal.text(), "%> w");
}

#[test]
fn a_command_taller_than_the_screen_scrolls() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, OSH);
    let lines: String = (1..=100).map(|number| format!("n={number}\r")).collect();
    terminal.send(format!("\x1b[200~{lines}echo $n\x1b[201~")).expect("> n=100\n> echo $n");
    terminal.send("\x01\x01").wait_until("the top", |it| it.text().starts_with("%> n=1\n> n=2\n"));
    terminal.send("\r").expect("> n=100\n> echo $n\n100\n%>");
}

#[test]
fn a_line_typed_ahead_goes_to_the_program_before_it() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal.send("read x; echo \"got $x\"\nahead\n").expect("got ahead\n%>");
}

#[test]
fn a_paste_runs_only_after_enter() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, OSH);
    assert!(terminal.screen().bracketed_paste());
    terminal.send("\x1b[200~echo one\recho two\x1b[201~").expect("%> echo one\n> echo two");
    terminal.send("\r").expect("echo two\none\ntwo\n%>");
    terminal
        .send("\x1b[200~fi\rtouch made\x1b[201~")
        .expect("made")
        .run("")
        .run("ls | wc -l")
        .expect("\n0\n%>");
}

#[test]
fn the_cursor_allows_for_wide_characters() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal.send("echo 日本語\x02").wait_until("column 12", |it| {
        it.text().ends_with('語') && it.screen().cursor_position() == (0, 12)
    });
    terminal.run("\x7f").expect("\n日語\n%>");
}

#[test]
fn a_byte_that_is_not_utf8_is_kept() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal.send("echo ke").expect("ke").send(b"\xff").expect(r"%> echo ke\xff");
    terminal.run(" | od -An -tx1").expect("\n 6b 65 ff 0a\n%>");
    terminal.run("\x1b[A\x01\x1bf\x06\x04\x04").expect("\n ff 0a\n%>");
}

#[test]
fn the_line_is_coloured_by_its_syntax() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, OSH);
    let colour = |terminal: &Terminal, column| terminal.screen().cell(0, column).unwrap().fgcolor();
    terminal.send("if nonesuch 'a'").expect("'a'");
    assert_eq!([3, 6, 15].map(|column| colour(&terminal, column)), [5, 1, 2].map(Color::Idx));

    let mut plain = Terminal::of(sandbox.command(OSH).env("PS1", "%> ").env("NO_COLOR", "1"));
    plain.expect("%>").send("if").expect("if");
    assert_eq!(colour(&plain, 3), Color::Default);
}

#[test]
fn output_without_a_newline_is_kept_and_marked() {
    let sandbox = Sandbox::new();
    Terminal::start(&sandbox, OSH).run("printf partial").expect("\npartial%\n%>");
}

#[test]
fn values_are_printed_to_the_width_of_the_window() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, YSH);
    terminal
        .run("var xs = list(1000 ..< 1010)")
        .run("= xs")
        .expect_somewhere("1000, 1001, 1002, 1003, 1004, 1005, 1006, 1007, 1008, 1009]");
    terminal.resize(30).run("= xs").expect("\n]\nysh %>");
}

#[test]
fn columns_follows_the_window() {
    let sandbox = Sandbox::new();
    Terminal::start(&sandbox, OSH).resize(50).run("").run("echo $COLUMNS").expect("\n50\n%>");
}

#[test]
fn bound_code_sees_and_changes_the_line() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal
        .run(r#"f() { READLINE_LINE="echo $READLINE_POINT$READLINE_LINE"; READLINE_POINT=5; }"#);
    terminal
        .run(r#"bind -x '"\C-x\C-o": f'; false"#)
        .send("éé\x02\x18\x0f")
        .expect("false\n%> echo 1éé");
    terminal.run("$?").expect("\n11éé\n%>");
}

#[test]
fn macros_and_functions_can_be_bound() {
    let sandbox = Sandbox::new();
    sandbox.write(
        ".inputrc",
        "$if mode=emacs\n\"\\eOA\": history-search-backward\n$endif\nset colored-stats on\n",
    );
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal
        .run(r#"bind '"\C-o": "\C-aecho \C-m"' '"\C-t": "\C-t"'"#)
        .send("hi\x0f")
        .expect("%> echo hi\nhi\n%>");
    terminal.run(": other").run("ec\x1b[A").expect("%> echo hi\nhi\n%>");
    terminal.run("echo endless\x14").expect("\nendless\n%>");
}

#[test]
fn the_line_can_be_edited_in_an_editor() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal
        .run("EDITOR='sed -i s/old/new/'")
        .send("echo old\x18\x05")
        .expect("%> echo new\nnew\n%>");
}

#[test]
fn the_editor_leaves_low_descriptors_and_redirected_output_alone() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal
        .run("exec 3>three 4>&1 >log")
        .run("echo a >&3; echo b")
        .run("cat three log >&4")
        .expect("\na\nb\n%>");
}

#[test]
fn a_dumb_terminal_gets_plain_lines() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::of(sandbox.command(OSH).env("TERM", "dumb").env("PS1", "%> "));
    terminal.expect("%>").run("echo hi").expect("%> echo hi\nhi\n%>");
    assert!(!terminal.screen().bracketed_paste());
    assert_eq!(terminal.send("\x04").status(), Some(0));
}

#[test]
fn ctrl_d_ends_the_shell_unless_it_is_ignored() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal
        .run("IGNOREEOF=1; (exit 7)")
        .send("\x04")
        .expect("Use \"exit\" to leave the shell.\n%>");
    assert_eq!(terminal.send("\x04").status(), Some(7));
}

#[test]
fn read_e_opens_the_editor() {
    let sandbox = Sandbox::new();
    sandbox.write("my file", "");
    let script = r#"read -e -p 'name: ' -i ac x y; echo "[$x][$y]"; read -e -p 'more:'; echo no"#;
    let mut terminal = Terminal::of(sandbox.command(OSH).args(["-c", script]));
    terminal.expect("name: ac").send("\x02b\x05 m\t\r").expect("\n[abc][my file]\nmore:");
    assert_eq!(terminal.send("\x03").status(), None);
}

#[test]
fn read_e_has_the_bindings_and_the_history() {
    let sandbox = Sandbox::new();
    let script = r#"bind -x '"\C-t": READLINE_LINE+=" too"'; history -s earlier
        printf 'name: '; read -e x; echo "[$x]""#;
    let mut terminal = Terminal::of(sandbox.command(OSH).args(["-c", script]));
    terminal.expect("name:").wait_for_sleep().send("\x1b[A").expect("name: earlier");
    terminal.send("\x01").wait_until("column 6", |it| it.screen().cursor_position() == (0, 6));
    terminal.send("\x14\r").expect("\n[earlier too]");
}

#[test]
fn tmout_ends_an_idle_shell() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal.send("TMOUT=1; (exit 6)\r").expect("timed out waiting for input (TMOUT)");
    assert_eq!(terminal.status(), Some(6));
}
