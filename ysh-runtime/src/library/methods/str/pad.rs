//! Padding a string to a width on a terminal.

use bstr::ByteSlice;
use unicode_width::UnicodeWidthStr;
use ysh_value::{Str, Value};

use crate::base::error::{Result, Unwind};
use crate::eval::native::{Args, Func};

pub(crate) static FUNCS: &[Func] = &[
    Func::new(
        "Str.padStart(width: Int, fill: Str = ' ') -> Str
Puts copies of the fill in front, until the string takes `width` columns on a terminal. A wide character
takes two, and an accent or a colour code none. A string that is wide enough stays as it is.

    echo $['7'.padStart(3, '0')] \"[$['日本'.padStart(6)]]\"  # => 007 [  日本]",
        |_, args| pad(args, true),
    ),
    Func::new(
        "Str.padEnd(width: Int, fill: Str = ' ') -> Str
Like padStart(), but puts the fill behind.

    echo $['café'.padEnd(7, '.')]  # => café...",
        |_, args| pad(args, false),
    ),
];

fn columns(text: &[u8]) -> usize {
    let mut pieces = text.split_str("\x1b[");
    let first = pieces.next().unwrap_or_default();
    // An escape sequence ends with its first letter.
    let shown = pieces.map(|piece| {
        let end = piece.iter().position(|byte| (b'@'..=b'~').contains(byte));
        &piece[end.map_or(0, |end| end + 1)..]
    });
    shown.chain([first]).map(|piece| piece.to_str_lossy().width()).sum()
}

fn pad(args: &Args<'_>, is_in_front: bool) -> Result<Value> {
    let (text, width) = (args.get::<&Str>(0)?, args.get::<i64>(1)?);
    let fill = args.optional::<&Str>(2)?.map_or(&b" "[..], Str::as_bytes);
    let step = columns(fill);
    if step == 0 {
        return Err(Unwind::type_error("the fill takes no room, so it cannot pad"));
    }
    let missing = usize::try_from(width).unwrap_or(0).saturating_sub(columns(text));
    let (mut padding, copies) = (Vec::new(), missing / step);
    Str::reserve(&mut padding, (copies + 1).saturating_mul(fill.len()))?;
    for _ in 0..copies {
        padding.extend_from_slice(fill);
    }
    // The last copy may fit only in part, and a wide character not at all.
    let mut left = missing % step;
    for (start, end, _) in fill.char_indices() {
        match left.checked_sub(columns(&fill[start..end])) {
            Some(rest) if left > 0 => left = rest,
            _ => break,
        }
        padding.extend_from_slice(&fill[start..end]);
    }
    padding.resize(padding.len() + left, b' ');
    let text = text.as_bytes();
    Ok(Str::concat(&if is_in_front { [&padding, text] } else { [text, &padding] })?.into())
}
