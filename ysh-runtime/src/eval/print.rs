//! Printing values for people: `= value`.

use ysh_value::Value;
use ysh_value::pretty::Printer;
use ysh_value::table::{Columns, Format, Row, Writer};

use crate::base::error::Result;
use crate::eval::Interp;
use crate::host::STDOUT;

impl Interp {
    /// `= value`. At the prompt, a List of Dicts is a table.
    pub(super) fn print_result(&mut self, value: &Value) -> Result<()> {
        if self.is_typed_ysh()
            && let Ok((columns, _)) = self.host.terminal_size(STDOUT)
            && let Some(table) = as_table(value, if columns == 0 { 80 } else { columns.into() })
        {
            return self.print(&table);
        }
        self.print_value(value)
    }

    /// Prints a value as `=` does.
    pub(crate) fn print_value(&mut self, value: &Value) -> Result<()> {
        let mut out = Vec::new();
        self.printer().print(value, &mut out)?;
        out.push(b'\n');
        self.print(&out)
    }

    /// A printer that suits standard output.
    fn printer(&mut self) -> Printer {
        if !self.host.isatty(STDOUT) {
            return Printer::new();
        }
        let is_plain = self.env_setting("NO_COLOR").is_some_and(|it| !it.is_empty())
            || self.env_setting("TERM").is_some_and(|it| it == "dumb");
        let printer = Printer::new().color(!is_plain);
        match self.host.terminal_size(STDOUT) {
            Ok((columns @ 1.., _)) => printer.width(columns.into()),
            _ => printer,
        }
    }
}

/// The aligned text of a List of Dicts, unless one is empty or has a cell that a table cannot hold.
fn as_table(value: &Value, width: usize) -> Option<Vec<u8>> {
    let Value::List(list) = value else { return None };
    let (mut writer, mut row, mut out) =
        (Writer::new(Format::Text).window(width), Row::new(), Vec::new());
    for item in list.borrow().iter() {
        let Value::Dict(dict) = item else { return None };
        let cells = Some(dict.borrow()).filter(|cells| !cells.is_empty())?;
        row.reset(&Columns::new(cells.keys()).ok()?, 0);
        cells.values().try_for_each(|cell| row.push(cell)).ok()?;
        writer.write(&row, &mut out).ok()?;
    }
    writer.finish(&mut out).ok()?;
    Some(out).filter(|out| !out.is_empty())
}
