//! `ysh.toml`, `.shellcheckrc`, `.editorconfig`, and the flags that choose files and output.

use std::fs;

use serde_json::{Value, json};

use crate::support::{Outcome, Sandbox, YSH, has_tool};

/// Has one finding of each of two rules.
const CARELESS: &str = "#!/bin/bash\ncd $1\nls\n";
const UNINDENTED: &str = "case $1 in\na)\nb > c\n;;\nesac\n";

/// `file code` for each finding.
fn found(sandbox: &Sandbox, arguments: &[&str]) -> Vec<String> {
    let outcome = sandbox.run(YSH, &[&["--lint", "--format=json"], arguments].concat());
    assert_eq!(outcome.stderr, "");
    let findings = outcome.stdout.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    findings.map(|it| format!("{} {}", it["file"], it["code"]).replace('"', "")).collect()
}

fn with_input(sandbox: &Sandbox, arguments: &[&str], input: &str) -> Outcome {
    Outcome::of(sandbox.command(YSH).args(arguments), input)
}

fn formatted(sandbox: &Sandbox, name: &str, flags: &[&str]) -> String {
    with_input(sandbox, &[&["--fmt", "--stdin-filename", name], flags].concat(), UNINDENTED).stdout
}

#[test]
fn the_nearest_file_counts_and_paths_refine_it() {
    let sandbox = Sandbox::new();
    let settings = r#"
        [lint]
        allow = ["unchecked-cd"]
        [lint.paths."tests"]
        allow = ["SC2086"]
        [lint.paths."tests/strict*"]
        select = ["unchecked-cd"]
    "#;
    sandbox.write("ysh.toml", settings).write("own/ysh.toml", "lint.allow = ['SC2086']");
    for name in ["a.sh", "own/a.sh", "tests/deep/a.sh", "tests/strict.sh"] {
        sandbox.write(name, CARELESS);
    }
    let expected =
        ["a.sh unquoted-expansion", "own/a.sh unchecked-cd", "tests/strict.sh unchecked-cd"];
    assert_eq!(found(&sandbox, &[]), expected);
    assert_eq!(found(&sandbox, &["own/../tests/deep/a.sh"]), [""; 0]);
    assert_eq!(found(&sandbox, &["--select=unchecked-cd", "tests/deep"]).len(), 1);
}

#[test]
fn a_search_skips_what_is_excluded_but_a_named_file_is_read() {
    let sandbox = Sandbox::new();
    sandbox
        .write("ysh.toml", "exclude = ['./vendor', '*.gen.sh', '!keep.gen.sh']")
        .write("vendor/ysh.toml", "");
    for name in ["vendor/a.sh", "src/vendor/a.sh", "src/x.gen.sh", "src/keep.gen.sh"] {
        sandbox.write(name, "ls $1\n");
    }
    let [keep, inner] =
        ["src/keep.gen.sh", "src/vendor/a.sh"].map(|it| format!("{it} unquoted-expansion"));
    assert_eq!(found(&sandbox, &[]), [&*keep, &inner]);
    assert_eq!(found(&sandbox, &["--exclude", "vendor,*.{txt,md}"]), [keep]);
    assert_eq!(found(&sandbox, &["vendor/a.sh"]).len(), 1);
    for flag in ["--force-exclude", "--exclude=vendor", "--exclude=SC2086"] {
        assert_eq!(found(&sandbox, &[flag, "vendor/a.sh"]), [""; 0], "{flag}");
    }
    assert_eq!(formatted(&sandbox, "vendor/a.sh", &["--force-exclude"]), UNINDENTED);
}

#[test]
fn shellcheckrc_covers_sh_and_yields_to_ysh_toml() {
    let sandbox = Sandbox::new();
    let rc = "\u{feff}# ours\r\ndisable=SC2034, 2086 shell=bash # why\r\nexternal-sources=true\r\n";
    sandbox.write(".shellcheckrc", rc).write("in/a.sh", "#!/bin/sh\n[[ -d $1 ]] && ls $1\n");
    sandbox.write("in/b.ysh", "proc p {\n  var x = 1\n}\n");
    assert_eq!(found(&sandbox, &[]), ["in/b.ysh unused-variable"]);
    sandbox.write("ysh.toml", "[lint]\nselect = ['unquoted-expansion']");
    assert_eq!(found(&sandbox, &["in/a.sh"]), ["in/a.sh unquoted-expansion"]);
}

