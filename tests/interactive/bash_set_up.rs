//! Set-up that was written for bash, in `ysh`: the lines in the manual, and what they rely on.

use std::{env, fs};

use super::terminal::Terminal;
use crate::support::{Sandbox, YSH, has_tool, in_repository};

/// The line that the manual gives for a tool.
fn documented(tool: &str) -> String {
    let page = fs::read_to_string(in_repository("docs/bash-set-up.md")).unwrap();
    let row = page.lines().find(|line| line.starts_with(&format!("| {tool} |"))).unwrap();
    row.split('`').nth(1).unwrap().into()
}

fn with_start_up(sandbox: &Sandbox, code: &str) -> Terminal {
    sandbox.write(".config/oils/yshrc", code);
    let terminal = Terminal::start(sandbox, YSH);
    assert_eq!(terminal.text(), "ysh %>");
    terminal
}

#[test]
fn direnv_follows_the_folder() {
    let sandbox = Sandbox::new();
    sandbox.write("project/.envrc", "export STAGE=test");
    if has_tool("/usr/bin/direnv") {
        let mut terminal = with_start_up(&sandbox, &documented("direnv"));
        terminal
            .run("direnv allow project; cd project")
            .run("= ENV.STAGE")
            .expect("'test'\nysh %>");
        terminal.run("cd").run("printenv STAGE || echo gone").expect("\ngone\nysh %>");
    }
}

#[test]
fn zoxide_learns_the_folders_that_are_visited() {
    let sandbox = Sandbox::new();
    sandbox.write("deep/inside/found", "");
    if has_tool("/usr/bin/zoxide") {
        let mut terminal = with_start_up(&sandbox, &documented("zoxide"));
        terminal.run("cd deep/inside").run("cd").run("z insi && ls").expect("\nfound\nysh %>");
    }
}

#[test]
fn fzf_searches_history_changes_folder_and_completes() {
    let sandbox = Sandbox::new();
    sandbox.write("inner/file", "");
    let completion = "/usr/share/bash-completion/completions/fzf";
    if !has_tool("/usr/share/doc/fzf/examples/key-bindings.bash") || !has_tool(completion) {
        return;
    }
    let options = "setglobal ENV.FZF_DEFAULT_OPTS = '--no-height --select-1'";
    let code =
        format!("{}\nsource-bash {completion}\n{options}", documented("an older fzf, on Debian"));
    let mut terminal = with_start_up(&sandbox, &code);
    terminal.run("echo needle").run("true").send("ndl\x12").expect("%> true\nysh %> echo needle");
    terminal.send("\x15cat fle**\t").expect("%> cat inner/file");
    terminal.send("\x15ls --human\t").expect("%> ls --human-readable");
    terminal.send("\x15ls \x1bc").expect("inner\nysh %> ls").run("").expect("\nfile\nysh %>");
}

#[test]
fn a_python_environment_is_entered_and_left() {
    let sandbox = Sandbox::new();
    if has_tool("/usr/bin/python3") {
        let mut terminal = with_start_up(&sandbox, "/usr/bin/python3 -m venv --without-pip .venv");
        terminal.run(&documented("a Python environment")).run("type -p python3");
        terminal.expect("/.venv/bin/python3\n(.venv) ysh %>");
        terminal.run("deactivate").run("type -p python3 | grep -c venv").expect("\n0\nysh %>");
        terminal.run("deactivate").expect_somewhere("deactivate: command not found");
    }
}

/// Debian 12 has no package of it, so `.ci/run` puts conda-forge's in `PATH`.
#[test]
fn starship_draws_the_prompt() {
    let path = env::var_os("PATH").unwrap_or_default();
    let Some(folder) = env::split_paths(&path).find(|it| it.join("starship").exists()) else {
        return std::io::Write::write_all(
            &mut std::io::stderr(),
            b"skipped: starship is missing\n",
        )
        .unwrap();
    };
    let sandbox = Sandbox::new();
    sandbox.write(".config/oils/yshrc", documented("starship"));
    sandbox.write(
        ".config/starship.toml",
        "format = 'star$status>'\nstatus = {disabled = false, format = '$status'}",
    );
    let path = format!("{}:/usr/bin:/bin", folder.display());
    let mut terminal = Terminal::of(sandbox.command(YSH).env("PATH", path));
    terminal.expect("star>").send("sh -c 'exit 3'\r").expect("\nstar3>");
}

#[test]
fn prompts_hooks_aliases_and_completions_take_effect() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "set-up",
        r#"[[ $- == *i* ]] || return
        hook() { PS1="${PIPESTATUS[*]} after $count %> "; }; PROMPT_COMMAND=hook
        count=0 PS0='${count:$((count++)):0}'
        alias hi='echo hello'; complete -W world echo"#,
    );
    let mut terminal = Terminal::start(&sandbox, YSH);
    terminal.run("source-bash set-up").run("hi w\t").expect("\nhello world\n0 after 1 %>");
    terminal.run("false | true").expect("\n1 0 after 2 %>");
    terminal.run("func renderPrompt(io) { return ('own %>') }").expect("\nown %>");
}

#[test]
fn a_function_can_be_interrupted_and_stopped() {
    let sandbox = Sandbox::new();
    let code = "source-bash -c 'spin() { echo started; while :; do :; done; }
        waiter() { sh -c \"echo started; exec cat\"; }'";
    let mut terminal = with_start_up(&sandbox, code);
    for name in ["spin", "waiter"] {
        terminal.send(format!("{name}; echo unreached\r")).expect("unreached\nstarted");
        terminal.send("\x03").expect("started\n^C\nysh %>").run("echo $?").expect("\n130\nysh %>");
    }
    terminal.send("waiter\r").expect("\nstarted").send("\x1a").expect("%>");
    terminal.run("jobs -s | wc -l").expect("\n1\nysh %>");
}
