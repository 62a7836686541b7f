//! `ysh --fmt`

use std::io;

use super::files::Script;
use super::lines::Lines;
use super::run::Run;
use super::{Flags, Status, complain, diff};
use crate::console;
use crate::render::{self, Report, Severity};

pub(super) fn run(flags: &Flags) -> io::Result<Status> {
    Run::new(flags).for_each_script(|run, script| {
        let formatted = match run.settings.layout(&script.path) {
            Ok(Some(layout)) => ysh_syntax::format_with(
                &script.text,
                script.options,
                &flags.layout().or(layout).style(),
            ),
            Ok(None) => Ok(script.text.clone()),
            Err(fault) => return run.bad_settings(&fault),
        };
        match formatted {
            Err(errors) => refuse(&script, &errors),
            Ok(text) if flags.diff => diff::show(&script, &text),
            Ok(text) if script.is_standard_input && !flags.check => {
                console::out(&text).map(|()| Status::Clean)
            }
            Ok(text) if text == script.text => Ok(Status::Clean),
            Ok(_) if flags.check => {
                let name = render::file_name(script.path.as_os_str().as_encoded_bytes());
                console::out(format!("{name}\n").as_bytes()).map(|()| Status::Findings)
            }
            Ok(text) => Ok(script
                .replace(&text)
                .map_or_else(|error| complain(&script.path, &error), |()| Status::Clean)),
        }
    })
}

fn refuse(script: &Script, errors: &[ysh_syntax::Diagnostic]) -> io::Result<Status> {
    let (lines, colour) = (Lines::new(&script.text), console::has_colour(io::stderr()));
    for error in errors {
        let report = Report {
            severity: Severity::Error,
            code: None,
            message: error.message.as_bytes(),
            place: Some(lines.place(script.path.as_os_str().as_encoded_bytes(), error.range)),
            notes: &[],
            help: error.help.as_deref(),
        };
        console::err(report.render(colour).as_bytes())?;
    }
    Ok(complain(&script.path, &"left as it is, since it does not parse"))
}
