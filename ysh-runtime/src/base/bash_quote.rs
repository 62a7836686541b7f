//! Quotes strings exactly as bash does, which has a style for each use.

use bstr::ByteSlice;

use super::quote::single_quoted;

/// Knows which bytes can be printed: all that are not ASCII need a UTF-8 locale.
#[derive(Clone, Copy)]
pub(crate) struct Quoter {
    pub(crate) is_utf8: bool,
}

/// Whether the shell would read `text` as anything but itself.
pub(crate) fn has_syntax(text: &[u8]) -> bool {
    text.find_byteset(b" \t\n'\"\\|&;()<>!{}*[?]^$`").is_some()
        || matches!(text, [b'#' | b'~', ..])
        || text.contains_str("=~")
        || text.contains_str(":~")
}

fn in_single_quotes(text: &[u8], out: &mut Vec<u8>) {
    if text == b"'" { out.extend(b"\\'") } else { single_quoted(text, out) }
}

/// Appends `text`, in single quotes if it needs any.
pub(crate) fn portable(text: &[u8], out: &mut Vec<u8>) {
    if has_syntax(text) { in_single_quotes(text, out) } else { out.extend_from_slice(text) }
}

impl Quoter {
    fn can_print(self, character: char) -> bool {
        !character.is_control() && (self.is_utf8 || character.is_ascii())
    }

    pub(crate) fn needs_escapes(self, text: &[u8]) -> bool {
        !text.to_str().is_ok_and(|text| text.chars().all(|it| self.can_print(it)))
    }

    /// `$'text'`
    pub(crate) fn escaped(self, text: &[u8], out: &mut Vec<u8>) {
        let octal = |bytes: &[u8], out: &mut Vec<u8>| {
            out.extend(bytes.iter().flat_map(|byte| format!("\\{byte:03o}").into_bytes()));
        };
        out.extend(b"$'");
        for chunk in text.utf8_chunks() {
            for character in chunk.valid().chars() {
                let mut buffer = [0; 4];
                let bytes = character.encode_utf8(&mut buffer).as_bytes();
                match "\x07\x08\t\n\x0b\x0c\r\x1b\\'".find(character) {
                    Some(at) => out.extend([b'\\', b"abtnvfrE\\'"[at]]),
                    None if self.can_print(character) => out.extend_from_slice(bytes),
                    None => octal(bytes, out),
                }
            }
            octal(chunk.invalid(), out);
        }
        out.push(b'\'');
    }

    /// For `${x@Q}`.
    pub(crate) fn single(self, text: &[u8], out: &mut Vec<u8>) {
        if self.needs_escapes(text) { self.escaped(text, out) } else { in_single_quotes(text, out) }
    }

    /// For `declare -p`.
    pub(crate) fn double(self, text: &[u8], out: &mut Vec<u8>) {
        if self.needs_escapes(text) {
            return self.escaped(text, out);
        }
        out.push(b'"');
        for &byte in text {
            if b"\"$`\\".contains(&byte) {
                out.push(b'\\');
            }
            out.push(byte);
        }
        out.push(b'"');
    }

    /// For the key of an associative array.
    pub(crate) fn key(self, text: &[u8], out: &mut Vec<u8>) {
        if self.needs_escapes(text) || has_syntax(text) || text == b"@" {
            self.double(text, out);
        } else {
            out.extend_from_slice(text);
        }
    }

    /// For `set`.
    pub(crate) fn if_needed(self, text: &[u8], out: &mut Vec<u8>) {
        if self.needs_escapes(text) { self.escaped(text, out) } else { portable(text, out) }
    }

    /// For `xtrace`.
    pub(crate) fn traced(self, text: &[u8], out: &mut Vec<u8>) {
        if text.is_empty() || has_syntax(text) {
            in_single_quotes(text, out);
        } else {
            self.if_needed(text, out);
        }
    }
}
