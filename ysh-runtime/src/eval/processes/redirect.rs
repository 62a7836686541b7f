//! Redirects and here-documents.

use std::io::SeekFrom;

use bstr::ByteSlice;
use ysh_value::Str;

use crate::base::error::{Cause, Reach, Result, Unwind};
use crate::base::options::Opt;
use crate::base::source::Span;
use crate::code::redirect::{Action, Redirect, Redirects, Slot};
use crate::code::word::{Field, Word, Words};
use crate::eval::Interp;
use crate::host::{self, ErrorKind, Fd, OpenMode, STDERR, STDIN, STDOUT};
use crate::state::descriptors::FIRST_UNNAMED;

/// What a new pipe takes without blocking, on every system.
pub(super) const PIPE_ROOM: usize = 4096;

impl Interp {
    /// A redirect that cannot be made is an error of `Reach::Command`. `exec` can make them stay.
    pub(in crate::eval) fn with_redirects(
        &mut self,
        redirects: &Redirects,
        body: &mut dyn FnMut(&mut Self) -> Result<i32>,
    ) -> Result<i32> {
        let (mark, subs) = (self.descriptors.mark(), self.process_sub_mark());
        let made = redirects
            .0
            .iter()
            .try_for_each(|it| self.redirect(it).map_err(|unwind| unwind.at(it.span)));
        let result = match made {
            Ok(()) => {
                let outer = self.descriptors.enter_command(self.location(), mark);
                let result = body(self);
                self.descriptors.leave_command(outer);
                result
            }
            Err(unwind) => Err(unwind),
        };
        let result = result.map_err(|unwind| self.report_if_redirected(unwind, mark));
        self.descriptors.restore(&mut *self.host, mark);
        self.finish_process_subs(subs, result)
    }

    /// An error goes where the redirects around it say, as far as they could be made.
    #[cold]
    fn report_if_redirected(&mut self, unwind: Unwind, mark: usize) -> Unwind {
        let Some(error) = unwind.error() else { return unwind };
        match error.reach {
            _ if !self.descriptors.is_changed_since(mark, STDERR) => unwind,
            Reach::Command => Unwind::new(Reach::Command, self.report(unwind), ""),
            // What `try` catches is not shown at all.
            Reach::Script if self.exec.is_in_try => unwind,
            Reach::Script | Reach::Mistake => {
                self.report(Cause::Error(error.clone()).into());
                unwind.edit(|error| error.is_shown = true)
            }
            _ => unwind,
        }
    }

    fn redirect(&mut self, redirect: &Redirect) -> Result<()> {
        let slot = &redirect.slot;
        match &redirect.action {
            Action::Open { path, mode, is_forced } => {
                let path = self.redirect_target(path, redirect.span)?;
                self.redirect_to_file(slot, &path, *mode, *is_forced)
            }
            Action::Copy { source, may_open } => {
                let word = self.redirect_target(source, redirect.span)?;
                let (digits, moves) =
                    word.strip_suffix(b"-").map_or((&*word, false), |it| (it, true));
                let is_bash_output =
                    self.language().is_bash() && matches!(slot, Slot::Number(STDOUT));
                match descriptor_number(digits) {
                    Some(source) => self
                        .redirect_to_copy(slot, source, moves)
                        .map_err(|it| self.as_written(it, redirect.span)),
                    None if digits.is_empty() && moves => self.redirect_to_nothing(slot),
                    None if word.is_empty() => Err(self.as_written(
                        Unwind::host("''", &ErrorKind::BadDescriptor.into()),
                        redirect.span,
                    )),
                    None if *may_open || is_bash_output => {
                        self.redirect_to_file(&Slot::BothOutputs, &word, OpenMode::Write, false)
                    }
                    None => Err(ambiguous(&word).with_hint("it is not the number of a descriptor")),
                }
            }
            Action::Text { text, adds_newline } => {
                let text = self.here_text(text, *adds_newline)?;
                let fd = self.descriptor_holding(&text)?;
                self.fill_slot(slot, fd)
            }
        }
    }

