//! Printing values for people: `= value`.

use ysh_value::Value;
use ysh_value::pretty::Printer;

use crate::base::error::Result;
use crate::eval::Interp;
use crate::host::STDOUT;

impl Interp {
    /// `= value`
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
