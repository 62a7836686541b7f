//! The actions that go through a table one row at a time: `cat`, `head`, `where`, `pick` and `set`.

use ysh_value::table::{Columns, Row};
use ysh_value::{Str, Value};

use super::computed::{RowFormula, expect_expr};
use super::flags::Settings;
use super::sink::Sink;
use super::source::{Positions, Source};
use super::{about, failure};
use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::callable::QuotedExpr;
use crate::eval::native::Invocation;

pub(super) const ALL_ROWS: u64 = u64::MAX;

pub(super) fn cat(interp: &mut Interp, call: &Invocation<'_>, settings: &Settings) -> Result<()> {
    settings.at_most(0)?;
    copy(interp, call, settings, ALL_ROWS)
}

pub(super) fn head(interp: &mut Interp, call: &Invocation<'_>, settings: &Settings) -> Result<()> {
    let count = settings.at_most(1)?.first().map_or(Ok(10), |word| {
        let refuse = |_| Unwind::usage(format!("expected a number of rows, got '{word}'"));
        word.to_string().parse().map_err(refuse)
    })?;
    copy(interp, call, settings, count)
}

fn copy(interp: &mut Interp, call: &Invocation<'_>, settings: &Settings, count: u64) -> Result<()> {
    call.check_typed(0, &[])?;
    let mut source = Source::standard_input(interp, settings)?;
    Sink::with(interp, settings, source.format(), |interp, sink| {
        sink.set_header(source.header());
        sink.for_each(interp, &mut source, count, |interp, sink, source| {
            sink.write(interp, source.row())
        })
    })
}

/// `table where`
pub(super) fn keep(interp: &mut Interp, call: &Invocation<'_>, settings: &Settings) -> Result<()> {
    settings.at_most(0)?;
    call.check_typed(1, &[])?;
    let condition = expect_expr(call.positional().first(), "table where [size > 42]")?;
    let mut source = Source::standard_input(interp, settings)?;
    let mut condition = RowFormula::new(interp, condition, &mut source, &[])?;
    Sink::with(interp, settings, source.format(), |interp, sink| {
        sink.set_header(source.header());
        if !condition.is_quiet {
            sink.stop_buffering();
        }
        sink.for_each(interp, &mut source, ALL_ROWS, |interp, sink, source| {
            let holds = condition.eval(interp, source.row()).map_err(|it| source.blame(it))?;
            if holds.is_truthy() { sink.write(interp, source.row()) } else { Ok(()) }
        })
    })
}

pub(super) fn pick(interp: &mut Interp, call: &Invocation<'_>, settings: &Settings) -> Result<()> {
    call.check_typed(0, &[])?;
    let columns = settings.columns()?;
    let mut source = Source::standard_input(interp, settings)?;
    source.require(interp, columns.names())?;
    let (mut positions, mut picked) = (Positions::new(columns.names()), Row::new());
    Sink::with(interp, settings, source.format(), |interp, sink| {
        sink.set_header(source.format().and(Some(&columns)));
        sink.for_each(interp, &mut source, ALL_ROWS, |interp, sink, source| {
            let row = source.row();
            picked.reset(&columns, row.line());
            for &at in positions.of(row) {
                picked.push_from(row, at);
            }
            sink.write(interp, &picked)
        })
    })
}

/// The named arguments of `set` and `group`.
pub(super) fn named_arguments<'a>(call: &Invocation<'a>) -> Result<&'a [(Str, Value)]> {
    if !call.positional().is_empty() {
        return Err(Unwind::usage("each new column needs a name, as in (total=^[price * count])"));
    }
    Ok(call.typed.map_or(&[], |typed| &typed.named))
}

pub(super) fn set(interp: &mut Interp, call: &Invocation<'_>, settings: &Settings) -> Result<()> {
    settings.at_most(0)?;
    let named = named_arguments(call)?;
    if named.is_empty() {
        return Err(Unwind::usage("expected a column to set, as in (total=^[price * count])"));
    }
    let mut source = Source::standard_input(interp, settings)?;
    let (mut assignments, mut added) = (Vec::new(), Vec::new());
    for (name, value) in named {
        let expr = QuotedExpr::of(value);
        let formula =
            expr.map(|expr| RowFormula::new(interp, expr, &mut source, &added)).transpose()?;
        assignments.push(Assignment::new(name, formula, value)?);
        added.push(name.clone());
    }
    let mut header = source.header().cloned();
    for assignment in &mut assignments {
        header = header.map(|before| assignment.reshape(&before).cloned()).transpose()?;
    }
    let (mut done, mut spare) = (Row::new(), Row::new());
    Sink::with(interp, settings, source.format(), |interp, sink| {
        sink.set_header(header.as_ref());
        if assignments.iter().flat_map(|it| &it.formula).any(|it| !it.is_quiet) {
            sink.stop_buffering();
        }
        sink.for_each(interp, &mut source, ALL_ROWS, |interp, sink, source| {
            for (index, assignment) in assignments.iter_mut().enumerate() {
                let before = if index == 0 { source.row() } else { &done };
                assignment.apply(interp, before, &mut spare).map_err(|it| source.blame(it))?;
                std::mem::swap(&mut done, &mut spare);
            }
            sink.write(interp, &done)
        })
    })
}

/// One `name=^[expression]` or `name=value`.
struct Assignment {
    name: Str,
    formula: Option<RowFormula>,
    constant: Value,
    /// The columns of the last row before and after, and where the new cell went.
    before: Columns,
    after: Columns,
    at: usize,
}

impl Assignment {
    fn new(name: &Str, formula: Option<RowFormula>, value: &Value) -> Result<Self> {
        if formula.is_none() {
            Row::new().push(value).map_err(|error| about(failure(error), name))?;
        }
        let (before, after) = (Columns::default(), Columns::default());
        Ok(Self { name: name.clone(), formula, constant: value.clone(), before, after, at: 0 })
    }

    #[inline]
    fn reshape(&mut self, before: &Columns) -> Result<&Columns> {
        if !self.before.ptr_eq(before) {
            (self.at, self.after) = match before.position(&self.name) {
                Some(at) => (at, before.clone()),
                None => {
                    let names = before.names().iter().chain([&self.name]);
                    (before.names().len(), Columns::new(names).map_err(failure)?)
                }
            };
            self.before = before.clone();
        }
        Ok(&self.after)
    }

    fn apply(&mut self, interp: &mut Interp, row: &Row, result: &mut Row) -> Result<()> {
        let value = match &mut self.formula {
            Some(formula) => formula.eval(interp, row)?,
            None => self.constant.clone(),
        };
        result.reset(self.reshape(row.columns())?, row.line());
        for index in 0..self.after.names().len() {
            if index == self.at {
                result.push(&value).map_err(failure)?;
            } else {
                result.push_from(row, Some(index));
            }
        }
        Ok(())
    }
}
