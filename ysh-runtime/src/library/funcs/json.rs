//! JSON, JSON8 and J8 Lines in expressions.

use ysh_value::json::{self, Dialect, EncodeOptions};
use ysh_value::{Dict, Str, Value, ValueError, j8};

use crate::base::error::{Result, Unwind};
use crate::eval::native::{Args, Func};

pub(super) static FUNCS: &[Func] = &[
    Func::new(
        "toJson(value; space: Int = 0, type_errors: Bool = true) -> Str
The value as JSON, indented by `space` if that is above zero. Bytes that are not UTF-8 become
U+FFFD, and infinities and NaN become null. A cycle is an error with code 4, and so is a value that
is not data, unless type_errors=false makes it null.

    echo $[toJson({name: 'Ann', tags: [1, 2]})]  # => {\"name\":\"Ann\",\"tags\":[1,2]}",
        |_, args| encode(args, Dialect::Json),
    ),
    Func::new(
        "toJson8(value; space: Int = 0, type_errors: Bool = true) -> Str
Like toJson(), but a string that is not UTF-8 is written as b'...', so nothing is lost.

    echo $[toJson8([b'\\yff', 'text'])]  # => [b'\\yff',\"text\"]",
        |_, args| encode(args, Dialect::Json8),
    ),
    Func::new(
        "fromJson(text: Str)
Reads JSON. Bad text is an error with code 4, and _error.start_pos and _error.end_pos give the bytes
at fault.

    echo $[fromJson('{\"size\": [3, 4]}').size[1]]  # => 4",
        |_, args| json::decode(args.get::<&Str>(0)?, Dialect::Json).map_err(codec_error),
    ),
    Func::new(
        "fromJson8(text: Str)
Like fromJson(), but also reads u'' and b'' strings, comments, unquoted keys and trailing commas.

    echo $[fromJson8('{size: [3, 4,]}').size[1]]  # => 4",
        |_, args| json::decode(args.get::<&Str>(0)?, Dialect::Json8).map_err(codec_error),
    ),
    Func::new(
        "toJ8Line(text: Str) -> Str
The string as one line that @( ) and fromJ8Line() read back. It is quoted only if it has to be.

    echo $[toJ8Line('a b')] $[toJ8Line(u'a\\nb')]  # => a b \"a\\nb\"",
        |_, args| {
            let mut line = Vec::new();
            j8::encode_line(args.get::<&Str>(0)?, &mut line);
            Ok(line.into())
        },
    ),
    Func::new(
        "fromJ8Line(line: Str) -> Str
Reads one line of J8 Lines: a quoted string, or else the text without the space around it.

    echo $[fromJ8Line(' \"a b\" ')]  # => a b",
        |_, args| j8::decode_line(args.get::<&Str>(0)?).map(Value::Str).map_err(codec_error),
    ),
];

/// The options for the named arguments `space` and `type_errors`.
pub(crate) fn encode_options(
    dialect: Dialect,
    space: i64,
    type_errors: Option<bool>,
) -> EncodeOptions {
    EncodeOptions::new(dialect)
        .indent(space.try_into().unwrap_or(0))
        .type_errors(type_errors.unwrap_or(true))
}

fn encode(args: &Args<'_>, dialect: Dialect) -> Result<Value> {
    let options =
        encode_options(dialect, args.named("space")?.unwrap_or(0), args.named("type_errors")?);
    let mut text = Vec::new();
    json::encode(args.get(0)?, &options, &mut text).map_err(codec_error)?;
    Ok(Str::concat(&[&text])?.into())
}

/// An error whose message and place a script can read from `_error`.
#[cold]
fn codec_error(error: ValueError) -> Unwind {
    let place =
        error.span().map(|span| [("start_pos", span.start.into()), ("end_pos", span.end.into())]);
    Unwind::from(error).with_properties(place.into_iter().flatten().collect::<Dict>())
}
