//! `--fix` and `--unsafe-fixes`, judged by running scripts before and after.

use std::fs;

use crate::support::{OSH, Outcome, Sandbox, YSH};

/// Scripts that work, though each has a finding whose fix would change what it does.
const RELY_ON_A_MISTAKE: &[&str] = &[
    "n=$(printf '  42 '); n=$(echo $n); echo \"[$n]\"",
    "words=$(printf 'a\\nb'); echo $words",
    "count() { echo $#; }; pass() { count $1; }; pass",
    "count() { echo $#; }; pass() { count $@; }; pass 'a b'",
    "mkdir src; touch src/a; folders='sr?'; ls $folders/a",
    "read -r line <<<'a b'; printf '<%s>' $line",
    "touch one.log; log='*.log'; echo text >$log; cat one.log",
    "cd missing 2>/dev/null\necho carried on",
    "enter() {\n  cd missing 2>/dev/null\n  echo carried on\n}\nenter",
    "mkdir -p in; touch a.c in/b.c; find . -name *.c | sort",
    "printf 'a\\\\\\nb\\n' | while read line; do echo \"$line\"; done",
    "if [ -d .] 2>/dev/null; then echo yes; else echo no; fi",
    "if [-d . ] 2>/dev/null; then echo yes; else echo no; fi",
    "if ((09 > 1)) 2>/dev/null; then echo yes; else echo no; fi",
    "set -- a; echo \"$10\"",
];

const YSH_RELIES_ON_A_MISTAKE: &[&str] = &[
    "var items = []\ntry { call items.append(1) }\necho $[len(items)]",
    "var items = []\nproc add { call items.append(1) }\ntry { add }\necho $[len(items)]",
    "var io = 'mine'\necho $io $[type(_io)]",
    "write -- @[keys({_io})]",
    "proc redir (;;; block) { echo mine }\nfopen 2>/dev/null { echo block }",
];

/// What the script prints before and after `flag`, and whether that changed its text.
fn before_and_after(shell: &str, code: &str, flag: &str) -> (String, String, bool) {
    let code = format!("{code}\n");
    let run = |code: &str| {
        let outcome = Sandbox::new().write("script", code).run(shell, &["script"]);
        format!("{}status {}", outcome.stdout, outcome.status)
    };
    let sandbox = Sandbox::new();
    sandbox.write("script", &code).run(shell, &["--lint", flag, "script"]);
    let fixed = fs::read_to_string(sandbox.path().join("script")).unwrap();
    (run(&code), run(&fixed), fixed != code)
}

#[test]
fn only_unsafe_fixes_change_a_working_script() {
    let scripts = RELY_ON_A_MISTAKE.iter().map(|code| (OSH, code));
    for (shell, code) in scripts.chain(YSH_RELIES_ON_A_MISTAKE.iter().map(|code| (YSH, code))) {
        let (before, after, _) = before_and_after(shell, code, "--fix");
        assert!(before.ends_with("status 0"), "{code}");
        assert_eq!(before, after, "{code}");
        let (before, after, _) = before_and_after(shell, code, "--unsafe-fixes");
        assert_ne!(before, after, "{code}");
    }
}

#[test]
fn safe_fixes_change_the_text_and_not_the_output() {
    for code in [
        "call _io->eval(^(echo hi))",
        "echo $[io->captureStdout(^(echo hi))]",
        "if ('a1' ~ / d /) { echo $[_match(0)] }",
        "var shout = 'a' => upper\necho $[shout()]",
        "fopen >&2 { true }\necho done",
        "shopt --set oil:all\necho $OIL_VERSION",
    ] {
        let (before, after, is_changed) = before_and_after(YSH, code, "--fix");
        assert!(is_changed && before.ends_with("status 0"), "{code}");
        assert_eq!(before, after, "{code}");
    }
}

#[test]
fn a_safe_fix_repairs_code_that_stops_the_script() {
    let code = "var items = []\ncall items.append(1)\necho @items";
    let (before, after, _) = before_and_after(YSH, code, "--fix");
    assert!(!before.ends_with("status 0"));
    assert_eq!(after, "1\nstatus 0");
}

#[test]
fn one_fix_uncovers_the_next() {
    let outcome = Outcome::of(
        Sandbox::new().command(OSH).args(["--lint", "--fix", "--unsafe-fixes", "-"]),
        "cd $(dirname $0)\n",
    );
    assert_eq!((&*outcome.stdout, outcome.status), ("cd \"$(dirname \"$0\")\" || exit\n", 0));
}

#[test]
fn fix_filters_standard_input_and_keeps_its_line_ends() {
    let outcome = Outcome::of(
        Sandbox::new().command(YSH).args(["--lint", "--fix", "-"]),
        "var d = {}\r\ncall d.erase('k')\r\n= get(d, 'k', _io)\r\n",
    );
    assert_eq!(outcome.stdout, "var d = {}\r\ncall d->erase('k')\r\n= get(d, 'k', io)\r\n");
    assert_eq!(outcome.status, 0);
}
