//! Globs: quoting, hidden files, stray bytes, and agreement between the ways of matching.

use ysh_eggex::{Glob, Options};

use crate::{joined, samples};

const EXTENDED: Options = Options::new().extglob(true);

fn glob(pattern: impl AsRef<[u8]>) -> Glob {
    Glob::new(pattern.as_ref(), EXTENDED).unwrap()
}

#[test]
fn every_method_agrees_with_the_general_one() {
    let patterns = joined(&["a", "b", "é", "*", "*", "?", "[!a]", r"\*"], 4);
    for (pattern, subject) in samples((patterns, joined(&["a", "a", "b", "é", "*"], 7))) {
        let subject = subject.as_bytes();
        let answers = |glob: Glob| {
            let prefixes = (glob.shortest_prefix(subject), glob.longest_prefix(subject));
            let suffixes = (glob.shortest_suffix(subject), glob.longest_suffix(subject));
            (glob.is_match(subject), prefixes, suffixes, glob.find_at(subject, 0))
        };
        let general = answers(glob(format!("!(!({pattern}))")));
        assert_eq!(answers(glob(&pattern)), general, "{pattern} on {subject:?}");
        assert_eq!(answers(glob(format!("@({pattern})"))), general, "@({pattern}) on {subject:?}");
    }
}

#[test]
fn a_long_run_is_found_where_an_automaton_finds_it() {
    for len in [63, 64, 65, 127, 128, 129, 200] {
        let run = format!("?{}\u{e9}", "a".repeat(len - 2));
        let close = format!("{}b{}\u{e9}", "a".repeat(len + 5), "a".repeat(len - 3));
        let exact = format!("\u{e9}{}\u{e9}", "a".repeat(len - 2));
        for subject in [close.clone(), format!("{close}{exact}{close}a{exact}a"), exact.clone()] {
            for pattern in [run.clone(), format!("*{run}"), format!("{run}*"), format!("*{run}*")] {
                let answers = |glob: Glob, text: &[u8]| {
                    let prefixes = (glob.shortest_prefix(text), glob.longest_prefix(text));
                    let suffixes = (glob.shortest_suffix(text), glob.longest_suffix(text));
                    (glob.is_match(text), glob.find_at(text, 0), prefixes, suffixes)
                };
                let [own, general] = [glob(&pattern), glob(format!("@({pattern})"))];
                assert_eq!(answers(own, subject.as_bytes()), answers(general, subject.as_bytes()));
            }
        }
    }
}

#[test]
fn malformed_operators_are_text() {
    for text in ["[", "[]", "[!", "a[b", "@(a", "+(a|@(b)", "a)", "(a|b)", r"a\"] {
        assert!(glob(text).is_match(text.as_bytes()), "{text}");
    }
    assert!(glob("@(a(b|c))").is_match(b"a(b|c)"));
    assert!(Glob::new(b"@(a)", Options::new()).unwrap().is_match(b"@(a)"));
    assert!(!glob("[z-a]").is_match(b"z"));
}

#[test]
fn a_leading_period_needs_a_period() {
    for pattern in [".*", ".?", r"\.a", "@(.a|b)", "?(x).a", ".!(b)"] {
        assert!(glob(pattern).is_file_match(b".a"), "{pattern}");
    }
    for pattern in ["*", "?a", "[.]a", "*.a", "!(b)", "@(.b|*)", "*.@(a)"] {
        assert!(glob(pattern).is_match(b".a") && !glob(pattern).is_file_match(b".a"), "{pattern}");
    }
}

#[test]
fn a_stray_byte_is_one_character() {
    for pattern in ["a?b", "a[!x]b", "a*b", "a+(?)b", "a!(x)b"] {
        assert!(glob(pattern).is_match(b"a\xffb"), "{pattern}");
    }
    assert_eq!(glob("?").shortest_suffix(b"\xc3\xa9\xa9"), Some(2));
    assert!(!glob("??").is_match("é".as_bytes()));
}

#[test]
fn quoting() {
    let text: Vec<u8> = (0..=255).collect();
    let escaped = Glob::escape(&text);
    assert!(glob(&escaped).is_match(&text));
    assert!(!Glob::has_wildcards(&escaped, EXTENDED));
    assert_eq!(Glob::unescape(&escaped), text);
    let class = [b"[".as_slice(), &Glob::escape(b"^a-c]"), b"]"].concat();
    assert!(glob(&class).is_match(b"-") && !glob(&class).is_match(b"b"));
}

#[test]
fn wildcards() {
    for (pattern, expected) in
        [("a*", true), ("[a]", true), ("[", false), ("][", false), (r"\?", false), ("+(a)", true)]
    {
        assert_eq!(Glob::has_wildcards(pattern.as_bytes(), EXTENDED), expected, "{pattern}");
    }
    assert!(!Glob::has_wildcards(b"+(a)", Options::new()));
}
