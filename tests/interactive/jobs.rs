//! Ctrl-C, Ctrl-Z and jobs.

use nix::sys::signal::Signal;

use super::terminal::Terminal;
use crate::support::{OSH, Sandbox, YSH};

/// Says that it has the terminal, then waits.
const WAITER: &str = "sh -c 'echo started; exec cat'";

#[test]
fn ctrl_c_stops_a_command_a_pipeline_or_a_loop() {
    let sandbox = Sandbox::new();
    for (shell, command) in [
        (OSH, format!("{WAITER}; echo unreached")),
        (OSH, format!("while :; do {WAITER} | cat; done")),
        (OSH, "echo started; while :; do :; done".into()),
        (OSH, "echo started; read line".into()),
        (YSH, "echo started; while (true) { try { call 1 } }".into()),
    ] {
        let mut terminal = Terminal::start(&sandbox, shell);
        terminal.send(&command).send("\r").expect("\nstarted").send("\x03").expect("%>");
        assert!(terminal.text().contains("\nstarted\n^C\n"), "{}", terminal.text());
        terminal.run("echo status $?").expect_somewhere("\nstatus 130\n");
        assert!(!terminal.text().contains("\nunreached"));
    }
}

#[test]
fn a_job_is_stopped_and_resumed() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal
        .send(WAITER)
        .send("\r")
        .expect("\nstarted")
        .send("\x1a")
        .expect("%>")
        .expect_somewhere("Stopped");
    terminal.run("exit").expect_somewhere("There are stopped jobs.");
    terminal
        .send("fg %1\r")
        .expect(&format!("fg %1\n{WAITER}"))
        .send("ping\r")
        .expect("ping\nping");
    terminal.send("\x04").expect("%>").run("jobs; echo none").expect("echo none\nnone\n%>");
}

#[test]
fn a_script_can_be_stopped_in_read_e() {
    let sandbox = Sandbox::new();
    sandbox.write("script", "read -e -p 'name: ' x; echo \"[$x]\"");
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal.send("$SH script\r").expect("name:").send("ab\x1a").expect_somewhere("Stopped");
    terminal.expect("%>").send("fg\r").expect("name: ab").send("c\r").expect("\n[abc]\n%>");
}

#[test]
fn a_finished_job_is_announced_at_a_prompt() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal.run("mkfifo gate; cat gate &").expect_somewhere("[1] ");
    terminal
        .run(": >gate; while kill -0 $! 2>/dev/null; do sleep 0.01; done")
        .expect_somewhere("Done");
}

#[test]
fn the_terminal_recovers_from_a_killed_program() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal.run("sh -c 'stty -echo -icanon; kill -9 $$'");
    terminal.run("stty -a | grep -o -w -e '-*icanon' -e '-*echo'").expect("\nicanon\necho\n%>");
}

#[test]
fn no_error_ends_the_shell() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, YSH);
    for command in
        ["false", "= 1 / 0", "echo $nonesuch", ")", "nonesuch", "error oops", "break", "return 3"]
    {
        terminal.run(command);
    }
    assert_eq!(terminal.send("exit 9\r").status(), Some(9));
}

#[test]
fn a_failure_is_announced_only_if_it_cut_something_short() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, YSH);
    terminal.run("false").run("false | cat").expect("%> false\nysh %> false | cat\nysh %>");
    terminal.run("false; echo next").expect_somewhere("command failed with status 1");
}

#[test]
fn an_unknown_command_gets_a_hint() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, YSH);
    terminal.run("mkdri x").expect("did you mean 'mkdir'?\nysh %>");
    terminal.run("..").expect("`shopt -s autocd`\nysh %>");
    terminal.run("1 + 2").expect("put `= ` before it\nysh %>");
}

#[test]
fn a_trap_runs_while_a_line_is_edited() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal.run("trap 'echo caught' USR1; trap 'exit 5' HUP").send("echo ke").expect("ke");
    terminal.wait_for_sleep().signal(Signal::SIGUSR1).expect("HUP\ncaught\n%> echo ke");
    terminal.run("pt").expect("\nkept\n%>");
    assert_eq!(terminal.wait_for_sleep().signal(Signal::SIGHUP).status(), Some(5));
}

#[test]
fn ctrl_z_stops_a_whole_pipeline_and_leaves_a_loop() {
    let sandbox = Sandbox::new();
    for (shell, command) in [
        (YSH, format!("{WAITER} | cat")),
        // The shell cannot tell when a grandchild has stopped, so this one must not read the keys.
        (OSH, "echo | { sh -c 'echo started; exec sleep 600'; }".into()),
        (OSH, format!("while :; do {WAITER}; done")),
    ] {
        let mut terminal = Terminal::start(&sandbox, shell);
        terminal.send(&command).send("\r").expect("\nstarted").send("\x1a").expect("%>");
        terminal.run("jobs -s | wc -l | xargs echo stopped:").expect_somewhere("stopped: 1");
        assert!(!terminal.text().contains("error"), "{}", terminal.text());
        terminal.run("kill %1; wait -f %1 || true").expect_somewhere("Terminated");
    }
}

#[test]
fn a_substitution_ignores_ctrl_z_and_heeds_ctrl_c() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal.send(format!("echo $({WAITER} >&2) unreached\r")).expect("\nstarted");
    terminal.send("\x1aping\r").expect("ping\nping").send("\x03").expect("%>");
    assert!(!terminal.text().contains("\nunreached"));
}

#[test]
fn a_job_that_reads_from_the_background_stops() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal.run("cat & wait $!").expect_somewhere("Stopped");
    terminal.run("kill %cat; wait -f %1").expect_somewhere("Terminated");
}

#[test]
fn read_hides_a_secret_and_takes_single_keys() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal.send("read -s -p 'word: ' a; read -n 1 -p 'key: ' b; echo \" ${#a}$b\"\r");
    terminal
        .expect("\nword:")
        .send("secret\r")
        .expect("word: key:")
        .send("y")
        .expect("key: y 6y\n%>");
}

#[test]
fn set_b_announces_a_job_without_waiting_for_a_command() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, OSH);
    terminal.run("set -b; mkfifo gate; cat gate &").send("ech").expect("%> ech").wait_for_sleep();
    sandbox.write("gate", "");
    terminal.expect("Done                    cat gate\n%> ech");
}

#[test]
fn each_shows_progress_and_heeds_ctrl_z_and_ctrl_c() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, YSH);
    terminal
        .send("each -j 2 (1 ..= 5) { if (_item > 1) { sh -c 'echo $$ >> pids; exec sleep 60' } }\r")
        .expect_somewhere("each: 1/5 done, 2 running")
        .send("\x1a")
        .expect("%>")
        .expect_somewhere("Stopped");
    let is_resumed = |it: &Terminal| it.text().matches("each -j 2").count() == 3;
    terminal
        .send("fg\r")
        .wait_until("the job's text", is_resumed)
        .wait_for_sleep()
        .send("\x03")
        .expect("%>");
    terminal
        .run("sh -c 'kill -0 $(cat pids)' 2>/dev/null || echo gone")
        .expect_somewhere("\ngone\n");
    terminal.run("each ([1]) { sleep 0.3; echo whole }").expect_somewhere("\nwhole\n");
    assert!(!terminal.text().contains("0/1 done"), "{}", terminal.text());
}

#[test]
fn a_block_under_a_deadline_can_read_the_terminal() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, YSH);
    terminal.send("deadline 60 { echo ready; head -n 1 | tr a-z A-Z }\r").expect("\nready");
    terminal.send("typed\r").expect_somewhere("\nTYPED\n");
}