    pub(super) fn here_text(&mut self, word: &Word, adds_newline: bool) -> Result<Str> {
        let mut text = self.expand_word(word)?;
        if adds_newline {
            text.try_push_bytes(b"\n")?;
        }
        Ok(text)
    }

    /// The word of a redirect, as the script has it.
    fn written_target(&self, redirect: Span) -> &[u8] {
        let text = self.source().slice(redirect);
        let operator = text.find_byteset(b"<>").unwrap_or(0);
        text[operator..].trim_start_with(|c| matches!(c, '<' | '>' | '&' | '|' | ' ' | '\t'))
    }

    /// bash names a bad descriptor by the word that gave it.
    fn as_written(&self, unwind: Unwind, redirect: Span) -> Unwind {
        let written = self.written_target(redirect);
        unwind.edit(|error| match error.message.split_once(':') {
            Some((_, reason)) if self.language().is_bash() => {
                let word = written.strip_suffix(b"-").unwrap_or(written);
                error.message = format!("{}:{reason}", word.as_bstr());
            }
            _ => {}
        })
    }

    pub(super) fn redirect_target(&mut self, words: &Words, redirect: Span) -> Result<Str> {
        if let [field] = &*words.0
            && let Some(text) = field.constant()
        {
            return Ok(text.clone());
        }
        let mut fields = Vec::new();
        // POSIX has only an interactive shell split a redirect's word or match it against files.
        if self.language().is_posix() && self.language().is_bash() && !self.is_interactive() {
            match &*words.0 {
                [Field::General(word)] => return self.expand_word(word),
                [Field::Lone(part)] => return self.part_text(part),
                _ => {}
            }
        }
        self.expand_words(words, &mut fields)?;
        let refusal = |all: Vec<Str>| {
            ambiguous(self.written_target(redirect))
                .with_hint(format!("it expands to {} words", all.len()))
        };
        <[Str; 1]>::try_from(fields).map(|[only]| only).map_err(refusal)
    }

    pub(super) fn must_not_clobber(&self, mode: OpenMode, is_forced: bool) -> bool {
        mode == OpenMode::Write && !is_forced && self.options.has(Opt::NoClobber)
    }

