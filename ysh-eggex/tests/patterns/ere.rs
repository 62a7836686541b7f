//! Regular expressions: positions, groups, bytes and glibc's additions.

use std::ops::Range;

use ysh_eggex::{ErrorKind, Options, Regex};

fn ere(pattern: &str) -> Regex {
    Regex::ere(pattern.as_bytes(), Options::new()).unwrap()
}

fn find(pattern: &str, subject: impl AsRef<[u8]>) -> Option<Range<usize>> {
    ere(pattern).find(subject.as_ref()).unwrap()
}

fn groups<'a>(regex: &Regex, subject: &'a str) -> Vec<Option<&'a str>> {
    let span = regex.find(subject.as_bytes()).unwrap().unwrap();
    let captures = regex.captures(subject.as_bytes(), span).unwrap();
    (0..=regex.group_count()).map(|group| Some(&subject[captures.get(group)?])).collect()
}

#[test]
fn positions() {
    let digits = ere("[0-9]+");
    assert_eq!(digits.find_at(b"12 345", 1).unwrap(), Some(1..2));
    assert_eq!(digits.find_at(b"12 345", 2).unwrap(), Some(3..6));
    assert_eq!(digits.find_at(b"12", 9).unwrap(), None);
    assert_eq!(digits.match_at(b"12 345", 2).unwrap(), None);
    assert_eq!(digits.match_at(b"12 345", 3).unwrap(), Some(3..6));
    assert_eq!(digits.match_at(b"12", 9).unwrap(), None);
    assert_eq!(digits.match_end(b"12 345").unwrap(), Some(3..6));
    assert_eq!(digits.match_end(b"12 ").unwrap(), None);
    assert_eq!(ere("^a").find_at(b"aa", 1).unwrap(), None);
}

#[test]
fn a_search_starts_at_the_text_that_the_pattern_begins_with() {
    assert_eq!(find("aab[0-9]", "aaab aaab7"), Some(6..10));
    assert_eq!(find("(ab)+c", "a abab ababc"), Some(7..12));
    assert_eq!(find("abc?d|x", "x abd"), Some(0..1));
    assert_eq!(find("abc?d", "abc abd"), Some(4..7));
    assert_eq!(find("caf\u{e9}s", "cafes caf\u{e9}s"), Some(6..12));
    let any_case = Regex::ere(b"get", Options::new().ignore_case(true)).unwrap();
    assert_eq!(any_case.find(b"a GET").unwrap(), Some(2..5));
}

#[test]
fn a_search_passes_a_run_that_has_failed() {
    assert_eq!(find("[0-9]+x", "12 345y67x"), Some(7..10));
    assert_eq!(find("[a-c]*d", "abc d"), Some(4..5));
    assert_eq!(find("[0-9]{2,}x", "1x 123x"), Some(3..7));
    assert_eq!(find("[0-9]{1,2}x", "1234x"), Some(2..5));
    assert_eq!(find("[^x]+y", "a\u{e9}x\u{e9}by"), Some(4..8));
    assert_eq!(find("[0-9]+$", "12 3 "), None);
}

#[test]
fn groups_stay_the_same_as_engines_change() {
    let unambiguous = ere("([a-z]+)(=([0-9]*))?");
    let longest_is_not_first = ere("(a|ab)(c|bcd)?(x|xy)?");
    for _ in 0..40 {
        assert_eq!(
            groups(&unambiguous, " k=12;"),
            [Some("k=12"), Some("k"), Some("=12"), Some("12")]
        );
        assert_eq!(groups(&unambiguous, "key"), [Some("key"), Some("key"), None, None]);
        assert_eq!(
            groups(&longest_is_not_first, "abcxy"),
            [Some("abcxy"), Some("ab"), Some("c"), Some("xy")]
        );
    }
    assert_eq!(groups(&ere("(a){0}(b)"), "b"), [Some("b"), None, Some("b")]);
}

#[test]
fn ascii_and_other_subjects_alternate() {
    let regex = ere(r"(\w+) (.)");
    for _ in 0..20 {
        assert_eq!(groups(&regex, "one x"), [Some("one x"), Some("one"), Some("x")]);
        assert_eq!(groups(&regex, "→ çà 日本"), [Some("çà 日"), Some("çà"), Some("日")]);
    }
    assert_eq!(groups(&ere("(b)[^é]"), "ébcé"), [Some("bc"), Some("b")]);
}

#[test]
fn any_bytes() {
    assert_eq!(find("a.b", b"\xffa\0b"), Some(1..4));
    assert_eq!(find(".", b"\xce"), None);
    assert_eq!(find("[^z]", b"\xce"), None);
    assert_eq!(Regex::ere(b"[\xff]", Options::new()).unwrap().find(b"x\xff").unwrap(), Some(1..2));
    assert_eq!(
        Regex::ere(b".", Options::new().utf8(false)).unwrap().find(b"\xce\xbc").unwrap(),
        Some(0..1)
    );
}

#[test]
fn newline_mode() {
    let lines = |pattern: &[u8]| Regex::ere(pattern, Options::new().newline(true)).unwrap();
    assert_eq!(lines(b"^b.*$").find(b"a\nbc\nd").unwrap(), Some(2..4));
    assert_eq!(lines(b"[^a]").find(b"a\n").unwrap(), None);
    assert_eq!(lines(br"\`b").find(b"a\nb").unwrap(), None);
    assert_eq!(find("^b", "a\nb"), None);
    assert_eq!(find("a.b", "a\nb"), Some(0..3));
}

#[test]
fn word_boundaries() {
    assert_eq!(find(r"\<at", "cat at"), Some(4..6));
    assert_eq!(find(r"at\>", "atom cat"), Some(6..8));
    assert_eq!(find(r"\bx\b", "xx x"), Some(3..4));
    assert_eq!(find(r"\Bx", "x xx"), Some(3..4));
}

#[test]
fn back_references() {
    assert_eq!(find(r"(.)\1", "abccd"), Some(2..4));
    assert_eq!(find(r"^(a+)b\1$", "aabaaa"), None);
    assert_eq!(find(r"(ab)\1*", "xababab"), Some(1..7));
    assert_eq!(find(r"(a)|b\1", "b"), None);
    assert_eq!(groups(&ere(r"(\w+) \1(!)?"), "say né né"), [Some("né né"), Some("né"), None]);
    assert_eq!(ere(r"(.)\1").match_end(b"aabb").unwrap(), Some(2..4));
    assert_eq!(ere(r"(.)\1").match_at(b"aabb", 1).unwrap(), None);
    assert!(
        Regex::ere(br"(a)\1", Options::new().ignore_case(true)).unwrap().is_match(b"aA").unwrap()
    );
}

#[test]
fn errors_have_a_place() {
    for (pattern, span) in
        [("ab(c", 2..3), ("a|*", 2..3), ("x[z-a]", 2..5), (r"(a\1)", 2..4), ("a{3,1}", 1..6)]
    {
        let error = Regex::ere(pattern.as_bytes(), Options::new()).unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::Syntax, Some(span)), "{pattern}");
    }
}

#[test]
fn escaped_text_matches_itself() {
    let text: Vec<u8> = (0..=255).collect();
    let mut pattern = Vec::new();
    Regex::escape_into(&text, &mut pattern);
    assert_eq!(Regex::ere(&pattern, Options::new()).unwrap().find(&text).unwrap(), Some(0..256));
}
