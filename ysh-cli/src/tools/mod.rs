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
use ysh_syntax::lint::{Code, Rule, Selection};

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
    /// With --lint, turn off rules: names, SC2086, SC2000-SC2999 or all, with commas between
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    #[arg(conflicts_with_all = ["fmt", "explain"])]
    allow: Vec<Code>,
    /// With --lint, turn on more rules, named as for --allow
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = known_code)]
    #[arg(conflicts_with_all = ["fmt", "explain"])]
    select: Vec<Code>,
    /// Explain a lint rule, given its name or a number such as SC2086
    #[arg(long, group = "tool", value_name = "CODE", value_parser = known_code)]
    explain: Option<Code>,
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
        Ok(Flags { explain: Some(code), .. }) => explain(code),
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
    let reason = error.to_string();
    let reason = reason.split(" (os error").next().unwrap_or_default();
    // There is nowhere left to report a failure to report.
    _ = console::err(format!("ysh: {name}: {}\n", render::clean(reason.as_bytes())).as_bytes());
    Status::Trouble
}

impl Flags {
    fn selection(&self) -> Selection {
        let mut selection = Selection::default();
        for &code in &self.select {
            selection.select(code);
        }
        for &code in &self.allow {
            selection.allow(code);
        }
        selection
    }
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