#[test]
fn severity_hides_warnings() {
    let sandbox = Sandbox::new();
    sandbox.write("a.sh", CARELESS).write("b.ysh", "echo $x\n");
    assert_eq!(found(&sandbox, &["--severity=error"]), ["b.ysh undefined-variable"]);
    sandbox.write("ysh.toml", "[lint]\nseverity = 'error'");
    assert_eq!(sandbox.run(YSH, &["--lint", "a.sh"]).status, 0);
    assert_eq!(found(&sandbox, &["--severity=style", "a.sh"]).len(), 2);
}

#[test]
fn layout_comes_from_editorconfig_then_ysh_toml_then_flags() {
    let sandbox = Sandbox::new();
    sandbox.write(
        ".editorconfig",
        "root = true\n[*]\nindent_size = 4\n[{*.bash,**/a/**/*.b,**/c/**/*.{d,e}}]\nindent_style = Tab\n",
    );
    sandbox.write(
        "in/.editorconfig",
        "[[shell]]\nswitch_case_indent = false\n[old/**]\nignore = true",
    );
    let with =
        |arm: &str, body: &str| format!("case $1 in\n{arm}a)\n{body}b > c\n{body};;\nesac\n");
    assert_eq!(formatted(&sandbox, "a.sh", &[]), with("    ", "        "));
    assert_eq!(formatted(&sandbox, "a.bash", &[]), with("\t", "\t\t"));
    assert_eq!(formatted(&sandbox, "in/a.sh", &[]), with("", "    "));
    assert_eq!(formatted(&sandbox, "in/old/a.sh", &[]), UNINDENTED);
    sandbox.write(
        "ysh.toml",
        "[format]\nindent = 3\n[format.paths.go]\nstyle = 'shfmt'\nindent = 'tab'",
    );
    assert_eq!(formatted(&sandbox, "a.bash", &[]), with("   ", "      "));
    assert_eq!(formatted(&sandbox, "go/a.sh", &[]), with("", "\t").replace("> c", ">c"));
    assert_eq!(formatted(&sandbox, "a.sh", &["--indent=1"]), with(" ", "  "));
}

