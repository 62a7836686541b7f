//! Every entry of the catalogue has help and a true example, and `help` shows the manual too.

use std::collections::BTreeSet;
use std::fs;

use ysh_runtime::catalogue::{self, Entry, Kind};

use crate::support::{OSH, Sandbox, YSH, in_repository, promised};

/// What is wrong with an entry's example, if anything.
fn check_example(entry: &Entry) -> Option<String> {
    let example = entry.example();
    let promised = promised(&example);
    let (scripts, sandbox) = (Sandbox::new(), Sandbox::new());
    let script = scripts.write("example", &example).path().join("example");
    let shell = if example.starts_with("# osh") { OSH } else { YSH };
    let outcome = sandbox.run(shell, &[script.to_str().unwrap()]);
    let agrees = outcome.stdout.lines().map(str::trim).eq(promised.lines().map(str::trim));
    let is_right = !promised.is_empty() && agrees && outcome.status == 0;
    (!is_right).then(|| format!("{:?} {}:\n{example}{outcome:#?}\n", entry.kind(), entry.name()))
}

#[test]
fn examples_print_what_they_promise() {
    let mut seen = BTreeSet::new();
    let examples = catalogue::entries().filter(|entry| !entry.example().is_empty());
    let distinct = examples.filter(|entry| seen.insert(entry.example()));
    let failures = Vec::from_iter(distinct.filter_map(|entry| check_example(&entry)));
    assert!(failures.is_empty(), "\n{}\n{} examples failed", failures.join("\n"), failures.len());
}

#[test]
fn every_entry_has_prose_and_an_example() {
    // An option may have no effect that a script can show.
    let lacks_example = |entry: &Entry| entry.kind() != Kind::Option && entry.example().is_empty();
    let is_bare = |entry: &Entry| entry.help().is_empty() || lacks_example(entry);
    let bare = Vec::from_iter(catalogue::entries().filter(is_bare).map(|entry| entry.name()));
    assert_eq!(bare, [""; 0]);
}

#[test]
fn help_finds_every_entry_by_its_name() {
    let sandbox = Sandbox::new();
    let names = catalogue::entries().map(|entry| entry.name());
    let arguments = ["-c", "help -s -- @ARGV", "ysh"].into_iter().chain(names);
    let outcome = sandbox.run(YSH, &Vec::from_iter(arguments));
    assert_eq!((outcome.stderr.as_str(), outcome.status), ("", 0));
    let shown = BTreeSet::from_iter(outcome.stdout.lines());
    let missed = catalogue::entries().filter(|entry| !shown.contains(entry.signature()));
    assert_eq!(Vec::from_iter(missed.map(|entry| entry.name())), [""; 0]);
}

#[test]
fn every_reserved_word_and_builtin_of_bash_has_help() {
    let listed = Sandbox::new().run("bash", &["-c", "compgen -k -b"]).stdout;
    let is_command = |entry: &Entry| matches!(entry.kind(), Kind::Keyword | Kind::Builtin);
    let known = BTreeSet::from_iter(catalogue::entries().filter(is_command).map(|it| it.name()));
    assert!(listed.lines().count() > 50);
    assert_eq!(Vec::from_iter(listed.lines().filter(|name| !known.contains(name))), [""; 0]);
}

fn help(topic: &str) -> String {
    let outcome = Sandbox::new().run(YSH, &["-c", "help -- @ARGV", "ysh", topic]);
    assert_eq!((outcome.stderr.as_str(), outcome.status), ("", 0), "help {topic}");
    outcome.stdout
}

#[test]
fn help_shows_each_section_of_the_manual_under_all_its_names() {
    let index = Sandbox::new().run(YSH, &["-c", "help"]).stdout;
    for page in fs::read_dir(in_repository("ysh-runtime/manual")).unwrap() {
        let page = fs::read_to_string(page.unwrap().path()).unwrap();
        for section in page.split("\n## ").skip(1) {
            let (title, rest) = section.split_once("\n<!-- help: ").expect(section);
            let names = Vec::from_iter(rest.split_once(" -->").unwrap().0.split(' '));
            assert!(index.split_whitespace().any(|word| word == names[0]), "{title}");
            for name in names {
                let text = help(name);
                assert_eq!(text.lines().next(), Some(title), "help {name}");
                assert_eq!(promised(&text).lines().last(), promised(section).lines().last());
                assert!(
                    !["```", "](#", ".md)", "|--", "<!--"].iter().any(|mark| text.contains(mark))
                );
            }
        }
    }
}

#[test]
fn help_answers_what_a_newcomer_asks() {
    for (topic, answer) in [
        ("~==", "text ~== b"),
        ("eggex", "A | B, A or B"),
        ("PS1", r"\{git}"),
        ("renderPrompt", "io.promptVal('w')"),
        ("_reply", "$[_reply.port]"),
        ("io.stdin", "in (io.stdin)"),
        ("parseArgs()", "flag -j --jobs (Int)"),
        ("language", "    operators       Operators\n"),
        ("libraries", "    two.sh          log and die\n"),
    ] {
        assert!(help(topic).contains(answer), "help {topic}");
    }
}

#[test]
fn every_bundled_library_has_help() {
    for folder in ["ysh-runtime/library/ysh", "ysh-runtime/library/osh"] {
        for file in fs::read_dir(in_repository(folder)).unwrap() {
            let name = file.unwrap().file_name().into_string().unwrap();
            assert!(help(&name).starts_with(&name));
        }
    }
}

#[test]
fn bash_has_no_help_for_ysh() {
    let outcome = Sandbox::new().run(OSH, &["--bash", "-c", "help eggex"]);
    assert_eq!((outcome.stdout.as_str(), outcome.status), ("", 1));
}
