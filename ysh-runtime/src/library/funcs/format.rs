//! `format()`: the conversions of `printf`, on typed values.

use bstr::ByteSlice;
use ysh_value::{Str, Value, number, ops};

use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::{Args, Func};
use crate::library::builtins::text::printf::convert_value;
use crate::library::builtins::text::printf::spec::{Conversion, Layout, Size};

pub(super) static FUNCS: &[Func] = &[Func::new(
    "format(template: Str, ...values) -> Str
Puts the values in place of the template's printf conversions, such as %s, %5d and %.2f. There must be
one value for each. %s counts characters, %d drops a fraction, and %% is a percent sign.

    echo $[format('%-4s|%6.2f|%03d%%', 'ab', 1.5, 7)]  # => ab  |  1.50|007%",
    format,
)];

fn refuse(problem: impl std::fmt::Display) -> Unwind {
    Unwind::type_error(format!("format(): {problem}"))
}

fn format(interp: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let (mut rest, mut values) = (args.get::<&Str>(0)?.as_bytes(), args.positional[1..].iter());
    let (given, mut out) = (values.len(), Str::new());
    let mut next = || {
        values.next().ok_or_else(|| refuse(format!("the template needs more values than {given}")))
    };
    while let Some((before, after)) = rest.split_once_str("%") {
        out.try_push_bytes(before)?;
        rest = after;
        if let Some(after) = rest.strip_prefix(b"%") {
            out.try_push_bytes(b"%")?;
            rest = after;
            continue;
        }
        let conversion = Conversion::parse(&mut rest)
            .map_err(|problem| refuse(problem).with_hint("write %% for a percent sign"))?;
        let mut sizes = Vec::new();
        for size in [conversion.precision, conversion.width] {
            if size == Size::FromArgument {
                sizes.insert(0, ops::to_i64(next()?)?);
            }
        }
        let layout = conversion.resolve(|| sizes.pop().unwrap_or(0)).map_err(refuse)?;
        out.try_push_bytes(&convert(interp, conversion, layout, next()?)?)?;
    }
    out.try_push_bytes(rest)?;
    match values.len() {
        0 => Ok(out.into()),
        left => Err(refuse(format!("the template uses {} of the {given} values", given - left))
            .with_hint("mark the place of each value with %s, %d or %.2f")),
    }
}

fn convert(
    interp: &mut Interp,
    conversion: Conversion<'_>,
    layout: Layout,
    value: &Value,
) -> Result<Str> {
    let precision = layout.precision.map_or(Size::Absent, Size::Fixed);
    let resolved = Conversion { layout, width: Size::Fixed(layout.width), precision, ..conversion };
    match (conversion.letter, value) {
        (b's', _) => padded(&interp.text_of(value)?, layout),
        (b'c', Value::Int(code)) => {
            let letter = u32::try_from(*code).ok().and_then(char::from_u32);
            let letter = letter.ok_or_else(|| refuse(format!("{code} is not a character")))?;
            padded(letter.to_string().as_bytes(), layout)
        }
        (b'c', _) => padded(&interp.text_of(value)?, Layout { precision: Some(1), ..layout }),
        (b'n', _) => Err(refuse("%n is only for printf")),
        (b'd' | b'i', Value::Float(float)) if let Some(int) = number::truncate(*float) => {
            convert_value(interp, &resolved, &int)
        }
        _ => convert_value(interp, &resolved, value),
    }
}

/// Where `printf` counts bytes, this counts characters.
fn padded(text: &[u8], layout: Layout) -> Result<Str> {
    let cut = layout.precision.and_then(|count| text.char_indices().nth(count));
    let text = &text[..cut.map_or(text.len(), |(start, ..)| start)];
    let gap = vec![b' '; layout.width.saturating_sub(text.chars().count())];
    Ok(Str::concat(&if layout.left { [text, &gap] } else { [&gap, text] })?)
}
