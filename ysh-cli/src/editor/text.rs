//! Commands are bytes and the editor works on characters. Each byte that is not UTF-8 has a
//! stand-in from a private-use block, so any command comes back from the editor as it went in.

use bstr::ByteSlice;

const FIRST_STAND_IN: u32 = 0x10_fe00;

/// The byte that a character stands in for.
pub(super) fn stood_for(character: char) -> Option<u8> {
    u8::try_from(u32::from(character).checked_sub(FIRST_STAND_IN)?).ok()
}

pub(super) fn decode(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for (start, end, character) in bytes.char_indices() {
        let bytes = &bytes[start..end];
        if bytes.is_utf8() && stood_for(character).is_none() {
            text.push(character);
        } else {
            text.extend(bytes.iter().filter_map(|&it| char::from_u32(FIRST_STAND_IN + it as u32)));
        }
    }
    text
}

pub(super) fn encode(text: &str) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(text.len());
    for character in text.chars() {
        match stood_for(character) {
            Some(byte) => bytes.push(byte),
            None => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
        }
    }
    bytes
}

#[test]
fn any_bytes_come_back() {
    let bytes = [b"caf\xe9 \xf0\x9f ", "\u{10fe41} \u{65e5}\u{fffd}".as_bytes()].concat();
    assert_eq!(encode(&decode(&bytes)), bytes);
}
