//! The linter and the formatter, as commands.

mod files;
mod format;
mod lines;
mod lint;
mod output;
mod sarif;

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

use clap::{ArgGroup, CommandFactory, Parser, ValueEnum, ValueHint};
pub(crate) use files::{read_script, scripts_in};
use ysh_syntax::ParseOptions;
use ysh_syntax::lint::Rule;

use crate::{console, render};

#[derive(Parser)]
#[command(name = "ysh", no_binary_name = true, about = "Lint or format YSH and shell scripts")]
#[command(group = ArgGroup::new("tool").required(true))]
struct Flags {
    /// Report the mistakes in files, folders or standard input (-)
    #[arg(long, group = "tool")]
    lint: bool,
    /// How --lint reports
    #[arg(long, value_enum, default_value = "human", conflicts_with_all = ["fmt", "explain"])]
    format: output::Format,
    /// With --lint, apply the fixes that cannot change a working script, and report what is left
    #[arg(long, conflicts_with_all = ["fmt", "explain"])]
    fix: bool,
    /// Like --fix, but also apply the fixes that may change what a script does
    #[arg(long, conflicts_with_all = ["fmt", "explain"])]
    unsafe_fixes: bool,
    /// With --lint, turn off a rule; repeat it or use commas for more
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = rule)]
    #[arg(conflicts_with_all = ["fmt", "explain"])]
    allow: Vec<Rule>,
    /// Explain a lint rule
    #[arg(long, group = "tool", value_name = "CODE", value_parser = rule)]
    explain: Option<Rule>,
    /// Format files or folders in place, or filter standard input (-)
    #[arg(long, group = "tool")]
    fmt: bool,
    /// With --fmt, list the files that would change and change none
    #[arg(long, conflicts_with_all = ["lint", "explain"])]
    check: bool,
    /// With --lint or --fmt, the dialect of every script, whatever its #! line and name say
    #[arg(long, value_enum, conflicts_with = "explain")]
    dialect: Option<Dialect>,
    /// Files, folders or - [default: the current folder]
    #[arg(value_name = "PATH", value_hint = ValueHint::AnyPath, conflicts_with = "explain")]
    paths: Vec<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Dialect {
    Ysh,
    #[value(aliases = ["bash", "sh"])]
    Osh,
}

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
        Ok(Flags { explain: Some(rule), .. }) => explain(rule),
        Ok(flags) if flags.fmt => format::run(&flags),
        Ok(flags) => lint::run(&Flags { fix: flags.fix || flags.unsafe_fixes, ..flags }),
        Err(error) if error.use_stderr() => {
            let lines: Vec<_> =
                error.to_string().split('\n').map(|it| render::clean(it.as_bytes())).collect();
            console::err(lines.join("\n").as_bytes()).map(|()| Status::Trouble)
        }
        Err(help) => console::out(help.to_string().as_bytes()).map(|()| Status::Clean),
    };
    outcome.unwrap_or_else(|error| complain(Path::new("standard output"), &error)) as u8
}

fn explain(rule: Rule) -> io::Result<Status> {
    let mut text = format!("{rule}: ");
    let mut is_example = false;
    for line in rule.explanation().lines() {
        if line.starts_with("```") {
            is_example = !is_example;
        } else {
            text.extend([if is_example && !line.is_empty() { "    " } else { "" }, line, "\n"]);
        }
    }
    console::out(text.as_bytes()).map(|()| Status::Clean)
}

fn rule(code: &str) -> Result<Rule, String> {
    Rule::from_code(code).ok_or_else(|| match Rule::nearest(code) {
        Some(near) => format!("there is no such rule; did you mean '{near}'?"),
        None => {
            let codes: Vec<_> = Rule::ALL.iter().map(|rule| rule.code()).collect();
            format!("there is no such rule; the rules are {}", codes.join(", "))
        }
    })
}

fn complain(path: &Path, error: &dyn std::fmt::Display) -> Status {
    let name = render::clean(path.as_os_str().as_encoded_bytes());
    let reason = error.to_string();
    let reason = reason.split(" (os error").next().unwrap_or_default();
    // There is nowhere left to report a failure to report.
    _ = console::err(format!("ysh: {name}: {}\n", render::clean(reason.as_bytes())).as_bytes());
    Status::Trouble
}

impl Dialect {
    /// That of a script which says nothing of its own: the one that the program's name selects.
    fn of_program() -> Self {
        let program = std::env::args_os().next().map(PathBuf::from).unwrap_or_default();
        let name = program.file_name().unwrap_or_default().as_encoded_bytes();
        if name.starts_with(b"ysh") { Self::Ysh } else { Self::Osh }
    }

    fn options(self) -> ParseOptions {
        match self {
            Self::Ysh => ParseOptions::YSH,
            Self::Osh => ParseOptions::OSH,
        }
    }
}
