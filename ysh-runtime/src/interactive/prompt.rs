//! Chooses and renders the prompts.

use bstr::ByteSlice;
use ysh_value::{Str, Value};

use super::{Flow, Session};
use crate::base::error::{Reach, Result};
use crate::eval::Interp;
use crate::host::STDIN;
use crate::interactive::session::aside;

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
        None if is_ysh && interp.host.isatty(STDIN) => {
            interp.set_default("PS1", r"\s \w\$ ".into())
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
    if prompt == Prompt::First && hook.type_name() == "Func" {
        let io = interp.var(b"io");
        let io = interp.lookup(io)?;
        return Ok(match &interp.call(&hook, &[io])? {
            Value::Str(text) => text.clone(),
            other => {
                let kind = other.type_name();
                format!("<Error: renderPrompt() should return Str, got {kind}> ").as_str().into()
            }
        });
    }
    interp.setting(name).map_or(Ok(Str::new()), |text| interp.expand_prompt(&text))
}
