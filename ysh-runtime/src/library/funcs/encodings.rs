//! Base 16, base 64 and hashes.

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, STANDARD_NO_PAD};
use sha2::{Digest, Sha256};
use ysh_value::{Dict, Str, Value};

use crate::base::error::{CODEC_STATUS, Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::{Args, Func};

pub(super) static FUNCS: &[Func] = &[
    Func::new(
        "toBase16(data: Str) -> Str
Two lower-case hex digits for each byte.

    echo $[toBase16(b'hi\\yff')]  # => 6869ff",
        |_, args| to_base16(args.get::<&Str>(0)?),
    ),
    Func::new(
        "fromBase16(text: Str) -> Str
The bytes that pairs of hex digits stand for, in either case. White space is ignored, and other bad
text is an error with code 4.

    echo $[fromBase16('6869')]  # => hi",
        from_base16,
    ),
    Func::new(
        "toBase64(data: Str) -> Str
The standard base 64 of RFC 4648, padded, on one line.

    echo $[toBase64('hi')]  # => aGk=",
        |_, args| {
            let data = args.get::<&Str>(0)?;
            Str::check_len(data.len() / 3 * 4)?;
            Ok(STANDARD.encode(data).into())
        },
    ),
    Func::new(
        "fromBase64(text: Str) -> Str
The bytes that standard base 64 stands for. Padding is optional and white space is ignored, and
other bad text is an error with code 4.

    echo $[fromBase64('aGk=')]  # => hi",
        from_base64,
    ),
    Func::new(
        "sha256(data: Str) -> Str
The SHA-256 hash, as 64 hex digits.

    echo $[sha256('')[:16]]  # => e3b0c44298fc1c14",
        |_, args| to_base16(&Sha256::digest(args.get::<&Str>(0)?)),
    ),
];

pub(crate) fn to_base16(data: &[u8]) -> Result<Value> {
    Str::check_len(data.len().saturating_mul(2))?;
    let digit = |half: u8| b"0123456789abcdef"[usize::from(half)];
    Ok(data
        .iter()
        .flat_map(|byte| [digit(byte >> 4), digit(byte & 15)])
        .collect::<Vec<u8>>()
        .into())
}

/// The first argument without the line breaks that tools such as `base64` put in.
fn digits(args: &Args<'_>) -> Result<Vec<u8>> {
    Ok(args.get::<&Str>(0)?.iter().copied().filter(|byte| !byte.is_ascii_whitespace()).collect())
}

fn bad_text(message: String) -> Unwind {
    Unwind::type_error(message).with_status(CODEC_STATUS).with_properties(Dict::new())
}

fn from_base16(_: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let digits = digits(args)?;
    let (pairs, []) = digits.as_chunks::<2>() else {
        return Err(bad_text("fromBase16(): the number of digits is odd".into()));
    };
    let half = |digit: u8| {
        let refuse =
            || bad_text(format!("fromBase16(): '{}' is not a hex digit", digit.escape_ascii()));
        char::from(digit).to_digit(16).map(|half| half as u8).ok_or_else(refuse)
    };
    let bytes = pairs.iter().map(|&[high, low]| Ok(half(high)? << 4 | half(low)?));
    bytes.collect::<Result<Vec<u8>>>().map(Value::from)
}

fn from_base64(_: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let digits = digits(args)?;
    let engine = if digits.ends_with(b"=") { STANDARD } else { STANDARD_NO_PAD };
    engine
        .decode(digits)
        .map(Value::from)
        .map_err(|error| bad_text(format!("fromBase64(): {error}")))
}
