//! The menu of a `select` loop.

use std::io::Write;

use bstr::ByteSlice;
use ysh_value::{Str, Value};

use crate::base::error::Result;
use crate::eval::Interp;
use crate::eval::native::Invocation;
use crate::host::STDERR;

const TAB: usize = 8;

impl Interp {
    /// Asks for one of `items`. An answer that names none is empty, and the end of input is `None`.
    pub(crate) fn select(&mut self, items: &Value, mut is_shown: bool) -> Result<Option<Str>> {
        let items = items.as_list().map(|list| list.borrow().clone()).unwrap_or_default();
        let items: Vec<Str> = items.iter().filter_map(Value::as_str).cloned().collect();
        if items.is_empty() {
            self.status = 0;
            return Ok(None);
        }
        loop {
            let columns = self.setting("COLUMNS").and_then(|text| number(&text)).unwrap_or(80);
            let mut prompt = if is_shown { Vec::new() } else { menu(&items, columns) };
            prompt.extend_from_slice(&self.setting("PS3").unwrap_or_else(|| "#? ".into()));
            self.write_to(STDERR, &prompt)?;
            let Some(line) = self.read_reply()? else {
                self.print(b"\n")?;
                self.status = 1;
                return Ok(None);
            };
            if !line.is_empty() {
                let chosen = number(&line).and_then(|nth| items.get(nth.checked_sub(1)?));
                return Ok(Some(chosen.cloned().unwrap_or_default()));
            }
            is_shown = false;
        }
    }

    /// Sets `REPLY` as a bare `read` does, with its backslashes and `TMOUT`.
    fn read_reply(&mut self) -> Result<Option<Str>> {
        let Some(read) = self.library.builtin(b"read") else { return Ok(None) };
        let status = (read.run)(self, &Invocation { argv: &["read".into()], typed: None })?;
        Ok((status == 0).then(|| self.setting("REPLY").unwrap_or_default()))
    }
}

fn number(text: &[u8]) -> Option<usize> {
    text.trim_ascii().to_str().ok()?.parse().ok()
}

/// The items in columns, numbered downwards. A menu that would fit on one line is one column.
fn menu(items: &[Str], line_width: usize) -> Vec<u8> {
    let digits = |number: usize| number.to_string().len();
    let longest = items.iter().map(|item| item.chars().count()).max().unwrap_or(0);
    let column_width = longest + digits(items.len()) + 4;
    let rows = match items.len().div_ceil((line_width / column_width).max(1)) {
        1 => items.len(),
        rows => rows,
    };
    let mut out = Vec::new();
    for row in 0..rows {
        let mut at = 0;
        for (column, index) in (row..items.len()).step_by(rows).enumerate() {
            let start = column * column_width;
            while at < start {
                let fits_tab = start / TAB > at / TAB;
                out.push(if fits_tab { b'\t' } else { b' ' });
                at += if fits_tab { TAB - at % TAB } else { 1 };
            }
            let width = digits(if column == 0 { rows } else { items.len() });
            let _ = write!(out, "{:width$}) ", index + 1);
            out.extend_from_slice(&items[index]);
            at += width + 2 + items[index].chars().count();
        }
        out.push(b'\n');
    }
    out
}
