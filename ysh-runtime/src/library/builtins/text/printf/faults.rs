//! What `printf` says of a faulty format or argument.

use bstr::ByteSlice;

use super::Printer;
use super::number::Fault;
use crate::base::error::{Result, Unwind};
use crate::eval::Interp;

/// Shows what was wrong with an argument, and returns the status that it leads to.
pub(super) fn report(interp: &mut Interp, fault: Fault, message: &str) -> i32 {
    match fault {
        Fault::Invalid => interp.report(Unwind::failure(format!("printf: {message}"))),
        Fault::OutOfRange => {
            interp.warn(format!("printf: {message}"));
            0
        }
    }
}

impl Printer<'_> {
    /// bash shows a fault at once, after the whole lines that it has made so far.
    #[cold]
    fn complain(&mut self, fault: Fault, message: &str) -> Result<()> {
        if self.prints
            && let Some(end) = self.out.rfind_byte(b'\n')
        {
            self.interp.print(&Vec::from_iter(self.out.drain(..=end)))?;
        }
        self.status |= report(self.interp, fault, message);
        Ok(())
    }

    pub(super) fn warn_of_escape(&mut self, escape: &[u8]) -> Result<()> {
        let message = match escape.first() {
            Some(b'x') => "missing hex digit for \\x",
            Some(b'u') => "missing unicode digit for \\u",
            Some(b'U') => "missing unicode digit for \\U",
            _ => return Ok(()),
        };
        self.complain(Fault::OutOfRange, message)
    }

    /// For the conversion that starts `written`, and is faulty from `rest` on. Returns whether
    /// printing goes on, with the `%` as plain text.
    pub(super) fn refuse_as_bash(&mut self, written: &[u8], rest: &[u8]) -> Result<bool> {
        let message = match rest {
            [] => format!("`%{}': missing format character", written.as_bstr()),
            [b'(', ..] => {
                let after = rest.find_byte(b')').and_then(|end| rest.get(end + 1..end + 2));
                let after = after.unwrap_or_default().as_bstr();
                let message = format!("warning: `{after}': invalid time format specification");
                self.complain(Fault::OutOfRange, &message)?;
                self.out.push(b'%');
                return Ok(true);
            }
            _ => format!("`{}': invalid format character", rest[..1].as_bstr()),
        };
        self.complain(Fault::Invalid, &message).map(|()| false)
    }

    /// Shows the faults of the conversion whose text starts at `made`, before that text.
    pub(super) fn complain_of_arguments(&mut self, made: usize) -> Result<()> {
        let text = self.out.split_off(made);
        for (fault, message) in std::mem::take(&mut self.faults) {
            self.complain(fault, &message)?;
        }
        self.out.extend(text);
        Ok(())
    }

    #[cold]
    pub(super) fn note(&mut self, fault: Fault, argument: &[u8]) {
        let text = argument.as_bstr();
        let message = match (fault, self.interp.language().is_bash(), argument) {
            (Fault::Invalid, false, _) => format!("'{text}': invalid number"),
            (Fault::OutOfRange, false, _) => format!("'{text}': the number is out of range"),
            (Fault::Invalid, true, [b'0', b'x', ..]) => format!("{text}: invalid hex number"),
            (Fault::Invalid, true, [b'0', b'0'..=b'9', ..]) => {
                format!("{text}: invalid octal number")
            }
            (Fault::Invalid, true, _) => format!("{text}: invalid number"),
            (Fault::OutOfRange, true, _) => {
                format!("warning: {text}: Numerical result out of range")
            }
        };
        self.faults.push((fault, message));
    }
}
