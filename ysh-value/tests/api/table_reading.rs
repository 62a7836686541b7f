//! Reading tables, as programs write them and as people save them.

use std::io::{self, BufReader, Read};

use proptest::collection::vec;
use proptest::prelude::*;
use ysh_value::table::{DecimalMark, Format, ReadOptions, Reader, Writer};
use ysh_value::{ErrorKind, ValueError, json, limits};

use crate::shown;

/// The rows as JSON with spaces between them, then any error. The size of a read must not matter.
fn read_with(options: &ReadOptions, text: impl AsRef<[u8]>) -> String {
    let in_pieces = |size| {
        let mut input = BufReader::with_capacity(size, text.as_ref());
        let (mut reader, mut writer) =
            (Reader::new(options.clone()), Writer::new(Format::JsonLines));
        let mut out = Vec::new();
        let error = loop {
            match reader.read_row(&mut input).map(|row| row.map(|row| writer.write(row, &mut out)))
            {
                Ok(Some(Ok(()))) => {}
                Ok(None) => break String::new(),
                Ok(Some(Err(error))) => break error.to_string(),
                Err(error) => break error.to_string(),
            }
        };
        (String::from_utf8(out).unwrap().replace('\n', " ") + &error).trim_end().to_owned()
    };
    let whole = in_pieces(1 << 16);
    assert_eq!((&in_pieces(1), &in_pieces(7)), (&whole, &whole));
    whole
}

