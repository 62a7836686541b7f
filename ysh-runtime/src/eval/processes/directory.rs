//! The working directory, and the variables that follow it.

use ysh_value::Str;

use crate::base::error::{Result, Unwind};
use crate::eval::Interp;
use crate::state::directories::Links;

impl Interp {
    /// The working directory, with the symbolic links by which it was reached.
    pub(crate) fn working_directory(&mut self) -> Str {
        // A trial would be given up if it reached for the host.
        self.directories.known().unwrap_or_else(|| self.directories.current(&mut *self.host))
    }

    /// The working directory, then the rest of the stack.
    pub(crate) fn directory_stack(&mut self) -> Vec<Str> {
        [&[self.working_directory()][..], self.directories.stack()].concat()
    }

    /// Changes the working directory, `PWD` and `OLDPWD`.
    pub(crate) fn change_directory(&mut self, path: &Str, is_physical: bool) -> Result<()> {
        let assigned = self.language().is_bash().then(|| self.env_setting("PWD")).flatten();
        let old = assigned.unwrap_or_else(|| self.working_directory());
        self.enter_directory(path, is_physical)?;
        self.set_shell_variable("OLDPWD", old.into())?;
        self.export_shell_variable("OLDPWD");
        Ok(())
    }

    /// Changes the working directory and `PWD`.
    pub(crate) fn enter_directory(&mut self, path: &Str, is_physical: bool) -> Result<()> {
        let links = match self.language() {
            _ if is_physical => Links::Resolved,
            language if language.is_bash() && language.is_posix() => Links::KeptStrictly,
            _ => Links::Kept,
        };
        let entered = self.directories.enter(&mut *self.host, path, links);
        self.set_shell_variable("PWD", entered.map_err(|error| Unwind::host(path, &error))?.into())
    }
}
