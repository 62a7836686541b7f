//! Scripts: text that is parsed, lowered and run one command at a time.

use std::cell::RefCell;
use std::rc::Rc;

use ysh_syntax::{CommandReader, LineSource, NoAliases, Parse, ParseOptions, TextLines};
use ysh_value::Str;

use super::text_cache::{Conditions, Line};
use crate::base::error::{Reach, Result, Unwind};
use crate::base::options::Opt;
use crate::base::shortcuts::Shortcut;
use crate::base::source::{Location, Origin, Source, Span};
use crate::code::Code;
use crate::code::surroundings::Outer;
use crate::eval::Interp;
use crate::eval::vm::CallKind;
use crate::host::Fd;
use crate::lower;
use crate::state::traps::Event;

/// Raises the first error of a parse.
pub(crate) fn check_syntax(origin: &Origin, parse: &Parse) -> Result<()> {
    parse.diagnostics().first().map_or(Ok(()), |fault| Err(at_fault(origin, parse, fault)))
}

fn at_fault(origin: &Origin, parse: &Parse, fault: &ysh_syntax::Diagnostic) -> Unwind {
    let source = Source::new(origin.clone(), parse.source().clone());
    Unwind::new(Reach::Syntax, 2, &fault.message).edit(|error| {
        error.hint.clone_from(&fault.help);
        error.span = Some(fault.range.into());
        error.location = Some(Location { source, span: fault.range.into() });
    })
}

/// The lines of a descriptor that commands may read too.
struct Stream<'a, 'b> {
    interp: &'a RefCell<&'b mut Interp>,
    fd: Fd,
    outcome: Result<()>,
}

impl LineSource for Stream<'_, '_> {
    fn read_line(&mut self, buffer: &mut Vec<u8>, _continued: bool) {
        if self.outcome.is_ok() {
            self.outcome = self.interp.borrow_mut().read_script_line(self.fd, buffer);
        }
    }
}

/// The lines of a script after history expansion, as `set -o history -H` asks for.
struct Expanded<'a, 'b> {
    interp: &'a RefCell<&'b mut Interp>,
    lines: &'a mut dyn LineSource,
    /// The lines of this command so far.
    earlier: Vec<u8>,
}

impl LineSource for Expanded<'_, '_> {
    fn read_line(&mut self, buffer: &mut Vec<u8>, continued: bool) {
        let mut line = Vec::new();
        self.lines.read_line(&mut line, continued);
        let interp = &mut **self.interp.borrow_mut();
        let line = (interp.library.expand_history)(interp, &self.earlier, line);
        self.earlier.extend_from_slice(&line);
        buffer.extend(line);
    }
}

/// Reads a command of the main program from lines that may themselves need the interpreter.
fn next_main_command(
    interp: &RefCell<&mut Interp>,
    reader: &mut CommandReader,
    lines: &mut dyn LineSource,
) -> Option<Parse> {
    let options = interp.borrow().language().parse_options();
    let aliases = |name: &[u8]| interp.borrow().alias(name);
    if interp.borrow().expands_history() {
        return reader.next(
            &mut Expanded { interp, lines, earlier: Vec::new() },
            options,
            &aliases,
        );
    }
    reader.next(lines, options, &aliases)
}

impl Interp {
    fn expands_history(&self) -> bool {
        self.options.has(Opt::HistExpand)
            && self.options.has(Opt::History)
            && self.language().is_bash()
            && self.exec.source_letter != Some(b'c')
    }

