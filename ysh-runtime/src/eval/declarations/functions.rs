//! `declare -f` and its kin: the attributes and the text of shell functions.

use ysh_value::Str;

use super::Request;
use crate::base::error::{Result, Unwind};
use crate::base::function_text;
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::eval::callable::ShellFunction;
use crate::eval::native::Tally;
use crate::eval::native::flags::Flags;
use crate::state::store::Attrs;

const OF_FUNCTIONS: Attrs = Attrs::READONLY.union(Attrs::EXPORTED).union(Attrs::TRACED);

impl Interp {
    pub(super) fn declare_functions(
        &mut self,
        request: &Request,
        flags: &Flags<'_>,
        names: &[Str],
        tally: &mut Tally<'_>,
    ) -> Result<()> {
        if self.language().is_bash()
            && request.declarer.makes_locals()
            && let Some(letter) = "aAin".chars().find(|&it| flags.has(it))
        {
            return Err(Unwind::failure(format!("-{letter}: invalid option")));
        }
        if names.is_empty() {
            return self.list_functions(request.gives, flags.has('F'));
        }
        let changes = (request.gives | request.takes).intersects(OF_FUNCTIONS) && !flags.has('p');
        for name in names {
            match self.shell_function(name) {
                Some(function) if changes => {
                    let outcome = self.change_function(&function, request);
                    tally.note(self, outcome)?;
                }
                Some(function) => self.print(&self.function_listing(&function, flags))?,
                None if name.contains(&b'=') => {
                    return Err(Unwind::failure("cannot use -f to make functions")
                        .worded("cannot use `-f' to make functions"));
                }
                None if flags.has('p') || !request.declarer.makes_locals() => {
                    let reason = if request.declarer.makes_locals() {
                        "not found"
                    } else {
                        "not a function"
                    };
                    let refusal = Unwind::failure(format!("{name}: not a function"));
                    tally.note(self, Err(refusal.worded(format!("{name}: {reason}"))))?;
                }
                None => tally.status = 1,
            }
        }
        Ok(())
    }

    fn change_function(&mut self, function: &ShellFunction, request: &Request) -> Result<()> {
        let old = function.attrs.get();
        if (old & request.takes).contains(Attrs::READONLY) {
            return Err(Unwind::failure(format!(
                "{}: readonly function",
                function.definition.name
            )));
        }
        function.attrs.set((old | (request.gives & OF_FUNCTIONS)) - request.takes);
        if request.gives.contains(Attrs::EXPORTED) {
            self.note_exported_function();
        }
        Ok(())
    }

    /// The functions, as `set` lists them after the variables.
    pub(crate) fn list_definitions(&mut self) -> Result<()> {
        if self.language().is_posix() {
            return Ok(());
        }
        if !self.language().is_bash() {
            return self.list_functions(Attrs::empty(), false);
        }
        let functions = self.shell_functions();
        self.print(&Vec::from_iter(functions.iter().flat_map(|it| self.function_text(it))))
    }

    /// Lists the functions that have any of `attrs`, or all of them.
    fn list_functions(&mut self, attrs: Attrs, names_only: bool) -> Result<()> {
        let mut functions = self.shell_functions();
        functions.retain(|function| attrs.is_empty() || function.attrs.get().intersects(attrs));
        let mut out = Vec::new();
        for function in functions {
            if !names_only {
                out.extend(self.function_text(&function));
            }
            if names_only || !function.attrs.get().is_empty() {
                out.extend(declaration(&function));
            }
        }
        self.print(&out)
    }

    fn function_listing(&self, function: &ShellFunction, flags: &Flags<'_>) -> Vec<u8> {
        match (flags.has('F'), flags.has('p')) {
            (true, true) => declaration(function),
            (true, false) if self.options.has(Opt::ExtDebug) => {
                let at = &function.definition.location;
                let file = at.source.file().map_or(&b"main"[..], |file| file);
                [
                    &function.definition.name[..],
                    format!(" {} ", at.shell_line()).as_bytes(),
                    file,
                    b"\n",
                ]
                .concat()
            }
            (true, false) => [&function.definition.name[..], b"\n"].concat(),
            (false, true) if !function.attrs.get().is_empty() => {
                [self.function_text(function), declaration(function)].concat()
            }
            (false, _) => self.function_text(function),
        }
    }

    /// The definition in bash's layout, which scripts pick apart, or in YSH as it was written.
    pub(crate) fn function_text(&self, function: &ShellFunction) -> Vec<u8> {
        let source = &function.definition.location.source;
        match function.definition.syntax.body().filter(|_| !self.language().is_ysh()) {
            Some(body) => function_text::definition(
                &function.definition.name,
                &body,
                &source.text,
                self.language(),
            ),
            None => [source.slice(function.definition.location.span), b"\n"].concat(),
        }
    }
}

fn declaration(function: &ShellFunction) -> Vec<u8> {
    let letters: String = function.attrs.get().letters().collect();
    [format!("declare -f{letters} ").as_bytes(), &function.definition.name, b"\n"].concat()
}
