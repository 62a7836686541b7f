//! Scripts with their findings marked, and the queries of an editor.
//!
//! In the text files, a line such as `  ^ error arity` marks where a finding starts on the line above.

mod forms;

use std::path::Path;

use super::*;
use crate::{ParseOptions, TextSize};

fn files(path: &Path) -> Option<Vec<u8>> {
    let text = match path.to_str()? {
        "app/shapes.ysh" => {
            "const __provide__ = :| area draw NAME |\nconst NAME = 'shapes'\nvar hidden = 1\n\
             func area(w, h) {\n  ### Of a rectangle.\n  return (w * h * hidden)\n}\nproc draw (what) { echo $what }\n"
        }
        "app/lib.sh" => {
            "greeting=hello\nshow() { echo \"$setting\"; }\n. \"$(dirname \"$0\")/lib.sh\"\n"
        }
        "app/settings.sh" => "greeting=hello\nshow() { echo \"$setting\"; }\n",
        "///ysh/math.ysh" => "const __provide__ = ['max']\nfunc max(...all) { return (all[0]) }\n",
        _ => return None,
    };
    Some(text.into())
}

fn analyse(text: &str, options: ParseOptions) -> Analysis {
    Analysis::with_files(text.as_bytes(), options, Path::new("app/main"), &files)
}

/// The script with a mark for each finding.
fn marked(code: &str, options: ParseOptions) -> String {
    let findings = analyse(code, options).findings();
    let (mut text, mut start) = (String::new(), 0);
    for line in code.split_inclusive('\n') {
        text += line;
        for finding in &findings {
            let column =
                usize::from(finding.range.start()).checked_sub(start).filter(|&it| it < line.len());
            if let Some(column) = column {
                text += &format!("{:column$}^ {} {}\n", "", finding.severity.name(), finding.rule);
            }
        }
        start += line.len();
    }
    text
}

fn check_cases(cases: &str, options: ParseOptions) {
    let is_mark =
        |line: &&str| ["^ error ", "^ warning "].iter().any(|it| line.trim_start().starts_with(it));
    let mut failures = String::new();
    for (name, expected) in cases.split("#### ").skip(1).filter_map(|it| it.split_once('\n')) {
        let code: String = expected.split_inclusive('\n').filter(|line| !is_mark(line)).collect();
        let actual = marked(&code, options);
        if actual != expected {
            failures += &format!("#### {name}\n{actual}");
        }
    }
    assert!(failures.is_empty(), "these cases have other findings:\n{failures}");
}

#[test]
fn ysh_cases() {
    check_cases(include_str!("ysh.txt"), ParseOptions::YSH);
}

#[test]
fn osh_cases() {
    check_cases(include_str!("osh.txt"), ParseOptions::OSH);
}

