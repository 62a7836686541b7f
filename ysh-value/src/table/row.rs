//! `Row`, and the `Columns` that name its cells.

use std::rc::Rc;

use super::Cell;
use super::cell::short_int;
use crate::error::{excerpt, reserve};
use crate::json::{self, Dialect, EncodeOptions};
use crate::{Dict, ErrorKind, Map, Str, Value, ValueError, limits, ops};

/// Distinct names in order. A clone shares them.
#[derive(Clone, Debug, Default)]
pub struct Columns(Rc<Names>);

#[derive(Debug, Default)]
struct Names {
    list: Vec<Str>,
    positions: Map<usize>,
}

impl Columns {
    /// Fails if a name is repeated, or there are more than [`limits::TABLE_COLUMNS`].
    pub fn new(names: impl IntoIterator<Item: Into<Str>>) -> Result<Self, ValueError> {
        let mut all = Names::default();
        for name in names {
            let (name, at): (Str, _) = (name.into(), all.list.len());
            if at == limits::TABLE_COLUMNS {
                return Err(too_many_columns());
            }
            if let Some(first) = all.positions.insert(name.clone(), at) {
                let (first, second, name) = (first + 1, at + 1, excerpt(&name));
                let message =
                    format!("the name {name} is repeated, in columns {first} and {second}");
                return Err(ValueError::new(ErrorKind::Value, message));
            }
            all.list.push(name);
        }
        Ok(Self(Rc::new(all)))
    }

    /// The names.
    #[inline]
    pub fn names(&self) -> &[Str] {
        &self.0.list
    }

    /// Where the column called `name` is.
    pub fn position(&self, name: &Str) -> Option<usize> {
        self.0.positions.get(name).copied()
    }

    /// Whether one is a clone of the other. A reader gives clones for as long as its rows have the
    /// same names, so positions need looking up again only when this is false.
    #[inline]
    pub fn ptr_eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

pub(super) fn too_many_columns() -> ValueError {
    let message = format!("too many columns: the limit is {}", limits::TABLE_COLUMNS);
    ValueError::new(ErrorKind::Limit, message)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// From CSV: the text decides, when somebody asks.
    Untyped,
    Null,
    Bool,
    Number,
    Str,
    Nested,
}

/// A cell's place in the bytes of its row, and its kind. Its text is always [`Cell::text`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    pub(super) start: u32,
    pub(super) end: u32,
    pub(super) kind: Kind,
}

/// The cells of one row. One `Row` is meant to be filled again and again.
#[derive(Clone, Debug, Default)]
pub struct Row {
    pub(super) columns: Columns,
    pub(super) bytes: Vec<u8>,
    pub(super) slots: Vec<Slot>,
    pub(super) line: u64,
    /// Set if `bytes` is the cells with this between them, and none needs quotes.
    pub(super) separator: Option<u8>,
}

impl Row {
    /// A row with no columns.
    pub fn new() -> Self {
        Self::default()
    }

    /// Empties the row, for cells to be pushed in the order of `columns`. Errors will name `line`.
    #[inline]
    pub fn reset(&mut self, columns: &Columns, line: u64) {
        self.clear();
        self.set_columns(columns);
        self.line = line;
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.bytes.clear();
        self.slots.clear();
        self.separator = None;
    }

    #[inline]
    pub(super) fn set_columns(&mut self, columns: &Columns) {
        if !self.columns.ptr_eq(columns) {
            self.columns = columns.clone();
        }
    }

    /// The names of the cells.
    #[inline]
    pub fn columns(&self) -> &Columns {
        &self.columns
    }

    /// The line of the input that the row starts on, from 1.
    #[inline]
    pub fn line(&self) -> u64 {
        self.line
    }

