//! The command line of the tools.

use std::path::{Path, PathBuf};

use clap::{ArgGroup, Parser, ValueEnum, ValueHint};
use ysh_syntax::lint::{Code, Severity};
use ysh_syntax::{Indent, ParseOptions, Style};

use super::{known_code, output};
use crate::settings::{Layout, Lint, MAX_INDENT, indent_named};

#[derive(Parser)]
#[command(name = "ysh", no_binary_name = true, about = "Lint or format YSH and shell scripts")]
#[command(group = ArgGroup::new("tool").required(true))]
pub(super) struct Flags {
    /// Report the mistakes in files, folders or standard input (-)
    #[arg(long, group = "tool")]
    lint: bool,
    /// How --lint reports
    #[arg(long, value_enum, default_value = "human", conflicts_with_all = ["fmt", "explain"])]
    pub format: output::Format,
    /// With --lint, apply the fixes that cannot change a working script, and report what is left
    #[arg(long, conflicts_with_all = ["fmt", "explain"])]
    pub fix: bool,
    /// Like --fix, but also apply the fixes that may change what a script does
    #[arg(long, conflicts_with_all = ["fmt", "explain"])]
    pub unsafe_fixes: bool,
    /// With --lint, turn off rules: names, SC2086, SC2000-SC2999 or all, with commas between
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    #[arg(conflicts_with_all = ["fmt", "explain"])]
    allow: Vec<Code>,
    /// With --lint, turn on more rules, named as for --allow
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = known_code)]
    #[arg(conflicts_with_all = ["fmt", "explain"])]
    select: Vec<Code>,
    /// With --lint, report nothing less severe than this
    #[arg(long, value_enum, value_name = "LEVEL", conflicts_with_all = ["fmt", "explain"])]
    severity: Option<Least>,
    /// Explain a lint rule, given its name or a number such as SC2086
    #[arg(long, group = "tool", value_name = "CODE", value_parser = known_code)]
    pub explain: Option<Code>,
    /// Format files or folders in place, or filter standard input (-)
    #[arg(long, group = "tool")]
    pub fmt: bool,
    /// With --fmt, list the files that would change and change none
    #[arg(long, conflicts_with_all = ["lint", "explain"])]
    pub check: bool,
    /// With --fmt, indent by a tab or by so many spaces
    #[arg(long, value_name = "tab|N", value_parser = indent, conflicts_with_all = ["lint", "explain"])]
    indent: Option<Indent>,
    /// With --fmt, whose layout to follow
    #[arg(long, value_enum, conflicts_with_all = ["lint", "explain"])]
    style: Option<Preset>,
    /// With --fmt or --fix, print the changes as a patch and change no file
    #[arg(long, conflicts_with_all = ["format", "explain"])]
    pub diff: bool,
    /// Skip the paths that match, written as in .gitignore, with commas between
    #[arg(long, value_name = "PATTERN", conflicts_with = "explain")]
    exclude: Vec<String>,
    /// Skip what ysh.toml excludes even if it is named on the command line
    #[arg(long, conflicts_with = "explain")]
    pub force_exclude: bool,
    /// Take standard input for this file: its name, dialect, settings and imports
    #[arg(long, value_name = "PATH", value_hint = ValueHint::FilePath, conflicts_with = "explain")]
    pub stdin_filename: Option<PathBuf>,
    /// With --lint or --fmt, the dialect of every script, whatever its #! line and name say
    #[arg(long, value_enum, conflicts_with = "explain")]
    pub dialect: Option<Dialect>,
    /// Files, folders or - [default: the current folder]
    #[arg(value_name = "PATH", value_hint = ValueHint::AnyPath, conflicts_with = "explain")]
    paths: Vec<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Dialect {
    Ysh,
    #[value(aliases = ["bash", "sh"])]
    Osh,
}

#[derive(Clone, Copy, ValueEnum)]
enum Least {
    Error,
    // ShellCheck's lower levels are warnings here.
    #[value(aliases = ["info", "style"])]
    Warning,
}

#[derive(Clone, Copy, ValueEnum)]
enum Preset {
    Ysh,
    Shfmt,
}

impl Flags {
    pub fn paths(&self) -> Vec<&Path> {
        match self.paths.is_empty() {
            true => vec![Path::new(if self.stdin_filename.is_some() { "-" } else { "." })],
            false => self.paths.iter().map(PathBuf::as_path).collect(),
        }
    }

    pub fn reads_standard_input(&self) -> bool {
        self.paths().contains(&Path::new("-"))
    }

    /// Whether the script on standard input is written, changed, to standard output.
    pub fn is_filter(&self) -> bool {
        (self.fix || self.fmt && !self.check) && !self.diff && self.reads_standard_input()
    }

    pub fn excluded_paths(&self) -> impl Iterator<Item = &str> {
        self.exclusions().filter(|item| shellcheck_code(item).is_none())
    }

    /// Commas divide them, except in `{a,b}`.
    fn exclusions(&self) -> impl Iterator<Item = &str> {
        self.exclude.iter().flat_map(|list| {
            let mut depth = 0;
            list.split(move |letter| {
                depth += i32::from(letter == '{') - i32::from(letter == '}');
                letter == ',' && depth == 0
            })
        })
    }

    /// Lays the flags over the settings files.
    pub fn apply(&self, lint: &mut Lint) {
        lint.choose(&self.select, &self.allow);
        lint.choose(&[], &self.exclusions().filter_map(shellcheck_code).collect::<Vec<_>>());
        match self.severity {
            Some(Least::Error) => lint.severity = Severity::Error,
            Some(Least::Warning) => lint.severity = Severity::Warning,
            None => {}
        }
    }

    pub fn layout(&self) -> Layout {
        let style = self.style.map(|preset| match preset {
            Preset::Ysh => Style::YSH,
            Preset::Shfmt => Style::SHFMT,
        });
        Layout { style, indent: self.indent, ..Layout::default() }
    }
}

/// ShellCheck's own `--exclude` takes codes, and a command line may have come from there.
fn shellcheck_code(item: &str) -> Option<Code> {
    item.parse().ok().filter(|_| item.starts_with("SC"))
}

fn indent(name: &str) -> Result<Indent, String> {
    indent_named(name).ok_or_else(|| format!("expected tab or a number from 1 to {MAX_INDENT}"))
}

impl Dialect {
    /// That of a script which says nothing of its own: the one that the program's name selects.
    pub fn of_program() -> Self {
        let program = std::env::args_os().next().map(PathBuf::from).unwrap_or_default();
        let name = program.file_name().unwrap_or_default().as_encoded_bytes();
        if name.starts_with(b"ysh") { Self::Ysh } else { Self::Osh }
    }

    pub fn options(self) -> ParseOptions {
        match self {
            Self::Ysh => ParseOptions::YSH,
            Self::Osh => ParseOptions::OSH,
        }
    }
}
