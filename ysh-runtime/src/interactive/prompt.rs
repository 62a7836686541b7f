//! Chooses and renders the prompts.

use bstr::ByteSlice;
use ysh_value::{Str, Value};

use super::{Flow, Session};
use crate::base::error::{Reach, Result};
use crate::eval::Interp;
use crate::host::STDIN;
use crate::interactive::session::aside;

const PLAIN: &str = r"\s \w\{git}\{status}\$ ";
const COLOURED: &str = r"\s \[\e[36m\]\w\[\e[35m\]\{git}\[\e[31m\]\{status}\[\e[0m\]\$ ";

/// Whether the last line ended with Ctrl-C. That sets `$?`, but no command has failed.
#[derive(Default)]
pub(super) struct WasAbandoned(pub(super) bool);

/// The moments at which a prompt is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prompt {
    /// `renderPrompt` or `PS1`: before a command.
    First,
    /// `PS2`: before a further line of it.
    Continuation,
    /// `PS0`: after it is read and before it runs.
    Running,
}

impl Session<'_> {
    /// Whether nothing has changed the prompt that the shell shows on a terminal.
    pub fn has_usual_prompt(&mut self) -> bool {
        self.interp.setting("PS1").is_some_and(|text| text == PLAIN || text == COLOURED)
            && self.interp.named_value("renderPrompt").is_unset()
    }

    /// The text of a prompt, in which bytes 1 and 2 enclose what takes no room on the screen.
    pub fn prompt(&mut self, prompt: Prompt) -> Flow<Vec<u8>> {
        let mut text = Vec::new();
        aside(self.interp, |interp| {
            let result = render_prompt(interp, prompt);
            text = match &result {
                Ok(rendered) => rendered.to_vec(),
                Err(unwind) => match unwind.error() {
                    // The error stands in for the prompt, where it is seen and does not scroll.
                    Some(error) if error.reach != Reach::Interrupt => {
                        format!("<Runtime error: {}>", error.message).into_bytes()
                    }
                    _ => return result.map(drop),
                },
            };
            Ok(())
        })?;
        Ok(text)
    }
}

pub(super) fn initialise_prompts(interp: &mut Interp) {
    let is_ysh = interp.language().started_as_ysh();
    match interp.setting("PS1") {
        // An inherited prompt must not make one language look like the other.
        Some(prompt) if is_ysh && !prompt.contains_str("ysh") => {
            interp.set_env_setting("PS1", [b"ysh ", &prompt[..]].concat().into());
        }
        Some(_) => {}
        None if !interp.language().is_bash() && interp.host.isatty(STDIN) => {
            let is_plain = interp.setting("NO_COLOR").is_some_and(|it| !it.is_empty())
                || interp.setting("TERM").is_none_or(|it| it == "dumb");
            interp.set_default("PS1", if is_plain { PLAIN } else { COLOURED }.into());
        }
        None => interp.set_default("PS1", r"\s-\v\$ ".into()),
    }
    interp.set_default("PS2", "> ".into());
}

fn render_prompt(interp: &mut Interp, prompt: Prompt) -> Result<Str> {
    let name = match prompt {
        Prompt::First => "PS1",
        Prompt::Continuation => "PS2",
        Prompt::Running => "PS0",
    };
    let hook = interp.named_value("renderPrompt");
    let has_hook = prompt == Prompt::First && hook.type_name() == "Func";
    let own = if has_hook {
        call_hook(interp, &hook)?
    } else {
        let status = interp.status;
        let text = interp.setting(name).unwrap_or_default();
        let text = interp.expand_prompt(&text)?;
        with_facts(interp, text, status)
    };
    super::guest::hooks::prompt(interp, name, own, !has_hook)
}

fn call_hook(interp: &mut Interp, hook: &Value) -> Result<Str> {
    let (io, status) = (interp.var(b"io"), interp.status);
    let io = interp.lookup(io)?;
    Ok(match &interp.call(hook, &[io])? {
        Value::Str(text) => with_facts(interp, text.clone(), status),
        other => {
            let kind = other.type_name();
            format!("<Error: renderPrompt() should return Str, got {kind}> ").as_str().into()
        }
    })
}

/// Fills in `\{git}` and `\{status}`. That comes last, so a branch called `$(x)` stays a name.
fn with_facts(interp: &mut Interp, prompt: Str, status: i32) -> Str {
    if interp.language().is_bash() {
        return prompt;
    }
    let has_failed = status != 0 && !interp.state_of::<WasAbandoned>().0;
    let status = if has_failed { format!(" [{status}]") } else { String::new() };
    let prompt = prompt.replace(r"\{status}", status);
    let branch =
        prompt.contains_str(r"\{git}").then(|| super::repository::branch(interp)).flatten();
    prompt.replace(r"\{git}", branch.map(|name| format!(" ({name})")).unwrap_or_default()).into()
}
