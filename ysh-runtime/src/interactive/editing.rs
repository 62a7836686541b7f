//! What the line editor needs from the shell, at a prompt or in `read -e`.

use std::time::Duration;

use ysh_syntax::{CommandReader, LineSource, ParseOptions, TextLines};
use ysh_value::Str;

use super::Action;
use super::session::{aside, edit_in};
use super::shell::{Exit, Flow, Shell, with_home};
use crate::base::error::{Cause, Result};
use crate::base::options::Opt;
use crate::base::source::Origin;
use crate::eval::Interp;
use crate::host::{ErrorKind, STDIN};
use crate::library::builtins::process::read::OwnEditor;

const READLINE_VARIABLES: [&str; 2] = ["READLINE_LINE", "READLINE_POINT"];

/// What a person did at a prompt.
pub enum Entered {
    /// One or more lines, each with its newline.
    Text(Vec<u8>),
    /// Ctrl-C
    Interrupt,
    /// Ctrl-D, or the terminal has gone.
    End,
}

/// Edits a text after a prompt, or gives `None` if there is no terminal for that.
pub type LineEditor = fn(Session<'_>, &[u8], &[u8]) -> Flow<Option<Entered>>;

/// The shell while a line is edited.
pub struct Session<'a> {
    pub(super) interp: &'a mut Interp,
}

impl Shell {
    /// Lends the shell to the line editor.
    pub fn session(&mut self) -> Session<'_> {
        Session { interp: &mut self.interp }
    }

    /// Makes `read -e` use this editor, which sees bindings and history as the host's could not.
    pub fn set_line_editor(&mut self, edit: LineEditor) {
        self.interp.state_of::<OwnEditor>().0 =
            Some(std::rc::Rc::new(move |interp, prompt, text| {
                let entered = edit(Session { interp }, prompt, text);
                Ok(match entered.map_err(|Exit(status)| Cause::Exit(status))? {
                    Some(Entered::Text(mut line)) => {
                        line.pop();
                        Ok(Some(line))
                    }
                    Some(Entered::End) => Ok(None),
                    Some(Entered::Interrupt) => Err(ErrorKind::Interrupted.into()),
                    None => Err(ErrorKind::InvalidArgument.into()),
                })
            }));
    }
}

/// Notes whether the parser asks for a line after the last.
struct Probe<'a> {
    lines: TextLines<&'a [u8]>,
    wants_more: bool,
}

impl LineSource for Probe<'_> {
    fn read_line(&mut self, buffer: &mut Vec<u8>, continued: bool) {
        self.wants_more |= continued && self.lines.rest().is_empty();
        self.lines.read_line(buffer, continued);
    }
}

