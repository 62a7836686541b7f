//! Hostile patterns are refused or matched quickly. A regression here shows as a hang.

use ysh_eggex::{Eggex, Error, ErrorKind, Glob, Options, Regex, Splice, Template};

use crate::{joined, samples};

const EXTENDED: Options = Options::new().extglob(true);

fn is_limit<T>(result: Result<T, Error>) -> bool {
    result.is_err_and(|error| {
        error.kind() == ErrorKind::Limit && error.to_string().contains("limit of")
    })
}

#[test]
fn deep_nesting_is_refused() {
    assert!(is_limit(Regex::ere("(".repeat(200_000).as_bytes(), Options::new())));
    assert!(is_limit(Regex::ere(format!("a{}", "?".repeat(200_000)).as_bytes(), Options::new())));
    assert!(is_limit(Glob::new("@(".repeat(200_000).as_bytes(), EXTENDED)));
}

#[test]
fn the_deepest_patterns_fit_the_stack() {
    let nest = |open: &str, close: &str, depth| {
        [open.repeat(depth), "a".into(), close.repeat(depth)].concat()
    };
    let deepest = |open, close| {
        (1..)
            .map_while(|depth| Regex::ere(nest(open, close, depth).as_bytes(), Options::new()).ok())
            .last()
    };
    for regex in [deepest("(", ")"), deepest("(b|x?", ")+")] {
        assert!(regex.unwrap().is_match(b"a").unwrap());
    }
    for open in ["+(b|?(x)", "!(b|?(x)"] {
        let globs =
            (1..).map_while(|depth| Glob::new(nest(open, ")", depth).as_bytes(), EXTENDED).ok());
        let glob = globs.last().unwrap();
        assert_eq!(glob.is_match(b"c"), glob.is_match("é".as_bytes()));
    }
}

#[test]
fn huge_repetitions_are_refused() {
    for pattern in ["a{99999999999}", "((a{1000}){1000}){1000}", "(((){9999}){9999}){9999}"] {
        assert!(is_limit(Regex::ere(pattern.as_bytes(), Options::new())), "{pattern}");
    }
}

#[test]
fn doubling_by_splices_is_refused() {
    let twice = Template::parse(b"/ Half Half /").unwrap();
    let start = Eggex::parse(format!("/ '{}' /", "a".repeat(1000)).as_bytes()).unwrap();
    assert!(is_limit(
        (0..64).try_fold(start, |half, _| twice.resolve(|_| Some(Splice::Eggex(&half))))
    ));
}

#[test]
fn nothing_backtracks() {
    let subject = "a".repeat(100_000);
    for pattern in ["(a*)*b", "(a|aa)+b", "a+a+a+b", "[ab]*a[ab]{14}c"] {
        let regex = Regex::ere(pattern.as_bytes(), Options::new()).unwrap();
        assert_eq!(regex.find(subject.as_bytes()).unwrap(), None, "{pattern}");
    }
    for pattern in ["*a*a*a*a*a*a*b", "+(a|aa)*(a)b", "*(!(b))*(!(!(a*)))b"] {
        let glob = Glob::new(pattern.as_bytes(), EXTENDED).unwrap();
        assert!(!glob.is_match(subject.as_bytes()), "{pattern}");
        assert_eq!(glob.find_at(subject.as_bytes(), 0), None, "{pattern}");
        assert_eq!(glob.longest_suffix(subject.as_bytes()), None, "{pattern}");
    }
}

#[test]
fn long_globs_cost_their_length() {
    let glob = |pattern: String| Glob::new(pattern.as_bytes(), EXTENDED).unwrap();
    // The only `]` belongs to a member, so each `[` is text.
    let unclosed = "[a".repeat(50_000);
    assert!(glob(format!("{unclosed}[=a=]")).is_match(format!("{unclosed}=").as_bytes()));
    assert!(!glob("*+(!(x))".repeat(10_000) + "z").is_match(b"abc"));
    let repeated = glob(format!("!({}b)z", "*a?|".repeat(10_000)));
    assert_eq!(repeated.find_at("ab".repeat(10_000).as_bytes(), 0), None);
    // Each start has its own set of places in the literal.
    let literal = "ab".repeat(600);
    let overlapping = glob(format!("!(x){literal}c"));
    assert_eq!(overlapping.find_at(format!("{literal}c").as_bytes(), 0), Some(0..1201));
}

