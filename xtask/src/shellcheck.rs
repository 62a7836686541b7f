//! Compares the linter's findings with ShellCheck's on the scripts of this machine.

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use ysh_syntax::ParseOptions;
use ysh_syntax::lint::{Analysis, Rule, Selection, Severity, dialect_of};

use crate::project;

/// ShellCheck needs gigabytes for a generated script such as libtool.
const MAX_BYTES: u64 = 100_000;

/// The share of ShellCheck's errors and warnings that must be found.
const FLOOR: f64 = 90.0;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The folders to search for scripts
    #[arg(default_value = "/usr")]
    folders: Vec<PathBuf>,
    /// The ShellCheck program
    #[arg(long, default_value = "shellcheck")]
    program: PathBuf,
    /// List each finding that only one of the two has
    #[arg(long)]
    verbose: bool,
}

/// One of ShellCheck's findings.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Report {
    line: u32,
    number: u16,
    /// Whether it is an error or a warning, and not a note.
    is_serious: bool,
}

#[derive(Default)]
struct Share {
    part: usize,
    whole: usize,
}

#[derive(Default)]
struct Tally {
    serious: Share,
    notes: Share,
    /// Our findings that ShellCheck does not have.
    extra: Share,
    missed: BTreeMap<u16, usize>,
    differences: Vec<String>,
    false_errors: Vec<String>,
}

pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    let about = project::output(Command::new(&arguments.program).arg("--version"))?;
    let version = about
        .lines()
        .find_map(|line| line.strip_prefix("version: "))
        .context("this is not ShellCheck")?;
    let cache = project::target().join("shellcheck").join(version);
    fs::create_dir_all(&cache)?;

    let mut paths = Vec::new();
    for folder in &arguments.folders {
        list_files(
            &folder.canonicalize().with_context(|| format!("cannot read {}", folder.display()))?,
            &mut paths,
        );
    }
    paths.sort();
    let (mut seen, mut tally) = (HashSet::new(), Tally::default());
    for path in paths {
        let Ok(text) = fs::read(&path) else { continue };
        if dialect_of(Some(&path), &text) == Some(ParseOptions::OSH) && seen.insert(text.clone()) {
            tally.add(&path, &text, &reports(&ask(&arguments.program, &path, &cache)?))?;
        }
    }
    ensure!(tally.serious.whole > 0, "ShellCheck found nothing to compare with");

    let mut out = io::stdout().lock();
    for line in tally.differences.iter().filter(|_| arguments.verbose) {
        writeln!(out, "{line}")?;
    }
    let mut missed: Vec<_> = tally.missed.iter().collect();
    missed.sort_by_key(|(_, count)| std::cmp::Reverse(**count));
    let missed: Vec<_> =
        missed.iter().take(10).map(|(it, count)| format!("SC{it} ({count})")).collect();
    writeln!(out, "{} scripts, ShellCheck {version}, every rule on", seen.len())?;
    writeln!(out, "its errors and warnings that we find: {}", tally.serious)?;
    writeln!(out, "its notes that we find: {}", tally.notes)?;
    writeln!(out, "our findings that it lacks: {}", tally.extra)?;
    writeln!(out, "missed most: {}", missed.join(", "))?;
    ensure!(
        tally.false_errors.is_empty(),
        "errors in scripts that bash parses:\n{}",
        tally.false_errors.join("\n")
    );
    ensure!(
        tally.serious.percent() >= FLOOR,
        "under {FLOOR}% of the errors and warnings are found"
    );
    Ok(())
}

fn list_files(folder: &Path, paths: &mut Vec<PathBuf>) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        match entry.metadata() {
            Ok(about) if about.is_dir() => list_files(&entry.path(), paths),
            Ok(about) if about.is_file() && about.len() <= MAX_BYTES => paths.push(entry.path()),
            _ => {}
        }
    }
}

