//! The menu of candidates.

use super::terminal::Terminal;
use crate::support::{OSH, Sandbox};

/// A shell in which `tool` takes these words.
fn offering(sandbox: &Sandbox, words: &str) -> Terminal {
    sandbox.write(".config/oils/oshrc", format!("complete -W '{words}' tool"));
    Terminal::start(sandbox, OSH)
}

#[test]
fn tab_inserts_what_is_common_and_shows_the_rest() {
    let sandbox = Sandbox::new();
    sandbox.write("src/a (1)", "").write("src/a [2]/x", "");
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal.send("ls src/\t").expect("%> ls src/a\\\na (1)   a [2]/");
    terminal.send("\t\t").expect("%> ls src/a\\ \\[2\\]/\na (1)   a [2]/");
    assert!(terminal.screen().cell(1, 8).unwrap().inverse());
    terminal.send("\r").expect("%> ls src/a\\ \\[2\\]/").send("\r").expect("\nx\n%>");
}

#[test]
fn the_arrows_move_through_the_grid() {
    let sandbox = Sandbox::new();
    let mut terminal = offering(&sandbox, "{a..f}-takes-a-third-of-a-row");
    terminal.send("tool \t").expect("f-takes-a-third-of-a-row");
    let keys = ["\x1b[B", "\x1b[C", "\x1b[B", "\x1b[D", "\x1b[A", "\x1b[Z", "\t"];
    for (key, letter) in keys.into_iter().zip("acdbafa".chars()) {
        terminal.send(key).expect_somewhere(&format!("%> tool {letter}-takes"));
    }
    terminal.send("\x1b").expect("%> tool");
}

#[test]
fn typing_narrows_the_menu_or_keeps_the_choice() {
    let sandbox = Sandbox::new();
    let mut terminal = offering(&sandbox, "one three two");
    terminal.send("tool \t").expect("one    three  two").send("t").expect("tool t\nthree  two");
    terminal.send("\t x").expect("%> tool three x");
}

#[test]
fn a_long_menu_scrolls_and_ctrl_c_abandons_its_line() {
    let sandbox = Sandbox::new();
    let mut terminal = offering(&sandbox, "a-candidate-with-a-long-name-{100..399}");
    terminal.send("tool \t").expect("rows 1 to 29 of 150");
    terminal.send("\x1b[A").expect("-399\nrows 122 to 150 of 150");
    terminal.send("\x03echo fresh\r").expect("-399 ^C\n%> echo fresh\nfresh\n%>");
    assert_eq!(terminal.text().lines().count(), 4);
}

#[test]
fn settings_hold_the_menu_back() {
    let sandbox = Sandbox::new();
    sandbox.write(".inputrc", "set show-all-if-ambiguous off\nset completion-query-items 2");
    let mut terminal = offering(&sandbox, "start stop");
    terminal.send("tool \t").expect("%> tool st");
    terminal.send("\t").expect("tool st\n2 possibilities; Tab shows them");
    terminal.send("\t").expect("tool st\nstart  stop");
}

#[test]
fn menu_complete_chooses_at_once() {
    let sandbox = Sandbox::new();
    let mut terminal = offering(&sandbox, "one two");
    terminal.run("bind TAB:menu-complete");
    terminal
        .send("tool \t")
        .expect("%> tool one\none  two")
        .send("\t")
        .expect("tool two\none  two");
}
