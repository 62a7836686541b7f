//! Reading a settings file, and saying what is wrong with one.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{fmt, fs, io};

use crate::render::{Place, Report, Severity};

/// No settings file is larger.
const MAX_BYTES: u64 = 1 << 20;

/// A settings file and its text, without any byte-order mark.
pub(super) struct File {
    pub path: PathBuf,
    pub text: String,
}

/// A mistake in a settings file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    /// The settings file, from the root.
    pub path: PathBuf,
    /// From 1.
    pub line: usize,
    /// The text of that line.
    pub text: String,
    /// The culprit's bytes within `text`.
    pub range: Range<usize>,
    pub message: String,
    pub help: Option<String>,
}

impl File {
    /// `None` if there is no regular file at `path`. Bytes that are not UTF-8 become U+FFFD, so
    /// that a comment in another encoding does no harm.
    pub fn read(path: PathBuf) -> Result<Option<Self>, Fault> {
        let bytes = match fs::metadata(&path) {
            Ok(metadata) if !metadata.is_file() => return Ok(None),
            Ok(metadata) if metadata.len() > MAX_BYTES => Err(io::ErrorKind::FileTooLarge.into()),
            Ok(_) => fs::read(&path),
            Err(_) => return Ok(None),
        };
        let file = Self { path, text: String::new() };
        let bytes =
            bytes.map_err(|error| file.fault(0..0, format!("cannot be read: {}", error.kind())))?;
        Self::of_bytes(file.path, &bytes).map(Some)
    }

    pub fn of_bytes(path: PathBuf, bytes: &[u8]) -> Result<Self, Fault> {
        let mut file = Self { path, text: String::new() };
        if bytes.contains(&0) {
            let fault = file.fault(0..0, "this file is not UTF-8 text");
            return Err(fault.help("if it is UTF-16, save it again as UTF-8"));
        }
        let text = String::from_utf8_lossy(bytes);
        file.text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        Ok(file)
    }

    /// Where `part`, which is a slice of the text, lies in it.
    pub fn range_of(&self, part: &str) -> Range<usize> {
        let start = part.as_ptr().addr().saturating_sub(self.text.as_ptr().addr());
        start..start + part.len()
    }

    pub fn fault(&self, range: Range<usize>, message: impl Into<String>) -> Fault {
        let (before, after) = self.text.split_at(self.text.floor_char_boundary(range.start));
        let start = before.rfind('\n').map_or(0, |at| at + 1);
        let end = before.len() + after.find('\n').unwrap_or(after.len());
        Fault {
            path: self.path.clone(),
            line: 1 + before.matches('\n').count(),
            text: self.text[start..end].to_owned(),
            range: before.len() - start..range.end.clamp(before.len(), end) - start,
            message: message.into(),
            help: None,
        }
    }
}

impl Fault {
    pub(super) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Names the one of `choices` that `word` misspells, or else all of them.
    pub(super) fn choose(self, word: &str, choices: &[&str]) -> Self {
        match nearest(word, choices) {
            Some(near) => self.help(format!("did you mean '{near}'?")),
            None => self.help(format!("the choices are {}", choices.join(", "))),
        }
    }

    /// The message with its line of the file, for a terminal.
    pub(crate) fn render(&self, colour: bool) -> String {
        let report = Report {
            severity: Severity::Error,
            code: None,
            message: self.message.as_bytes(),
            place: Some(self.place()),
            notes: &[],
            help: self.help.as_deref(),
        };
        report.render(colour)
    }

    /// The path from the current folder, if the file is in or below that.
    pub(crate) fn short_path(&self) -> &Path {
        let here = std::env::current_dir().unwrap_or_default();
        self.path.strip_prefix(here).unwrap_or(&self.path)
    }

    /// In characters, from 1.
    pub(crate) fn column(&self) -> usize {
        1 + self.text[..self.range.start].chars().count()
    }

    fn place(&self) -> Place<'_> {
        let name = self.short_path().as_os_str().as_encoded_bytes();
        Place { name, line: self.line, text: self.text.as_bytes(), range: self.range.clone() }
    }
}

/// `file:line:column: message`
impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.place(), self.message)
    }
}

pub(super) fn nearest<'a>(word: &str, choices: &[&'a str]) -> Option<&'a str> {
    let distance = |choice: &&str| strsim::osa_distance(&word.to_ascii_lowercase(), choice);
    choices.iter().copied().min_by_key(distance).filter(|it| distance(it) <= 1 + it.len() / 8)
}
