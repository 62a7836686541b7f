//! readline's ways of writing keys: `"\C-x\e[A"` and `Control-x`.

use bstr::ByteSlice;

const ESCAPE: u8 = 0x1b;

/// The bytes that a quoted sequence, given without its quotes, stands for.
pub(crate) fn decode(mut text: &[u8]) -> Vec<u8> {
    let (mut keys, mut control) = (Vec::new(), false);
    while let Some(&first) = text.first() {
        let (key, length) = match text {
            [b'\\', modifier @ (b'C' | b'M'), b'-', _, ..] => {
                control |= *modifier == b'C';
                keys.extend((*modifier == b'M').then_some(ESCAPE));
                text = &text[3..];
                continue;
            }
            [b'\\', b'0'..=b'7', ..] => number(&text[1..], 8, 3, 1),
            [b'\\', b'x', digit, ..] if digit.is_ascii_hexdigit() => number(&text[2..], 16, 2, 2),
            [b'\\', letter, ..] => {
                let index = b"abdefnrtv".find_byte(*letter);
                (index.map_or(*letter, |index| b"\x07\x08\x7f\x1b\x0c\n\r\t\x0b"[index]), 2)
            }
            _ => (first, 1),
        };
        keys.push(if std::mem::take(&mut control) { with_control(key) } else { key });
        text = &text[length..];
    }
    keys
}

fn number(digits: &[u8], radix: u32, most: usize, skipped: usize) -> (u8, usize) {
    let values = digits.iter().take(most).map_while(|&digit| char::from(digit).to_digit(radix));
    values.fold((0, skipped), |(sum, length), value| {
        ((u32::from(sum) * radix + value) as u8, length + 1)
    })
}

fn with_control(key: u8) -> u8 {
    if key == b'?' { 0x7f } else { key.to_ascii_uppercase() & 0x1f }
}

/// The bytes of a key that is named, such as `Meta-Rubout`.
pub(super) fn decode_name(name: &[u8]) -> Vec<u8> {
    let (modifiers, base) =
        name.split_at(name[..name.len().saturating_sub(1)].rfind_byte(b'-').map_or(0, |at| at + 1));
    let key = match &base.to_ascii_lowercase()[..] {
        b"del" | b"rubout" => 0x7f,
        b"esc" | b"escape" => ESCAPE,
        b"lfd" | b"newline" => b'\n',
        b"ret" | b"return" => b'\r',
        b"spc" | b"space" => b' ',
        b"tab" => b'\t',
        _ => base.first().copied().unwrap_or_default(),
    };
    let has = |initial: u8| {
        modifiers.split_str("-").any(|it| it.first().map(u8::to_ascii_lowercase) == Some(initial))
    };
    let key = if has(b'c') { with_control(key) } else { key };
    if has(b'm') { vec![ESCAPE, key] } else { vec![key] }
}

/// The sequence in double quotes, as `bind` reads it back.
pub(crate) fn encode(keys: &[u8]) -> Vec<u8> {
    let mut text = vec![b'"'];
    for &key in keys {
        match key {
            ESCAPE => text.extend(br"\e"),
            0x7f => text.extend(br"\C-?"),
            0x1c => text.extend(br"\C-\\"),
            ..b' ' => text.extend([b'\\', b'C', b'-', (key | 0x40).to_ascii_lowercase()]),
            b'"' | b'\\' => text.extend([b'\\', key]),
            _ => text.push(key),
        }
    }
    text.push(b'"');
    text
}

/// Terminals send some keys in more than one way; a keymap holds the first.
pub(super) fn canonical(keys: Vec<u8>) -> Vec<u8> {
    match keys[..] {
        [ESCAPE, b'O', key @ (b'A'..=b'D' | b'F' | b'H')] => vec![ESCAPE, b'[', key],
        [ESCAPE, b'[', b'1' | b'7', b'~'] => b"\x1b[H".into(),
        [ESCAPE, b'[', b'4' | b'8', b'~'] => b"\x1b[F".into(),
        _ => keys,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_reads_back() {
        let keys: Vec<u8> = (0..=255).collect();
        let text = encode(&keys);
        assert_eq!(decode(&text[1..text.len() - 1]), keys);
    }

    #[test]
    fn other_spellings_are_understood() {
        assert_eq!(decode(br"\M-\C-H\033\x41\t"), b"\x1b\x08\x1bA\t");
        assert_eq!(decode_name(b"Control-o"), b"\x0f");
        assert_eq!(decode_name(b"M-Rubout"), b"\x1b\x7f");
        assert_eq!(decode_name(b"Meta--"), b"\x1b-");
    }
}
