//! `Rows`: many rows held in little more memory than their text.

use super::row::{Kind, Slot};
use super::{Columns, Row};
use crate::ValueError;
use crate::heap::check_room;

/// Copies of rows, for work that needs them all, such as a sort.
#[derive(Debug, Default)]
pub struct Rows {
    bytes: Vec<u8>,
    slots: Vec<Slot>,
    rows: Vec<Stored>,
}

/// Its bytes and slots end where those of the next row start.
#[derive(Debug)]
struct Stored {
    bytes: usize,
    slots: usize,
    line: u64,
    columns: Columns,
    /// With this the row has no slots, as splitting it again is quicker than fetching them.
    separator: Option<u8>,
}

impl Rows {
    /// No rows.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// About how many bytes they take.
    pub(super) fn size(&self) -> usize {
        self.bytes.len() + size_of_val(&self.slots[..]) + size_of_val(&self.rows[..])
    }

    /// Adds a copy of `row`, or fails when memory runs out.
    pub fn push(&mut self, row: &Row) -> Result<(), ValueError> {
        let separator = row.separator.filter(|_| row.slots[0].kind == Kind::Untyped);
        let slots = if separator.is_some() { &[][..] } else { &row.slots };
        check_room(self.size())?;
        (self.bytes.try_reserve(row.bytes.len()))
            .and_then(|()| self.slots.try_reserve(slots.len()))
            .and_then(|()| self.rows.try_reserve(1))
            .map_err(|_| ValueError::out_of_memory(self.size()))?;
        self.rows.push(Stored {
            bytes: self.bytes.len(),
            slots: self.slots.len(),
            line: row.line,
            columns: row.columns.clone(),
            separator,
        });
        self.bytes.extend_from_slice(&row.bytes);
        self.slots.extend_from_slice(slots);
        Ok(())
    }

    /// Copies the row at `index` into `row`. Panics if there is none.
    pub fn load(&self, index: usize, row: &mut Row) {
        let stored = &self.rows[index];
        let (bytes, slots) = match self.rows.get(index + 1) {
            Some(next) => (next.bytes, next.slots),
            None => (self.bytes.len(), self.slots.len()),
        };
        row.reset(&stored.columns, stored.line);
        row.bytes.extend_from_slice(&self.bytes[stored.bytes..bytes]);
        match stored.separator {
            Some(separator) => row.split_at_each(separator),
            None => row.slots.extend_from_slice(&self.slots[stored.slots..slots]),
        }
    }
}
