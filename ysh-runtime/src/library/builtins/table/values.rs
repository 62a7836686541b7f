//! Tables to and from YSH's values: `table read`, `table write` and `io.rows()`.

use ysh_value::table::{Columns, Format, Row};
use ysh_value::{Dict, List, Map, Str, Value};

use super::flags::{self, Settings};
use super::sink::Sink;
use super::source::Source;
use super::{about, failure};
use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::callable::Place;
use crate::eval::native::{Args, Func, Invocation};
use crate::eval::vm::Stream;

pub(crate) static FUNCS: &[Func] = &[Func::new(
    "io.rows(; from: Str = null, text: Bool = false, decimal: Str = null) -> Rows
The table on standard input, for a loop that takes one row at a time as a Dict. It reads as the
table command does with --from, --text and --decimal, and in constant memory.

    write name,age ann,31 | for row in (io.rows()) { echo $[row.name] $[row.age + 1] }  # => ann 32",
    rows,
)];

fn rows(_: &mut Interp, args: &Args<'_>) -> Result<Value> {
    let refuse = |unwind: Unwind| about(unwind.into_raised(), "io.rows()");
    let from = args.named::<&Str>("from")?.map(|name| flags::format(name, Format::READABLE));
    let decimal = args.named::<&Str>("decimal")?.map(|name| flags::decimal_mark(name));
    let settings = Settings {
        from: from.transpose().map_err(refuse)?,
        decimal: decimal.transpose().map_err(refuse)?,
        text: args.named("text")?.unwrap_or(false),
        ..Settings::default()
    };
    let mut source = None;
    let mut next = move |interp: &mut Interp| {
        let source = match &mut source {
            Some(source) => source,
            unopened => unopened.insert(Source::standard_input(interp, &settings)?),
        };
        next_dict(interp, source)
    };
    Ok(Value::opaque(Stream::new("Rows", move |interp| next(interp).map_err(refuse))))
}

#[inline]
fn next_dict(interp: &mut Interp, source: &mut Source) -> Result<Option<Value>> {
    if !source.next(interp, None)? {
        return Ok(None);
    }
    source.row().to_dict().map(|dict| Some(dict.into())).map_err(|it| source.blame(failure(it)))
}

pub(super) fn read(interp: &mut Interp, call: &Invocation<'_>, settings: &Settings) -> Result<()> {
    settings.at_most(0)?;
    call.check_typed(1, &[])?;
    let place = call.positional().first().map(Place::expect).transpose()?;
    let (mut source, rows) = (Source::standard_input(interp, settings)?, List::new());
    while let Some(row) = next_dict(interp, &mut source)? {
        rows.try_push(row)?;
    }
    match place {
        Some(place) => interp.set_place(place, rows.into()),
        None => {
            let reply = interp.var(b"_reply");
            interp.assign(reply, rows.into())
        }
    }
}

pub(super) fn write(interp: &mut Interp, call: &Invocation<'_>, settings: &Settings) -> Result<()> {
    settings.at_most(0)?;
    call.check_typed(1, &[])?;
    let dicts = list_of_dicts(call.positional().first())?;
    let mut names = Map::new();
    for dict in &dicts {
        names.extend(dict.borrow().keys().map(|name| (name, ())));
    }
    let header = Columns::new(names.keys()).map_err(failure)?;
    let (mut columns, mut row) = (header.clone(), Row::new());
    Sink::with(interp, settings, Some(Format::Tsv8), |interp, sink| {
        sink.set_header(Some(&header));
        for (number, dict) in (1..).zip(&dicts) {
            fill(&mut row, &mut columns, &dict.borrow(), number)
                .map_err(|error| about(failure(error), format_args!("row {number}")))?;
            sink.write(interp, &row)?;
            sink.step(interp)?;
        }
        Ok(())
    })
}

/// `columns` are those of the last row, which this one is likely to have too.
fn fill(
    row: &mut Row,
    columns: &mut Columns,
    cells: &Map,
    number: u64,
) -> std::result::Result<(), ysh_value::ValueError> {
    if !cells.keys().eq(columns.names()) {
        *columns = Columns::new(cells.keys())?;
    }
    row.reset(columns, number);
    cells.values().try_for_each(|cell| row.push(cell))
}

fn list_of_dicts(value: Option<&Value>) -> Result<Vec<Dict>> {
    let refuse = |found: String| {
        Unwind::type_error(format!("table write expects a List of Dicts, got {found}"))
    };
    let Some(Value::List(list)) = value else {
        return Err(refuse(value.map_or("nothing", Value::type_name).into()));
    };
    let as_dict = |(number, item): (u64, &Value)| {
        item.as_dict()
            .cloned()
            .ok_or_else(|| refuse(format!("{} as row {number}", item.type_name())))
    };
    (1..).zip(list.borrow().iter()).map(as_dict).collect()
}
