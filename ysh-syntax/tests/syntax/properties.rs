//! What holds for every input.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use ysh_syntax::{CommandReader, Fragment, NoAliases, Parse, ParseOptions, TextLines};
use ysh_syntax::{check, format, parse, parse_fragment};

use crate::{OSH, YSH};

#[rustfmt::skip]
const PIECES: &[&str] = &[
    " ", " ", " ", "  ", "\t", "\n", "\n", "\r\n", "\\\n", "\\", ";", ";;", "&", "&&", "||", "|", "!", "# c",
    "(", ")", "((", "))", "{ ", " }", "{", "}", "[", "]", "[[ ", " ]]", "<", ">", "2>&1", "<<E", "<<-'E'", "\nE\n",
    "'", "\"", "'''", "\"\"\"", "`", "$", "$x", "${", "${x", "$(", "$((", "$[", "$'", "@", "@(", "@[", "<(", "u'", "b'",
    "a", "b", "x", "1", "2.5", "é", "a=", "a[", "+=", "=", ":", ":-", "#", "%", "/", "///", "*", "?", "+", "-", "++", ",",
    ".", "...", "..<", "->", "=>", "===", "=~ ", "^(", "^[", ":|", "\\u{", "\\y", "<capture ", " as ", " not ", " and ",
    "if ", "; then ", " else ", "; fi", "for x", " in ", "while ", "; do ", "; done", "case ", " esac", "f()", "function ",
    "time ", "coproc ", "declare ", "eval ", "exit", "var x = ", "setvar x", "call ", "= ", "proc p ", "func f", "return ",
    "echo ", "Node {",
];

/// Runs of shell tokens, which reach far more of the grammar than random bytes do.
fn scripts() -> impl Strategy<Value = Vec<u8>> {
    let piece = prop_oneof![
        40 => prop::sample::select(PIECES).prop_map(|piece| piece.as_bytes().to_vec()),
        1 => any::<u8>().prop_map(|byte| vec![byte]),
    ];
    prop_oneof![
        8 => prop::collection::vec(piece, 0..16).prop_map(|pieces| pieces.concat()),
        1 => prop::collection::vec(any::<u8>(), 0..64),
    ]
}

fn dialects() -> impl Strategy<Value = ParseOptions> {
    prop::sample::select(&[OSH, YSH, ParseOptions::UPGRADE][..])
}

/// The bytes under the tree's tokens, having checked that the tree and the errors fit the text.
fn covered(parse: &Parse) -> Vec<u8> {
    let source = parse.source();
    for diagnostic in parse.diagnostics() {
        assert!(usize::from(diagnostic.range.end()) <= source.bytes().len());
    }
    let tokens =
        parse.syntax().descendants_with_tokens().filter_map(|element| element.into_token());
    let mut bytes = Vec::new();
    for token in tokens {
        let original = source.slice(token.text_range());
        assert!(str::from_utf8(original).is_err() || token.text().as_bytes() == original);
        bytes.extend_from_slice(original);
    }
    assert_eq!(usize::from(parse.syntax().text_range().len()), bytes.len());
    bytes
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: Config::default().cases.max(2000), ..Config::default() })]

    #[test]
    fn the_tree_gives_back_its_input(text in scripts(), options in dialects()) {
        let parse = parse(&text, options);
        prop_assert_eq!(covered(&parse), &text[..]);
        prop_assert_eq!(check(&text, options), parse.diagnostics());
    }

    #[test]
    fn fragments_give_back_their_input(text in scripts(), options in dialects()) {
        use Fragment::*;
        for fragment in [Arith, Expr, HereDoc, Words, Array, Reference] {
            prop_assert_eq!(covered(&parse_fragment(fragment, &text, options)), &text[..]);
        }
    }

    #[test]
    fn reading_by_lines_finds_the_same_commands(text in scripts(), options in dialects()) {
        let whole = parse(&text, options);
        let (mut reader, mut lines) = (CommandReader::new(1), TextLines::new(&text));
        let (mut commands, mut is_valid) = (0, true);
        while is_valid && let Some(line) = reader.next(&mut lines, options, &NoAliases) {
            commands += line.root().commands().count();
            is_valid = line.diagnostics().is_empty();
        }
        // Only whole files can end in a payload.
        prop_assume!(!text.windows(4).any(|word| word == b"exit"));
        // Only whole files are blamed for what is in a here-document.
        prop_assume!(whole.diagnostics().is_empty() || !text.windows(2).any(|word| word == b"<<"));
        prop_assert_eq!(is_valid, whole.diagnostics().is_empty());
        prop_assert!(!is_valid || commands == whole.root().commands().count());
    }

    #[test]
    fn aliases_can_be_undone(text in scripts(), first in scripts(), second in scripts()) {
        let aliases = |name: &[u8]| match name {
            b"a" | b"echo" => Some(first.clone()),
            b"b" | b"x" => Some(second.clone()),
            _ => None,
        };
        let (mut reader, mut lines) = (CommandReader::new(1), TextLines::new(&text));
        let mut written = Vec::new();
        while let Some(line) = reader.next(&mut lines, OSH, &aliases) {
            prop_assert_eq!(covered(&line), line.source().bytes());
            written.extend(line.source().unaliased(line.root().range()));
        }
        // A continuation may have moved in front of its token.
        let joined = |text: &[u8]| String::from_utf8_lossy(text).replace("\\\n", "");
        prop_assert_eq!((written.len(), joined(&written)), (text.len(), joined(&text)));
    }

    #[test]
    fn formatting_valid_code_succeeds_and_is_idempotent(text in scripts(), options in dialects()) {
        if !text.contains(&b'\r') && check(&text, options).is_empty() {
            let once = format(&text, options);
            prop_assert!(once.is_ok(), "{}", text.escape_ascii());
            prop_assert_eq!(format(once.as_ref().unwrap(), options), once, "{}", text.escape_ascii());
        }
    }
}
