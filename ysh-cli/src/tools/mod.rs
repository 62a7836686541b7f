//! The linter and the formatter, as commands.

mod diff;
mod files;
mod flags;
mod format;
mod lines;
mod lint;
mod output;
mod run;
mod sarif;

use std::ffi::OsString;
use std::io;
use std::path::Path;

use clap::{CommandFactory, Parser};
pub(crate) use files::{read_script, scripts_in};
use flags::{Dialect, Flags};
use ysh_syntax::lint::{Code, Rule};

use crate::{console, render};

/// How a tool ends. The worst of its files' outcomes is the exit status.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Clean = 0,
    Findings = 1,
    Trouble = 2,
}

/// The flags of the tools.
pub(crate) fn command() -> clap::Command {
    Flags::command().mut_args(|flag| flag.group(clap::builder::Resettable::Reset))
}

/// Runs the tool that the flags name, and returns the exit status.
pub(crate) fn run(arguments: Vec<OsString>) -> u8 {
    let outcome = match Flags::try_parse_from(arguments) {
        Ok(Flags { explain: Some(code), .. }) => explain(code),
        Ok(flags) if flags.stdin_filename.is_some() && !flags.reads_standard_input() => {
            Ok(complain("--stdin-filename".as_ref(), &"no PATH is standard input (-)"))
        }
        Ok(flags) if flags.fmt => format::run(&flags),
        Ok(mut flags) => {
            flags.fix |= flags.unsafe_fixes || flags.diff;
            lint::run(&flags)
        }
        Err(error) if error.use_stderr() => {
            let lines: Vec<_> =
                error.to_string().split('\n').map(|it| render::clean(it.as_bytes())).collect();
            console::err(lines.join("\n").as_bytes()).map(|()| Status::Trouble)
        }
        Err(help) => console::out(help.to_string().as_bytes()).map(|()| Status::Clean),
    };
    outcome.unwrap_or_else(|error| complain(Path::new("standard output"), &error)) as u8
}

fn explain(code: Code) -> io::Result<Status> {
    let texts: Vec<_> = code.rules().map(explanation).collect();
    console::out(texts.join("\n").as_bytes()).map(|()| Status::Clean)
}

fn explanation(rule: Rule) -> String {
    let mut text = format!("{rule}: ");
    let mut is_example = false;
    for line in rule.explanation().lines() {
        if line.starts_with("```") {
            is_example = !is_example;
        } else {
            text.extend([if is_example && !line.is_empty() { "    " } else { "" }, line, "\n"]);
        }
    }
    if !rule.is_on_by_default() {
        text += &format!("\nIt is off by default: --select {rule} turns it on.\n");
    }
    let numbers: Vec<_> = rule.shellcheck_numbers().iter().map(|it| format!("SC{it}")).collect();
    if !numbers.is_empty() {
        text += &format!("\nIn ShellCheck: {}\n", numbers.join(", "));
    }
    text
}

fn known_code(text: &str) -> Result<Code, String> {
    let code = text.parse::<Code>().map_err(|error| error.to_string())?;
    match code.rules().next() {
        Some(_) => Ok(code),
        None => Err("no rule does the work of that check of ShellCheck's".to_owned()),
    }
}

fn complain(path: &Path, error: &dyn std::fmt::Display) -> Status {
    let name = render::clean(path.as_os_str().as_encoded_bytes());
    let reason = plainly(error);
    // There is nowhere left to report a failure to report.
    _ = console::err(format!("ysh: {name}: {}\n", render::clean(reason.as_bytes())).as_bytes());
    Status::Trouble
}

/// The error without its number.
fn plainly(error: &dyn std::fmt::Display) -> String {
    error.to_string().split(" (os error").next().unwrap_or_default().to_owned()
}
