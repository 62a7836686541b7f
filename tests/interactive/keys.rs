//! What each key does to the line and the cursor.

use super::terminal::Terminal;
use crate::support::{OSH, Sandbox};

/// Makes F2 print the line, with a bar at the cursor.
const SHOW: &str = r#"
show() { printf '\e[H\e[2J%d<%s|%s>\n' $((n++)) "${READLINE_LINE::READLINE_POINT}" "${READLINE_LINE:READLINE_POINT}"; }
for keymap in emacs vi-insert vi-command; do bind -m $keymap -x '"\eOQ": show'; done
"#;

fn check(set_up: &str, cases: &[(&str, &str)]) {
    let sandbox = Sandbox::new();
    sandbox.write(".config/oils/oshrc", format!("{SHOW}{set_up}"));
    let mut terminal = Terminal::start(&sandbox, OSH);
    for (number, (keys, expected)) in cases.iter().enumerate() {
        let start = format!("{number}<");
        terminal.send(keys).send("\x1bOQ");
        terminal.wait_until(keys, |it| it.text().starts_with(&start) && it.text().contains("\n%>"));
        let text = terminal.text();
        assert_eq!(text[start.len()..].split(">\n").next(), Some(*expected), "{keys:?}");
        terminal.wait_for_sleep().send("\x03").expect("^C\n%>");
    }
}

#[test]
fn emacs_keys() {
    check(
        "",
        &[
            ("one two three\x1bb\x1bb\x1bd", "one | three"),
            ("one two three\x17\x17\x01\x19", "two three|one "),
            ("a b\x17c\x17\x19\x1by", "a b|"),
            ("ab\x14", "ba|"),
            ("abc\x02\x02\x14", "ba|c"),
            ("one two\x1bt", "two one|"),
            ("one TWO three\x01\x1bu\x1bc\x1bl", "ONE Two three|"),
            ("a   b\x02\x02\x1b\\", "a|b"),
            ("one two\x17\x1f", "one two|"),
            ("one two\x17three\x1br", "|"),
            ("\x1b12x", "xxxxxxxxxxxx|"),
            ("a b c d\x1b2\x1bb", "a b |c d"),
            ("a b c\x1b-\x1bd", "a b |"),
            ("a,b,c\x01\x1d,\x1d,", "a,b|,c"),
            ("ab\x00cd\x18\x18", "ab|cd"),
            ("a\x1b[15;2~\x1b[0nb", "ab|"),
            ("e\u{301}x\x01\x04", "|x"),
        ],
    );
}

#[test]
fn vi_motions() {
    check(
        "set -o vi",
        &[
            ("a.b c-d e\x1b", "a.b c-d |e"),
            ("a.b c-d e\x1b0ww", "a.|b c-d e"),
            ("a.b c-d e\x1b02W", "a.b c-d |e"),
            ("a.b c-d e\x1bbb", "a.b c|-d e"),
            ("a.b c-d e\x1bB", "a.b |c-d e"),
            ("one two\x1b0ee", "one tw|o"),
            ("  one\x1b^", "  |one"),
            ("abcdefghijkl\x1b10|", "abcdefghi|jkl"),
            ("a,b,c,d\x1b0f,;;,", "a,b|,c,d"),
            ("a,bc,d\x1bTa", "a|,bc,d"),
            ("f(a(b))\x1b0%", "f(a(b)|)"),
            ("ab\x1b0$l", "a|b"),
        ],
    );
}