#[test]
fn each_explanation_shows_its_fault_and_a_cure() {
    let mut failures = String::new();
    for &rule in Rule::ALL {
        assert!(rule.summary().ends_with('.'), "{rule} has no summary");
        let blocks = rule.explanation().split("```").skip(1).step_by(2);
        let examples: Vec<_> = blocks.filter_map(|block| block.split_once('\n')).collect();
        assert!(examples.len() == 2 || rule == Rule::CarriageReturn, "{rule} lacks an example");
        for (label, code) in examples {
            let options =
                if label.starts_with("ysh") { ParseOptions::YSH } else { ParseOptions::OSH };
            let findings =
                analyse(code, options).findings_with(Selection::default().select(rule.into()));
            let mut rules: Vec<_> = findings.iter().map(|it| it.rule).collect();
            rules.dedup();
            if rules != Vec::from_iter(label.ends_with("faulty").then_some(rule)) {
                failures += &format!("{rule} has {rules:?} in:\n{code}");
            }
        }
    }
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn codes_name_rules_by_name_number_or_range() {
    let left = |allowed: &[&str], selected: &[&str]| {
        let mut selection = Selection::default();
        for code in allowed {
            selection.allow(code.parse().unwrap());
        }
        for code in selected {
            selection.select(code.parse().unwrap());
        }
        let findings =
            analyse("#!/bin/bash\ncd $1\nls\n", ParseOptions::OSH).findings_with(&selection);
        findings.iter().map(|it| it.rule.code()).collect::<Vec<_>>()
    };
    assert_eq!(left(&["SC2086"], &[]), ["unchecked-cd"]);
    assert_eq!(left(&["2100-2199"], &[]), ["unquoted-expansion"]);
    assert_eq!(left(&["all"], &["unchecked-cd"]), ["unchecked-cd"]);
    assert_eq!(left(&["unchecked-cd", "SC9999"], &["all"]), ["unquoted-expansion"]);
    for text in ["", "SC", "SC3-SC2", "SC99999", "+1", "unchecked"] {
        assert!(text.parse::<Code>().is_err(), "{text}");
    }
}

#[test]
fn files_as_people_save_them() {
    let rules = |text: &[u8], options| {
        lint(text, options).iter().map(|it| it.rule.code()).collect::<Vec<_>>()
    };
    let windows = b"if true; then\r\n  rm $1\r\nfi\r\n";
    assert_eq!(rules(windows, ParseOptions::OSH), ["carriage-return", "unquoted-expansion"]);
    assert_eq!(rules(b"\xef\xbb\xbfvar x = '\xe9'\r\necho $x", ParseOptions::YSH), [""; 0]);
    assert_eq!(rules(b"echo hi\nexit 0\n\x1f\x8b\0(\"", ParseOptions::OSH), [""; 0]);
    assert_eq!(rules(b"'''exec' python3 \"$0\"\n' '''\nprint(1)\n", ParseOptions::OSH), [""; 0]);
}

#[test]
fn overlapping_fixes_wait_for_the_next_round() {
    let text = b"cd $(dirname $1) || exit\n";
    let fixed = apply_fixes(text, &lint(text, ParseOptions::OSH)).unwrap();
    assert_eq!(fixed, b"cd \"$(dirname $1)\" || exit\n");
    assert_eq!(apply_fixes(b"echo $y", &lint(b"var x\necho $y $x", ParseOptions::YSH)), None);
}

#[test]
fn a_bracket_is_spaced_only_where_its_neighbour_keeps_its_meaning() {
    let fixed =
        |text: &str| apply_fixes(text.as_bytes(), &lint(text.as_bytes(), ParseOptions::YSH));
    for text in ["[-f x ]", "[ -f x]"] {
        assert_eq!(fixed(text).unwrap(), b"[ -f x ]");
    }
    for text in ["[{ ]", "[} ]", "[@x ]", "[ -f {]", "[ -f }]", r"[ -f \]", "[ -f $[1]"] {
        assert_eq!(fixed(text), None, "{text}");
    }
}

fn offset(text: &str, needle: &str) -> TextSize {
    (text.find(needle).unwrap() as u32).into()
}

#[test]
fn a_symbol_knows_its_occurrences() {
    let text = "var n = 1\nproc p (n) { echo $n }\nsetvar n += 1\necho ${n} @[[n]]\n";
    let analysis = analyse(text, ParseOptions::YSH);
    let starts = |needle| {
        let symbol = analysis.symbol_at(offset(text, needle)).unwrap();
        (
            symbol.kind(),
            symbol.occurrences().iter().map(|it| u32::from(it.start())).collect::<Vec<_>>(),
        )
    };
    assert_eq!(starts("n += "), (SymbolKind::Variable, vec![4, 40, 54, 60]));
    assert_eq!(starts("$n"), (SymbolKind::Parameter, vec![18, 29]));
    let visible: Vec<_> = analysis
        .visible_at(offset(text, "$n"))
        .iter()
        .map(|it| (it.name(), it.is_global()))
        .collect();
    assert_eq!(visible, [("n", false), ("p", true)]);
}

#[test]
fn a_definition_is_found_in_another_file() {
    let text = "use shapes.ysh\necho $[shapes.area(1, 2)]\n";
    let analysis = analyse(text, ParseOptions::YSH);
    let area = analysis.symbol_at(offset(text, "area")).unwrap();
    assert_eq!((area.file(), area.kind()), (Some(Path::new("app/shapes.ysh")), SymbolKind::Func));
    assert_eq!((area.signature(), area.doc()), (Some("func area(w, h)"), Some("Of a rectangle.")));
    let module = analysis.type_before(offset(text, ".area")).unwrap();
    assert_eq!(module.members().collect::<Vec<_>>(), ["NAME", "area", "draw"]);
}

#[test]
fn types_are_known_in_half_written_code() {
    let type_at_end = |text: &str| {
        let dot = TextSize::from(text.rfind('.').unwrap() as u32);
        analyse(text, ParseOptions::YSH).type_before(dot).map(|ty| ty.to_string())
    };
    assert_eq!(type_at_end("= 'a b'.split(' ').").as_deref(), Some("List[Str]"));
    assert_eq!(type_at_end("var n = len('a') / 2\necho $[n.").as_deref(), Some("Float"));
    assert_eq!(type_at_end("var x = 1\nsetvar x = 'a'\n= x.").as_deref(), Some("Str"));
    assert_eq!(type_at_end("var x = 1\nif a { setvar x = 'a' }\n= x."), None);
}

#[test]
fn a_variable_has_a_type_and_keys_at_each_place() {
    let text = "var d = null\nsetvar d = {b: 1}\nsetvar d.a = 2\n= d.";
    let analysis = analyse(text, ParseOptions::YSH);
    let type_at = |mark| analysis.type_at(offset(text, mark)).map(|ty| ty.to_string());
    assert_eq!([type_at("d = null"), type_at("d = {")], [Some("Null".into()), Some("Dict".into())]);
    let dict = analysis.type_before(TextSize::of(text) - TextSize::of('.')).unwrap();
    assert_eq!(dict.keys().collect::<Vec<_>>(), ["a", "b"]);
}

#[test]
fn an_untested_null_is_reported_on_request() {
    let text = "var m = ARGV[0].search(/ d /)\n= m.start(0)\nif (m) { = m.end(0) }\n";
    let analysis = analyse(text, ParseOptions::YSH);
    let selected = analysis.findings_with(Selection::default().select(Rule::MaybeNull.into()));
    let starts: Vec<_> = selected.iter().map(|it| it.range.start()).collect();
    assert_eq!((starts, analysis.findings()), (vec![offset(text, "m.start")], Vec::new()));
}

#[test]
fn a_source_is_followed_through_variables_and_comments() {
    let found = |text: &str| analyse(text, ParseOptions::OSH).loads()[0].path.clone();
    for text in [
        r#"DIR=$(dirname "$0"); . "$DIR/settings.sh""#,
        r#"DIR="$(cd -- "$(dirname -- "${BASH_SOURCE[0]}")" &>/dev/null && pwd -P)"; . "$DIR"/settings.sh"#,
        r#"me=$(readlink -f "$0"); readonly top=${me%/*}/..; source "${top}/app/settings.sh""#,
        r#"f() { local lib; lib=`dirname $0`/settings.sh; . $lib; }"#,
        r#". "$SET_ELSEWHERE/settings.sh""#,
        "# shellcheck disable=SC2154 source=app/settings.sh\ntest -f x && . \"$1\"",
        "# shellcheck source-path=SCRIPTDIR/sub\n. ../settings.sh",
        "# shellcheck source=SCRIPTDIR/settings.sh\n. \"$1\"",
    ] {
        assert_eq!(found(text), Some("app/settings.sh".into()), "{text}");
    }
    for text in [". \"$1\"", "a=$b; b=$a; . $a", "f=settings.sh; f=lib.sh; . $f"] {
        assert_eq!(found(text), None, "{text}");
    }
}

#[test]
fn types_are_followed_through_broken_code() {
    let text = include_str!("../../../tests/syntax/inputs/invalid.ysh");
    for line in text.lines() {
        let code = format!("var x = 1\n= x\n{line}");
        let ty = analyse(&code, ParseOptions::YSH).type_at(offset(&code, "x\n"));
        assert!(ty.is_none_or(|ty| ty.name() == "Int"), "{line}");
    }
}