    fn redirect_to_file(
        &mut self,
        slot: &Slot,
        path: &Str,
        mode: OpenMode,
        is_forced: bool,
    ) -> Result<()> {
        let mode = match self.must_not_clobber(mode, is_forced).then(|| self.host.stat(path)) {
            Some(Ok(info)) if info.is_file() => return Err(clobbers(path)),
            Some(Err(_)) => OpenMode::CreateNew,
            _ => mode,
        };
        // Opening a named pipe blocks until it has another end, and traps run meanwhile.
        let opened = loop {
            self.run_pending_traps()?;
            match self.open(path, mode) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                opened => break opened,
            }
        };
        match (opened, descriptor_named_by(path)) {
            (Ok(fd), _) => self.fill_slot(slot, fd),
            // A socket cannot be opened again, and some systems have no such names.
            (Err(_), Some(source)) if self.descriptors.check(&mut *self.host, source).is_ok() => {
                self.redirect_to_copy(slot, source, false)
            }
            (Err(_), _) if mode == OpenMode::CreateNew && self.host.lstat(path).is_ok() => {
                Err(clobbers(path))
            }
            (Err(error), _) => Err(Unwind::host(path, &error)),
        }
    }

    fn redirect_to_copy(&mut self, slot: &Slot, source: Fd, moves: bool) -> Result<()> {
        let refusal = |error| Unwind::host(source, &error);
        match *slot {
            Slot::Number(fd) if fd == source => return Ok(()),
            Slot::Number(fd) => {
                self.descriptors.duplicate(&mut *self.host, source, fd).map_err(refusal)?
            }
            _ => {
                let copy = self
                    .descriptors
                    .check(&mut *self.host, source)
                    .and_then(|()| self.host.dup(source, STDERR + 1));
                self.fill_slot(slot, copy.map_err(refusal)?)?;
            }
        }
        if moves { self.redirect_to_nothing(&Slot::Number(source)) } else { Ok(()) }
    }

    fn redirect_to_nothing(&mut self, slot: &Slot) -> Result<()> {
        let fd = match slot {
            Slot::Number(fd) => *fd,
            Slot::BothOutputs => STDOUT,
            Slot::Variable(name) => self.descriptor_in(name)?,
        };
        self.descriptors.save(&mut *self.host, fd).map_err(|error| Unwind::host(fd, &error))?;
        self.close(fd);
        Ok(())
    }

    fn descriptor_in(&mut self, name: &Str) -> Result<Fd> {
        let text = match self.parse_reference(name)?.map(|it| (it.var, it.element)) {
            Some((var, Some(element))) => self.element_of(var, &element)?,
            Some((var, None)) => {
                let value = self.get_var(var)?;
                value.as_str().cloned().or(value.as_int().map(Str::from_int))
            }
            None => None,
        };
        text.and_then(|text| descriptor_number(&text))
            .ok_or_else(|| ambiguous(name).with_hint("the variable does not hold a descriptor"))
    }

    /// Puts a newly opened descriptor where the redirect wants it.
    fn fill_slot(&mut self, slot: &Slot, fd: Fd) -> Result<()> {
        let refusal = |error| Unwind::host("cannot redirect", &error);
        match slot {
            Slot::Number(to) => self
                .descriptors
                .install(&mut *self.host, fd, *to)
                .map_err(|error| Unwind::host(to, &error)),
            Slot::BothOutputs => self
                .descriptors
                .install(&mut *self.host, fd, STDOUT)
                .and_then(|()| self.descriptors.duplicate(&mut *self.host, STDOUT, STDERR))
                .map_err(refusal),
            Slot::Variable(name) => {
                let copy =
                    if fd < FIRST_UNNAMED { self.host.dup(fd, FIRST_UNNAMED) } else { Ok(fd) };
                if copy != Ok(fd) {
                    self.close(fd);
                }
                let fd = copy
                    .and_then(|fd| self.host.set_inherited(fd, true).map(|()| fd))
                    .map_err(refusal)?;
                let result = self.set_named(name, Str::from_int(fd.into()).into());
                if result.is_err() || self.options.has(Opt::VarRedirClose) {
                    self.descriptors.save_as_closed(fd);
                }
                result
            }
        }
    }

    /// A pipe from which `text` can be read. If the pipe could fill, a process writes to it.
    fn descriptor_holding(&mut self, text: &[u8]) -> Result<Fd> {
        if text.len() > PIPE_ROOM {
            return self.start_text_writer(text).or_else(|_| self.file_holding(text));
        }
        let (reader, writer) = self.pipe()?;
        let written = self.write_to(writer, text);
        self.close(writer);
        written.map(|()| reader).inspect_err(|_| self.close(reader))
    }

    /// For a host that cannot start a process.
    fn file_holding(&mut self, text: &[u8]) -> Result<Fd> {
        let refusal = |error: host::Error| Unwind::host("cannot store the here-document", &error);
        let fd = self.host.open_anonymous().map_err(refusal)?;
        let written = self.write_to(fd, text);
        let rewound =
            written.and_then(|()| self.host.seek(fd, SeekFrom::Start(0)).map_err(refusal));
        rewound.map(|_| fd).inspect_err(|_| self.close(fd))
    }
}

fn clobbers(path: &Str) -> Unwind {
    Unwind::failure(format!("{path}: cannot overwrite existing file"))
        .with_hint("noclobber is on; >| overrides it")
}

fn ambiguous(word: &[u8]) -> Unwind {
    Unwind::failure(format!("{}: ambiguous redirect", word.as_bstr()))
}

pub(super) fn descriptor_number(text: &[u8]) -> Option<Fd> {
    let digits = text
        .to_str()
        .ok()
        .filter(|it| !it.is_empty() && it.bytes().all(|byte| byte.is_ascii_digit()))?;
    Some(digits.parse().unwrap_or(Fd::MAX))
}

fn descriptor_named_by(path: &[u8]) -> Option<Fd> {
    match path.strip_prefix(b"/dev/")? {
        b"stdin" => Some(STDIN),
        b"stdout" => Some(STDOUT),
        b"stderr" => Some(STDERR),
        other => descriptor_number(other.strip_prefix(b"fd/")?),
    }
}
