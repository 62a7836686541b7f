//! Other people's tools, from the packages in `.ci/packages`.

use super::terminal::Terminal;
use crate::support::{OSH, Sandbox, has_tool};

/// Starts `osh` with this start-up code, in which `FILE` stands for the tool's file.
fn with_tool(sandbox: &Sandbox, file: &str, code: &str) -> Option<Terminal> {
    sandbox.write(".config/oils/oshrc", code.replace("FILE", file));
    let terminal = has_tool(file).then(|| Terminal::start(sandbox, OSH))?;
    assert_eq!(terminal.text(), "%>");
    Some(terminal)
}

#[test]
fn bash_completion_loads_and_completes() {
    let sandbox = Sandbox::new();
    sandbox.write("my folder/a.gz", "").write("my folder/a.txt", "");
    let file = "/usr/share/bash-completion/bash_completion";
    let Some(mut terminal) = with_tool(&sandbox, file, ". FILE") else { return };
    terminal.send("gunzip my\t\t").expect(r"%> gunzip my\ folder/a.gz");
    terminal.send("\x15ls --human\t").expect("%> ls --human-readable");
    if has_tool("/usr/share/bash-completion/completions/git") {
        terminal.run("\x15git init -q 2>/dev/null");
        terminal.send("git chec\t--det\t").expect("%> git checkout --detach");
    }
}

#[test]
fn fzf_searches_history_and_changes_folder() {
    let sandbox = Sandbox::new();
    sandbox.write("inner/file", "");
    let file = "/usr/share/doc/fzf/examples/key-bindings.bash";
    let code = ". FILE; FZF_TMUX_HEIGHT=100%; export FZF_DEFAULT_OPTS='--no-height --select-1'";
    let Some(mut terminal) = with_tool(&sandbox, file, code) else { return };
    terminal.run("echo needle").run("true").send("ndl\x12").expect("%> true\n%> echo needle");
    terminal.send("\x15ls \x1bc").expect("inner\n%> ls").run("").expect("\nfile\n%>");
}

#[test]
fn fzf_completes_two_stars() {
    let sandbox = Sandbox::new();
    sandbox.write("inner/needle", "");
    let file = "/usr/share/bash-completion/completions/fzf";
    let code = ". FILE; export FZF_COMPLETION_OPTS='--no-height --select-1'";
    let Some(mut terminal) = with_tool(&sandbox, file, code) else { return };
    // The script asks the terminal for its status, and binds the answer to a redraw.
    terminal.send("cat ndl**\t").expect("%> cat inner/needle").send("\x1b[0n!");
    terminal.expect("%> cat inner/needle !");
}

#[test]
fn direnv_follows_the_folder() {
    let sandbox = Sandbox::new();
    sandbox.write("project/.envrc", "export STAGE=test");
    let code = r#"eval "$(direnv hook bash)""#;
    let Some(mut terminal) = with_tool(&sandbox, "/usr/bin/direnv", code) else { return };
    terminal
        .run("direnv allow project; cd project")
        .run("echo \"[$STAGE]\"")
        .expect("\n[test]\n%>");
    terminal.run("cd").run("echo \"[$STAGE]\"").expect("\n[]\n%>");
}

#[test]
fn zoxide_learns_the_folders_that_are_visited() {
    let sandbox = Sandbox::new();
    sandbox.write("deep/inside/found", "");
    let code = r#"eval "$(zoxide init bash)""#;
    let Some(mut terminal) = with_tool(&sandbox, "/usr/bin/zoxide", code) else { return };
    terminal.run("cd deep/inside").run("cd").run("z insi").run("ls").expect("\nfound\n%>");
}

#[test]
fn a_python_environment_is_entered_and_left() {
    let sandbox = Sandbox::new();
    let code = "FILE -m venv --without-pip tools";
    let Some(mut terminal) = with_tool(&sandbox, "/usr/bin/python3", code) else { return };
    terminal.run(". tools/bin/activate").run("type -p python3");
    terminal.expect("/tools/bin/python3\n(tools) %>");
    terminal.run("deactivate").run("type -p python3 | grep -c tools").expect("\n0\n%>");
}
