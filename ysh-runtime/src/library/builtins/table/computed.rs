//! Expressions in which the columns are variables.

use ysh_value::json::{self, Dialect, EncodeOptions};
use ysh_value::table::Row;
use ysh_value::{Str, Value};

use super::mentions::{Mentions, Role};
use super::source::{Positions, Source};
use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::eval::callable::{Formula, QuotedExpr};
use crate::lower::Input;

pub(super) const WHOLE_ROW: &str = "_row";

/// What the names of an expression turned out to be.
pub(super) struct Resolved {
    pub(super) mentions: Mentions,
    /// Those that are columns or [`WHOLE_ROW`], each once.
    pub(super) columns: Vec<Str>,
    /// Whether evaluating it surely writes nothing and starts nothing.
    pub(super) is_quiet: bool,
}

/// A column hides a variable of its name. `added` are the columns that the command itself has made.
pub(super) fn resolve(
    interp: &mut Interp,
    expr: &QuotedExpr,
    source: &mut Source,
    added: &[Str],
) -> Result<Resolved> {
    let mentions = Mentions::of(expr.parts().0);
    let is_made = |name: &Str| name == WHOLE_ROW || added.contains(name);
    let (mut unknown, mut likely, mut outer) = (Vec::new(), Vec::new(), Vec::new());
    for mention in &mentions.all {
        let value = interp.lookup_around(expr, &mention.name)?;
        match value {
            _ if mention.role == Role::Callee || is_made(&mention.name) => {}
            Value::Unset if mention.is_required => unknown.push(mention.name.clone()),
            Value::Unset if mention.is_direct && !mention.name[0].is_ascii_digit() => {
                likely.push(mention.name.clone())
            }
            Value::Native(_) => likely.push(mention.name.clone()),
            _ => {}
        }
        outer.push(value);
    }
    source.look_for(interp, &likely)?;
    source.require(interp, &unknown)?;

    let (mut columns, mut is_quiet) = (Vec::new(), !mentions.runs_other_code);
    for (mention, value) in mentions.all.iter().zip(outer) {
        let name = &mention.name;
        if mention.role == Role::Callee
            || !(is_made(name) || source.has_column(name) || unknown.contains(name))
        {
            is_quiet &= holds_no_code(name, &value, mentions.has_calls);
        } else if !columns.contains(name) {
            columns.push(name.clone());
        }
    }
    Ok(Resolved { mentions, columns, is_quiet })
}

fn holds_no_code(name: &Str, value: &Value, has_calls: bool) -> bool {
    match value {
        Value::Native(native) => !matches!(native.name, "getVar" | "shvarGet"),
        Value::Obj(_) => name == "ENV",
        // An eggex runs its converters only when a group is asked for.
        Value::Opaque(_) => !has_calls && value.type_name() == "Eggex",
        Value::List(_) | Value::Dict(_) => {
            json::encode(value, &EncodeOptions::new(Dialect::Json8), &mut Vec::new()).is_ok()
        }
        _ => true,
    }
}

pub(super) fn expect_expr<'a>(value: Option<&'a Value>, example: &str) -> Result<&'a QuotedExpr> {
    value.and_then(QuotedExpr::of).ok_or_else(|| {
        let found = value.map_or("nothing", Value::type_name);
        Unwind::usage(format!("expected an expression, as in {example}, got {found}"))
    })
}

/// An expression that is evaluated for each row.
pub(super) struct RowFormula {
    formula: Formula,
    positions: Positions,
    /// The inputs are the columns, then `funcs`.
    columns: Vec<Str>,
    whole_row: Option<usize>,
    funcs: Vec<Value>,
    pub(super) is_quiet: bool,
}

impl RowFormula {
    pub(super) fn new(
        interp: &mut Interp,
        expr: &QuotedExpr,
        source: &mut Source,
        added: &[Str],
    ) -> Result<Self> {
        let Resolved { mentions, columns, is_quiet } = resolve(interp, expr, source, added)?;
        let mut inputs: Vec<_> = columns.iter().cloned().map(Input::Named).collect();
        let mut funcs = Vec::new();
        // In `type(type)` the column does not hide the func.
        for callee in
            mentions.all.iter().filter(|it| it.role == Role::Callee && columns.contains(&it.name))
        {
            inputs.push(Input::InPlaceOf(callee.range));
            funcs.push(interp.lookup_around(expr, &callee.name)?.or_null());
        }
        Ok(Self {
            formula: interp.lower_formula(expr, &inputs)?,
            positions: Positions::new(&columns),
            whole_row: columns.iter().position(|name| name == WHOLE_ROW),
            columns,
            funcs,
            is_quiet,
        })
    }

    #[inline]
    pub(super) fn eval(&mut self, interp: &mut Interp, row: &Row) -> Result<Value> {
        let (positions, count) = (self.positions.of(row), self.columns.len());
        interp.eval_formula(&self.formula, count + self.funcs.len(), |input| {
            Ok(match positions.get(input) {
                _ if self.whole_row == Some(input) => row.to_dict()?.into(),
                Some(&Some(at)) => row.value(at)?,
                Some(None) => Value::Null,
                None => self.funcs[input - count].clone(),
            })
        })
    }
}
