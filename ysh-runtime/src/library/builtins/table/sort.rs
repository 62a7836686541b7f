//! `table sort`

use std::cmp::Ordering;

use ysh_value::table::{Cell, Row, Rows};
use ysh_value::{Value, ValueError, ops};

use super::failure;
use super::flags::Settings;
use super::sink::Sink;
use super::source::{Positions, Source};
use crate::base::error::Result;
use crate::eval::Interp;
use crate::eval::native::Invocation;

pub(super) fn run(interp: &mut Interp, call: &Invocation<'_>, settings: &Settings) -> Result<()> {
    call.check_typed(0, &[])?;
    let columns = settings.columns()?;
    let mut source = Source::standard_input(interp, settings)?;
    source.require(interp, columns.names())?;
    let (mut positions, mut rows, mut keys) =
        (Positions::new(columns.names()), Rows::new(), Vec::new());
    while source.next(interp, None)? {
        let row = source.row();
        rows.push(row).map_err(failure)?;
        for at in positions.of(row) {
            let key = at.map_or(Ok(Value::Null), |at| sort_key(row.get(at)));
            keys.push(key.map_err(|error| source.blame(failure(error)))?);
        }
    }
    let order = order(&keys, columns.names().len(), settings.reverse);
    drop(keys);
    let (header, mut row) = (source.all_columns()?, Row::new());
    Sink::with(interp, settings, source.format(), |interp, sink| {
        sink.set_header(Some(&header));
        for (_, index) in order {
            rows.load(index, &mut row);
            sink.write(interp, &row)?;
            sink.step(interp)?;
        }
        Ok(())
    })
}

/// A number, a string or null. Any other cell counts as its text.
fn sort_key(cell: Cell<'_>) -> std::result::Result<Value, ValueError> {
    match cell {
        Cell::Null | Cell::Number(_) => cell.to_value(),
        _ => Ok(cell.text().into()),
    }
}

/// The indexes of the rows, each of which has `width` keys, in order.
///
/// One word that sums up the first key settles most of it, without a look at the keys themselves.
fn order(keys: &[Value], width: usize, is_reversed: bool) -> Vec<(u64, usize)> {
    let flip = if is_reversed { u64::MAX } else { 0 };
    let mut order: Vec<_> =
        keys.iter().step_by(width).map(|key| rough_rank(key) ^ flip).zip(0..).collect();
    order.sort_unstable();
    let keys_of = |index: usize| &keys[index * width..][..width];
    for tied in order.chunk_by_mut(|a, b| a.0 == b.0) {
        tied.sort_by(|&(_, a), &(_, b)| {
            let mut orders = keys_of(a).iter().zip(keys_of(b)).map(|(a, b)| compare(a, b));
            let order = orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal);
            if is_reversed { order.reverse() } else { order }
        });
    }
    order
}

fn class(key: &Value) -> u64 {
    match key {
        Value::Null => 2,
        Value::Str(_) => 1,
        _ => 0,
    }
}

fn compare(a: &Value, b: &Value) -> Ordering {
    match (class(a), class(b)) {
        (0, 0) | (1, 1) => ops::sort_order(a, b).unwrap_or(Ordering::Equal),
        (a, b) => a.cmp(&b),
    }
}

/// Never greater for the lesser of two keys, and the same for equal ones.
fn rough_rank(key: &Value) -> u64 {
    let of_float = |float: f64| {
        // Adding zero turns -0.0 into 0.0.
        let bits = (float + 0.0).to_bits();
        if bits >> 63 == 0 { bits | 1 << 63 } else { !bits }
    };
    let within_class = match key {
        Value::Int(int) => of_float(*int as f64),
        Value::Float(float) => of_float(*float),
        Value::BigInt(big) => of_float(big.to_string().parse().unwrap_or_default()),
        Value::Str(text) => {
            u64::from_be_bytes(std::array::from_fn(|at| text.get(at).copied().unwrap_or(0)))
        }
        _ => 0,
    };
    class(key) << 62 | within_class >> 2
}