    /// Parses and runs a text, one command at a time, in the current scope. `status` is the result.
    pub(crate) fn run_text(&mut self, origin: Origin, text: &[u8]) -> Result<()> {
        // The bundled YSH libraries load in a bash script too.
        let is_ysh = matches!(&origin, Origin::File(path) if path.starts_with(b"///ysh/"));
        let forced = if is_ysh { ParseOptions::UPGRADE } else { ParseOptions::OSH };
        let may_remember = self.shortcuts.has(Shortcut::TextCache);
        let known = may_remember.then(|| self.exec.texts.find(&origin, text)).flatten();
        let (mut reader, mut start, mut has_run) = (CommandReader::new(1), 0, false);
        for index in 0.. {
            let conditions = self.reading_conditions(forced);
            let is_silent = !self.options.has(Opt::Verbose) && !self.only_parses();
            let known = known.as_ref().filter(|_| is_silent);
            let line = match known.and_then(|known| known.line(index, start, conditions)) {
                Some(line) => line,
                None => {
                    let mut lines = TextLines::new(&text[start..]);
                    let Some(parse) = self.next_command(&mut reader, &mut lines, forced) else {
                        break;
                    };
                    let code = self.lower_parse(&origin, &parse)?;
                    let end = text.len() - lines.rest().len();
                    let line = Line { start, conditions, code, end, reader };
                    if let Some(known) = known.filter(|_| parse.warnings().is_empty()) {
                        known.keep(index, &line);
                    }
                    line
                }
            };
            (reader, start) = (line.reader, line.end);
            if let Some(code) = line.code {
                self.run_line(&code)?;
                has_run = true;
            }
            if start == text.len() {
                break;
            }
        }
        if !has_run {
            self.status = 0;
        }
        Ok(())
    }

    fn reading_conditions(&self, forced: ParseOptions) -> Conditions {
        Conditions {
            options: self.language().parse_options() | forced,
            module: self.module(),
            encodes_escapes: self.encodes_escapes(),
            is_posix: self.language().is_posix(),
            sees_locals: self.frame.sees_locals(),
            scopes_loops: self.options.has(Opt::ForLoopFrames),
            aliases: self.options.has(Opt::ExpandAliases).then(|| self.aliases.version()),
        }
    }

    /// The origin of a string that the running command evaluates.
    pub(crate) fn evaluated(&self, what: &'static str) -> Origin {
        Origin::Evaluated { what, parent: self.location() }
    }

    /// Runs the shell's main program: a file's text or the argument of `-c`.
    pub(crate) fn run_main_text(
        &mut self,
        origin: Origin,
        text: &[u8],
        first_line: u32,
    ) -> Result<()> {
        if let Origin::File(path) = &origin {
            self.note_script(path);
            self.exec.script = Some(path.clone());
        }
        if self.only_parses()
            && !self.language().is_bash()
            && first_line == 1
            && !self.options.has(Opt::Verbose)
        {
            // Looking for errors alone takes a third of the time that building trees does.
            let options = self.language().parse_options();
            if self.shortcuts.has(Shortcut::SyntaxCheck)
                && ysh_syntax::check(text, options).is_empty()
            {
                return Ok(());
            }
            return check_syntax(&origin, &ysh_syntax::parse(text, options));
        }
        let (mut reader, mut lines) = (CommandReader::new(first_line), TextLines::new(text));
        while let Some(parse) = match self.expands_history() {
            true => next_main_command(&RefCell::new(self), &mut reader, &mut lines),
            false => self.next_command(&mut reader, &mut lines, ParseOptions::OSH),
        } {
            // A program that takes the shell's place could not explain its own failure.
            let is_last = matches!(origin, Origin::Label(_))
                && lines.rest().trim_ascii().is_empty()
                && !self.options.has(Opt::VerboseErrExit);
            if !self.run_main_command(&origin, &parse, is_last)? {
                break;
            }
        }
        Ok(())
    }

    /// Runs the shell's main program from a descriptor that its commands may read too.
    pub(crate) fn run_main_stream(
        &mut self,
        origin: Origin,
        fd: Fd,
        first_line: u32,
    ) -> Result<()> {
        let mut reader = CommandReader::new(first_line);
        loop {
            let interp = RefCell::new(&mut *self);
            let mut stream = Stream { interp: &interp, fd, outcome: Ok(()) };
            let parse = next_main_command(&interp, &mut reader, &mut stream);
            stream.outcome?;
            match parse {
                Some(parse) if self.run_main_command(&origin, &parse, false)? => {}
                _ => return Ok(()),
            }
        }
    }

    /// Returns whether the shell reads on.
    fn run_main_command(&mut self, origin: &Origin, parse: &Parse, is_last: bool) -> Result<bool> {
        self.exec.command_number += 1;
        if self.options.has(Opt::History) {
            (self.library.record_command)(self, parse);
        }
        let code = self.lower_parse(origin, parse).map_err(|it| self.with_bash_status(it))?;
        let Some(code) = code else { return Ok(true) };
        if is_last {
            self.note_last(&code.main);
        }
        self.exec.command = Span::default();
        let result = self.run_line(&code);
        if self.traps.has(Event::Exit) && self.exec.command != Span::default() {
            self.traps.note_last_command(code.source.slice(self.exec.command).into());
        }
        match result {
            // A loop or `case` whose own words failed. As in bash, the rest of the line is dropped.
            Err(unwind)
                if unwind.reach() == Some(Reach::Command)
                    && !self.language().is_bash()
                    && !self.options.has(Opt::ErrExit) =>
            {
                self.status = self.report(unwind);
            }
            result => result?,
        }
        Ok(!self.options.has(Opt::OneCmd))
    }

