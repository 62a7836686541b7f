//! Reading a date and time from text.

use bstr::ByteSlice;
use jiff::civil::{DateTime, Time};
use jiff::fmt::strtime::BrokenDownTime;
use jiff::fmt::temporal::Pieces;
use jiff::tz::Offset;
use ysh_value::{Str, Value};

use crate::base::error::{CODEC_STATUS, Result, Unwind};
use crate::eval::Interp;
use crate::eval::native::{Args, Func};

pub(crate) static FUNCS: &[Func] = &[Func::new(
    "io.parseTime(text: Str, format: Str|Null = null) -> Float
The seconds since 1970 of a date and time. The format has the conversions of strftime(). Without one,
the text must be like 2024-03-01 or 2024-03-01T12:00:00+01:00, as 03/04/2024 could mean two days. A
time with no offset is in the zone that ENV.TZ names. What a format leaves out comes from midnight on
1900-01-01. Text that does not fit is an error with code 4.

    setglobal ENV.TZ = 'UTC'
    echo $[io.parseTime('1970-01-02')] $[io.parseTime('00:01 1 Jan 1970', '%H:%M %d %b %Y')]  # => 86400.0 60.0",
    parse_time,
)];

/// A reading of a clock, and that clock's offset if the text gave it.
type Reading = std::result::Result<(DateTime, Option<Offset>), String>;

fn parse_time(interp: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let text = args.get::<&Str>(1)?;
    let format = match args.positional.get(2) {
        None | Some(Value::Null) => None,
        Some(_) => Some(args.get::<&Str>(2)?),
    };
    let bare = text.strip_prefix(b"\xef\xbb\xbf").unwrap_or(text).trim_ascii();
    let reading = match format {
        Some(format) => with_format(bare, format.trim_ascii()),
        None => standard(bare),
    };
    let instant = reading.and_then(|(time, offset)| {
        match offset {
            Some(offset) => offset.to_timestamp(time),
            None => interp.time_zone().to_timestamp(time),
        }
        .map_err(|error| error.to_string())
    });
    let instant = instant.map_err(|problem| {
        let shown: String = bare.chars().take(60).collect();
        let error = Unwind::type_error(format!("can't read '{shown}' as a time: {problem}"));
        match format {
            Some(_) => error,
            None => error.with_hint("pass a format, such as '%d/%m/%Y' or '%m/%d/%Y %H:%M'"),
        }
        .with_status(CODEC_STATUS)
    })?;
    Ok((instant.as_second() as f64 + f64::from(instant.subsec_nanosecond()) / 1e9).into())
}

fn standard(text: &[u8]) -> Reading {
    // git and others put a space before the offset.
    let text = text.replace(" +", "+").replace(" -", "-");
    let pieces = Pieces::parse(&text).map_err(|error| match text[..] {
        [_, _, _, _, b'-', _, _, b'-', ..] => error.to_string(),
        _ => "it is not like 2024-03-01 or 2024-03-01T12:00:00Z".to_owned(),
    })?;
    let offset = pieces.to_numeric_offset();
    if offset.is_none() && pieces.time_zone_annotation().is_some() {
        return Err("a zone in brackets needs an offset before it".to_owned());
    }
    Ok((pieces.date().to_datetime(pieces.time().unwrap_or(Time::midnight())), offset))
}

fn with_format(text: &[u8], format: &[u8]) -> Reading {
    let fields = BrokenDownTime::parse(format, text)
        .or_else(|error| with_other_zone(text, format).ok_or(error));
    fields.and_then(complete).map_err(|error| error.to_string())
}

/// `%z` takes `+01:00` and `Z` as well as `+0100`, and `%Z` takes the names of UTC.
fn with_other_zone(text: &[u8], format: &[u8]) -> Option<BrokenDownTime> {
    let spellings = [("%z", "%:z"), ("%z", "Z"), ("%Z", "UTC"), ("%Z", "GMT"), ("%Z", "Z")];
    let mut possible =
        spellings.into_iter().filter(|(conversion, _)| format.contains_str(conversion));
    possible.find_map(|(conversion, spelling)| {
        let mut fields = BrokenDownTime::parse(format.replace(conversion, spelling), text).ok()?;
        fields.set_offset(fields.offset().or(Some(Offset::UTC)));
        Some(fields)
    })
}

fn complete(
    mut fields: BrokenDownTime,
) -> std::result::Result<(DateTime, Option<Offset>), jiff::Error> {
    if let Some(instant) = fields.timestamp() {
        return Ok((Offset::UTC.to_datetime(instant), Some(Offset::UTC)));
    }
    if fields.year().is_none() && fields.iso_week_year().is_none() {
        fields.set_year(Some(1900))?;
        fields.set_weekday(None);
    }
    let weeks = [fields.iso_week(), fields.sunday_based_week(), fields.monday_based_week()];
    if fields.day_of_year().is_none() && weeks == [None; 3] {
        fields.set_month(fields.month().or(Some(1)))?;
        fields.set_day(fields.day().or(Some(1)))?;
    }
    if fields.second().is_some() || fields.minute().is_some() {
        fields.set_minute(fields.minute().or(Some(0)))?;
        if fields.hour().is_none() {
            fields.set_hour(Some(0))?;
        }
    }
    Ok((fields.to_datetime()?, fields.offset()))
}
