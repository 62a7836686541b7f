//! The writer, which also gives the one-line form of `pp test_`. It keeps its own stack.

use std::collections::HashSet;
use std::io::Write;

use super::{Dialect, depth_limit_message};
use crate::error::reserve;
use crate::{Dict, ErrorKind, List, Map, Obj, Str, Value, ValueError, j8, limits, number, pretty};

type Result<T = ()> = std::result::Result<T, ValueError>;

/// How [`encode`] writes.
#[derive(Clone, Debug)]
pub struct EncodeOptions {
    dialect: Dialect,
    indent: usize,
    type_errors: bool,
}

impl EncodeOptions {
    /// One line with no spaces, and an error for a value that is not data.
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect, indent: 0, type_errors: true }
    }

    /// Puts each item on a line of its own, indented by this many spaces a level, unless it is zero.
    #[must_use]
    pub fn indent(self, indent: usize) -> Self {
        Self { indent, ..self }
    }

    /// With `false`, a value that is not data, such as a func, is written as `null`.
    #[must_use]
    pub fn type_errors(self, type_errors: bool) -> Self {
        Self { type_errors, ..self }
    }
}

/// Appends `value` as text, with no final newline. On an error, `out` is left as it was.
///
/// Infinities and NaN become `null`, as in JavaScript. A cycle is an error.
pub fn encode(value: &Value, options: &EncodeOptions, out: &mut Vec<u8>) -> Result {
    Writer::run(value, options, false, out)
}

/// Like JSON8, with marks for cycles and for values that are not data.
pub(crate) fn encode_for_test(value: &Value, out: &mut Vec<u8>) -> Result {
    Writer::run(value, &EncodeOptions::new(Dialect::Json8), true, out)
}

/// More than any number or bracket takes.
const ITEM_BYTES: usize = 32;
/// Containers this near the root are searched for a cycle in turn; deeper ones are in a set.
const SHALLOW: usize = 16;

enum Container {
    List(List),
    Dict(Dict),
    Obj(Obj),
}

struct Open {
    container: Container,
    cursor: usize,
}

struct Writer<'a> {
    options: &'a EncodeOptions,
    for_test: bool,
    out: &'a mut Vec<u8>,
    /// The ids of the open containers, outermost first.
    path: Vec<usize>,
    deep: Option<HashSet<usize, foldhash::fast::RandomState>>,
}

impl<'a> Writer<'a> {
    fn run(
        value: &Value,
        options: &'a EncodeOptions,
        for_test: bool,
        out: &'a mut Vec<u8>,
    ) -> Result {
        let start = out.len();
        let mut writer = Self { options, for_test, out, path: Vec::new(), deep: None };
        writer.document(value).inspect_err(|_| writer.out.truncate(start))
    }

    fn document(&mut self, value: &Value) -> Result {
        let mut stack = Vec::from_iter(self.begin(value)?);
        while let Some(open) = stack.last_mut() {
            let inner = match &open.container {
                Container::List(list) => self.items(&list.borrow(), &mut open.cursor)?,
                Container::Dict(dict) => self.entries(&dict.borrow(), &mut open.cursor)?,
                Container::Obj(obj) => self.entries(&obj.props().borrow(), &mut open.cursor)?,
            };
            if let Some(inner) = inner {
                stack.push(inner);
            } else if let Some(finished) = stack.pop() {
                stack.extend(self.end(finished)?);
            }
        }
        Ok(())
    }

    /// Writes items until one opens a container, or they end.
    fn items(&mut self, items: &[Value], cursor: &mut usize) -> Result<Option<Open>> {
        while let Some(item) = items.get(*cursor) {
            self.separate(*cursor == 0)?;
            *cursor += 1;
            if let Some(inner) = self.begin(item)? {
                return Ok(Some(inner));
            }
        }
        Ok(None)
    }

    fn entries(&mut self, map: &Map, cursor: &mut usize) -> Result<Option<Open>> {
        let mut first = *cursor == 0;
        while let Some((key, value)) = map.next_entry(cursor) {
            self.separate(std::mem::take(&mut first))?;
            self.string(key)?;
            self.out.push(b':');
            if self.options.indent > 0 {
                self.out.push(b' ');
            }
            if let Some(inner) = self.begin(value)? {
                return Ok(Some(inner));
            }
        }
        Ok(None)
    }

    #[inline(always)]
    fn separate(&mut self, first: bool) -> Result {
        reserve(self.out, ITEM_BYTES)?;
        if !first {
            self.out.push(b',');
        }
        if self.options.indent > 0 { self.new_line() } else { Ok(()) }
    }

    fn new_line(&mut self) -> Result {
        let spaces = self.options.indent.saturating_mul(self.path.len());
        reserve(self.out, spaces.saturating_add(ITEM_BYTES))?;
        self.out.push(b'\n');
        self.out.resize(self.out.len() + spaces, b' ');
        Ok(())
    }