/// What ShellCheck prints for the script. It is slow, so the answer is kept.
fn ask(program: &Path, script: &Path, cache: &Path) -> Result<String> {
    let saved = cache.join(script.to_string_lossy().replace('/', "%"));
    let modified = |path: &Path| fs::metadata(path).and_then(|it| it.modified()).ok();
    if modified(&saved) > modified(script) {
        return Ok(String::from_utf8_lossy(&fs::read(saved)?).into_owned());
    }
    let output = Command::new(program).args(["--norc", "--format=gcc"]).arg(script).output()?;
    ensure!(
        matches!(output.status.code(), Some(0 | 1)),
        "ShellCheck ended with {} on {}",
        output.status,
        script.display()
    );
    // A path may be too long to name a file, which only costs time.
    _ = fs::write(saved, &output.stdout);
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

/// Reads lines such as `a.sh:3:7: warning: message [SC2164]`, and counts each check once on a line.
fn reports(output: &str) -> Vec<Report> {
    let report = |line: &str| {
        let (rest, number) = line.strip_suffix(']')?.rsplit_once(" [SC")?;
        let (place, message) = rest.split_once(": ")?;
        let line = place.rsplit(':').nth(1)?.parse().ok()?;
        Some(Report {
            line,
            number: number.parse().ok()?,
            is_serious: !message.starts_with("note"),
        })
    };
    let mut reports: Vec<_> = output.lines().filter_map(report).collect();
    reports.sort();
    reports.dedup_by_key(|it| (it.line, it.number));
    reports
}

impl Tally {
    fn add(&mut self, path: &Path, text: &[u8], theirs: &[Report]) -> Result<()> {
        let analysis = Analysis::with_files(text, ParseOptions::OSH, path, &read_script);
        let findings = analysis.findings_with(Selection::default().select("all".parse()?));
        let line_of = |offset| analysis.parse().source().line_of(offset);
        let mut ours: Vec<_> =
            findings.iter().map(|it| (line_of(it.range.start()), it.rule)).collect();
        ours.sort();
        ours.dedup();
        let agree = |&(line, rule): &(u32, Rule), report: &Report| {
            line == report.line && rule.shellcheck_numbers().contains(&report.number)
        };

        let name = path.display();
        for report in theirs {
            let is_found = ours.iter().any(|it| agree(it, report));
            if report.is_serious { &mut self.serious } else { &mut self.notes }.add(is_found);
            if !is_found {
                *self.missed.entry(report.number).or_default() += 1;
                self.differences
                    .push(format!("{name}:{}: missed SC{}", report.line, report.number));
            }
        }
        for finding in &ours {
            let is_extra = !theirs.iter().any(|report| agree(finding, report));
            self.extra.add(is_extra);
            if is_extra {
                self.differences.push(format!("{name}:{}: extra {}", finding.0, finding.1));
            }
        }
        if let Some(error) = findings.iter().find(|it| it.severity == Severity::Error) {
            // `-n` parses the script and runs none of it.
            let mut bash = Command::new("bash");
            if bash
                .args(["-n", "-O", "extglob"])
                .arg(path)
                .stderr(Stdio::null())
                .status()?
                .success()
            {
                self.false_errors.push(format!(
                    "{name}:{}: {}",
                    line_of(error.range.start()),
                    error.message
                ));
            }
        }
        Ok(())
    }
}

fn read_script(path: &Path) -> Option<Vec<u8>> {
    path.is_file().then(|| fs::read(path).ok())?
}

impl Share {
    fn add(&mut self, counts: bool) {
        self.part += usize::from(counts);
        self.whole += 1;
    }

    fn percent(&self) -> f64 {
        100.0 * self.part as f64 / self.whole.max(1) as f64
    }
}

impl std::fmt::Display for Share {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} of {} ({:.1}%)", self.part, self.whole, self.percent())
    }
}

#[test]
fn findings_agree_by_line_and_rule() {
    let output = "a:b.sh:2:1: warning: cd: [x] [SC2164]\n\
        a:b.sh:3:1: error: x [SC2164]\n\
        a:b.sh:2:4: note: x [SC2086]\n\
        a:b.sh:2:7: note: x [SC2086]\n";
    let mut tally = Tally::default();
    tally.add(Path::new("a.sh"), b"#!/bin/sh\ncd $1 $2\nls $1\n", &reports(output)).unwrap();
    let shares = [tally.serious, tally.notes, tally.extra].map(|it| (it.part, it.whole));
    assert_eq!(shares, [(1, 2), (1, 1), (1, 3)]);
}
