//! JSON, JSON8 and J8 Lines.

use proptest::collection::vec;
use proptest::prelude::*;
use ysh_value::json::{Dialect, EncodeOptions, decode, encode};
use ysh_value::{Dict, List, Range, Str, Value, ValueError, j8, limits};

use crate::{nested_lists, shown, value};

fn encoded(value: &Value, options: &EncodeOptions) -> Result<String, ValueError> {
    let mut text = Vec::new();
    encode(value, options, &mut text).map(|()| String::from_utf8(text).unwrap())
}

#[test]
fn faults_have_a_place() {
    let cases: &[(&[u8], &str)] = &[
        (b"", "Expected a value (line 1, column 1, at the end of the input)"),
        (b"[1,]", "Expected a value (line 1, column 4, at ']')"),
        (b"{\r\n\"\xce\xbc\" 1}", "Expected ':' after the key (line 2, column 5, at '1}')"),
        (b"{a: 1}", "Expected a string as the key (line 1, column 2, at 'a: 1}')"),
        (b"[1}", "Expected ',' or ']' (line 1, column 3, at '}')"),
        (b"012", "A number can't have a leading zero (line 1, column 1, at '012')"),
        (b"1.e3", "Expected a digit (line 1, column 3, at 'e3')"),
        (b"58\0", "Unexpected text after the value (line 1, column 3, at b'\\u{0}')"),
        (b"1 # no", "Unexpected text after the value (line 1, column 3, at '# no')"),
        (b"\"a", "String has no closing quote (line 1, column 1, at '\"a')"),
        (b"\"\xff\"", "Invalid UTF-8 in a string (line 1, column 2, at b'\\yff\"')"),
        (
            b"\"a\nb\"",
            "A control character in a string must be escaped (line 1, column 3, at the end of the line)",
        ),
        (
            b"u'a'",
            "JSON strings have double quotes and no prefix (line 1, column 1, at b'u\\'a\\'')",
        ),
    ];
    for (text, message) in cases {
        assert_eq!(decode(text, Dialect::Json).unwrap_err().message(), *message);
    }
    assert_eq!(decode(b"[+]", Dialect::Json).unwrap_err().span(), Some(1..2));
}

