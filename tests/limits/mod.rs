//! The limits of `docs/limits.md`, each under a memory cap of 512 MiB.
//!
//! A line of the text files is a dialect and a script, in which `¶` is a newline.
#![allow(unsafe_code)]

mod tables;

use std::fs;
use std::os::unix::process::CommandExt;

use nix::sys::resource::{Resource, setrlimit};

use crate::support::{OSH, Outcome, Sandbox, YSH, in_repository};

const MEMORY: u64 = 512 << 20;

/// Seconds. No script needs a tenth of this unless its cost grows faster than its job.
const PROCESSOR_TIME: u64 = 30;

#[test]
fn ordinary_nesting_works() {
    each_in("nesting", |program, code| works(&run(program, &[], &repeated(code, 50))));
}

#[test]
fn deep_nesting_is_refused() {
    each_in("nesting", |program, code| is_refused(&run(program, &[], &repeated(code, 20_000))));
}

#[test]
fn long_chains_work() {
    each_in("chains", |program, code| works(&run(program, &[], &repeated(code, 10_000))));
}

#[test]
fn endless_recursion_and_huge_sizes_are_refused() {
    each_in("refused", |program, code| is_refused(&run(program, &[], code)));
}

#[test]
fn try_catches_each_kind_of_refusal() {
    let catch = "shopt -s parse_brace\ntry { source ./$1 }\ntest $_status -gt 0 && echo ok";
    let scripts = [
        (OSH, "f() { f; }; f"),
        (OSH, "x=x; : $((x))"),
        (OSH, "⟦( ⟧"),
        (OSH, "echo {1..99999999999}"),
        (OSH, "printf %99999999999s"),
        (OSH, "printf -v s %100000s; x=${s// /$s}"),
        (YSH, "func f() { return (f()) }; call f()"),
        (YSH, "= 9 ** 9999999999"),
        (YSH, "= fromJson('⟦[⟧')"),
        (YSH, "= 'a' ~ '((a{1000}){1000}){1000}'"),
    ];
    for (program, code) in scripts {
        let outcome = run(program, &["-c", catch, "name"], &repeated(code, 20_000));
        assert_eq!(works(&outcome), Ok(()), "{code}");
    }
}

#[test]
fn recursion_through_a_trap_is_refused() {
    is_refused(&run(OSH, &[], "f() { kill -USR1 $$; f; }; trap f USR1; f")).unwrap();
}

#[test]
fn cost_grows_as_the_job_does() {
    let text = "x".repeat(1000);
    each_in("growth", |program, code| {
        let constants = if program == YSH { "var N, KB = 10_000, " } else { "N=10000 KB=" };
        works(&run(program, &[], &format!("{constants}'{text}'\n{code}")))
    });
}

#[test]
fn deep_recursion_works() {
    let func = "func f(n) { return (f(n - 1) if n else 'ok') }; echo $[f(5000)]";
    let function = "f() { if (($1)); then f $(($1 - 1)); else echo ok; fi; }; f 5000";
    let proc = "proc p (; n) { if (n) { p (n - 1) } else { echo ok } }; p (5000)";
    for (program, code) in [(YSH, func), (OSH, function), (YSH, proc)] {
        works(&run(program, &[], code)).unwrap();
    }
}

#[test]
fn filling_memory_bit_by_bit_ends_with_a_message() {
    is_refused(&run(OSH, &[], "printf -v s %100000s; while :; do alias \"a$((++n))=$s\"; done"))
        .unwrap();
}

#[test]
fn the_shell_and_its_tools_refuse_nesting_of_any_depth() {
    for (program, code) in [(OSH, "⟦( ⟧"), (OSH, "⟦$(⟧"), (YSH, "= ⟦[⟧")] {
        for flags in [&[][..], &["--lint"], &["--fmt"]] {
            let mut outcome = run(program, flags, &repeated(code, 200_000));
            outcome.stderr += &outcome.stdout;
            is_refused(&outcome).unwrap();
        }
    }
}

#[test]
fn an_error_far_along_a_line_is_short() {
    for (program, code) in [(OSH, ": ⟦a ⟧; )"), (OSH, ": ⟦a ⟧${x?}"), (YSH, "= [⟦1,⟧ 1 / 0]")]
    {
        let outcome = run(program, &[], &repeated(code, 50_000));
        assert!(
            outcome.stderr.starts_with("script:1:1000") && outcome.stderr.len() < 500,
            "{code}"
        );
    }
}

fn works(outcome: &Outcome) -> Result<(), String> {
    verdict(outcome, outcome.stdout == "ok\n" && outcome.status == 0)
}

fn is_refused(outcome: &Outcome) -> Result<(), String> {
    let is_clear = outcome.stderr.contains("limit") && outcome.stderr.len() < 3000;
    verdict(outcome, is_clear && (1..=125).contains(&outcome.status))
}

fn verdict(outcome: &Outcome, is_good: bool) -> Result<(), String> {
    let Outcome { stdout, stderr, status } = outcome;
    if is_good { Ok(()) } else { Err(format!("status {status}: {stdout:.100}{stderr:.300}")) }
}

/// The script with whatever stands between `⟦` and `⟧` repeated.
fn repeated(code: &str, count: usize) -> String {
    let pieces = code.split(['⟦', '⟧']).zip([1, count].into_iter().cycle());
    pieces.map(|(piece, count)| piece.repeat(count)).collect()
}

/// Runs `program` on a file named `script` that holds `code`.
fn run(program: &str, flags: &[&str], code: &str) -> Outcome {
    let sandbox = Sandbox::new();
    let mut command = sandbox.write("script", code).command(program);
    let cap = || {
        setrlimit(Resource::RLIMIT_AS, MEMORY, MEMORY)?;
        Ok(setrlimit(Resource::RLIMIT_CPU, PROCESSOR_TIME, PROCESSOR_TIME)?)
    };
    // SAFETY: `setrlimit` is a plain system call, which takes no lock and allocates nothing.
    unsafe { command.pre_exec(cap) };
    Outcome::of(command.args(flags).arg("script"), "")
}

/// Checks every script of a file, and reports all that fail.
fn each_in(file: &str, check: impl Fn(&str, &str) -> Result<(), String>) {
    let text = fs::read_to_string(in_repository(&format!("tests/limits/{file}.txt"))).unwrap();
    let lines = text.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let failure = |line: &str| {
        let (program, code) = match line.split_once(' ') {
            Some(("osh", code)) => (OSH, code),
            Some(("ysh", code)) => (YSH, code),
            _ => panic!("no dialect: {line}"),
        };
        check(program, &code.replace('¶', "\n")).err().map(|fault| format!("{line}\n{fault}\n"))
    };
    let failures: Vec<_> = lines.filter_map(failure).collect();
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}
