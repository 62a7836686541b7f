//! `table group`
//!
//! A call such as `sum(size)` is worked out as the rows go by, and the expression gets its result.
//! Only a column that is used in some other way is kept as a List.

use ysh_value::table::{Row, Rows};
use ysh_value::{Str, Value};

use super::computed::{Resolved, WHOLE_ROW, expect_expr, resolve};
use super::filter::named_arguments;
use super::flags::{Settings, distinct};
use super::key::Key;
use super::mentions::Role;
use super::sink::Sink;
use super::source::{Positions, Source};
use super::summary::{Partial, Summary};
use super::{about, failure};
use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::callable::{Formula, QuotedExpr};
use crate::eval::native::Invocation;
use crate::lower::Input;

/// What is kept for each group: each entry is a summary and its column.
type Kept = Vec<(Summary, Str)>;

/// One of the new columns.
struct Output {
    formula: Formula,
    inputs: Vec<Fill>,
    is_quiet: bool,
}

/// Where an input of a formula comes from.
enum Fill {
    Kept(usize),
    Func(Value),
}

struct Groups {
    /// The cells that name each group, from its first row.
    keys: Rows,
    /// For each group in turn, one for each entry of [`Kept`].
    partials: Vec<Partial>,
}

pub(super) fn run(interp: &mut Interp, call: &Invocation<'_>, settings: &Settings) -> Result<()> {
    let (by, named) = (&settings.operands, named_arguments(call)?);
    let header = distinct(by.iter().chain(named.iter().map(|(name, _)| name)))?;
    if header.names().is_empty() {
        return Err(Unwind::usage(
            "expected a column to group by, or a summary such as (n=^[len(_row)])",
        ));
    }
    let exprs = named.iter().map(|(_, value)| expect_expr(Some(value), "(n=^[len(id)])"));
    let exprs = exprs.collect::<Result<Vec<_>>>()?;
    let mut source = Source::standard_input(interp, settings)?;
    source.require(interp, by)?;
    let (mut kept, mut outputs) = (Kept::new(), Vec::new());
    for expr in exprs {
        outputs.push(Output::new(interp, expr, &mut source, &mut kept)?);
    }
    let groups = Groups::read(interp, &mut source, by, &kept)?;

    let (mut key, mut row) = (Row::new(), Row::new());
    Sink::with(interp, settings, source.format(), |interp, sink| {
        sink.set_header((source.format().is_some() || by.is_empty()).then_some(&header));
        if outputs.iter().any(|output| !output.is_quiet) {
            sink.stop_buffering();
        }
        for index in 0..groups.keys.len() {
            groups.keys.load(index, &mut key);
            row.reset(&header, key.line());
            for at in 0..by.len() {
                row.push_from(&key, Some(at));
            }
            let partials = &groups.partials[index * kept.len()..];
            for output in &outputs {
                let value = output.eval(interp, &kept, partials);
                value
                    .and_then(|it| row.push(&it).map_err(failure))
                    .map_err(|it| blame(it, &key))?;
            }
            sink.write(interp, &row)?;
            sink.step(interp)?;
        }
        Ok(())
    })
}

#[cold]
fn blame(unwind: Unwind, key: &Row) -> Unwind {
    if key.columns().names().is_empty() {
        return unwind;
    }
    let name = key.to_dict().map(Value::from).unwrap_or_default();
    about(unwind, format_args!("group {name:.200} (first row on line {})", key.line()))
}

