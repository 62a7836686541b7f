//! The status of a builtin that goes on after a bad operand.

use crate::base::error::{Reach, Result};
use crate::eval::Interp;

/// The status of a builtin that goes on to its next operand when one fails.
pub(crate) struct Tally<'a> {
    builtin: &'a str,
    pub(crate) status: i32,
}

impl<'a> Tally<'a> {
    pub(crate) fn new(builtin: &'a str) -> Self {
        Self { builtin, status: 0 }
    }

    /// Reports the failure of one operand. Anything graver is passed on.
    #[inline]
    pub(crate) fn note(&mut self, interp: &mut Interp, outcome: Result<()>) -> Result<()> {
        match outcome {
            Err(fault) if fault.reach() == Some(Reach::Command) => {
                self.status = interp.report(fault.edit(|it| it.name_builtin(self.builtin)));
                Ok(())
            }
            other => other,
        }
    }
}
