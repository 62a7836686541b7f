//! What `table group` keeps of one column for each group.

use std::cmp::Ordering;

use ysh_value::{List, Value, ValueError, ops};

use crate::base::error::Result;
use crate::eval::Interp;
use crate::eval::native::{Args, Func};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Summary {
    Len,
    Sum,
    Min,
    Max,
    Mean,
    /// Every cell, in a List.
    All,
}

/// A [`Summary`] of the cells so far.
#[derive(Default)]
pub(super) struct Partial {
    value: Value,
    count: i64,
}

/// They stand in for the builtin funcs where those are not applied straight to a column.
static SKIPPING_NULLS: [Func; 4] = [
    Func::new("sum(...items; ...named)", |interp, args| skipping_nulls(interp, args, Summary::Sum)),
    Func::new("min(...items; ...named)", |interp, args| skipping_nulls(interp, args, Summary::Min)),
    Func::new("max(...items; ...named)", |interp, args| skipping_nulls(interp, args, Summary::Max)),
    Func::new("mean(...items; ...named)", |interp, args| {
        skipping_nulls(interp, args, Summary::Mean)
    }),
];

const NAMES: [(&str, Summary); 5] = [
    ("sum", Summary::Sum),
    ("min", Summary::Min),
    ("max", Summary::Max),
    ("mean", Summary::Mean),
    ("len", Summary::Len),
];

impl Summary {
    /// What calling `func` asks for. A script's own func is no summary.
    pub(super) fn of_func(func: &Value) -> Option<Self> {
        let Value::Native(native) = func else { return None };
        // `math.ysh` provides them from names with an underscore.
        let name = native.name.trim_start_matches('_');
        NAMES.iter().find(|it| it.0 == name).map(|it| it.1)
    }

    /// The func that does this to any List, if the builtin one would stop at a null.
    pub(super) fn stand_in(self) -> Option<&'static Func> {
        SKIPPING_NULLS.get(NAMES.iter().position(|it| it.1 == self)?)
    }

    #[inline]
    pub(super) fn add(
        self,
        partial: &mut Partial,
        cell: Value,
    ) -> std::result::Result<(), ValueError> {
        match (self, &mut partial.value, cell) {
            (Self::Len, ..) => {}
            (Self::All, Value::List(list), cell) => list.try_push(cell)?,
            (Self::All, empty, cell) => *empty = vec![cell].into(),
            (_, _, Value::Null) => return Ok(()),
            (Self::Sum | Self::Mean, Value::Int(sum), Value::Int(int))
                if let Some(next) = sum.checked_add(int) =>
            {
                *sum = next
            }
            (Self::Sum | Self::Mean, sum @ Value::Unset, cell) => {
                *sum = ops::add(&Value::Int(0), &cell)?
            }
            (Self::Sum | Self::Mean, sum, cell) => *sum = ops::add(sum, &cell)?,
            (_, best, cell) => {
                let better = if self == Self::Min { Ordering::Less } else { Ordering::Greater };
                if best.is_unset() || ops::sort_order(&cell, best)? == better {
                    *best = cell;
                }
            }
        }
        partial.count += 1;
        Ok(())
    }

    pub(super) fn finish(self, partial: &Partial) -> std::result::Result<Value, ValueError> {
        Ok(match (self, partial.count) {
            (Self::Len, count) | (Self::Sum, count @ 0) => Value::Int(count),
            (Self::All, 0) => List::new().into(),
            (_, 0) => Value::Null,
            (Self::Mean, count) => ops::div(&partial.value, &Value::Int(count))?,
            // A copy, as an expression may change its List.
            (Self::All, _) if let Value::List(list) = &partial.value => {
                list.borrow().clone().into()
            }
            _ => partial.value.clone(),
        })
    }
}

fn skipping_nulls(interp: &mut Interp, args: &Args<'_>, summary: Summary) -> Result<Value> {
    let is_cell = |item: &&Value| !matches!(item, Value::Null);
    let (items, rest): (Vec<_>, _) = match args.positional {
        [Value::List(list), rest @ ..] => {
            (list.borrow().iter().filter(is_cell).cloned().collect(), rest)
        }
        several @ [_, _, ..] if matches!(summary, Summary::Min | Summary::Max) => {
            (several.iter().filter(is_cell).cloned().collect(), &[][..])
        }
        other => return call_builtin(interp, summary, other, args),
    };
    let has_default = args.named.iter().any(|(name, _)| name == "default");
    let has_no_answer = items.is_empty() && summary != Summary::Sum && !has_default;
    if rest.is_empty() && (args.named.is_empty() || has_no_answer) {
        let mut partial = Partial::default();
        items.into_iter().try_for_each(|item| summary.add(&mut partial, item))?;
        return Ok(summary.finish(&partial)?);
    }
    call_builtin(interp, summary, &[&[items.into()], rest].concat(), args)
}

fn call_builtin(
    interp: &mut Interp,
    summary: Summary,
    positional: &[Value],
    args: &Args<'_>,
) -> Result<Value> {
    let name = summary.stand_in().map_or("len", Func::name);
    let builtin = interp.library.func(name.as_bytes());
    interp.call_with(&builtin.map_or(Value::Null, Func::value), positional, args.named)
}
