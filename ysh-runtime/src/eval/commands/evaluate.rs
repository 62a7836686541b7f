//! The `eval` builtin's way to run a string.

use ysh_value::Str;

use crate::base::error::{Reach, Result};
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::eval::vm::CallKind;

impl Interp {
    /// Runs a string as `eval` does, and gives its status.
    pub(crate) fn evaluate(&mut self, text: &Str) -> Result<i32> {
        let site = self.exec.command;
        let result = self.in_call(CallKind::Eval, &"eval".into(), |it| {
            it.run_text(it.evaluated("eval arg"), text)
        });
        self.exec.command = site;
        self.contain(result.map(|()| self.status))
    }

    /// An error in evaluated or sourced code ends that code, and fails the command that ran it.
    /// The errors that `errexit` and `nounset` exist to stop a script for go further.
    pub(crate) fn contain(&mut self, result: Result<i32>) -> Result<i32> {
        let stops = self.options.has(Opt::ErrExit) && self.exec.condition_depth == 0
            || self.options.has(Opt::NoUnset)
            || self.language().is_bash();
        result.map_err(|unwind| {
            unwind.edit(|error| {
                error.has_left_eval = true;
                let ends_script = matches!(error.reach, Reach::Script | Reach::Mistake);
                if error.reach == Reach::Syntax || ends_script && !stops {
                    error.reach = Reach::Command;
                }
            })
        })
    }
}