#[test]
fn each_kind_of_string_has_its_own_escapes() {
    assert_eq!(
        shown(&value(r#"["\ud83e\udd26\/", u'\u{3bc}\'', b'\yff\"']"#)),
        r#"["🤦/","μ'",b'\yff"']"#
    );
    for text in [
        r#""\'""#,
        r#""\u{41}""#,
        r"u'\yff'",
        r"'\u0041'",
        r"b'\u{d800}'",
        r"b'\u{110000}'",
        r"b'\u{}'",
    ] {
        assert!(decode(text.as_bytes(), Dialect::Json8).is_err(), "{text}");
    }
}

#[test]
fn json_replaces_bad_bytes_but_keeps_a_lone_surrogate() {
    let text =
        encoded(&value(r#"[b'a\yff', "\ud83e", 1e999]"#), &EncodeOptions::new(Dialect::Json));
    assert_eq!(text.unwrap(), "[\"a\u{fffd}\",\"\\ud83e\",null]");
}

#[test]
fn files_from_windows_are_read() {
    assert_eq!(shown(&decode(b"\xef\xbb\xbf[1,\r\n2]\r\n", Dialect::Json).unwrap()), "[1,2]");
    assert_eq!(j8::decode_lines(b"\xef\xbb\xbfa b\r\n\r\n \"c\" \r\n").unwrap(), ["a b", "c"]);
    assert!(decode(b"\xff\xfe1\0", Dialect::Json).unwrap_err().message().contains("UTF-16"));
}

#[test]
fn indentation_leaves_empty_containers_closed() {
    let text = encoded(
        &value("{a: [1, {}], b: [], a: [2]}"),
        &EncodeOptions::new(Dialect::Json).indent(1),
    );
    assert_eq!(text.unwrap(), "{\n \"a\": [\n  2\n ],\n \"b\": []\n}");
}

#[test]
fn nesting_has_one_limit_both_ways() {
    let options = EncodeOptions::new(Dialect::Json);
    let deepest = encoded(&nested_lists(limits::JSON_DEPTH), &options).unwrap();
    assert!(decode(deepest.as_bytes(), Dialect::Json).is_ok());
    for error in [
        decode(format!("[{deepest}]").as_bytes(), Dialect::Json).unwrap_err(),
        encoded(&nested_lists(limits::JSON_DEPTH + 1), &options).unwrap_err(),
    ] {
        assert!(error.message().contains("the limit is 10000 levels"));
    }
}

#[test]
fn only_data_without_cycles_is_written() {
    let options = EncodeOptions::new(Dialect::Json);
    let (cycle, shared) = (List::new(), value("[1]"));
    let bury = |value: Value| (0..30).fold(value, |inner, _| vec![inner].into());
    cycle.push(bury(cycle.clone().into()));
    assert!(
        encoded(&bury(cycle.into()), &options).unwrap_err().message().ends_with("in object cycle")
    );
    assert!(
        encoded(&bury(vec![shared.clone(), shared].into()), &options).unwrap().contains("[1],[1]")
    );

    let (range, mut out) = (Value::from(vec![Value::from(Range::new(0, 1))]), b"kept".to_vec());
    assert!(encode(&range, &options, &mut out).is_err());
    assert_eq!(out, b"kept");
    assert_eq!(encoded(&range, &options.type_errors(false)).unwrap(), "[null]");
}

#[test]
fn a_bad_line_is_refused() {
    for text in [&b"\"a\" b"[..], b"b'a\nb'", b"a\xff", b"a\x01"] {
        assert!(j8::decode_lines(text).is_err(), "{}", text.escape_ascii());
    }
    assert!(j8::decode_line(b"a\nb").is_err());
}

/// Bytes that are often special to a reader.
fn text() -> impl Strategy<Value = Vec<u8>> {
    let special = prop::sample::select(&b"ubj'\"\\ \n\t{}[]:,#01e.-y\xce\xbc\xed\xa0"[..]);
    vec(prop_oneof![1 => any::<u8>(), 4 => special], 0..24)
}

fn data() -> impl Strategy<Value = Value> {
    let leaf = prop_oneof![
        Just(Value::Null),
        any::<bool>().prop_map(Value::from),
        any::<i128>().prop_map(|int| value(&(int >> (int & 127)).to_string())),
        prop::num::f64::NORMAL.prop_map(Value::from),
        text().prop_map(Value::from),
    ];
    leaf.prop_recursive(4, 30, 12, |inner| {
        let dict =
            vec((text(), inner.clone()), 0..12).prop_map(|entries| Dict::from_iter(entries).into());
        prop_oneof![vec(inner, 0..5).prop_map(Value::from), dict]
    })
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn json8_round_trips_any_data(value in data(), indent in 0..3_usize) {
        let text = encoded(&value, &EncodeOptions::new(Dialect::Json8).indent(indent)).unwrap();
        prop_assert_eq!(shown(&decode(text.as_bytes(), Dialect::Json8).unwrap()), shown(&value));
        let text = encoded(&value, &EncodeOptions::new(Dialect::Json)).unwrap();
        prop_assert!(decode(text.as_bytes(), Dialect::Json).is_ok());
    }

    #[test]
    fn strings_and_lines_round_trip_any_bytes(strings in vec(text(), 0..5)) {
        let mut lines = Vec::new();
        for string in &strings {
            let mut quoted = Vec::new();
            j8::encode_string(string, &mut quoted);
            prop_assert_eq!(decode(&quoted, Dialect::Json8).unwrap().as_str().cloned(), Some(string.into()));
            j8::encode_line(string, &mut lines);
            lines.push(b'\n');
        }
        prop_assert_eq!(j8::decode_lines(&lines).unwrap(), Vec::from_iter(strings.iter().map(Str::from)));
    }

    #[test]
    fn a_fault_lies_inside_the_input(inputs in vec(text(), 20)) {
        for input in inputs {
            for error in decode(&input, Dialect::Json8).err().into_iter().chain(j8::decode_lines(&input).err()) {
                prop_assert!(input.get(error.span().unwrap()).is_some());
            }
        }
    }
}

#[test]
fn short_decimals_are_read_and_written_as_rust_does() {
    let options = EncodeOptions::new(Dialect::Json);
    let digits = (1..20_000_i64).chain((0..2000).map(|step| 999_999_999_999_999 - step * 7919));
    for (digits, places) in digits.zip([1, 2, 3, 4].into_iter().cycle()) {
        let text = format!("{digits:05}");
        let (whole, fraction) = text.split_at(text.len() - places);
        let text = format!("{}.{fraction}", whole.parse::<i64>().unwrap());
        let (expected, mut written) = (text.parse::<f64>().unwrap(), Vec::new());
        let read = decode(text.as_bytes(), Dialect::Json).unwrap();
        assert_eq!(read.as_float(), Some(expected), "{text}");
        encode(&read, &options, &mut written).unwrap();
        assert_eq!(String::from_utf8(written).unwrap(), format!("{expected:?}"));
    }
}
