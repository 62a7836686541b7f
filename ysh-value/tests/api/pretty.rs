//! The pretty printer.

use ysh_value::pretty::Printer;
use ysh_value::{BashArray, Dict, Obj, Range, Value};

use crate::{nested_lists, shown, value};

fn printed(value: &Value, printer: Printer) -> String {
    let mut text = Vec::new();
    printer.print(value, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

fn at_width(text: &str, width: usize) -> String {
    printed(&value(text), Printer::new().width(width))
}

#[test]
fn the_outer_containers_break_first() {
    let text = "{id: 7, 'a b': [u'it\\'s', null]}";
    assert_eq!(at_width(text, 42), "(Dict)  {id: 7, 'a b': [b'it\\'s', null]}");
    assert_eq!(at_width(text, 32), "(Dict)\n{id: 7, 'a b': [b'it\\'s', null]}");
    assert_eq!(at_width(text, 31), "(Dict)\n{\n    id: 7,\n    'a b': [b'it\\'s', null]\n}");
}

#[test]
fn short_items_are_set_in_columns_by_their_width_on_screen() {
    let expected = "(List)\n[\n    1,      22,\n    '日本', 4444,\n    5\n]";
    assert_eq!(at_width("[1, 22, '日本', 4444, 5]", 20), expected);
}

#[test]
fn long_items_get_a_line_each() {
    let expected = "(List)\n[\n    'more than twenty columns',\n    2\n]";
    assert_eq!(at_width("[u'more than twenty columns', 2]", 20), expected);
}

#[test]
fn objects_show_their_chain_and_their_cycles() {
    let base = Obj::new(Dict::from_iter([("n", Range::new(1, 3).into())]), None);
    let obj = Obj::new(Dict::new(), Some(base));
    obj.props().insert("me", obj.clone());
    let obj = obj.into();
    assert_eq!(printed(&obj, Printer::new()), "(Obj)   (me: (...)) --> (n: (Range 1 ..< 3))");
    assert_eq!(shown(&obj), r#"("me":(...)) --> ("n":<Range>)"#);
}

#[test]
fn bash_arrays_use_the_quoting_of_bash() {
    let array: BashArray = ["a b".into(), b"'\n\xff".into()].into_iter().collect();
    assert_eq!(printed(&array.into(), Printer::new()), r"(BashArray [0]='a b' [1]=$'\'\n\xff')");
}

#[test]
fn colour_takes_no_width() {
    let printer = Printer::new().type_prefix(false).color(true).width(8);
    assert_eq!(printed(&value("[1, 'a']"), printer), "[\x1b[33m1\x1b[0m, \x1b[32m'a'\x1b[0m]");
}

#[test]
fn a_deep_value_is_cut_short() {
    let text = printed(&nested_lists(100_000), Printer::new());
    assert_eq!(text.matches('[').count(), 101);
    assert!(text.contains("[...]"));
}

#[test]
fn debug_shows_contents_and_marks_cycles() {
    let list = ysh_value::List::from_iter([1]);
    list.push(list.clone().into());
    assert_eq!(format!("{list:?}"), "[1,[...]]");
}

#[test]
fn a_value_is_displayed_as_in_a_word_or_else_as_json() {
    let displayed = ["'a b'", "null", "true", "-3", "2.0", "[1, 'a']", "{k: {}}"]
        .map(|it| value(it).to_string());
    assert_eq!(displayed, ["a b", "null", "true", "-3", "2.0", r#"[1,"a"]"#, r#"{"k":{}}"#]);
    assert_eq!(
        format!("{:>3}|{:03}|{:.1}", value("'a'"), value("7"), value("0.26")),
        "  a|007|0.3"
    );
}

#[test]
fn an_accessor_takes_only_its_own_type() {
    assert_eq!((value("true").as_bool(), value("1").as_bool()), (Some(true), None));
    assert_eq!((value("1.5").as_float(), value("1").as_float()), (Some(1.5), None));
}
