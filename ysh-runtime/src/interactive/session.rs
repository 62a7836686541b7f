//! The steps of an interactive shell's loop.

use bstr::ByteSlice;
use ysh_syntax::{Parse, ParseOptions, ast};

use super::shell::{Flow, Shell};
use crate::base::error::{Error, Reach, Result, Unwind};
use crate::base::options::Opt;
use crate::base::source::Origin;
use crate::eval::Interp;
use crate::host::STDIN;
use crate::interactive::history::file::{history_variable, write_private};
use crate::interactive::prompt::{WasAbandoned, initialise_prompts};
use crate::interactive::shell::survive;

impl Shell {
    /// Sets the options and variables of an interactive shell, and takes control of the terminal.
    pub fn become_interactive(&mut self, history_file: Option<&[u8]>) {
        let interp = &mut *self.interp;
        for option in [Opt::Interactive, Opt::History, Opt::Emacs, Opt::RedefineSource] {
            interp.set_option(option, true);
        }
        if !interp.language().started_as_ysh() {
            interp.set_option(Opt::HistExpand, true);
        }
        if let Some(path) = history_file {
            interp.set_default(history_variable(interp), path.into());
        }
        if interp.language().is_bash() {
            interp.set_option(Opt::ExpandAliases, true);
            for (name, value) in
                [("COLUMNS", "80"), ("LINES", "24"), ("HISTSIZE", "500"), ("HISTFILESIZE", "500")]
            {
                interp.set_default(name, value.into());
            }
        }
        interp.inherit_prompts();
        initialise_prompts(interp);
        interp.become_interactive();
    }

    /// Runs pending traps, tells of finished jobs and runs `PROMPT_COMMAND`.
    pub fn before_prompt(&mut self) -> Flow {
        self.session().attend_to_signals()?;
        let interp = &mut *self.interp;
        interp.report_finished_jobs();
        interp.sync_input();
        self.session().note_window_size();
        aside(&mut self.interp, super::guest::hooks::before_prompt)?;
        let mut commands = self.interp.strings_of("PROMPT_COMMAND");
        if commands.is_empty() {
            commands.extend(self.interp.env_setting("PROMPT_COMMAND"));
        }
        commands.iter().try_for_each(|code| {
            aside(&mut self.interp, |interp| interp.run_text(Origin::Label("PROMPT_COMMAND"), code))
        })
    }

    /// Whether the shell behaves exactly as bash.
    pub fn is_bash(&self) -> bool {
        self.interp.language().is_bash()
    }

    /// The options for parsing the next command.
    pub fn parse_options(&self) -> ParseOptions {
        self.interp.language().parse_options()
    }

    /// The text that replaces a command word.
    pub fn alias(&self, name: &[u8]) -> Option<Vec<u8>> {
        self.interp.alias(name)
    }

    /// The same for a typed command.
    pub fn alias_at_prompt(&self, name: &[u8]) -> Option<Vec<u8>> {
        self.interp.alias_at_prompt(name)
    }

    /// Says what a typed command that has just run may have been meant to do.
    pub fn advise(&mut self, parse: &Parse) {
        super::advice::advise(&mut self.interp, parse);
    }

    /// Runs a command. An error is reported, and the shell goes on.
    pub fn run_command(&mut self, label: &'static str, parse: &Parse) -> Flow {
        self.interp.exec.command_number +=
            usize::from(!parse.source().bytes().trim_ascii().is_empty());
        self.interp.state_of::<WasAbandoned>().0 = false;
        let result = self.interp.run_parse(&Origin::Label(label), parse);
        survive(
            &mut self.interp,
            result.map_err(|unwind| {
                unwind.edit(|error| {
                    if is_plain_failure(error, parse) {
                        error.message.clear();
                    }
                })
            }),
        )
    }

    /// Sets `$?` after Ctrl-C at the prompt.
    pub fn abandon_line(&mut self, status: i32) {
        self.interp.status = status;
        self.interp.state_of::<WasAbandoned>().0 = true;
    }

    /// Reads a line of standard input, and no further. It is empty at the end of the input, and
    /// `None` after Ctrl-C.
    pub fn read_line(&mut self) -> Flow<Option<Vec<u8>>> {
        let mut line = Vec::new();
        let result = self.interp.read_script_line(STDIN, &mut line);
        let is_interrupted = result.as_ref().is_err_and(|it| it.reach() == Some(Reach::Interrupt));
        aside(&mut self.interp, |_| result)?;
        Ok((!is_interrupted).then_some(line))
    }

    /// Whether the `count`th end of input in a row may end the shell. If not, it says why.
    pub fn accepts_end_of_input(&mut self, count: usize) -> bool {
        let interp = &mut *self.interp;
        let ignores = interp.options.has(Opt::IgnoreEof) || interp.setting("IGNOREEOF").is_some();
        if ignores && count <= interp.numeric_setting("IGNOREEOF").unwrap_or(10) {
            interp.write_to(crate::host::STDERR, b"Use \"exit\" to leave the shell.\n").ok();
            return false;
        }
        interp.may_exit()
    }

    /// Gives the terminal back, once the shell has finished.
    pub fn leave_interactive(&mut self) {
        self.interp.leave_interactive();
    }
}

/// Whether `errexit` only says that the one command entered has failed, which cut nothing short.
fn is_plain_failure(error: &Error, parse: &Parse) -> bool {
    let commands: Vec<_> = parse.root().list().iter().flat_map(|list| list.commands()).collect();
    let [only @ (ast::Command::Simple(_) | ast::Command::Pipeline(_))] = &commands[..] else {
        return false;
    };
    let span = error.location.as_ref().map(|location| location.span).or(error.span);
    error.reach == Reach::ErrExit
        && error.calls.is_empty()
        && span.is_some_and(|span| span.start == u32::from(only.range().start()))
}

/// Runs code between the user's commands, which keep their `$?`, `PIPESTATUS` and last match.
pub(super) fn aside(interp: &mut Interp, body: impl FnOnce(&mut Interp) -> Result<()>) -> Flow {
    let saved = (interp.status, interp.exec.simple_status, interp.exec.pipe_status.clone());
    let keeps_match = !interp.language().is_bash();
    let last_match = keeps_match.then(|| interp.replace_last_match(Default::default()));
    let result = body(interp);
    let flow = survive(interp, result);
    if let Some(last_match) = last_match {
        interp.replace_last_match(last_match);
    }
    (interp.status, interp.exec.simple_status, interp.exec.pipe_status) = saved;
    flow
}

/// Lets `editor`, which may have flags, change a text in a private file.
pub(crate) fn edit_in(interp: &mut Interp, editor: &[u8], text: &[u8]) -> Result<Option<Vec<u8>>> {
    let folder = interp.env_setting("TMPDIR").unwrap_or("/tmp".into());
    let unique = interp.host.random_seed().map_err(|error| Unwind::host("editor", &error))?;
    let path = [&folder[..], format!("/command-{unique:016x}.sh").as_bytes()].concat();
    write_private(interp, &path, crate::host::OpenMode::CreateNew, text)?;
    let command = [editor, b" ", &super::words::single_quoted(&path)].concat();
    let result = interp.run_text(Origin::Label("editor"), &command);
    let edited = interp.read_file(&path);
    interp.host.unlink(&path).ok();
    result?;
    let edited = edited.map_err(|error| Unwind::host(path.as_bstr(), &error))?;
    Ok((interp.status == 0).then_some(edited))
}