impl Session<'_> {
    /// Whether the option of this name is on.
    pub fn has_option(&self, name: &str) -> bool {
        Opt::named(name.as_bytes()).is_some_and(|option| self.interp.options.has(option))
    }

    /// Does what `set -o vi` or `set -o emacs` does.
    pub fn set_editing_mode(&mut self, is_vi: bool) {
        self.interp.set_option(if is_vi { Opt::Vi } else { Opt::Emacs }, true);
    }

    /// A setting such as `TERM`: a variable or, in YSH, an entry of `ENV`.
    pub fn setting(&mut self, name: &str) -> Option<Vec<u8>> {
        self.interp.setting(name).map(|value| value.to_vec())
    }

    /// `$?`
    pub fn status(&self) -> i32 {
        self.interp.status
    }

    /// The options for parsing the next command.
    pub fn parse_options(&self) -> ParseOptions {
        self.interp.language().parse_options()
    }

    /// Whether these lines stop in the middle of a command, with no mistake before that.
    pub fn is_unfinished(&self, text: &[u8]) -> bool {
        let mut probe = Probe { lines: TextLines::new(text), wants_more: false };
        let (mut reader, aliases) =
            (CommandReader::new(1), |name: &[u8]| self.interp.alias_at_prompt(name));
        while (reader.next(&mut probe, self.parse_options(), &aliases))
            .is_some_and(|parse| parse.diagnostics().is_empty())
        {}
        probe.wants_more
    }

    /// The terminal's columns and rows. With `checkwinsize`, `COLUMNS` and `LINES` follow them.
    pub fn note_window_size(&mut self) -> Option<(u16, u16)> {
        let interp = &mut *self.interp;
        let (columns, rows) = interp.host.terminal_size(STDIN).ok().filter(|size| size.0 > 0)?;
        if interp.options.has(Opt::CheckWinSize) && !interp.language().started_as_ysh() {
            for (name, size) in [("COLUMNS", columns), ("LINES", rows)] {
                // A variable that was made read-only is meant to keep its value.
                interp.set_named_value(name, Str::from_int(size.into())).ok();
            }
        }
        Some((columns, rows))
    }

    /// Runs the traps of the signals that have arrived, and gives the notices of `set -b`.
    pub fn attend_to_signals(&mut self) -> Flow {
        aside(self.interp, Interp::run_pending_traps)?;
        if self.interp.options.has(Opt::Notify) {
            self.interp.report_finished_jobs();
        }
        Ok(())
    }

    /// How long the shell waits at a prompt before it ends: `TMOUT`.
    pub fn patience(&mut self) -> Option<Duration> {
        let seconds = self.interp.numeric_setting("TMOUT").filter(|&seconds| seconds > 0)?;
        Some(Duration::from_secs(seconds as u64))
    }

    /// Runs the command of `bind -x`, which may change the line and the cursor's place in it,
    /// counted in characters.
    pub fn run_key(&mut self, action: &Action, line: &mut Vec<u8>, point: &mut usize) -> Flow {
        aside(self.interp, |interp| match action {
            Action::Command(code) => run_key_command(interp, code, line, point),
            Action::BashCommand(code) => super::guest::hooks::run_key(interp, code, line, point),
            _ => Ok(()),
        })
    }

    /// A line with its variables and commands expanded, or `None` after an error.
    pub fn expand_line(&mut self, line: &[u8]) -> Flow<Option<Vec<u8>>> {
        let mut expanded = None;
        aside(self.interp, |interp| {
            expanded = Some(bstr::join(" ", interp.expand_word_list(line)?));
            Ok(())
        })?;
        Ok(expanded)
    }

    /// A text after the user's editor has changed it, or `None` if that failed.
    pub fn edit_externally(&mut self, text: &[u8]) -> Flow<Option<Vec<u8>>> {
        let mut edited = None;
        aside(self.interp, |interp| {
            let editor = interp.setting("VISUAL").or_else(|| interp.setting("EDITOR"));
            edited = edit_in(interp, editor.as_deref().unwrap_or(b"vi"), text)?;
            Ok(())
        })?;
        Ok(edited)
    }

    /// Whether a command of this name would be found.
    pub fn is_command(&mut self, name: &[u8]) -> bool {
        let interp = &mut *self.interp;
        if name.contains(&b'/') {
            let path = with_home(interp, name);
            return interp.host.access(&path, crate::host::Access::Execute).is_ok();
        }
        interp.alias_at_prompt(name).is_some()
            || !matches!(
                interp.resolve_command(name, true),
                crate::eval::commands::Target::External
            )
            || interp.first_in_path(name, false).is_some()
    }
}

pub(super) fn run_key_command(
    interp: &mut Interp,
    code: &[u8],
    line: &mut Vec<u8>,
    point: &mut usize,
) -> Result<()> {
    interp.set_named_value(READLINE_VARIABLES[0], &line[..])?;
    interp.set_named_value(READLINE_VARIABLES[1], point.to_string().as_str())?;
    let result = interp.run_text(Origin::Label("bind -x"), code);
    *line = interp.setting(READLINE_VARIABLES[0]).unwrap_or_default().to_vec();
    *point = interp.numeric_setting(READLINE_VARIABLES[1]).unwrap_or(usize::MAX);
    for name in READLINE_VARIABLES {
        interp.unset_named(name.as_bytes())?;
    }
    result
}
