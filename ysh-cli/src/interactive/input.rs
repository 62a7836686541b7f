//! Gives the parser the lines that a person enters, each after its prompt.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use bstr::ByteSlice;
use ysh_runtime::internal::{Entered, Exit, Flow, Prompt, Shell};
use ysh_syntax::LineSource;

use crate::editor::{self, Editor};
use crate::{console, render};

/// Why a command's lines ended early.
pub(super) enum Stop {
    EndOfInput,
    /// Ctrl-C
    Interrupted,
    /// History expansion failed, or its result is only to be shown.
    Withdrawn,
    /// Code that ran at the prompt called `exit`.
    Exit(Exit),
}

pub(super) struct Input {
    shell: Rc<RefCell<Shell>>,
    may_edit: bool,
    editor: Option<Editor>,
    /// The lines not yet parsed of a text that was pasted or recalled.
    queued: VecDeque<Vec<u8>>,
    /// The lines of the current command so far.
    command: Vec<u8>,
    pub(super) stop: Option<Stop>,
}

impl Input {
    pub(super) fn new(shell: &Rc<RefCell<Shell>>, may_edit: bool) -> Self {
        let (queued, command) = Default::default();
        Self { shell: shell.clone(), may_edit, editor: None, queued, command, stop: None }
    }

    /// Waits for the first line of a command, so that what runs at the prompt affects its parsing.
    pub(super) fn start_command(&mut self) -> Flow {
        self.command.clear();
        if self.queued.is_empty() {
            self.shell.borrow_mut().before_prompt()?;
            self.ask(Prompt::First)?;
        }
        Ok(())
    }

    pub(super) fn command(&self) -> &[u8] {
        &self.command
    }

    /// Takes away the lines that have not been parsed.
    pub(super) fn discard(&mut self) -> Vec<u8> {
        self.queued.drain(..).flatten().collect()
    }

    fn ask(&mut self, prompt: Prompt) -> Flow {
        let prompt = self.shell.borrow_mut().session().prompt(prompt)?;
        let entered = if self.may_edit && editor::is_usable(self.shell.borrow_mut().session()) {
            let editor = self.editor.get_or_insert_default();
            editor.read(self.shell.borrow_mut().session(), &prompt, &self.command)?
        } else {
            self.read_plainly(&prompt)?
        };
        match entered {
            Entered::Text(text) => self.queued.extend(text.lines_with_terminator().map(Vec::from)),
            Entered::Interrupt => self.stop = Some(Stop::Interrupted),
            Entered::End => self.stop = Some(Stop::EndOfInput),
        }
        Ok(())
    }

    fn read_plainly(&mut self, prompt: &[u8]) -> Flow<Entered> {
        let _ = console::err(&editor::unmarked(prompt));
        let line = self.shell.borrow_mut().read_line()?;
        Ok(match line {
            None => Entered::Interrupt,
            Some(line) if line.is_empty() => {
                let is_bash = self.shell.borrow().is_bash();
                let _ = if is_bash { console::err(b"exit\n") } else { console::out(b"^D\n") };
                Entered::End
            }
            Some(line) => Entered::Text(line),
        })
    }

    /// The line to run after history expansion, if there is one.
    fn expand(&mut self, line: Vec<u8>) -> Option<Vec<u8>> {
        let shell = &mut *self.shell.borrow_mut();
        if !shell.has_option("histexpand") || !shell.has_option("history") {
            return Some(line);
        }
        let editor = self.editor.as_mut();
        match shell.session().expand_history(&self.command, &line) {
            Ok(expansion) if expansion.text == line => return Some(line),
            Ok(expansion) => {
                match editor.filter(|_| shell.has_option("histverify") && !expansion.print_only) {
                    Some(editor) => editor.offer(&expansion.text),
                    None => {
                        let _ = console::err(&expansion.text);
                        if !expansion.print_only {
                            return Some(expansion.text);
                        }
                        shell.record(&expansion.text);
                        shell.end_command();
                    }
                }
            }
            Err(message) => {
                let _ = console::err(
                    format!("error: {}\n", render::clean(message.as_bytes())).as_bytes(),
                );
                if let Some(editor) = editor.filter(|_| shell.has_option("histreedit")) {
                    editor.offer(&line);
                }
            }
        }
        None
    }
}

impl LineSource for Input {
    fn read_line(&mut self, buffer: &mut Vec<u8>, _continued: bool) {
        if self.stop.is_none()
            && self.queued.is_empty()
            && let Err(exit) = self.ask(Prompt::Continuation)
        {
            self.stop = Some(Stop::Exit(exit));
        }
        let Some(line) = self.queued.pop_front() else { return };
        if let Some(line) = self.expand(line) {
            buffer.extend(&line);
            self.command.extend(line);
        } else {
            self.stop = Some(Stop::Withdrawn);
            self.queued.clear();
        }
    }
}
