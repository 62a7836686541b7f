//! `--lint`, `--explain` and `--fmt`, through the program.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};

use serde_json::{Value, json};

use crate::support::{OSH, Outcome, Sandbox, YSH};

fn objects(outcome: &Outcome) -> Vec<Value> {
    outcome.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn filter(arguments: &[&str], input: &str) -> Outcome {
    Outcome::of(Sandbox::new().command(YSH).args(arguments), input)
}

fn read(sandbox: &Sandbox, name: &str) -> String {
    fs::read_to_string(sandbox.path().join(name)).unwrap()
}

#[test]
fn the_human_format_shows_the_line_and_a_hint() {
    let sandbox = Sandbox::new();
    let outcome =
        sandbox.write("a.ysh", "var s = 'a'\necho $[s.uper()]\n").run(YSH, &["--lint", "a.ysh"]);
    assert_eq!(outcome.status, 1);
    insta::assert_snapshot!(outcome.stdout, @r"
    a.ysh:2:10: error[unknown-method]: a Str has no method 'uper'
     2 | echo $[s.uper()]
       |          ^^^^
      help: did you mean 'upper'?

    1 error and 0 warnings. --unsafe-fixes repairs 1, and ysh --explain CODE says more.
    ");
}

#[test]
fn json_counts_columns_in_characters() {
    let sandbox = Sandbox::new();
    sandbox.write("a.sh", b"\xef\xbb\xbfecho \xe6\x97\xa5\xff $1\n");
    let outcome = sandbox.run(YSH, &["--lint", "--format", "json", "a.sh"]);
    let quote = |column| json!({"line": 1, "column": column, "end_line": 1, "end_column": column, "text": "\""});
    let expected = json!({
        "file": "a.sh", "line": 1, "column": 9, "end_line": 1, "end_column": 11,
        "code": "unquoted-expansion", "severity": "warning",
        "message": "$1 is split at spaces and expanded as a glob", "help": "write \"$1\"",
        "fix": {"title": "Add double quotes", "safe": false, "edits": [quote(9), quote(11)]},
    });
    assert_eq!(objects(&outcome), [expected]);
}

#[test]
fn sarif_is_one_document_even_when_clean() {
    let sandbox = Sandbox::new();
    sandbox.write("a b.sh", "cd build\n").write("clean.sh", "true\n");
    let run = |file| {
        let outcome = sandbox.run(YSH, &["--lint", "--format=sarif", file]);
        (serde_json::from_str::<Value>(&outcome.stdout).unwrap()["runs"][0].take(), outcome.status)
    };
    let (found, status) = run("a b.sh");
    let result = &found["results"][0];
    let place = &result["locations"][0]["physicalLocation"];
    assert_eq!((status, &place["artifactLocation"]["uri"]), (1, &json!("a%20b.sh")));
    assert_eq!(
        place["region"],
        json!({"startLine": 1, "startColumn": 1, "endLine": 1, "endColumn": 3})
    );
    let rule = &found["tool"]["driver"]["rules"][result["ruleIndex"].as_u64().unwrap() as usize];
    assert_eq!(rule["id"], "unchecked-cd");
    let (clean, status) = run("clean.sh");
    assert_eq!((status, &clean["results"]), (0, &json!([])));
}

#[test]
fn a_folder_is_searched_for_scripts_that_git_does_not_ignore() {
    let sandbox = Sandbox::new();
    sandbox
        .write(".gitignore", "built/\n")
        .write("built/a.sh", "rm $1\n")
        .write("notes.txt", "rm $1\n");
    sandbox
        .write("bin/tool", "#!/usr/bin/env bash\nrm $1\n")
        .write("bin/other", "#!/usr/bin/perl\nrm $1\n");
    sandbox.write(".ci/run.sh", "#!/usr/bin/env ysh\necho $x\n");
    let outcome = sandbox.run(YSH, &["--lint", "--format", "short"]);
    insta::assert_snapshot!(outcome.stdout, @r"
    .ci/run.sh:2:7: error[undefined-variable]: 'x' is not defined
    bin/tool:2:4: warning[unquoted-expansion]: $1 is split at spaces and expanded as a glob
    ");
}

#[test]
fn standard_input_is_in_the_dialect_of_the_program() {
    let status = |program, extra: &[&str]| {
        Outcome::of(Sandbox::new().command(program).args(["--lint", "-"]).args(extra), "rm $1\n")
            .status
    };
    assert_eq!(
        [status(YSH, &[]), status(OSH, &[]), status(YSH, &["--dialect", "bash"])],
        [0, 1, 1]
    );
}

#[test]
fn an_unmarked_file_that_parses_only_as_sh_is_sh() {
    let sandbox = Sandbox::new();
    let outcome = sandbox
        .write("functions", "f() { [[ $1 ]] && rm $1; }\n")
        .run(YSH, &["--lint", "--format=json", "functions"]);
    assert_eq!(objects(&outcome)[0]["code"], "unquoted-expansion");
}

#[test]
fn trouble_has_status_two_and_other_files_are_still_read() {
    let sandbox = Sandbox::new();
    let outcome =
        sandbox.write("a.sh", "rm $1\n").run(YSH, &["--lint", "--format=json", "gone.sh", "a.sh"]);
    assert_eq!((outcome.status, objects(&outcome).len()), (2, 1));
    assert_eq!(outcome.stderr, "ysh: gone.sh: No such file or directory\n");
    for usage in [
        &["--lint", "--format=xml"][..],
        &["--lint", "--allow=nope"],
        &["--lint", "--check"],
        &["--explain"],
    ] {
        assert_eq!(sandbox.run(YSH, usage).status, 2, "{usage:?}");
    }
}

#[test]
fn allow_turns_rules_off_for_a_run() {
    let sandbox = Sandbox::new();
    sandbox.write("a.sh", "cd $1\n");
    assert_eq!(sandbox.run(YSH, &["--lint", "--allow", "unchecked-cd", "a.sh"]).status, 1);
    assert_eq!(
        sandbox.run(YSH, &["--lint", "--allow", "unchecked-cd,unquoted-expansion", "a.sh"]).status,
        0
    );
}

#[test]
fn rules_are_known_by_their_shellcheck_numbers_too() {
    let status = |flags: &[&str]| {
        filter(&[&["--lint", "--dialect=sh", "-"], flags].concat(), "cd $1\n").status
    };
    assert_eq!(status(&["--allow", "SC2086"]), 1);
    assert_eq!(status(&["--allow", "SC2086,SC2100-SC2199,SC9999"]), 0);
    assert_eq!(status(&["--allow", "all", "--select", "SC2164"]), 1);
    assert_eq!(status(&["--select", "SC9999"]), 2);
    assert!(filter(&["--explain", "SC2164"], "").stdout.starts_with("unchecked-cd: "));
}

#[test]
fn imports_are_followed_from_the_script() {
    let sandbox = Sandbox::new();
    sandbox
        .write("app/lib.ysh", "const __provide__ = :| twice |\nfunc twice(n) { return (2 * n) }\n");
    sandbox.write(
        "app/main.ysh",
        "use $_this_dir/lib.ysh\nuse ///ysh/math.ysh --pick abs\n= abs(lib.twice(), 1)\n",
    );
    let found = objects(&sandbox.run(YSH, &["--lint", "--format=json", "app"]));
    let places: Vec<_> =
        found.iter().map(|it| (it["code"].as_str(), it["column"].as_u64())).collect();
    assert_eq!(places, [(Some("arity"), Some(3)), (Some("arity"), Some(11))]);
}

#[test]
fn explain_describes_a_rule_or_suggests_one() {
    let outcome = filter(&["--explain", "wrong-arrow"], "");
    assert!(
        outcome.stdout.starts_with("wrong-arrow: ")
            && outcome.stdout.contains("\n    call items->append(1)\n")
    );
    let outcome = filter(&["--explain", "wrong-arow"], "");
    assert!(outcome.status == 2 && outcome.stderr.contains("did you mean 'wrong-arrow'?"));
}

#[test]
fn escape_sequences_do_not_reach_the_terminal() {
    let sandbox = Sandbox::new();
    sandbox.write("\x1b[2J.sh", "rm $(echo \x1b[2J)\n");
    for format in ["human", "short", "json", "sarif"] {
        let outcome = sandbox.run(YSH, &["--lint", "--format", format]);
        assert!(outcome.status == 1 && !outcome.stdout.contains('\x1b'), "{format}");
    }
}

#[test]
fn fmt_rewrites_through_a_link_and_keeps_the_mode() {
    let sandbox = Sandbox::new();
    let script = sandbox.write("a.ysh", "echo   $[1+2]\n").path().join("a.ysh");
    fs::set_permissions(&script, fs::Permissions::from_mode(0o750)).unwrap();
    symlink("a.ysh", sandbox.path().join("link.ysh")).unwrap();

    let checked = sandbox.run(YSH, &["--fmt", "--check", "."]);
    assert_eq!((checked.status, &*checked.stdout), (1, "a.ysh\n"));
    assert_eq!(read(&sandbox, "a.ysh"), "echo   $[1+2]\n");

    assert_eq!(sandbox.run(YSH, &["--fmt", "link.ysh"]).status, 0);
    assert_eq!(read(&sandbox, "a.ysh"), "echo $[1 + 2]\n");
    assert_eq!(fs::metadata(&script).unwrap().permissions().mode() & 0o777, 0o750);
    assert!(sandbox.path().join("link.ysh").is_symlink());
    assert_eq!(fs::read_dir(sandbox.path()).unwrap().count(), 2);
    assert_eq!(sandbox.run(YSH, &["--fmt", "--check"]).status, 0);
}

#[test]
fn fmt_leaves_a_script_that_does_not_parse() {
    let sandbox = Sandbox::new();
    let outcome = sandbox.write("a.sh", "if   true; then\n").run(YSH, &["--fmt", "a.sh"]);
    assert!(outcome.status == 2 && outcome.stderr.starts_with("a.sh:"), "{outcome:?}");
    assert_eq!(read(&sandbox, "a.sh"), "if   true; then\n");
}

#[test]
fn fmt_filters_standard_input() {
    assert_eq!(
        filter(&["--fmt", "-"], "if (true){\necho   hi\n}").stdout,
        "if (true) {\n  echo hi\n}\n"
    );
}
