//! The formatter.

use ysh_syntax::{Indent, ParseOptions, Style, format, format_with};

use crate::{OSH, YSH};

fn formatted(text: &str, options: ParseOptions) -> String {
    let once = format(text.as_bytes(), options).unwrap();
    assert_eq!(format(&once, options).unwrap(), once);
    String::from_utf8(once).unwrap()
}

#[test]
fn bash() {
    insta::assert_snapshot!(formatted(include_str!("inputs/untidy.sh"), OSH));
}

#[test]
fn ysh() {
    insta::assert_snapshot!(formatted(include_str!("inputs/untidy.ysh"), YSH));
}

#[test]
fn every_construct_survives() {
    for (inputs, options) in
        [(include_str!("inputs/valid.sh"), OSH), (include_str!("inputs/valid.ysh"), YSH)]
    {
        assert_eq!(formatted(inputs, options).lines().count(), inputs.lines().count());
    }
}

#[test]
fn files_keep_their_encoding_and_line_ends() {
    for options in [OSH, YSH] {
        let text = b"\xef\xbb\xbf{\r\necho  '\xe9\r\n'  \r\n\r\n\r\n}";
        assert_eq!(
            format(text, options).unwrap(),
            b"\xef\xbb\xbf{\r\n  echo '\xe9\r\n'\r\n\r\n}\r\n"
        );
    }
}

#[test]
fn a_payload_keeps_its_bytes_and_its_line_number() {
    assert_eq!(formatted("a  b\n\n\nexit\nc  d \n\n\n e", OSH), "a b\n\n\nexit\nc  d \n\n\n e");
    assert_eq!(format(b"exec  a\n\0)  (", OSH).unwrap(), b"exec a\n\0)  (");
}

#[test]
fn a_script_with_errors_is_refused() {
    assert_eq!(format(b"if a", OSH).unwrap_err().len(), 1);
}

#[test]
fn a_final_here_document_gains_its_line_end() {
    for options in [OSH, YSH] {
        assert_eq!(formatted("cat  <<END\n x \nEND", options), "cat <<END\n x \nEND\n");
        assert_eq!(formatted("cat <<END\r\nx\r\nEND", options), "cat <<END\r\nx\r\nEND\r\n");
    }
}

#[test]
fn an_unclosed_subscript_is_kept() {
    assert_eq!(formatted("((a[[]))  ;  b\n", OSH), "((a[[])); b\n");
}

#[test]
fn a_place_stays_apart_from_what_is_asked_of_it() {
    let text = "call &x  .setValue(1)\n= &x [0]\n= &x [1:]\n= &x ->k\n";
    assert_eq!(formatted(text, YSH), "call &x .setValue(1)\n= &x [0]\n= &x [1:]\n= &x->k\n");
}

fn styled(text: &str, style: Style) -> String {
    let once = format_with(text.as_bytes(), OSH, &style).unwrap();
    assert_eq!(format_with(&once, OSH, &style).unwrap(), once);
    String::from_utf8(once).unwrap()
}

#[test]
fn any_indent_leaves_strings_and_here_documents_alone() {
    let text = "f() {\nif a; then\nb 'x\n y' \\\nc <<E\n  d\nE\nfi\n}\n";
    for (indent, one) in [(Indent::Tab, "\t"), (Indent::Spaces(3), "   ")] {
        let mut style = Style::default();
        style.indent = indent;
        let expected = "f() {\n~if a; then\n~~b 'x\n y' \\\n~~~c <<E\n  d\nE\n~fi\n}\n";
        assert_eq!(styled(text, style), expected.replace('~', one));
    }
}

#[test]
fn the_style_of_shfmt() {
    for (text, expected) in [
        ("case a in\n  a)\n b\n;;\nesac", "case a in\na)\n\tb\n\t;;\nesac"),
        ("a > b 2> c < <(d) << -E\n-E", "a >b 2>c < <(d) << -E\n-E"),
        ("(( a+=$(( 1+2 )) ))", "((a += $((1 + 2))))"),
        ("for (( i=0;i<3; )); do a; done", "for ((i = 0; i < 3; )); do a; done"),
        ("[[ ( a ) ]] && x=$( ( a ) )", "[[ (a) ]] && x=$( (a))"),
        ("a # 1\nbbb # 2\n\ncc   # 3", "a   # 1\nbbb # 2\n\ncc # 3"),
        ("a \\\nb || {\nc\n}", "a \\\n\tb || {\n\tc\n}"),
        ("if a; then\n b\n # b\n# c\nelse\n c\nfi", "if a; then\n\tb\n\t# b\n# c\nelse\n\tc\nfi"),
    ] {
        assert_eq!(styled(text, Style::SHFMT), format!("{expected}\n"));
    }
}

#[test]
fn redirects_can_be_spaced() {
    let mut style = Style::default();
    style.space_redirects = Some(true);
    assert_eq!(styled("a >b 2>&1 <c\n", style), "a > b 2>&1 < c\n");
}

#[test]
fn every_construct_survives_every_style() {
    for (inputs, options) in
        [(include_str!("inputs/valid.sh"), OSH), (include_str!("inputs/valid.ysh"), YSH)]
    {
        let once = format_with(inputs.as_bytes(), options, &Style::SHFMT).unwrap();
        assert_eq!(format_with(&once, options, &Style::SHFMT).unwrap(), once);
    }
}
