//! Quotes strings as shell words that stay on one line and hold no control characters.

use bstr::ByteSlice;

/// Appends `text` as a word, in quotes unless it is plainly a name, a number or a path.
pub(crate) fn word(text: &[u8], out: &mut Vec<u8>) {
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || b"._-/".contains(byte);
    // J8 Notation would read these as atoms.
    if matches!(text, b"" | b"true" | b"false" | b"null") || !text.iter().all(is_plain) {
        quoted(text, out);
    } else {
        out.extend_from_slice(text);
    }
}

/// Appends `text` as a word, in quotes only if the shell would read it otherwise without them.
pub(crate) fn word_if_needed(text: &[u8], out: &mut Vec<u8>) {
    let is_inert = |byte: &u8| {
        byte.is_ascii_alphanumeric() || !byte.is_ascii() || b"._-/+=:,@%#~".contains(byte)
    };
    let has_tilde_prefix = text.contains_str("=~") || text.contains_str(":~");
    let is_unprintable = |c: char| c.is_control() && c != '\n' && c != '\t';
    if !text.to_str().is_ok_and(|text| !text.contains(is_unprintable)) {
        escaped(text, out, |byte| format!("\\{byte:03o}"));
    } else if text == b"'" {
        out.extend(b"\\'");
    } else if matches!(text, [] | [b'#' | b'~', ..])
        || has_tilde_prefix
        || !text.iter().all(is_inert)
    {
        single_quoted(text, out);
    } else {
        out.extend_from_slice(text);
    }
}

/// Appends `'text'`, or `$'text'` if it needs escapes.
pub(crate) fn quoted(text: &[u8], out: &mut Vec<u8>) {
    let needs_escape = |c: char| c.is_ascii_control() || c == '\'' || c == '\\';
    if text.to_str().is_ok_and(|text| !text.contains(needs_escape)) {
        return out.extend([b"'", text, b"'"].into_iter().flatten());
    }
    escaped(text, out, |byte| match byte {
        0..0x80 => format!("\\u{byte:04x}"),
        _ => format!("\\x{byte:02x}"),
    });
}

/// Appends `$'text'`. `spell` gives the escape of a control character or an invalid byte.
fn escaped(text: &[u8], out: &mut Vec<u8>, spell: fn(u8) -> String) {
    out.extend_from_slice(b"$'");
    for chunk in text.utf8_chunks() {
        for byte in chunk.valid().bytes() {
            match byte {
                b'\'' | b'\\' => out.extend([b'\\', byte]),
                b'\n' => out.extend(b"\\n"),
                b'\r' => out.extend(b"\\r"),
                b'\t' => out.extend(b"\\t"),
                _ if byte.is_ascii_control() => out.extend(spell(byte).bytes()),
                _ => out.push(byte),
            }
        }
        for byte in chunk.invalid() {
            out.extend(spell(*byte).bytes());
        }
    }
    out.push(b'\'');
}

/// Appends `text` in single quotes, which any POSIX shell reads back.
pub(crate) fn single_quoted(text: &[u8], out: &mut Vec<u8>) {
    out.push(b'\'');
    out.extend(text.replace("'", "'\\''"));
    out.push(b'\'');
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with(quote: fn(&[u8], &mut Vec<u8>), text: &[u8]) -> String {
        let mut out = Vec::new();
        quote(text, &mut out);
        String::from_utf8_lossy(&out).into_owned()
    }

    #[test]
    fn quotes_no_more_than_it_must() {
        assert_eq!(with(word, b"/a/b-1.c"), "/a/b-1.c");
        assert_eq!(with(word, b"a=b"), "'a=b'");
        assert_eq!(with(word_if_needed, b"a=b"), "a=b");
        assert_eq!(with(word_if_needed, b"~a"), "'~a'");
        assert_eq!(with(word, b""), "''");
    }

    #[test]
    fn escapes_what_a_terminal_would_act_on() {
        assert_eq!(with(quoted, b"a\x1b\n'\xff\xce\xbc"), r"$'a\u001b\n\'\xffμ'");
        assert_eq!(with(single_quoted, b"it's"), r"'it'\''s'");
    }
}
