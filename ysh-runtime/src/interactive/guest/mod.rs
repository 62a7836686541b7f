//! The guest: a bash inside the shell, for `source-bash` and the installed completions.
//!
//! It is a second interpreter in the same process, made when it is first needed. Its variables,
//! functions and options are its own. Exported variables, the folder and key bindings are shared.

mod environment;
pub(super) mod hooks;

use std::mem::swap;

use ysh_value::{Map, Str};

use super::Keys;
use crate::base::error::{Reach, Result, Unwind};
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::eval::commands::Target;
use crate::eval::native::{Builtin, Invocation};
use crate::host::STDIN;

struct Guest {
    interp: Box<Interp>,
    /// Its exported variables, folder, functions and aliases when it last ran.
    exports: Map<Str>,
    folder: Str,
    functions: Map<()>,
    aliases: Map<Str>,
}

/// Whether the functions and aliases that some code defines become commands of the shell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Definitions {
    Shared,
    Private,
}

/// Stands for each of the guest's functions, which it tells apart by the first word.
static FUNCTION: Builtin = Builtin::new("source-bash", call_function).foreign();

fn call_function(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    visit(interp, Definitions::Shared, |bash| bash.run_invocation(call).map(|it| bash.status = it))
}

/// The guest's interpreter, if there is one yet. It has no host, so it can only be looked at.
pub(super) fn existing(interp: &mut Interp) -> Option<&mut Interp> {
    interp.state_of::<Option<Guest>>().as_mut().map(|guest| &mut *guest.interp)
}

/// Whether a command runs a function of the guest.
pub(super) fn is_function(interp: &mut Interp, name: &[u8]) -> bool {
    matches!(interp.resolve_command(name, false), Target::Builtin(it) if it.is_from_bash())
}

/// The names of those commands.
pub(super) fn function_names(interp: &mut Interp) -> Vec<Str> {
    let guest = interp.state_of::<Option<Guest>>().as_ref();
    let mut names: Vec<_> = guest.iter().flat_map(|it| it.functions.keys().cloned()).collect();
    names.retain(|name| is_function(interp, name));
    names
}

/// Runs `body` in the guest and gives its status. An error or `exit` there ends only the body.
pub(super) fn visit(
    interp: &mut Interp,
    definitions: Definitions,
    body: impl FnOnce(&mut Interp) -> Result<()>,
) -> Result<i32> {
    interp.refuse_on_trial()?;
    interp.refuse_if_pure("cannot run bash code")?;
    let mut guest = interp.state_of::<Option<Guest>>().take().unwrap_or_else(|| {
        let is_interactive = interp.options.has(Opt::Interactive);
        Guest::new(interp, is_interactive)
    });
    let result = guest.run(interp, body);
    guest.share_definitions(interp, definitions);
    *interp.state_of::<Option<Guest>>() = Some(guest);
    interp.run_pending_traps()?;
    result
}

/// Runs `body` in a guest of its own that is not interactive, and keeps only what it exports.
pub(super) fn visit_once(
    interp: &mut Interp,
    body: impl FnOnce(&mut Interp) -> Result<()>,
) -> Result<i32> {
    let result = Guest::new(interp, false).run(interp, |bash| {
        bash.options.set(Opt::Interactive, false);
        body(bash)
    });
    interp.run_pending_traps()?;
    result
}

impl Guest {
    fn new(shell: &mut Interp, is_interactive: bool) -> Self {
        let mut interp = shell.new_guest();
        let exports = shell.lend_to(&mut interp, |bash| {
            hooks::initialise(bash, is_interactive);
            environment::exports(bash)
        });
        let folder = shell.working_directory();
        Self { interp, exports, folder, functions: Map::new(), aliases: Map::new() }
    }

    fn run(
        &mut self,
        shell: &mut Interp,
        body: impl FnOnce(&mut Interp) -> Result<()>,
    ) -> Result<i32> {
        let (given, folder) = (environment::exports(shell), shell.working_directory());
        let was_vi = shell.options.has(Opt::Vi);
        self.interp.set_option(if was_vi { Opt::Vi } else { Opt::Emacs }, true);
        self.interp.status = shell.status;
        self.interp.exec.simple_status = shell.exec.simple_status;
        self.interp.exec.pipe_status.clone_from(&shell.exec.pipe_status);
        swap(shell.state_of::<Option<Box<Keys>>>(), self.interp.state_of());
        let (result, before, after) = shell.lend_to(&mut self.interp, |bash| {
            environment::apply(bash, &self.exports, &given);
            environment::follow_folder(bash, self.folder.clone());
            follow_window(bash);
            let before = environment::exports(bash);
            let result = match body(bash) {
                Err(unwind) if unwind.reach() == Some(Reach::Budget) => Err::<_, Unwind>(unwind),
                result => Ok(bash.settle(result)),
            };
            (result, before, environment::exports(bash))
        });
        swap(shell.state_of::<Option<Box<Keys>>>(), self.interp.state_of());
        if self.interp.options.has(Opt::Vi) != was_vi {
            shell.set_option(if was_vi { Opt::Emacs } else { Opt::Vi }, true);
        }
        environment::apply(shell, &before, &after);
        environment::follow_folder(shell, folder);
        (self.exports, self.folder) = (after, shell.working_directory());
        result
    }

    /// A function never hides a builtin, as YSH's take blocks and typed arguments.
    fn share_definitions(&mut self, shell: &mut Interp, definitions: Definitions) {
        let functions: Map<()> = self
            .interp
            .shell_functions()
            .iter()
            .map(|it| (it.definition.name.clone(), ()))
            .collect();
        let aliases = self.interp.aliases.all().clone();
        for name in self.functions.keys().filter(|name| functions.get(name).is_none()) {
            if is_function(shell, name) {
                shell.commands.set_builtin(name, None);
            }
        }
        if definitions == Definitions::Shared {
            for name in functions.keys().filter(|name| self.functions.get(name).is_none()) {
                if matches!(shell.resolve_command(name, false), Target::External) {
                    shell.install_builtin(name, &FUNCTION);
                }
            }
        }
        if definitions == Definitions::Shared && shell.options.has(Opt::Interactive) {
            for name in self.aliases.keys().filter(|name| aliases.get(name).is_none()) {
                shell.aliases.remove(name);
            }
            for (name, text) in aliases.iter().filter(|it| self.aliases.get(it.0) != Some(it.1)) {
                shell.aliases.define(name.clone(), text.clone());
            }
        }
        (self.functions, self.aliases) = (functions, aliases);
    }
}

fn follow_window(bash: &mut Interp) {
    if bash.options.has(Opt::Interactive)
        && let Ok((columns @ 1.., rows)) = bash.host.terminal_size(STDIN)
    {
        for (name, size) in [("COLUMNS", columns), ("LINES", rows)] {
            bash.set_named_value(name, Str::from_int(size.into())).ok();
        }
    }
}
