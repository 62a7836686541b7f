//! Strings as code points and as bytes.

use ysh_value::{List, Str, Value};

use crate::base::error::{Result, Unwind};
use crate::eval::native::{Args, Func};

pub(super) static FUNCS: &[Func] = &[
    Func::new(
        "runes(text: Str) -> List[Int]
The code points of a string, which must be UTF-8.

    echo @[runes(u'a\\u{3bc}')]  # => 97 956",
        |_, args| {
            let text = utf8(args)?;
            int_list(text.chars().count(), text.chars().map(u32::from))
        },
    ),
    Func::new(
        "countRunes(text: Str) -> Int
The number of code points in a string, which must be UTF-8.

    echo $[countRunes(u'a\\u{3bc}')] $[len(u'a\\u{3bc}')]  # => 2 3",
        |_, args| Ok(utf8(args)?.chars().count().into()),
    ),
    Func::new(
        "encodeRunes(runes: List[Int]) -> Str
The UTF-8 string of these code points.

    echo $[encodeRunes([104, 105])]  # => hi",
        |_, args| {
            let rune = |int| char::from_u32(u32::try_from(int).ok()?);
            Ok(convert_ints::<_, String>(args, "a code point", rune)?.into())
        },
    ),
    Func::new(
        "bytes(text: Str) -> List[Int]
The bytes of a string, each from 0 to 255.

    echo @[bytes(b'a\\yff')]  # => 97 255",
        |_, args| {
            let text = args.get::<&Str>(0)?;
            int_list(text.len(), text.iter().copied().map(u32::from))
        },
    ),
    Func::new(
        "encodeBytes(bytes: List[Int]) -> Str
The string of these bytes, each from 0 to 255.

    echo $[encodeBytes([104, 105])]  # => hi",
        |_, args| {
            Ok(convert_ints::<_, Vec<u8>>(args, "a byte", |int| u8::try_from(int).ok())?.into())
        },
    ),
];

fn utf8<'a>(args: &Args<'a>) -> Result<&'a str> {
    str::from_utf8(args.get::<&Str>(0)?).map_err(|error| {
        Unwind::type_error(format!("the string has invalid UTF-8 at byte {}", error.valid_up_to()))
            .with_hint("bytes() and len() take any string")
    })
}

fn int_list(len: usize, ints: impl Iterator<Item = u32>) -> Result<Value> {
    let list = List::try_with_capacity(len)?;
    list.borrow_mut().extend(ints.map(Value::from));
    Ok(list.into())
}

fn convert_ints<T, C: FromIterator<T>>(
    args: &Args<'_>,
    wanted: &str,
    convert: impl Fn(i64) -> Option<T>,
) -> Result<C> {
    let items = args.get::<&List>(0)?.borrow();
    let convert = |(at, item): (usize, &Value)| {
        item.as_int().and_then(&convert).ok_or_else(|| {
            let found = item.as_int().map_or(item.type_name().to_owned(), |int| int.to_string());
            Unwind::type_error(format!("item {at} should be {wanted}, got {found}"))
        })
    };
    items.iter().enumerate().map(convert).collect()
}
