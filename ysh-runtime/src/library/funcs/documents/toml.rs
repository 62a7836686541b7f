//! TOML as values.

use toml::Spanned;
use toml::de::{DeTable, DeValue};
use ysh_value::{Dict, List, Value, number};

use super::fault_after;
use crate::base::error::Result;
use crate::eval::Interp;

pub(super) fn read(interp: &mut Interp, text: &str) -> Result<Value> {
    let root = DeTable::parse(text).map_err(|error| {
        let before = error.span().and_then(|span| text.get(..span.start));
        fault_after("TOML", before.unwrap_or(text), error.message())
    })?;
    table(interp, text, root.get_ref())
}

fn table(interp: &mut Interp, text: &str, table: &DeTable<'_>) -> Result<Value> {
    let dict = Dict::new();
    for (key, item) in table {
        dict.insert(&**key.get_ref(), value(interp, text, item)?);
    }
    Ok(dict.into())
}

fn value(interp: &mut Interp, text: &str, item: &Spanned<DeValue<'_>>) -> Result<Value> {
    interp.step()?;
    let bad_number = || fault_after("TOML", &text[..item.span().start], "this is not a number");
    Ok(match item.get_ref() {
        DeValue::String(string) => string.as_bytes().into(),
        DeValue::Integer(int) => number::parse_int_in_base(int.as_str().as_bytes(), int.radix())?
            .ok_or_else(bad_number)?,
        DeValue::Float(float) => Value::Float(float.as_str().parse().map_err(|_| bad_number())?),
        DeValue::Boolean(bool) => (*bool).into(),
        DeValue::Datetime(_) => text[item.span()].into(),
        DeValue::Array(items) => interp.nested(|interp| {
            let list = List::new();
            for item in items.iter() {
                list.try_push(value(interp, text, item)?)?;
            }
            Ok(list.into())
        })?,
        DeValue::Table(inner) => interp.nested(|interp| table(interp, text, inner))?,
    })
}