fn read(text: impl AsRef<[u8]>) -> String {
    read_with(&ReadOptions::new(), text)
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn a_saved_file_reads_as_the_clean_one() {
    let expected = r#"{"item":"thé 🍵","price":1.5} {"item":"ink","price":2}"#;
    for text in [
        "item,price\nthé 🍵,1.5\nink,2\n",
        "item,price\nthé 🍵,1.5\nink,2",
        "\u{feff}item,price\r\nthé 🍵,1.5\r\nink,2\r\n",
        "item,price\rthé 🍵,1.5\rink,2\r",
        "item,price\r\nthé 🍵,1.5\nink,2\r\n\r\n\r\n",
        "\n\nitem,price\n   \nthé 🍵,1.5\n\n,\nink,2\n,\n",
        "\"item\",\"price\"\n\"thé 🍵\",\"1.5\"\n\"ink\",\"2\"\n\"\",\"\"\n",
        "item, price\nthé 🍵, 1.5\n\"ink\" , \"2\"\n",
        "item ,price \nthé 🍵,1.5\nink,2\n",
        "item,price,,\nthé 🍵,1.5,,\nink,2\n",
        "item\tprice\nthé 🍵\t1.5\nink\t2\n",
        "item;price\nthé 🍵;1,5\nink;2\n",
        "item;price\nthé 🍵;1.5\nink;2\n",
        "sep=;\nitem;price\nthé 🍵;1,5\nink;2\n",
        "\"sep=|\"\r\nTitle\r\nitem|price\r\nthé 🍵|1.5\r\nink|2\r\n",
        "Stock\nitem,price\nthé 🍵,1.5\nink,2\n",
        "Stock,\nin May,\n,\nitem,price\nthé 🍵,1.5\nink,2\n",
        "Stock, in May\n\nitem;price\nthé 🍵;1,5\nink;2\n",
        "# From: the shop\n# On: Monday\nitem\tprice\nthé 🍵\t1.5\nink\t2\n",
        "!tsv8\titem\tprice\n\tthé 🍵\t1.5\n\t\"ink\" \t 2\n",
        "{\"item\": \"thé 🍵\", \"price\": 1.5}\r\n\r\n{\"item\":\"\\u0069nk\",\"price\":2}",
        " [\n {\n  \"item\": \"thé 🍵\",\n  \"price\": 1.5\n },\n {\"item\":\"ink\",\"price\":2}\n]\n",
    ] {
        assert_eq!(read(text), expected, "{text:?}");
        let marked = format!("\u{feff}{}", text.trim_start_matches('\u{feff}'));
        assert_eq!(read(utf16(&marked, u16::to_le_bytes)), expected, "{text:?}");
        assert_eq!(read(utf16(&marked, u16::to_be_bytes)), expected, "{text:?}");
        assert_eq!(read(utf16(text, u16::to_le_bytes)), expected, "{text:?}");
    }
}

#[test]
fn cells_are_what_they_look_like() {
    for (text, expected) in [
        ("", ""),
        ("a,b\n", ""),
        ("a,b,c,d\n00501,1.10,-0,1e5\n", r#"{"a":"00501","b":1.10,"c":-0,"d":1e5}"#),
        ("a,b,c,d\n,true,1., 2\n", r#"{"a":null,"b":"true","c":"1.","d":" 2"}"#),
        ("a,b\n\"x\r\n\"\"y\"\"\",5\" disk\n", r#"{"a":"x\r\n\"y\"","b":"5\" disk"}"#),
        ("a,b\n\"1,5\",x;y\n", r#"{"a":"1,5","b":"x;y"}"#),
        ("a,b\n\"\",\n", r#"{"a":null,"b":null}"#),
        (",a\n0,x\n", r#"{"":0,"a":"x"}"#),
        ("[id],[n]\n1,2\n", r#"{"[id]":1,"[n]":2}"#),
        ("n\n1\n2\n", r#"{"n":1} {"n":2}"#),
        ("n;\nx;\ny;\n", r#"{"n":"x"} {"n":"y"}"#),
        ("c,\"a;b\"\n1,x;y\n", r#"{"c":1,"a;b":"x;y"}"#),
        (
            "a\tb\n\"so\" he said\t\"\n\"x\ty\"\t1,5\n",
            r#"{"a":"\"so\" he said","b":"\""} {"a":"x\ty","b":"1,5"}"#,
        ),
        ("a;b;c\n1.234,5;-1\u{a0}234,50;1,5E+03\n", r#"{"a":1234.5,"b":-1234.50,"c":1.5E+03}"#),
        ("a;b;c\n0,125;10.100.200.100;1,2,3\n", r#"{"a":0.125,"b":"10.100.200.100","c":"1,2,3"}"#),
        ("a;b\n2\u{a0}000;555 123\n", r#"{"a":2000,"b":"555 123"}"#),
        ("a;b\n1,5;2,125\n", r#"{"a":1.5,"b":2.125}"#),
        (
            r#"{"a": [1.10, {"b" : "x y"}, [ ]]} {"c": null}{}"#,
            r#"{"a":[1.10,{"b":"x y"},[]]} {"c":null} {}"#,
        ),
        (r#"[][{"a":1}] [{"a":"\ud800"}]"#, r#"{"a":1} {"a":"\ud800"}"#),
        (
            "!tsv8\ta\tb\tc\n!type\tStr\tFloat\tBool\n!unit\tx\n\t12\t4\ttrue\n\tu'\\u{e9}'\t\tnull\n",
            r#"{"a":"12","b":4.0,"c":true} {"a":"é","b":null,"c":null}"#,
        ),
        ("!tsv8\ta\tb\n\t[1]\t[x]\n", r#"{"a":[1],"b":"[x]"}"#),
    ] {
        assert_eq!(read(text), expected, "{text:?}");
    }
}

#[test]
fn what_is_ambiguous_or_broken_names_its_line() {
    for (text, expected) in [
        ("a,b\n1,2\n3,4,5\n", "line 3: the row has 3 cells, but the header names 2 columns"),
        (
            "T\r\n\r\na,b\r\n\"x\ry\",2\r\n3\r\n",
            "line 6: the row has 1 cell, but the header names 2",
        ),
        ("a,b\n1,2,\n", "line 2: the row has 3 cells"),
        ("a,b,\n1,2,3\n", "line 2: cell 3 is under no name"),
        ("price\n1,5\n2,5\n", "line 2: the row has 2 cells"),
        ("name\nAnn\nLee, Bo\n", "line 3: the row has 2 cells"),
        ("name\nLee, Bo\nAnn\n", "line 2: the row has 2 cells"),
        ("\na,b,a\n1,2,3\n", "line 2: the name 'a' is repeated, in columns 1 and 3"),
        ("a,b\n1,\"x\n2,y\n", "line 2: cell 2 has a quote that is not closed"),
        ("a,b\n1,\"x\n2,\"y\"\n", "line 2: cell 2 has a quote that is not closed"),
        ("a,b\n\"x\"y,2\n", "line 2: cell 1 has text after its closing quote"),
        ("a;b\nx;1,5\ny;1,234\n", "line 3: '1,234' beside '1,5' on line 2 is ambiguous"),
        ("a;b\nx;1,234\ny;1,5\n", "line 3: '1,5' beside '1,234' on line 2 is ambiguous"),
        ("a;b\nx;1,5\ny;2.5\n", "line 3: '2.5' beside '1,5'"),
        ("a;b\n1.234;1,5\n", "line 2: '1,5' beside '1.234'"),
        ("{\"a\":1}\n\n{\"a\":01}\n", "line 3: expected ',' or '}', at '1}'"),
        ("{\"a\":1}\n[1]\n", "line 2: expected a row, which is an object, at '1]'"),
        ("[{\"a\":1},\n]", "line 2: expected a row"),
        ("[{\"a\":1}", "line 1: expected ',' or ']', but the input ends"),
        ("{\"a\":\"x}\n{\"a\":1}\n", "line 1: a string has no closing quote"),
        ("{}\n{\"a\":\"\\q\"}\n", "line 2: Invalid escape in a string"),
        ("{\"a\":1,\"a\":2}\n", "line 1: the name 'a' is repeated"),
        ("!tsv8\ta\n!type\tInt\n\t1.5\n", "line 3: '1.5' is not of type Int, as 'a' must be"),
        ("!tsv8\ta\n!type\tDate\n", "line 2: 'Date' is not Bool, Int, Float or Str"),
        ("!tsv8\ta\nx\t1\n", "line 2: a row of TSV8 starts with a tab"),
        ("!tsv8\ta\n\t\"x\n", "line 2: String has no closing quote"),
        ("!tsv8  a  b\n", "line 1: expected !tsv8 and then names"),
        ("PK\x03\x04....", "line 1: this is a workbook"),
        ("// exported\n{}\n", "line 1: a table has no // comments"),
        ("```csv\na,b\n", "line 1: the table is inside a Markdown code fence"),
    ] {
        assert!(read(text).contains(expected), "{text:?} gave {}", read(text));
    }
    assert!(read(b"a,b\n1,caf\xe9\n").starts_with("line 2: b'caf\\ye9' is not UTF-8"));
    let mut cut = utf16("\u{feff}a,b\n1,2\n3,🍵", u16::to_le_bytes);
    cut.truncate(cut.len() - 2);
    assert_eq!(read(cut), r#"{"a":1,"b":2} line 3: the UTF-16 text ends inside a character"#);
}

#[test]
fn options_settle_what_the_text_does_not() {
    let options = ReadOptions::new;
    let (comma, point) =
        (options().decimal_mark(DecimalMark::Comma), options().decimal_mark(DecimalMark::Point));
    assert_eq!(
        read_with(&comma, "a\tb\tc\n1,234\t1,5\t1.234\n"),
        r#"{"a":1.234,"b":1.5,"c":1234}"#
    );
    assert_eq!(read_with(&point, "a;b\n1,234;1.234\n"), r#"{"a":"1,234","b":1.234}"#);
    assert_eq!(
        read_with(&options().text(true), "a;b;c\n1,5;;7\n"),
        r#"{"a":"1,5","b":"","c":"7"}"#
    );
    assert_eq!(read_with(&options().format(Format::Tsv), "a,b\n1,2\n"), r#"{"a,b":"1,2"}"#);
    assert_eq!(read_with(&options().format(Format::Csv), "{a},b\n1,2\n"), r#"{"{a}":1,"b":2}"#);
}

#[test]
fn the_last_aligned_column_takes_the_rest() {
    let read = |text| read_with(&ReadOptions::new().format(Format::Columns), text);
    assert_eq!(
        read("  PID TTY CMD\n    7 ?   vi  a b \n\n"),
        r#"{"PID":7,"TTY":"?","CMD":"vi  a b"}"#
    );
    assert_eq!(
        read("Filesystem Use% Mounted on\n/dev/sdb1    9% /media/My Disk\n"),
        r#"{"Filesystem":"/dev/sdb1","Use%":"9%","Mounted on":"/media/My Disk"}"#
    );
    assert_eq!(
        read("NAME TYPE MOUNT\nsda  disk\n"),
        r#"{"NAME":"sda","TYPE":"disk","MOUNT":null}"#
    );
    assert!(
        read("           total\nMem:        1024\n").starts_with("line 2: cell 1 is under no name")
    );
    assert!(read("NAME TYPE MOUNT\nsda       /boot\n").starts_with("line 2: the row has 2 cells"));
}

#[test]
fn a_cell_becomes_a_value_on_request() {
    let mut reader = Reader::new(ReadOptions::new());
    let mut text = &b"a,b,c,d\n-7,123456789012345678901,2.50,007\n"[..];
    let row = reader.read_row(&mut text).unwrap().unwrap().to_dict().unwrap();
    assert_eq!(shown(&row.into()), r#"{"a":-7,"b":123456789012345678901,"c":2.5,"d":"007"}"#);
    assert_eq!((reader.format(), reader.row().line()), (Some(Format::Csv), 2));
}

#[test]
fn endless_rows_meet_a_limit() {
    let refusal = |start: &str, byte, len: usize| {
        let input = start.as_bytes().chain(io::repeat(byte).take(len as u64)).chain(&b"\n"[..]);
        let error = Reader::new(ReadOptions::new()).read_row(&mut BufReader::new(input)).err();
        let error = error.unwrap().downcast::<ValueError>().unwrap();
        assert_eq!(error.kind(), ErrorKind::Limit);
        error.to_string()
    };
    let (long, wide) = (2 * limits::TABLE_ROW_BYTES, limits::TABLE_COLUMNS);
    assert_eq!(refusal("", b'x', long), "line 1: the row is too long: the limit is 32 MiB");
    assert_eq!(refusal("a,b\n", b',', wide), "line 2: too many columns: the limit is 100000");
}

fn pieces(alphabet: &'static [&'static str]) -> impl Strategy<Value = String> {
    vec(prop::sample::select(alphabet), 0..24).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, ..crate::seeded() })]

    #[test]
    fn any_text_is_read_or_refused_alike_in_any_pieces(
        text in pieces(&[",", ",", ";", "\t", "\"", "\n", "\n", "\r", " ", "a", "b", "1", "234", ".", "!tsv8", "sep="]),
    ) {
        read(&text);
        read_with(&ReadOptions::new().format(Format::Columns), &text);
    }

    #[test]
    fn a_json_cell_is_judged_as_the_json_reader_judges_it(
        cell in vec(prop::sample::select(&["[", "]", "]", "{", "}", ",", "\"k\":", "\"é\\n\"", "\"", "\\", "1", "-", ".5", "e", "null", " "][..]), 1..7),
    ) {
        let text = format!("[{{\"a\":{}}}]", cell.concat());
        let rows = read(&text);
        match json::decode(text.as_bytes(), json::Dialect::Json) {
            Ok(whole) if !rows.contains("line 1:") => {
                prop_assert_eq!(shown(&crate::value(&format!("[{rows}]"))), shown(&whole));
            }
            Ok(_) => prop_assert!(rows.contains("a row") || rows.contains("repeated"), "{}", rows),
            Err(_) => prop_assert!(rows.contains("line 1:"), "{}", rows),
        }
    }
}