    /// The cell at `index`, or null past the last.
    #[inline]
    pub fn get(&self, index: usize) -> Cell<'_> {
        let Some(slot) = self.slots.get(index) else { return Cell::Null };
        let text = self.text_of(slot);
        match slot.kind {
            Kind::Untyped => Cell::untyped(text),
            Kind::Null => Cell::Null,
            Kind::Bool => Cell::Bool(text == b"true"),
            Kind::Number => Cell::Number(text),
            Kind::Str => Cell::Str(text),
            Kind::Nested => Cell::Nested(text),
        }
    }

    /// The value of the cell at `index`: see [`Cell::to_value`].
    #[inline]
    pub fn value(&self, index: usize) -> Result<Value, ValueError> {
        if let Some(slot @ Slot { kind: Kind::Untyped, .. }) = self.slots.get(index)
            && let Some(int) = short_int(self.text_of(slot))
        {
            return Ok(Value::Int(int));
        }
        self.get(index).to_value()
    }

    /// The whole row as a new dict.
    pub fn to_dict(&self) -> Result<Dict, ValueError> {
        let mut map = Map::with_capacity(self.columns.names().len());
        for (index, name) in self.columns.names().iter().enumerate() {
            map.push_distinct(name.clone(), self.value(index)?);
        }
        Ok(map.into())
    }

    /// Adds a copy of the cell at `index` of another row, or a null if there is none.
    #[inline]
    pub fn push_from(&mut self, other: &Self, index: Option<usize>) {
        match index.and_then(|index| other.slots.get(index)) {
            Some(slot) => self.push_text(slot.kind, other.text_of(slot)),
            None => self.push_text(Kind::Null, b""),
        }
    }

    /// Adds a value as a cell. It fails for one that is not data, such as a func, or that takes the
    /// row past [`limits::TABLE_ROW_BYTES`].
    pub fn push(&mut self, value: &Value) -> Result<(), ValueError> {
        let start = self.bytes.len();
        let kind = self.append(value).inspect_err(|_| self.bytes.truncate(start))?;
        self.end_cell(kind, start);
        Ok(())
    }

    fn append(&mut self, value: &Value) -> Result<Kind, ValueError> {
        reserve(&mut self.bytes, value.as_str().map_or(0, Str::len))?;
        let kind = match value {
            Value::Null | Value::Unset => return Ok(Kind::Null),
            Value::Bool(_) => Kind::Bool,
            Value::Int(_) | Value::BigInt(_) | Value::Float(_) => Kind::Number,
            Value::Str(_) => Kind::Str,
            Value::List(_) | Value::Dict(_) => Kind::Nested,
            _ => {
                let message = format!("a cell cannot hold a value of type {}", value.type_name());
                return Err(ValueError::new(ErrorKind::Encode, message));
            }
        };
        match kind {
            Kind::Nested => {
                json::encode(value, &EncodeOptions::new(Dialect::Json8), &mut self.bytes)?
            }
            _ => ops::stringify(value, &mut self.bytes)?,
        }
        if self.bytes.len() > limits::TABLE_ROW_BYTES { Err(too_long()) } else { Ok(kind) }
    }

    #[inline]
    pub(super) fn push_text(&mut self, kind: Kind, text: &[u8]) {
        let start = self.bytes.len();
        self.bytes.extend_from_slice(text);
        self.end_cell(kind, start);
    }

    /// Makes a cell of the bytes from `start` on.
    #[inline]
    pub(super) fn end_cell(&mut self, kind: Kind, start: usize) {
        self.separator = None;
        self.slots.push(Slot { start: start as u32, end: self.bytes.len() as u32, kind });
    }

    /// Makes cells of `bytes`, which has no quotes, eight bytes at a time.
    #[inline]
    pub(super) fn split_at_each(&mut self, separator: u8) {
        const LOW: u64 = u64::from_ne_bytes([0x7f; 8]);
        let (slots, mut start) = (&mut self.slots, 0);
        let mut cut = |end: usize| {
            slots.push(Slot { start, end: end as u32, kind: Kind::Untyped });
            start = end as u32 + 1;
        };
        let (words, tail) = self.bytes.as_chunks::<8>();
        for (index, word) in words.iter().enumerate() {
            let word = u64::from_le_bytes(*word) ^ u64::from_ne_bytes([separator; 8]);
            let mut found = !(((word & LOW) + LOW) | word | LOW);
            while found != 0 {
                cut(8 * index + found.trailing_zeros() as usize / 8);
                found &= found - 1;
            }
        }
        for (at, &byte) in (8 * words.len()..).zip(tail) {
            if byte == separator {
                cut(at);
            }
        }
        cut(self.bytes.len());
        self.separator = Some(separator);
    }

    #[inline]
    pub(super) fn text_of(&self, slot: &Slot) -> &[u8] {
        &self.bytes[slot.start as usize..slot.end as usize]
    }

    /// [`Cell::text`] without a look at the type.
    #[inline]
    pub(super) fn text(&self, index: usize) -> &[u8] {
        self.slots.get(index).map_or(b"", |slot| self.text_of(slot))
    }

    pub(super) fn texts(&self) -> impl Iterator<Item = &[u8]> {
        self.slots.iter().map(|slot| self.text_of(slot))
    }
}

pub(super) fn too_long() -> ValueError {
    let message =
        format!("the row is too long: the limit is {} MiB", limits::TABLE_ROW_BYTES >> 20);
    ValueError::new(ErrorKind::Limit, message)
}