    #[inline]
    fn string(&mut self, text: &Str) -> Result {
        reserve(self.out, text.len() + ITEM_BYTES)?;
        // Most keys fit in a word, which is checked and copied whole.
        let mut word = [0; 8];
        if text.len() < word.len() && text.copy_into(&mut word) == Some(j8::plain_run(&word, b'"'))
        {
            let closed = u64::from_le_bytes(word) | u64::from(b'"') << (8 * text.len());
            let start = self.out.len();
            self.out.push(b'"');
            self.out.extend_from_slice(&closed.to_le_bytes());
            self.out.truncate(start + text.len() + 2);
            return Ok(());
        }
        match self.options.dialect {
            Dialect::Json => j8::encode_json_string(text, self.out),
            Dialect::Json8 => j8::encode_string(text, self.out),
        }
        Ok(())
    }

    /// Writes a scalar, or the opening bracket of a container.
    #[inline(always)]
    fn begin(&mut self, value: &Value) -> Result<Option<Open>> {
        match value {
            Value::Str(text) => self.string(text)?,
            Value::Int(int) => number::write_int(*int, self.out),
            Value::Bool(true) => self.out.extend_from_slice(b"true"),
            Value::Bool(false) => self.out.extend_from_slice(b"false"),
            Value::Float(float) if self.for_test || float.is_finite() => {
                pretty::write_float(*float, self.out)
            }
            Value::Null | Value::Float(_) => self.out.extend_from_slice(b"null"),
            Value::List(list) => return self.open(Container::List(list.clone())),
            Value::Dict(dict) => return self.open(Container::Dict(dict.clone())),
            _ => return self.begin_rare(value),
        }
        Ok(None)
    }

    fn begin_rare(&mut self, value: &Value) -> Result<Option<Open>> {
        let tagged = |data: Dict| {
            Container::Dict(Dict::from_iter([
                ("type", value.type_name().into()),
                ("data", data.into()),
            ]))
        };
        match value {
            Value::BigInt(big) => drop(write!(self.out, "{big}")),
            Value::BashArray(array) => {
                let data = array
                    .borrow()
                    .iter()
                    .map(|(at, text)| (Str::from_int(at), text.clone().into()))
                    .collect();
                return self.open(tagged(data));
            }
            Value::BashAssoc(assoc) => {
                let data =
                    assoc.borrow().iter().map(|(key, text)| (key, text.clone().into())).collect();
                return self.open(tagged(data));
            }
            Value::Obj(obj) if self.for_test => return self.open(Container::Obj(obj.clone())),
            _ if self.for_test => drop(write!(self.out, "<{}>", value.type_name())),
            _ if self.options.type_errors => {
                let message = format!("Can't serialize object of type {}", value.type_name());
                return Err(ValueError::new(ErrorKind::Encode, message)
                    .with_hint("type_errors=false writes null in its place"));
            }
            _ => self.out.extend_from_slice(b"null"),
        }
        Ok(None)
    }

    fn open(&mut self, container: Container) -> Result<Option<Open>> {
        let (id, name, cycle_mark) = match &container {
            Container::List(list) => (list.id(), "List", b"[...]"),
            Container::Dict(dict) => (dict.id(), "Dict", b"{...}"),
            Container::Obj(obj) => (obj.id(), "Obj", b"(...)"),
        };
        let depth = self.path.len();
        let is_cycle = self.path[..depth.min(SHALLOW)].contains(&id)
            || (depth >= SHALLOW && !self.deep.get_or_insert_default().insert(id));
        if is_cycle && self.for_test {
            self.out.extend_from_slice(cycle_mark);
            return Ok(None);
        }
        if is_cycle {
            return Err(ValueError::new(
                ErrorKind::Encode,
                format!("Can't encode {name} {id:#x} in object cycle"),
            ));
        }
        if depth == limits::JSON_DEPTH && !self.for_test {
            return Err(ValueError::new(ErrorKind::Encode, depth_limit_message()));
        }
        self.path.push(id);
        self.out.push(cycle_mark[0]);
        Ok(Some(Open { container, cursor: 0 }))
    }

    /// Writes a closing bracket. An object's prototype is opened in its place.
    fn end(&mut self, open: Open) -> Result<Option<Open>> {
        if let (Some(id), Some(deep)) = (self.path.pop(), &mut self.deep) {
            deep.remove(&id);
        }
        if open.cursor > 0 && self.options.indent > 0 {
            self.new_line()?;
        }
        match open.container {
            Container::List(_) => self.out.push(b']'),
            Container::Dict(_) => self.out.push(b'}'),
            Container::Obj(obj) => {
                self.out.push(b')');
                if let Some(prototype) = obj.prototype() {
                    self.out.extend_from_slice(b" --> ");
                    return self.open(Container::Obj(prototype.clone()));
                }
            }
        }
        Ok(None)
    }
}
