//! J8 strings, which extend JSON strings to any bytes, and J8 Lines, which hold one string a line.
//!
//! ```
//! use ysh_value::j8;
//!
//! let mut text = Vec::new();
//! for name in [&b"plain name.txt"[..], b"two\nlines", b"\xff"] {
//!     j8::encode_line(name, &mut text);
//!     text.push(b'\n');
//! }
//! assert_eq!(text, b"plain name.txt\n\"two\\nlines\"\nb'\\yff'\n");
//! assert_eq!(j8::decode_lines(&text)?[1], "two\nlines");
//! # Ok::<(), ysh_value::ValueError>(())
//! ```

mod decode;
mod encode;
mod lines;

pub(crate) use decode::{Quote, read_string};
pub(crate) use encode::encode_for_display;
pub use encode::{encode_json_string, encode_string};
pub use lines::{decode_line, decode_lines, encode_line};

/// Editors on Windows put this before UTF-8 text.
pub(crate) const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

/// The length of the run of printable ASCII, other than `\` and `quote`, that starts `text`.
#[inline(always)]
pub(crate) fn plain_run(text: &[u8], quote: u8) -> usize {
    const ONES: u64 = u64::MAX / 0xff;
    let mut len = 0;
    // Eight bytes at a time. Borrows can only set false flags above the first true one.
    while let Some(chunk) = text[len..].first_chunk() {
        let word = u64::from_le_bytes(*chunk);
        let equal = |byte: u8| (word ^ (ONES * u64::from(byte))).wrapping_sub(ONES);
        let flags =
            (word | word.wrapping_sub(ONES * 0x20) | equal(quote) | equal(b'\\')) & (ONES * 0x80);
        if flags != 0 {
            return len + flags.trailing_zeros() as usize / 8;
        }
        len += 8;
    }
    let is_plain = |&&byte: &&u8| (0x20..0x80).contains(&byte) && byte != quote && byte != b'\\';
    len + text[len..].iter().take_while(is_plain).count()
}