    /// Runs one parsed command line, or raises its syntax error.
    pub(crate) fn run_parse(&mut self, origin: &Origin, parse: &Parse) -> Result<()> {
        self.lower_parse(origin, parse)?.map_or(Ok(()), |code| self.run_code(&code))
    }

    /// Parses under the current options, and those in `forced`.
    fn next_command(
        &self,
        reader: &mut CommandReader,
        lines: &mut dyn LineSource,
        forced: ParseOptions,
    ) -> Option<Parse> {
        let aliases = |name: &[u8]| self.alias(name);
        reader.next(
            lines,
            self.language().parse_options() | forced,
            if self.aliases.is_empty() { &NoAliases } else { &aliases },
        )
    }

    /// The code of a command line, unless there is nothing to run.
    pub(super) fn lower_parse(
        &mut self,
        origin: &Origin,
        parse: &Parse,
    ) -> Result<Option<Rc<Code>>> {
        if self.options.has(Opt::Verbose) {
            self.trace_input(parse.source().bytes());
        }
        for warning in parse.warnings() {
            let mut warning = warning.clone();
            if self.language().is_bash() {
                let (source, what) = (parse.source(), &warning.message);
                let line = source.line_of(warning.range.start());
                warning.message = format!("warning: here-document at line {line} {what}");
                let end = source.bytes().len().saturating_sub(1) as u32;
                warning.range = ysh_syntax::TextRange::empty(end.into());
            }
            self.warn_of(at_fault(origin, parse, &warning));
        }
        check_syntax(origin, parse)?;
        let list = parse.root().list().filter(|list| list.commands().next().is_some());
        if list.is_none() || self.only_parses() {
            return Ok(None);
        }
        let outer = if self.frame.sees_locals() { Outer::Unknown } else { Outer::Globals };
        let surroundings = self.surroundings(origin, parse, outer);
        Ok(Some(lower::commands(self, &surroundings, list)))
    }

    fn only_parses(&self) -> bool {
        self.options.has(Opt::NoExec) && !self.options.has(Opt::Interactive)
    }

    /// Runs one top-level command of a script or of evaluated text.
    pub(super) fn run_line(&mut self, code: &Rc<Code>) -> Result<()> {
        match self.run_code(code) {
            Err(unwind) if self.language().is_bash() => self.drop_line(unwind),
            result => result,
        }
    }

    /// Runs code in the scope of the running code.
    pub(super) fn run_code(&mut self, code: &Rc<Code>) -> Result<()> {
        let frame = self.transparent_frame(code);
        self.in_frame(frame, Self::run_main_chunk).map(drop)
    }

    /// The text of a script or of a bundled library.
    pub(crate) fn load_script(&mut self, path: &Str) -> Result<Vec<u8>> {
        if path.starts_with(b"///") && !self.language().is_bash() {
            let text = (self.library.script)(path).map(<[u8]>::to_vec);
            return text
                .ok_or_else(|| Unwind::failure(format!("{path}: there is no such library")));
        }
        let text = self.read_file(path).map_err(|error| Unwind::host(path, &error))?;
        self.note_script(path);
        Ok(text)
    }

    /// Runs a start-up file or the like as `source` would.
    pub(crate) fn source_file(&mut self, path: &Str) -> Result<()> {
        let text = self.load_script(path)?;
        self.status = self.source_text(path, &text)?;
        Ok(())
    }

    /// Runs a file's text as `source` does, and gives its status.
    pub(crate) fn source_text(&mut self, path: &Str, text: &[u8]) -> Result<i32> {
        let site = self.exec.command;
        self.in_call(CallKind::Source, path, |interp| {
            interp.until_return(true, &[Event::Debug], |interp| {
                let result = interp.run_text(Origin::File(path.clone()), text);
                interp.exec.command = site;
                result
            })
        })
    }
}
