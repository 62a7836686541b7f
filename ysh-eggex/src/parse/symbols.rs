//! POSIX's names of characters, for `[[.space.]]`.

/// The names of consecutive characters, from a first one. A bar divides two names of one.
const RUNS: [(u8, &str); 5] = [
    (
        0,
        "NUL SOH STX ETX EOT ENQ ACK alert|BEL backspace|BS tab|HT newline|LF vertical-tab|VT \
         form-feed|FF carriage-return|CR SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC \
         IS4|FS IS3|GS IS2|RS IS1|US",
    ),
    (
        b' ',
        "space exclamation-mark quotation-mark number-sign dollar-sign percent-sign ampersand \
            apostrophe left-parenthesis right-parenthesis asterisk plus-sign comma \
            hyphen|hyphen-minus period|full-stop slash|solidus zero one two three four five six \
            seven eight nine colon semicolon less-than-sign equals-sign greater-than-sign \
            question-mark commercial-at",
    ),
    (
        b'[',
        "left-square-bracket backslash|reverse-solidus right-square-bracket \
            circumflex|circumflex-accent underscore|low-line grave-accent",
    ),
    (b'{', "left-brace|left-curly-bracket vertical-line right-brace|right-curly-bracket tilde"),
    (0x7f, "DEL"),
];

pub(super) fn named(name: &[u8]) -> Option<u8> {
    RUNS.iter().find_map(|&(first, run)| {
        let is_it = |names: &str| names.split('|').any(|it| it.as_bytes() == name);
        Some(first + run.split(' ').position(is_it)? as u8)
    })
}

#[test]
fn each_run_ends_where_it_should() {
    let ends = ["US", "commercial-at", "grave-accent", "tilde"].map(|it| named(it.as_bytes()));
    assert_eq!(ends, [0x1f, b'@', b'`', b'~'].map(Some));
    assert_eq!((named(b"hyphen"), named(b"nosuch")), (Some(b'-'), None));
}
