//! `ysh --lint`

use std::io;

use ysh_syntax::lint::{Finding, Fix, Rule, Severity, apply_fixes_if};

use super::files::{Script, read_script};
use super::lines::Lines;
use super::output::{self, Format};
use super::run::Run;
use super::{Flags, Status, diff, sarif};
use crate::console;
use crate::settings::Lint;

/// One fix can uncover another, as when a substitution that needs quotes holds a second one.
const MAX_FIX_ROUNDS: usize = 10;

/// How many findings of each kind have been reported.
#[derive(Default)]
struct Tally {
    errors: usize,
    warnings: usize,
    fixable: usize,
    unsafely_fixable: usize,
}

pub(super) fn run(flags: &Flags) -> io::Result<Status> {
    // When standard input is being fixed, standard output is for the script.
    let is_filter = flags.is_filter();
    let print = if is_filter { console::err } else { console::out };
    let colour = if is_filter {
        console::has_colour(io::stderr())
    } else {
        console::has_colour(io::stdout())
    };
    let (mut results, mut tally) = (Vec::new(), Tally::default());

    let mut run = Run::new(flags);
    let status = run.for_each_script(|run, mut script| {
        let mut lint = match run.settings.lint(&script.path, script.options) {
            Ok(lint) => lint,
            Err(fault) => return run.bad_settings(&fault),
        };
        flags.apply(&mut lint);
        let mut findings = findings_in(&script, &script.text, &lint);
        let repaired = flags.fix.then(|| fixed(&script, &findings, &lint, flags)).flatten();
        if flags.diff {
            return diff::show(&script, repaired.as_ref().map_or(&script.text, |(text, _)| text));
        }
        let mut status = Status::Clean;
        if let Some((text, left)) = repaired {
            match if script.is_standard_input { Ok(()) } else { script.replace(&text) } {
                Ok(()) => (script.text, findings) = (text, left),
                Err(error) => status = run.complain(&script.path, &error),
            }
        }
        if flags.fix && script.is_standard_input {
            console::out(&script.text)?;
        }

        let (lines, mut text) = (Lines::new(&script.text), String::new());
        for finding in &findings {
            tally.add(finding);
            match flags.format {
                Format::Human => text += &output::human(&script, &lines, finding, colour),
                Format::Short => text += &output::short(&script, &lines, finding),
                Format::Json => text += &output::json(&script, &lines, finding),
                Format::Github => text += &output::github(&script, &lines, finding),
                Format::Sarif => results.push(sarif::result(&script, &lines, finding)),
            }
        }
        print(text.as_bytes())?;
        Ok(status.max(if findings.is_empty() { Status::Clean } else { Status::Findings }))
    })?;

    match flags.format {
        Format::Human => print(tally.summary().as_bytes())?,
        Format::Sarif => print(sarif::document(&results, &run.troubles).as_bytes())?,
        Format::Short | Format::Json | Format::Github => {}
    }
    Ok(status)
}

fn findings_in(script: &Script, text: &[u8], lint: &Lint) -> Vec<Finding> {
    lint.findings(&lint.analyse(text, script.options, &script.path, &read_script))
}

/// The script after its fixes, with the findings that are left.
fn fixed(
    script: &Script,
    findings: &[Finding],
    lint: &Lint,
    flags: &Flags,
) -> Option<(Vec<u8>, Vec<Finding>)> {
    let mut best: Option<(Vec<u8>, Vec<Finding>)> = None;
    let is_wanted = |fix: &Fix| fix.keeps_behaviour || flags.unsafe_fixes;
    for _ in 0..MAX_FIX_ROUNDS {
        let (text, findings) =
            best.as_ref().map_or((&script.text, findings), |(text, left)| (text, left));
        let Some(text) = apply_fixes_if(text, findings, is_wanted) else { break };
        // The tree is asked, as the settings may hide a syntax error.
        let analysis = lint.analyse(&text, script.options, &script.path, &read_script);
        let is_broken = |it: &Finding| it.rule == Rule::Syntax && it.severity == Severity::Error;
        if !analysis.parse().diagnostics().is_empty() && analysis.findings().iter().any(is_broken) {
            break;
        }
        let left = lint.findings(&analysis);
        best = Some((text, left));
    }
    best
}

impl Tally {
    fn add(&mut self, finding: &Finding) {
        match finding.severity {
            Severity::Error => self.errors += 1,
            Severity::Warning => self.warnings += 1,
        }
        match &finding.fix {
            Some(fix) if fix.keeps_behaviour => self.fixable += 1,
            Some(_) => self.unsafely_fixable += 1,
            None => {}
        }
    }

    fn summary(&self) -> String {
        let counted = |count, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        let found =
            format!("{} and {}", counted(self.errors, "error"), counted(self.warnings, "warning"));
        let repairs = match (self.fixable, self.unsafely_fixable) {
            _ if self.errors + self.warnings == 0 => return String::new(),
            (0, 0) => String::new(),
            (safe, 0) => format!("--fix repairs {safe}, and "),
            (0, rest) => format!("--unsafe-fixes repairs {rest}, and "),
            (safe, rest) => format!("--fix repairs {safe}, --unsafe-fixes {rest} more, and "),
        };
        format!("{found}. {repairs}ysh --explain CODE says more.\n")
    }
}
