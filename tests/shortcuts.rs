//! No script can tell whether shortcuts are on, wherever a signal finds it.

use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Stdio};
use std::time::Duration;

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::support::{OSH, Outcome, Sandbox};

const STATE: &str = r#"dir=work count=0 list=(a b); set -- one two
state() { echo "$1: $dir $count ${list[*]} $- ${FUNCNAME[*]:1} $BASH_SUBSHELL"; }
"#;

const TRAPS: &[&str] = &[
    "trap 'state exit' EXIT",
    "trap 'state exit' EXIT; trap 'state hup' HUP",
    "trap 'state term; exit 9' TERM HUP",
    "trap 'state exit' EXIT; trap 'count=5; exit' TERM; trap '' HUP",
];

/// What a function inside a substitution may do.
const CHANGES: &[&str] = &[
    "local dir=$1",
    "dir=changed",
    "count=$((count + 1))",
    "list[1]=z; list+=(q)",
    "set -- x y; shift",
    r#"echo "$dir""#,
    r#"printf '%s\n' "${list[@]}""#,
    r#"read -r dir _ <<<"from text""#,
    r#"inner=$(echo "$dir $count"); echo "$inner""#,
    "for i in 1 2 3; do count=$i; done",
    "[[ $dir =~ (.) ]]",
    "PATH=/nowhere",
];

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(12),
        failure_persistence: None,
        max_shrink_iters: 32,
        ..ProptestConfig::default()
    }
}

fn body() -> impl Strategy<Value = Vec<String>> {
    prop::collection::vec(select(CHANGES).prop_map(String::from), 1..6)
}

fn shell(sandbox: &Sandbox, script: &str, off: &str) -> Command {
    let mut command = sandbox.command(OSH);
    command.args(["-c", script]).env("YSH_SHORTCUTS_OFF", off);
    command
}

/// What an endless script prints after it says that it is ready and is sent `SIGTERM`.
fn last_words(script: &str, off: &str, delay: Duration) -> String {
    let sandbox = Sandbox::new();
    let mut child = shell(&sandbox, script, off).stdout(Stdio::piped()).spawn().unwrap();
    let (mut output, mut text) = (BufReader::new(child.stdout.take().unwrap()), String::new());
    output.read_line(&mut text).unwrap();
    std::thread::sleep(delay);
    kill(Pid::from_raw(child.id().cast_signed()), Signal::SIGTERM).unwrap();
    output.read_to_string(&mut text).unwrap();
    format!("{text}{}", child.wait().unwrap())
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn a_signal_from_any_statement_finds_the_same_state(
        traps in select(TRAPS),
        mut bodies in prop::array::uniform2(body()),
        (which, place) in any::<(bool, Index)>(),
        signal in select(&["TERM", "HUP"][..]),
    ) {
        let chosen = &mut bodies[usize::from(which)];
        chosen.insert(place.index(chosen.len() + 1), format!(": $(kill -{signal} $$)"));
        let [f, g] = bodies.map(|statements| statements.join("\n"));
        let script = format!(
            "{STATE}{traps}\nf() {{ {f}\n}}\ng() {{ {g}\ninner=$(f deep); }}\n\
             out=$(f data)\nstate \"$out\"\nout=$(g other)\nstate \"$out\""
        );
        let sandbox = Sandbox::new();
        let [quick, plain] = ["", "all"].map(|off| Outcome::of(&mut shell(&sandbox, &script, off), ""));
        prop_assert!(quick.stdout.contains(": work "), "{script}\n{quick:?}");
        prop_assert_eq!(quick, plain, "{}", script);
    }

    #[test]
    fn a_signal_at_any_moment_finds_the_same_state(
        traps in select(TRAPS),
        body in body(),
        microseconds in 0..3000_u64,
    ) {
        let body = body.join("\n");
        let script = format!(
            "{STATE}{traps}\nf() {{ {body}\n}}\necho ready\nwhile :; do out=$(f data); done"
        );
        let delay = Duration::from_micros(microseconds);
        let [quick, plain] = ["", "all"].map(|off| last_words(&script, off, delay));
        prop_assert!(quick.contains(": work "), "{script}\n{quick}");
        prop_assert_eq!(quick, plain, "{}", script);
    }
}

#[test]
fn a_misspelt_shortcut_is_refused() {
    let outcome = Outcome::of(&mut shell(&Sandbox::new(), "echo ran", "text-cache,nope"), "");
    assert_eq!((outcome.stdout.as_str(), outcome.status), ("", 2));
    assert!(outcome.stderr.contains("no shortcut is called 'nope'"), "{outcome:?}");
}
