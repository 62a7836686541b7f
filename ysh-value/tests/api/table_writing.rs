//! Writing tables, and reading back what was written.

use proptest::collection::vec;
use proptest::prelude::*;
use ysh_value::table::{Columns, Format, ReadOptions, Reader, Row, Writer};
use ysh_value::{Dict, List, Value, ValueError};

use crate::{shown, value};

fn write_with(mut writer: Writer, rows: &Value) -> Result<Vec<u8>, ValueError> {
    let (mut row, mut out) = (Row::new(), Vec::new());
    for (line, dict) in (1..).zip(rows.as_list().unwrap().borrow().iter()) {
        let map = dict.as_dict().unwrap().borrow();
        row.reset(&Columns::new(map.keys())?, line);
        map.values().try_for_each(|cell| row.push(cell))?;
        writer.write(&row, &mut out)?;
    }
    writer.finish(&mut out).map(|()| out)
}

fn write(writer: Writer, rows: &str) -> String {
    String::from_utf8(write_with(writer, &value(rows)).unwrap()).unwrap()
}

fn read_back(mut text: &[u8], options: ReadOptions) -> Value {
    let (mut reader, rows) = (Reader::new(options), List::new());
    while let Some(row) = reader.read_row(&mut text).unwrap() {
        rows.push(row.to_dict().unwrap().into());
    }
    rows.into()
}

#[test]
fn each_format_has_its_own_text() {
    let rows = r#"[{name: "a, \"b\"", n: 1.5}, {name: "12", tags: [true]}, {name: null}]"#;
    for (format, expected) in [
        (Format::Csv, "name,n,tags\n\"a, \"\"b\"\"\",1.5,\n12,,[true]\n\"\",,\n"),
        (Format::Tsv, "name\tn\ttags\na, \"b\"\t1.5\t\n12\t\t[true]\n\"\"\t\t\n"),
        (
            Format::Tsv8,
            "!tsv8\tname\tn\ttags\n\ta, \"b\"\t1.5\tnull\n\t\"12\"\tnull\t[true]\n\tnull\tnull\tnull\n",
        ),
        (
            Format::Json,
            "[\n{\"name\":\"a, \\\"b\\\"\",\"n\":1.5},\n{\"name\":\"12\",\"tags\":[true]},\n{\"name\":null}\n]\n",
        ),
        (Format::Text, "name      n  tags\na, \"b\"  1.5\n12           [true]\n\n"),
    ] {
        assert_eq!(write(Writer::new(format), rows), expected);
    }
}

#[test]
fn a_table_with_no_rows_keeps_its_header() {
    for (format, expected) in
        [(Format::Csv, "a,b\n"), (Format::Json, "[]\n"), (Format::Text, "a  b\n")]
    {
        let mut writer = Writer::new(format);
        writer.set_header(&Columns::new(["a", "b"]).unwrap());
        assert_eq!(write(writer, "[]"), expected);
    }
    assert_eq!(write(Writer::new(Format::Csv), "[]"), "");
}

#[test]
fn text_stays_text() {
    let rows = r#"[{"=a": "=1,2", b: -2}, {"=a": " @x", b: "-2"}]"#;
    assert_eq!(
        write(Writer::new(Format::Excel), rows),
        "\u{feff}'=a,b\r\n\"'=1,2\",-2\r\n' @x,'-2\r\n"
    );
    assert_eq!(
        write(Writer::new(Format::Markdown), r#"[{"a|b": "<i>&\\|\r\nx", c: null}]"#),
        "| a\\|b | c |\n| --- | --- |\n| &lt;i&gt;&amp;\\\\\\|<br>x |  |\n"
    );
    assert_eq!(
        write(Writer::new(Format::Text), r"[{a: b'\u{1b}[2J\n\u{9b}\u{202e}\yff'}]"),
        "a\n\\u{1b}[2J\\n\\u{9b}\\u{202e}\\yff\n"
    );
}

#[test]
fn aligned_text_fits_the_window_by_display_width() {
    let rows = r#"[{name: "日本語の名前です", size: 1234567, note: "short"},
                   {name: "e\u0301", size: 5, note: "a much longer note"}]"#;
    let within = |width| write(Writer::new(Format::Text).window(width), rows);
    assert_eq!(
        within(80),
        "name                 size  note\n日本語の名前です  1234567  short\ne\u{301}                       5  a much longer note\n"
    );
    assert_eq!(
        within(27),
        "name         size  note\n日本語…   1234567  short\ne\u{301}               5  a much …\n"
    );
    assert_eq!(within(18), "name       size  …\n日本…   1234567  …\ne\u{301}             5  …\n");
}