#[test]
fn bad_settings_are_reported_once_with_their_place_and_change_nothing() {
    for (name, text, tool, expected) in [
        ("ysh.toml", "[lint]\nalow = []", "--lint", "2:1: error: there is no setting 'alow' here"),
        (
            "ysh.toml",
            "[lint]\nallow = [\n  'nope']",
            "--lint",
            "3:3: error: there is no rule named 'nope'",
        ),
        ("ysh.toml", "exclude = 'a'", "--fmt", "1:11: error: expected a list of strings"),
        ("ysh.toml", "exclude = ['a', '{b']", "--fmt", "1:17: error: bad pattern"),
        (
            "ysh.toml",
            "# \u{e9}\n[format]\nindent = 0",
            "--fmt",
            "3:10: error: expected \"tab\" or a number",
        ),
        ("ysh.toml", "[lint\n", "--lint", "1:6: error: unclosed table"),
        ("ysh.toml", "#\0 \0", "--lint", "1:1: error: this file is not UTF-8 text"),
        (".shellcheckrc", "\ndisable=SC2086,SC20x", "--lint", "2:16: error: 'SC20x' is not a code"),
        (".shellcheckrc", "disabel=SC2086", "--lint", "1:1: error: 'disabel' is not a setting"),
        (".shellcheckrc", " disable SC2086", "--lint", "1:2: error: expected name=value"),
        (".editorconfig", "[*]\n\nindent_size = four", "--fmt", "3:15: error: expected a number"),
        (".editorconfig", "[*]\n tabs\na = b", "--fmt", "2:2: error: expected [section]"),
        (".editorconfig", "\n[a*********b]", "--fmt", "2:1: error: this section's name is too"),
        (".editorconfig", "[{***,***,***b]", "--fmt", "1:1: error: this section's name is too"),
        (
            ".editorconfig",
            &format!("[{}]", "{a,?}".repeat(10)),
            "--fmt",
            "1:1: error: this section's",
        ),
        (
            ".editorconfig",
            &format!("[{}]", "l[".repeat(600)),
            "--fmt",
            "1:1: error: this section's",
        ),
        (".editorconfig", "root\n[*]", "--fmt", "1:1: error: expected [section]"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write(name, text).write("a.sh", UNINDENTED).write("b.sh", UNINDENTED);
        let outcome = sandbox.run(YSH, &[tool]);
        assert!(outcome.stderr.starts_with(&format!("{name}:{expected}")), "{outcome:?}");
        assert_eq!((outcome.status, outcome.stderr.matches(" error: ").count()), (2, 1));
        assert_eq!(fs::read_to_string(sandbox.path().join("a.sh")).unwrap(), UNINDENTED);
    }
}

#[test]
fn a_name_for_standard_input_gives_its_dialect_and_imports() {
    let sandbox = Sandbox::new();
    sandbox.write("in/lib.sh", "known=1\n");
    let script = ". \"$(dirname \"$0\")/lib.sh\"\necho \"$known\" \"$unknown\"\n";
    let outcome = with_input(
        &sandbox,
        &["--lint", "--format=short", "--stdin-filename=in/a.sh", "-"],
        script,
    );
    assert!(outcome.stdout.starts_with("in/a.sh:2:17: warning[undefined-variable]"), "{outcome:?}");
    assert_eq!(outcome.stdout.lines().count(), 1);
    assert_eq!(sandbox.run(YSH, &["--lint", "--stdin-filename=a.sh", "in"]).status, 2);
}

#[test]
fn diff_prints_a_patch_and_changes_nothing() {
    let (sandbox, text) = (Sandbox::new(), "var d = {}\ncall  d.erase('k')");
    sandbox.write("a b.ysh", text);
    let read = || fs::read_to_string(sandbox.path().join("a b.ysh")).unwrap();
    let fixes = sandbox.run(YSH, &["--lint", "--fix", "--diff"]);
    assert!(fixes.status == 1 && fixes.stdout.contains("\n+call  d->erase('k')\n"), "{fixes:?}");
    let layout = sandbox.run(YSH, &["--fmt", "--diff"]);
    assert_eq!((layout.status, &*read()), (1, text));
    if has_tool("/usr/bin/patch") {
        assert_eq!(Outcome::of(sandbox.command("patch").arg("-p1"), &*layout.stdout).status, 0);
        assert_eq!(read(), "var d = {}\ncall d.erase('k')\n");
        let again = sandbox.run(YSH, &["--fmt", "--diff"]);
        assert_eq!((again.status, &*again.stdout), (0, ""));
    }
}

#[test]
fn github_annotations_escape_their_fields() {
    let sandbox = Sandbox::new();
    let outcome = sandbox.write("a,b:.sh", "ls ${1%x}\n").run(YSH, &["--lint", "--format=github"]);
    let place =
        "::warning file=a%2Cb%3A.sh,line=1,col=4,endLine=1,endColumn=10,title=unquoted-expansion::";
    let message = outcome.stdout.strip_prefix(place).unwrap();
    assert!(message.starts_with("${1%25x} ") && message.ends_with("%0Awrite \"${1%25x}\"\n"));
}

#[test]
fn sarif_doubles_braces_and_lists_what_could_not_be_read() {
    let sandbox = Sandbox::new();
    let outcome = sandbox
        .write("a.sh", "ls ${1}\n")
        .run(YSH, &["--lint", "--format=sarif", "a.sh", "gone.sh"]);
    let run = serde_json::from_str::<Value>(&outcome.stdout).unwrap()["runs"][0].take();
    assert!(run["results"][0]["message"]["text"].as_str().unwrap().starts_with("${{1}} "));
    let expected = json!([{
        "executionSuccessful": false,
        "toolExecutionNotifications": [{
            "level": "error",
            "message": { "text": "No such file or directory" },
            "locations": [{ "physicalLocation": { "artifactLocation": { "uri": "gone.sh" } } }],
        }],
    }]);
    assert_eq!((outcome.status, &run["invocations"]), (2, &expected));
}
