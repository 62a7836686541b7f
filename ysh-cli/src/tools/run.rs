//! One run of a tool: which scripts it visits, and what went wrong on the way.

use std::io;
use std::path::{Path, PathBuf};

use super::files::{Script, scripts_except};
use super::{Flags, Status};
use crate::console;
use crate::settings::{Fault, Finder, Patterns};

pub(super) struct Run<'a> {
    pub flags: &'a Flags,
    pub settings: Finder,
    pub troubles: Vec<Trouble>,
}

/// Why a file could not be handled.
#[derive(PartialEq)]
pub(super) struct Trouble {
    pub path: PathBuf,
    /// The line and the column.
    pub position: Option<(usize, usize)>,
    pub message: String,
}

impl<'a> Run<'a> {
    pub fn new(flags: &'a Flags) -> Self {
        Self { flags, settings: Finder::default(), troubles: Vec::new() }
    }

    /// Calls `visit` with each script that the flags name, and reports those that cannot be read.
    pub fn for_each_script(
        &mut self,
        mut visit: impl FnMut(&mut Self, Script) -> io::Result<Status>,
    ) -> io::Result<Status> {
        let flags = self.flags;
        let patterns: Vec<_> = flags.excluded_paths().collect();
        let excluded = match Patterns::new(Path::new("."), patterns.iter().copied()) {
            Ok(excluded) => excluded,
            Err((index, message)) => return Ok(self.complain(patterns[index].as_ref(), &message)),
        };
        let mut worst = Status::Clean;
        for path in flags.paths() {
            let is_folder = path != "-" && path.is_dir();
            let found = if is_folder {
                scripts_except(path, Some(excluded.clone()))
            } else {
                vec![Ok(path.to_owned())]
            };
            for file in found {
                worst = worst.max(match file {
                    Ok(file) => self.visit(&file, &excluded, &mut visit)?,
                    Err(error) => {
                        self.complain(searched_path(&error).unwrap_or(path), &reason(&error))
                    }
                });
            }
        }
        Ok(worst)
    }

    fn visit(
        &mut self,
        file: &Path,
        excluded: &Patterns,
        visit: &mut impl FnMut(&mut Self, Script) -> io::Result<Status>,
    ) -> io::Result<Status> {
        let flags = self.flags;
        let name = flags.stdin_filename.as_deref().filter(|_| file == "-").unwrap_or(file);
        let by_settings =
            if flags.force_exclude { self.settings.is_excluded(name, false) } else { Ok(false) };
        // A fault in the settings is for the tool to report, when it asks for its own.
        if name != "-" && (excluded.cover(name) || by_settings == Ok(true)) {
            if file == "-" && flags.is_filter() {
                console::out(&Script::standard_input()?)?;
            }
            return Ok(Status::Clean);
        }
        match Script::read(name, file == "-", flags.dialect) {
            Ok(script) => visit(self, script),
            Err(error) => Ok(self.complain(name, &error)),
        }
    }

    pub fn complain(&mut self, path: &Path, error: &dyn std::fmt::Display) -> Status {
        let message = super::plainly(error);
        self.troubles.push(Trouble { path: path.to_owned(), position: None, message });
        super::complain(path, error)
    }

    /// Reports a fault once, however many scripts it holds up.
    pub fn bad_settings(&mut self, fault: &Fault) -> io::Result<Status> {
        let trouble = Trouble {
            path: fault.short_path().to_owned(),
            position: Some((fault.line, fault.column())),
            message: fault.message.clone(),
        };
        if !self.troubles.contains(&trouble) {
            self.troubles.push(trouble);
            console::err(fault.render(console::has_colour(io::stderr())).as_bytes())?;
        }
        Ok(Status::Trouble)
    }
}

fn searched_path(error: &ignore::Error) -> Option<&Path> {
    match error {
        ignore::Error::WithPath { path, .. } => Some(path),
        ignore::Error::WithDepth { err, .. } => searched_path(err),
        _ => None,
    }
}

fn reason(error: &ignore::Error) -> String {
    error.io_error().map_or_else(|| error.to_string(), |error| error.kind().to_string())
}