#[test]
fn a_column_that_comes_after_the_header_is_not_lost_in_silence() {
    let mut writer = Writer::new(Format::Csv);
    writer.set_header(&Columns::new(["a"]).unwrap());
    let error = write_with(writer, &value("[{a: 1, b: null}, {b: 2}]")).unwrap_err();
    assert_eq!(error.message(), "line 2: the column 'b' is new, and the header has been written");
}

#[test]
fn json_refuses_bytes_that_it_would_lose() {
    for rows in [r"[{a: b'\yff'}]", r"[{a: [b'\yff']}]", r"[{b'\yff': 1}]"] {
        let error = write_with(Writer::new(Format::Json), &value(rows)).unwrap_err();
        assert!(error.message().contains("is not UTF-8"), "{error}");
    }
}

const PIECES: &[&str] = &[
    ",", ";", "\t", "\"", "'", "\n", "\r", " ", "\\", "a", "b", "é", "1", "0", "-", ".", "[", "{",
    "null", "true", "sep=", "!tsv8", "\u{feff}", "#",
];

fn text() -> impl Strategy<Value = String> {
    vec(prop::sample::select(PIECES), 0..5).prop_map(|pieces| pieces.concat())
}

/// Cells as JSON8. Only if `has_bytes` are some not UTF-8.
fn typed_cell(has_bytes: bool) -> impl Strategy<Value = Value> {
    let bytes = if has_bytes { r"b'\yff\t'" } else { "''" };
    prop_oneof![
        text().prop_map(Value::from),
        any::<i64>().prop_map(Value::from),
        prop::num::f64::NORMAL.prop_map(Value::from),
        prop::sample::select(&["null", "true", "99999999999999999999", "{k: [1, '\\t']}"][..])
            .prop_map(value),
        Just(bytes).prop_map(value),
        Just(bytes).prop_map(|it| value(&format!("[{it}]"))),
    ]
}

fn table(cell: impl Strategy<Value = Value>) -> impl Strategy<Value = Value> {
    // A first line such as `sep=;` names the separator, even in quotes.
    let is_name =
        |name: &String| !name.trim_matches([' ', '\t']).is_empty() && !name.starts_with("sep=");
    let name = text().prop_filter("a column has a name", is_name);
    (vec(name, 1..4), vec(vec(cell, 3), 1..4)).prop_map(|(names, rows)| {
        let row = |cells| Dict::from_iter(names.iter().zip(cells));
        rows.into_iter().map(row).collect::<List>().into()
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, ..crate::seeded() })]

    #[test]
    fn csv_and_tsv_give_back_any_text(rows in table(text().prop_map(Value::from))) {
        for format in [Format::Csv, Format::Tsv] {
            let text = write_with(Writer::new(format), &rows).unwrap();
            let options = ReadOptions::new().text(true);
            for options in [options.clone().format(format), options] {
                prop_assert_eq!(shown(&read_back(&text, options)), shown(&rows), "{:?}", String::from_utf8_lossy(&text));
            }
        }
    }

    #[test]
    fn json_gives_back_any_data(rows in table(typed_cell(false))) {
        for format in [Format::Json, Format::JsonLines] {
            let text = write_with(Writer::new(format), &rows).unwrap();
            prop_assert_eq!(shown(&read_back(&text, ReadOptions::new())), shown(&rows));
        }
    }

    #[test]
    fn tsv8_gives_back_any_data_and_any_bytes(rows in table(typed_cell(true))) {
        let text = write_with(Writer::new(Format::Tsv8), &rows).unwrap();
        prop_assert_eq!(shown(&read_back(&text, ReadOptions::new())), shown(&rows));
    }

    #[test]
    fn no_line_is_wider_than_the_window(rows in table(text().prop_map(Value::from)), window in 9..40_usize) {
        let text = write_with(Writer::new(Format::Text).window(window), &rows).unwrap();
        for line in String::from_utf8(text).unwrap().lines() {
            prop_assert!(unicode_width::UnicodeWidthStr::width(line) <= window, "{}", line);
        }
    }
}