#[test]
fn a_match_after_many_false_starts_is_still_longest() {
    let subject = format!("{}-aab1bb", "a".repeat(5000));
    let regex = Regex::ere(b"a+(b|b1|b1b+)", Options::new()).unwrap();
    assert_eq!(regex.find(subject.as_bytes()).unwrap(), Some(5001..5007));
    let glob = Glob::new(b"+(a)b!(*[!1b]*)", EXTENDED).unwrap();
    assert_eq!(glob.find_at(subject.as_bytes(), 0), Some(5001..5007));
}

#[test]
fn back_references_have_a_budget() {
    let regex = Regex::ere(br"(a*)(a*)(a*)(a*)\1\2\3\4b", Options::new()).unwrap();
    assert!(is_limit(regex.is_match("a".repeat(1000).as_bytes())));
}

#[test]
fn a_search_that_builds_states_without_end_is_refused() {
    // Each byte leads to a new state, of thousands of places in the pattern.
    let regex = Regex::ere("a?".repeat(8000).as_bytes(), Options::new()).unwrap();
    assert!(is_limit(regex.find("a".repeat(8000).as_bytes())));
    assert_eq!(regex.find(b"aab").unwrap(), Some(0..2));
}

#[test]
fn a_large_pattern_searches_a_long_text() {
    let words: Vec<_> = (0..3000).map(|number| format!("w{}x", number * 7)).collect();
    let pattern = format!(r"\b({})\b", words.join("|"));
    let regex = Regex::ere(pattern.as_bytes(), Options::new().ignore_case(true)).unwrap();
    let text: String = (0..3000).map(|number| format!("w{}x é ", number * 7 + 1)).collect();
    let subject = format!("{text}W700X.");
    assert_eq!(regex.find(subject.as_bytes()).unwrap(), Some(text.len()..text.len() + 5));
}

#[test]
fn groups_have_a_budget() {
    let regex = Regex::ere("(a*)".repeat(400).as_bytes(), Options::new()).unwrap();
    let subject = "a".repeat(5000);
    assert!(is_limit(regex.captures(subject.as_bytes(), 0..5000)));
    // A large pattern of which little is in play at once is within it.
    let regex = Regex::ere(b"(x{0,9000})(a*)", Options::new()).unwrap();
    assert_eq!(regex.captures(subject.as_bytes(), 0..5000).unwrap().get(2), Some(0..5000));
}

#[test]
fn a_glob_that_passes_its_limit_answers_rightly_afterwards() {
    let glob = Glob::new(format!("!(x){}b", "?(a)".repeat(3000)).as_bytes(), EXTENDED).unwrap();
    let varied: String = ('\u{100}'..'\u{2000}').flat_map(|letter| ['a', letter]).collect();
    assert!(is_limit(glob.within_limit(|glob| glob.is_match(varied.as_bytes()))));
    assert_eq!(glob.within_limit(|glob| glob.is_match("a\u{100}ab".as_bytes())), Ok(true));
}

#[test]
fn no_text_panics() {
    const PIECES: &[&str] = &[
        "a", "é", "(", ")", "[", "]", "{", "}", "2", ",", "*", "+", "?", "|", "^", "$", "-", "!",
        "@", ".", ":", r"\", r"\1",
    ];
    for (pattern, subject) in samples((joined(PIECES, 9), joined(PIECES, 4))) {
        // Cutting off the first byte leaves part of a character now and then.
        let [pattern, subject] =
            [&pattern, &subject].map(|text| text.as_bytes().get(1..).unwrap_or_default());
        let glob = Glob::new(pattern, EXTENDED).unwrap();
        assert_eq!(glob.is_match(subject), glob.longest_suffix(subject) == Some(0));
        if let Ok(regex) = Regex::ere(pattern, Options::new())
            && let Some(span) = regex.find(subject).unwrap()
        {
            assert_eq!(regex.captures(subject, span.clone()).unwrap().get(0), Some(span));
        }
    }
}