impl Output {
    fn new(
        interp: &mut Interp,
        expr: &QuotedExpr,
        source: &mut Source,
        kept: &mut Kept,
    ) -> Result<Self> {
        let Resolved { mentions, columns, is_quiet } = resolve(interp, expr, source, &[])?;
        let mut keep = |entry: (Summary, Str)| {
            Fill::Kept(kept.iter().position(|it| *it == entry).unwrap_or_else(|| {
                kept.push(entry);
                kept.len() - 1
            }))
        };
        let (mut inputs, mut named) = (Vec::new(), Vec::new());
        for mention in &mentions.all {
            let name = &mention.name;
            let mut summary_of = |func: &Str| {
                let meaning = interp.lookup_around(expr, func)?;
                Result::Ok((Summary::of_func(&meaning), meaning))
            };
            let (input, fill) = match &mention.role {
                Role::Callee => {
                    let (summary, meaning) = summary_of(name)?;
                    let stand_in = summary.and_then(Summary::stand_in).map(|func| func.value());
                    match stand_in {
                        // A column of the same name does not hide the func.
                        _ if columns.contains(name) => (
                            Input::InPlaceOf(mention.range),
                            Fill::Func(stand_in.unwrap_or(meaning.or_null())),
                        ),
                        Some(func) => (Input::Named(name.clone()), Fill::Func(func)),
                        None => continue,
                    }
                }
                _ if !columns.contains(name) => continue,
                Role::OnlyArgument(func, call)
                    if mention.is_direct
                        && let Some(summary) = summary_of(func)?.0 =>
                {
                    (Input::InPlaceOf(*call), keep((summary, name.clone())))
                }
                _ => (Input::Named(name.clone()), keep((Summary::All, name.clone()))),
            };
            if let Input::Named(name) = &input {
                if named.contains(name) {
                    continue;
                }
                named.push(name.clone());
            }
            inputs.push((input, fill));
        }
        let (inputs, fills): (Vec<_>, _) = inputs.into_iter().unzip();
        Ok(Self { formula: interp.lower_formula(expr, &inputs)?, inputs: fills, is_quiet })
    }

    fn eval(&self, interp: &mut Interp, kept: &Kept, partials: &[Partial]) -> Result<Value> {
        interp.eval_formula(&self.formula, self.inputs.len(), |input| match &self.inputs[input] {
            &Fill::Kept(at) => Ok(kept[at].0.finish(&partials[at])?),
            Fill::Func(func) => Ok(func.clone()),
        })
    }
}

impl Groups {
    fn read(interp: &mut Interp, source: &mut Source, by: &[Str], kept: &Kept) -> Result<Self> {
        let mut groups = Self { keys: Rows::new(), partials: Vec::new() };
        let (by_columns, mut first) = (distinct(by)?, Row::new());
        let (mut key, mut key_positions) = (Key::new(by), Positions::new(by));
        let mut positions = Positions::new(&kept.iter().map(|it| it.1.clone()).collect::<Vec<_>>());
        let mut numbers = foldhash::HashMap::<Box<[u8]>, usize>::default();
        // With nothing to group by there is one group, even of no rows.
        if by.is_empty() {
            numbers.insert(Box::default(), groups.add(&first, kept)?);
        }
        while source.next(interp, None)? {
            let row = source.row();
            let key = key.of(row);
            let number = match numbers.get(key) {
                Some(&number) => number,
                None => {
                    first.reset(&by_columns, row.line());
                    for &at in key_positions.of(row) {
                        first.push_from(row, at);
                    }
                    *numbers.entry(key.into()).or_insert(groups.add(&first, kept)?)
                }
            };
            let partials = &mut groups.partials[number * kept.len()..];
            for (((summary, name), at), partial) in kept.iter().zip(positions.of(row)).zip(partials)
            {
                let cell = match at {
                    _ if *summary == Summary::Len => Ok(Value::Null),
                    _ if name == WHOLE_ROW => row.to_dict().map(Value::from),
                    Some(at) => row.value(*at),
                    None => Ok(Value::Null),
                };
                let added = cell.and_then(|cell| summary.add(partial, cell));
                added.map_err(|error| source.blame(about(error.into(), name)))?;
            }
        }
        Ok(groups)
    }

    /// Returns the new group's number.
    fn add(&mut self, key: &Row, kept: &Kept) -> Result<usize> {
        self.keys.push(key).map_err(failure)?;
        self.partials.extend(kept.iter().map(|_| Partial::default()));
        Ok(self.keys.len() - 1)
    }
}
