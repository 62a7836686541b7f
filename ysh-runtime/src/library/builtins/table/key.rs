//! The cells that `group` and `join` match rows by, as bytes to hash.

use ysh_value::table::{Cell, Row};
use ysh_value::{Str, Value, number, ops};

use super::source::Positions;

pub(super) struct Key {
    positions: Positions,
    bytes: Vec<u8>,
    has_null: bool,
}

impl Key {
    pub(super) fn new(columns: &[Str]) -> Self {
        Self { positions: Positions::new(columns), bytes: Vec::new(), has_null: false }
    }

    /// Equal for rows whose cells have equal values, such as `1` and `1.0`.
    #[inline]
    pub(super) fn of(&mut self, row: &Row) -> &[u8] {
        self.bytes.clear();
        self.has_null = false;
        for at in self.positions.of(row) {
            let (start, cell) = (self.bytes.len(), at.map_or(Cell::Null, |at| row.get(at)));
            match cell {
                Cell::Number(digits) if !digits.iter().all(u8::is_ascii_digit) => {
                    write_number(cell, &mut self.bytes)
                }
                _ => self.bytes.extend_from_slice(cell.text()),
            }
            let kind = match cell {
                Cell::Null => 0,
                Cell::Number(_) => 1,
                Cell::Str(_) => 2,
                _ => 3,
            };
            self.has_null |= kind == 0;
            let end = ((self.bytes.len() - start) as u32) << 2 | kind;
            self.bytes.extend_from_slice(&end.to_le_bytes());
        }
        &self.bytes
    }

    /// Like [`of`](Self::of), for a join, in which a null matches nothing.
    pub(super) fn for_join(&mut self, row: &Row) -> Option<&[u8]> {
        self.of(row);
        (!self.has_null).then_some(&self.bytes)
    }
}

fn write_number(cell: Cell<'_>, out: &mut Vec<u8>) {
    let value = match cell.to_value() {
        Ok(Value::Float(float)) if float.is_finite() && float as i64 as f64 == float => {
            number::truncate(float)
        }
        other => other.ok(),
    };
    if value.is_none_or(|value| ops::stringify(&value, out).is_err()) {
        out.extend_from_slice(cell.text());
    }
}
