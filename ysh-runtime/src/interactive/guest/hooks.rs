//! Lets set-up written for bash take part in the prompt: `PROMPT_COMMAND`, `PS1` and `bind -x`.

use bstr::ByteSlice;
use ysh_value::Str;

use super::{Definitions, existing, visit};
use crate::base::error::Result;
use crate::base::options::Opt;
use crate::base::source::Origin;
use crate::eval::Interp;
use crate::interactive::editing::run_key_command;
use crate::interactive::history::History;

/// The guest's `PS1` starts as this, which stands for the shell's own prompt. So code that puts
/// something in front of `PS1`, as a Python environment does, puts it in front of that prompt.
const OWN_PROMPT: &str = r"\{prompt}";

/// Start-up files take a `PS1` for the sign of an interactive shell.
pub(super) fn initialise(bash: &mut Interp, is_interactive: bool) {
    for name in ["PS0", "PS1", "PS2", "PROMPT_COMMAND"] {
        bash.unset_named(name.as_bytes()).ok();
    }
    if is_interactive {
        bash.set_default("PS1", OWN_PROMPT.into());
        bash.set_option(Opt::ExpandAliases, true);
    }
}

pub(crate) fn before_prompt(interp: &mut Interp) -> Result<()> {
    let commands = existing(interp).map(|bash| bash.strings_of("PROMPT_COMMAND"));
    for code in commands.unwrap_or_default() {
        let run = |bash: &mut Interp| bash.run_text(Origin::Label("PROMPT_COMMAND"), &code);
        visit(interp, Definitions::Shared, run)?;
    }
    Ok(())
}

/// What the guest makes of the prompt `own` from the variable `name`. Unless it `may_replace` that,
/// it can only add to it.
pub(crate) fn prompt(interp: &mut Interp, name: &str, own: Str, may_replace: bool) -> Result<Str> {
    let text = existing(interp).and_then(|bash| bash.named_value(name).as_str().cloned());
    let is_wanted =
        |text: &Str| text != OWN_PROMPT && (may_replace || text.contains_str(OWN_PROMPT));
    let Some(text) = text.filter(is_wanted) else { return Ok(own) };
    let mut prompt = own.clone();
    visit(interp, Definitions::Private, |bash| {
        prompt = bash.expand_prompt(&text)?.replace(OWN_PROMPT, &own).into();
        Ok(())
    })?;
    Ok(prompt)
}

/// The code sees a copy of the history, so that the guest's settings cannot cut or rewrite it.
pub(crate) fn run_key(
    interp: &mut Interp,
    code: &[u8],
    line: &mut Vec<u8>,
    point: &mut usize,
) -> Result<()> {
    let history = interp.state_of::<History>().copy();
    let run = |bash: &mut Interp| {
        *bash.state_of::<History>() = history;
        let result = run_key_command(bash, code, line, point);
        *bash.state_of::<History>() = History::default();
        result
    };
    visit(interp, Definitions::Shared, run).map(drop)
}
