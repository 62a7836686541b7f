//! Tilde expansion: `~`, `~user`, `~+`, `~-` and `~1`.

use ysh_value::Str;

use crate::base::error::{Result, Unwind};
use crate::base::integers::plain_decimal;
use crate::base::options::Opt;
use crate::eval::Interp;

impl Interp {
    /// The folder that `~name` stands for.
    pub(in crate::eval) fn expand_tilde(&mut self, name: &[u8]) -> Option<Str> {
        let (from_bottom, digits) = match name {
            [] if let Some(home) = self.env_setting("HOME") => return Some(home),
            [] => return Some(self.host.user(None).ok()?.home.into()),
            b"+" => return self.string_variable(b"PWD"),
            b"-" => return self.string_variable(b"OLDPWD"),
            [b'-', digits @ ..] => (true, digits),
            [b'+', digits @ ..] | digits => (false, digits),
        };
        let Some(number @ 0..) = plain_decimal(digits) else {
            return Some(self.host.user(Some(name)).ok()?.home.into());
        };
        let (mut stack, skipped) = (self.directory_stack().into_iter(), number.try_into().ok()?);
        if from_bottom { stack.nth_back(skipped) } else { stack.nth(skipped) }
    }

    /// The text of `~name`, which stays as it is if it names nothing.
    pub(super) fn tilde_text(&mut self, name: &[u8]) -> Result<Str> {
        match self.expand_tilde(name) {
            Some(folder) => Ok(folder),
            None if self.options.has(Opt::StrictTilde) => {
                let message = format!("'~{}' names no folder (strict_tilde)", Str::from(name));
                Err(Unwind::fatal(message))
            }
            None => Ok(Str::concat(&[b"~", name])?),
        }
    }

    /// The value of a variable, if it is a string.
    pub(super) fn string_variable(&mut self, name: &[u8]) -> Option<Str> {
        let var = self.var(name);
        self.get_var(var).ok()?.as_str().cloned()
    }
}