#[test]
fn vi_changes() {
    check(
        "set -o vi; history -s 'ls last'",
        &[
            ("abc d\x1b0~~", "AB|c d"),
            ("abc d\x1b09~", "ABC |D"),
            ("one two three four\x1b0dw.", "|three four"),
            ("one two three four\x1b0dw.u", "|two three four"),
            ("one two three\x1b0cwsix\x1bw.", "six si|x three"),
            ("one two three\x1b0cwsix\x1bw.u", "six |two three"),
            ("a b c d e f\x1b02d2w", "|e f"),
            ("one two\x1b0de", "| two"),
            ("one two\x1bbD", "one| "),
            ("one two\x1bbCsix", "one six|"),
            ("one two\x1bddisix", "six|"),
            ("one two\x1bSsix", "six|"),
            ("a,b,c\x1b0dt,", "|,b,c"),
            ("ab\x1b0xp", "b|a"),
            ("abc\x1bX", "a|c"),
            ("one two\x1b0ywP", "one| one two"),
            ("abcd\x1b02rx", "x|xcd"),
            ("abcd\x1b0Rxy\x1b", "x|ycd"),
            ("b\x1bIa\x1bAc", "abc|"),
            ("a\x1b3a-\x1b", "a--|-"),
            ("say \"a b\" c\x1b0fbci\"x", "say \"x|\" c"),
            ("one two six\x1bbbdaw", "one |six"),
            ("cat\x1b_", "cat last|"),
            ("\x1bkxxU", "|ls last"),
        ],
    );
}

#[test]
fn two_letters_can_stand_for_escape() {
    let set_up = r#"set -o vi; bind '"jk": vi-movement-mode'"#;
    check(set_up, &[("ajar", "ajar|"), ("one twojkb", "one |two")]);
}

#[test]
fn the_prompt_can_show_the_mode() {
    let sandbox = Sandbox::new();
    sandbox.write(".inputrc", "set editing-mode vi\nset show-mode-in-prompt on\nset vi-cmd-mode-string \"\\1\\e[1m\\2: \"");
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal.send("ab").expect("(ins)%> ab").send("\x1b").expect(": %> ab");
    terminal.wait_until("column 6", |it| {
        it.text() == ": %> ab" && it.screen().cursor_position() == (0, 6)
    });
}

/// Nothing that runs a line is bound, so the text that these keys make is never run.
#[test]
fn no_run_of_keys_ends_the_shell() {
    const KEYS: &str = "a B ( ) \" , . ; \u{e9} \u{65e5} \u{301} \x01 \x02 \x05 \x06 \x07 \t \x0b \x0e \x10 \x12 \
        \x13 \x14 \x15 \x17 \x19 \x1d \x1f \x7f \0 \x18\x18 \x1b \x1b \x1bb \x1bd \x1bt \x1bu \x1by \x1b. \x1b- \
        \x1b\r \x1b[A \x1b[B \x1b[C \x1b[D \x1b[Z \x1b[5~ \x1b[200~x\r\ty\x1b[201~ \
        0 2x $ % ~ / c d e f i l n p r s t u w x y C D F P R T U W";
    let set_up = "shopt -u progcomp; PATH=; history -s 'echo (a) \"b\"'; history -s $'x\\n\\xff y'
        for keymap in emacs vi-insert vi-command; do
            for function in accept-line operate-and-get-next insert-comment shell-expand-line \
                edit-and-execute-command; do bind -m $keymap -u $function; done
        done";
    let keys: Vec<_> = KEYS.split(' ').chain([" "]).collect();
    for mode in ["emacs", "vi"] {
        let sandbox = Sandbox::new();
        sandbox.write(".config/oils/oshrc", format!("{SHOW}set -o {mode}; {set_up}"));
        let mut terminal = Terminal::start(&sandbox, OSH);
        terminal.resize(20);
        let mut seed = 1_u32;
        for round in 0..60 {
            for _ in 0..50 {
                seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
                terminal.send(keys[(seed >> 16) as usize % keys.len()]);
            }
            // Ctrl-G ends any search or menu, and serves any command that wants another key.
            let start = format!("{round}<");
            terminal.send("\x07\x07\x07\x07\x1bOQ");
            terminal.wait_until("the line", |it| {
                it.text().starts_with(&start) && it.text().contains("%>")
            });
            terminal.wait_for_sleep().send("\x03").expect("%>");
        }
    }
}
